// What calls may do besides giving a result: change the length of an argument, or refuse it.

import { lookUp } from "../binding/lookup.js";
import type { CallFlow, NameSymbol } from "../binding/model.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { HARMLESS } from "./outline.js";
import type { Program } from "./program.js";

/** Whether the function only ever reads the object in this variable, as do the functions that it is passed to. */
export function isOnlyRead(program: Program, symbol: NameSymbol, visiting = new Set<NameSymbol>()): boolean {
  if (visiting.has(symbol)) return true;
  visiting.add(symbol);
  const outline = program.outlineOf(symbol.scope);
  const isRead = (name: ast.Name): boolean => {
    const parent = outline.parentOf(name);
    if (outline.isTarget(name)) return parent?.kind !== "AugAssign";
    if (parent?.kind === "Subscript") return !outline.isTarget(parent);
    if (parent?.kind !== "Argument") return ["For", "ForClause", "Compare", "If", "While", "Assert", "UnaryOp", "Return"].includes(parent?.kind ?? "");
    const call = outline.parentOf(parent)!;
    if (call.kind !== "Call") return false;
    const scope = outline.scopeOf(call);
    const fullName = program.declarations.resolver.fullNameOf(call.callee, scope) ?? "";
    if (HARMLESS.test(fullName)) return fullName !== "typing.cast";
    const callee = program.calleeOf(call, scope);
    const body = callee?.function?.scope;
    const parameter = [...(callee?.args ?? [])].find(([, value]) => value === name)?.[0];
    return body !== undefined && !body.module.isStub && parameter !== undefined && isOnlyRead(program, body.symbols.get(parameter)!, visiting);
  };
  let isSteady = symbol.scope.kind === "function";
  walk(symbol.scope.node, (node) => {
    if (isSteady && node.kind === "Name" && node.id === symbol.name) isSteady = isRead(node);
    return isSteady;
  });
  return isSteady;
}

/** Whether a call statement may be there to validate a variable, in which case some values do not get past it. */
export function mayRefuse(program: Program, { call, scope }: CallFlow): boolean {
  const isVariable = ({ value }: ast.Argument): boolean => value.kind !== "Constant" && (value.kind !== "Name" || lookUp(scope, value.id) !== undefined);
  if (!call.args.some(isVariable)) return false;
  const body = program.calleeOf(call, scope)?.function?.scope;
  if (!body) return !HARMLESS.test(program.declarations.resolver.fullNameOf(call.callee, scope) ?? "");
  if (body.module.role === "library") return /^(assert|check|validate)/i.test(program.declarations.functionOf(body).name);
  const outline = program.outlineOf(body);
  return outline.nodes.some(
    (node) =>
      node.kind === "Raise" ||
      node.kind === "Assert" ||
      (node.kind === "Call" && !HARMLESS.test(program.declarations.resolver.fullNameOf(node.callee, outline.scopeOf(node)) ?? "")),
  );
}
