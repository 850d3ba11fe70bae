// Binds what stands to the left of an assignment, and after `for`, `as` and `del`.

import type * as ast from "../syntax/tree.js";
import type { Binder } from "./binder.js";
import { bindExpression } from "./expressions.js";
import { referenceKey } from "./lookup.js";

type MemberTarget = ast.Attribute | ast.Subscript;

/** `statement` is given where `target` is one of its whole targets, as `x` is in `x = 1` but not in `x, y = z`. */
export function bindTarget(binder: Binder, target: ast.Expression, statement?: ast.Assign | ast.AnnAssign): void {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const item of target.items) bindTarget(binder, item);
  } else if (target.kind === "Starred") {
    bindTarget(binder, target.value);
  } else {
    bindOperandsOf(binder, target);
    store(binder, target, statement);
  }
}

export function bindAnnotatedAssignment(binder: Binder, statement: ast.AnnAssign): void {
  const { target, annotation, value } = statement;
  bindExpression(binder, value);
  bindExpression(binder, annotation);
  if (value) {
    bindTarget(binder, target, statement);
  } else if (target.kind === "Name") {
    binder.declare(target.id, { kind: "variable", node: target, statement, scope: binder.scope });
  } else {
    bindOperandsOf(binder, target);
    noteMember(binder, target, statement);
  }
}

export function bindAugmentedAssignment(binder: Binder, { target, value }: ast.AugAssign): void {
  bindExpression(binder, target);
  bindExpression(binder, value);
  store(binder, target, undefined);
}

export function bindDeletion(binder: Binder, target: ast.Expression): void {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const item of target.items) bindDeletion(binder, item);
  } else if (target.kind === "Name") {
    binder.symbols.reserve(binder.scope, target.id);
    binder.noteFlow(target);
    binder.flow.assign(binder.scope, target.id, target, true);
  } else if (isMemberTarget(target)) {
    bindExpression(binder, target);
    assignMember(binder, target, true);
  }
}

function isMemberTarget(target: ast.Expression): target is MemberTarget {
  return target.kind === "Attribute" || target.kind === "Subscript";
}

function bindOperandsOf(binder: Binder, target: ast.Expression): void {
  if (isMemberTarget(target)) bindExpression(binder, target.value);
  if (target.kind === "Subscript") bindExpression(binder, target.index);
}

function store(binder: Binder, target: ast.Expression, statement: ast.Assign | ast.AnnAssign | undefined): void {
  if (target.kind === "Name") {
    binder.define(target.id, { kind: "variable", node: target, statement, scope: binder.scope });
  } else if (isMemberTarget(target)) {
    noteMember(binder, target, statement);
    assignMember(binder, target, false);
  }
}

function assignMember(binder: Binder, target: MemberTarget, deletes: boolean): void {
  const key = referenceKey(target);
  if (key !== undefined) binder.flow.assign(binder.scope, key, target, deletes);
}

function noteMember(binder: Binder, target: ast.Expression, statement: ast.Assign | ast.AnnAssign | undefined): void {
  if (target.kind === "Attribute" && target.value.kind === "Name" && binder.flow.isReachable) {
    binder.scope.memberAssignments.push({ target, statement });
  }
}
