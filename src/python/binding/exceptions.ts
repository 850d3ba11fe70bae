// Binds `try` and `with`.

import type * as ast from "../syntax/tree.js";
import type { Binder } from "./binder.js";
import { bindExpression } from "./expressions.js";
import { join, type LoopExits } from "./flow-builder.js";
import { bindBlock } from "./statements.js";
import { bindTarget } from "./targets.js";

export function bindTry(binder: Binder, statement: ast.Try): void {
  if (statement.finalBody.length === 0) return bindTryBlocks(binder, statement);
  const { flow } = binder;
  const { loop } = flow;
  const jumps: LoopExits = { breaks: [], continues: [] };
  flow.loop = jumps;
  // A `return` needs no edge of its own: an exception could leave from the same assignments.
  const exception = flow.watchExceptions(() => bindTryBlocks(binder, statement));
  flow.loop = loop;

  // The `finally` block is bound once, for all ways in. Each way out then gets its own copy of the block's
  // graph, so that what follows the statement knows nothing of the paths that raised or returned.
  const normal = flow.current;
  const entry = join([normal, exception]);
  flow.current = entry;
  bindBlock(binder, statement.finalBody);
  const exit = flow.current;
  loop?.breaks.push(flow.replay(entry, exit, join(jumps.breaks)));
  loop?.continues.push(flow.replay(entry, exit, join(jumps.continues)));
  flow.current = flow.replay(entry, exit, normal);
}

function bindTryBlocks(binder: Binder, { body, handlers, orElse, isStar }: ast.Try): void {
  const { flow } = binder;
  let exception = flow.watchExceptions(() => bindBlock(binder, body));
  const completed = flow.current;
  const handled = handlers.map((handler) => {
    flow.current = exception;
    bindHandler(binder, handler);
    // Several `except*` clauses can run for one exception group.
    if (isStar) exception = join([exception, flow.current]);
    return flow.current;
  });
  flow.current = completed;
  bindBlock(binder, orElse);
  flow.current = join([flow.current, ...handled]);
}

function bindHandler(binder: Binder, { type, name, body }: ast.ExceptHandler): void {
  bindExpression(binder, type);
  if (name) bindTarget(binder, name);
  bindBlock(binder, body);
  if (name) binder.flow.assign(binder.scope, name.id, name, true);
}

/** A context manager may swallow an exception of the body, or of a manager that is listed after it. */
export function bindWith(binder: Binder, statement: ast.With, index = 0): void {
  const { flow, scope } = binder;
  const { manager, target } = statement.items[index]!;
  bindExpression(binder, manager);
  if (target) bindTarget(binder, target);
  const antecedent = flow.watchExceptions(() => {
    if (index + 1 < statement.items.length) bindWith(binder, statement, index + 1);
    else bindBlock(binder, statement.body);
  });
  const completed = flow.current;
  const exit = { kind: "call", call: manager, scope, antecedent, isExit: true, completed } as const;
  flow.current = join([completed, flow.after(exit)]);
}
