// Binds the simple statements, and hands the compound ones to their rules.

import type * as ast from "../syntax/tree.js";
import type { Binder } from "./binder.js";
import { bindFor, bindIf, bindMatch, bindWhile } from "./branches.js";
import { bindClass, bindFunction, bindTypeAlias } from "./definitions.js";
import { bindTry, bindWith } from "./exceptions.js";
import { bindCondition, bindExpression } from "./expressions.js";
import type { FlowBuilder } from "./flow-builder.js";
import { firstNameOf } from "./lookup.js";
import type { FlowNode } from "./model.js";
import { someSide } from "./symbols.js";
import { bindAnnotatedAssignment, bindAugmentedAssignment, bindDeletion, bindTarget } from "./targets.js";

/** Unreachable statements are visited too: they make names local and functions generators. */
export function bindBlock(binder: Binder, block: readonly ast.Statement[]): void {
  for (const statement of block) {
    binder.noteFlow(statement);
    const runsOnImport = binder.scope.kind === "module" && binder.flow.isReachable;
    if (runsOnImport && !someSide(binder.branch, (side) => !side.isTaken))
      binder.exports.follow(statement, block !== binder.source.tree.body);
    const before = binder.flow.current;
    bindStatement(binder, statement);
    if (binder.source.notebook && block === binder.source.tree.body) resumeAfterCell(binder.flow, statement, before);
  }
}

/** In a notebook, a statement that raises, exits or loops forever ends only its cell, so later code stays reachable. */
function resumeAfterCell(flow: FlowBuilder, statement: ast.Statement, before: FlowNode): void {
  if (!flow.isReachable) flow.current = before;
  else if (statement.kind === "Expr" && flow.current.kind === "call") flow.current = flow.current.antecedent;
}

function bindStatement(binder: Binder, statement: ast.Statement): void {
  const { flow, scope } = binder;
  switch (statement.kind) {
    case "FunctionDef":
      return bindFunction(binder, statement);
    case "ClassDef":
      return bindClass(binder, statement);
    case "TypeAlias":
      return bindTypeAlias(binder, statement);
    case "Assign":
      bindExpression(binder, statement.value);
      for (const target of statement.targets) bindTarget(binder, target, statement);
      break;
    case "AnnAssign":
      return bindAnnotatedAssignment(binder, statement);
    case "AugAssign":
      return bindAugmentedAssignment(binder, statement);
    case "Delete":
      for (const target of statement.targets) bindDeletion(binder, target);
      break;
    case "Expr":
      bindExpression(binder, statement.value);
      if (statement.value.kind === "Call") {
        flow.current = flow.after({ kind: "call", call: statement.value, scope, antecedent: flow.current });
      }
      break;
    case "Return":
      bindExpression(binder, statement.value);
      if (flow.isReachable) scope.returns.push(statement);
      flow.jump(undefined);
      break;
    case "Raise":
      bindExpression(binder, statement.exception);
      bindExpression(binder, statement.cause);
      flow.jump(undefined);
      break;
    case "Break":
      return flow.jump(flow.loop?.breaks);
    case "Continue":
      return flow.jump(flow.loop?.continues);
    case "Assert":
      return bindAssert(binder, statement);
    case "If":
      return bindIf(binder, statement);
    case "While":
      return bindWhile(binder, statement);
    case "For":
      return bindFor(binder, statement);
    case "Match":
      return bindMatch(binder, statement);
    case "With":
      return bindWith(binder, statement);
    case "Try":
      return bindTry(binder, statement);
    case "Import":
    case "ImportFrom":
      return bindImport(binder, statement);
    case "Global":
    case "Nonlocal":
      if (scope.kind === "module") break;
      for (const name of statement.names) {
        scope.outerNames.set(name.text, statement.kind === "Global" ? "global" : "nonlocal");
      }
      break;
    case "Pass":
      break;
  }
}

function bindAssert(binder: Binder, { test, message }: ast.Assert): void {
  const { whenTrue, whenFalse } = bindCondition(binder, test);
  binder.flow.current = whenFalse;
  bindExpression(binder, message);
  binder.flow.current = whenTrue;
}

function bindImport(binder: Binder, statement: ast.Import | ast.ImportFrom): void {
  for (const node of statement.names) {
    if (node.name !== "*") {
      binder.define(node.asName ?? firstNameOf(node.name), { kind: "import", node, statement, scope: binder.scope });
    } else if (statement.kind === "ImportFrom" && binder.flow.isReachable) {
      binder.starImports.push({ item: statement, branch: binder.branch });
    }
  }
}
