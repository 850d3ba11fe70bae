// Decides which context managers may swallow an exception raised in their block.

import type { Scope } from "../binding/model.js";
import type { Declarations } from "../declarations/declarations.js";
import type { DeclaredFunction } from "../declarations/functions.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { functionOfMember } from "./survey.js";

/** These are matched by name, as test frameworks offer them through objects and packages that often lack types. */
const EXPECTS_FAILURE = /^_?(suppress|raises|assertRaises\w*|assert_raises\w*)$/;

export function swallowsExceptions(declarations: Declarations, { callee }: ast.Call, scope: Scope): boolean {
  if (EXPECTS_FAILURE.test(lastName(callee))) return true;
  const found = declarations.resolver.expression(callee, scope);
  const symbol = found?.kind === "symbol" ? found.symbol : undefined;
  const info = symbol && declarations.classOfSymbol(symbol);
  if (info) {
    const exits = ["__exit__", "__aexit__"].flatMap((name) => info.member(name) ?? []);
    return exits.some((member) => mayReturnTrue(declarations, functionOfMember(member)));
  }
  const method = scope.kind === "function" ? declarations.functionOf(scope) : undefined;
  const isOnSelf =
    method?.hasReceiver &&
    callee.kind === "Attribute" &&
    callee.value.kind === "Name" &&
    callee.value.id === method.node.parameters[0]!.name.text;
  const member = isOnSelf ? method.owner!.member(lastName(callee)) : undefined;
  const generator = member ? functionOfMember(member) : symbol && declarations.functionOfSymbol(symbol);
  return generator !== undefined && catchesAtYield(generator);
}

function mayReturnTrue(declarations: Declarations, exit: DeclaredFunction | undefined): boolean {
  if (!exit) return false;
  // As in type checkers, a library's `__exit__` swallows exceptions only if it is declared to return exactly `bool`.
  if (!exit.owner?.inProgram) return exit.returnAnnotation === declarations.standard("bool");
  return exit.scope.returns.some(
    ({ value }) =>
      value !== undefined &&
      !(
        value.kind === "Constant" &&
        (value.value.type === "None" || (value.value.type === "bool" && !value.value.value))
      ) &&
      // Delegating to another manager's `__exit__` or `close` nearly always returns `None`.
      !(value.kind === "Call" && /^(__a?exit__|close)$/.test(lastName(value.callee))),
  );
}

/** A generator under `contextmanager` gets the exception at its `yield`. */
function catchesAtYield({ node, scope }: DeclaredFunction): boolean {
  let catches = false;
  const raisesAgain = ({ body }: ast.ExceptHandler): boolean => body.at(-1)?.kind === "Raise";
  walk(node, (each) => {
    catches ||=
      each.kind === "Try" &&
      !each.handlers.every(raisesAgain) &&
      scope.yields.some(({ start }) => each.start < start && start < each.handlers[0]!.start);
    return scope.yields.length > 0 && !catches;
  });
  return catches;
}
