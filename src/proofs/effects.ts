// What calls may do besides giving a result: change the length of an argument, or refuse it.

import { lookUp } from "../binding/lookup.js";
import type { CallFlow, NameSymbol, Scope } from "../binding/model.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { HARMLESS } from "./outline.js";
import type { Program } from "./program.js";

const MAX_CALLEES = 4;

/** Whether the function only ever reads the object in this variable, as do the functions that it is passed to. */
export function isOnlyRead(program: Program, symbol: NameSymbol, visiting = new Set<NameSymbol>()): boolean {
  if (visiting.has(symbol)) return true;
  visiting.add(symbol);
  const outline = program.outlineOf(symbol.scope);
  const isRead = (name: ast.Name): boolean => {
    const parent = outline.parentOf(name);
    if (outline.isTarget(name)) return parent?.kind !== "AugAssign";
    if (parent?.kind === "Subscript") return !outline.isTarget(parent);
    if (parent?.kind !== "Argument")
      return ["For", "ForClause", "Compare", "If", "While", "Assert", "UnaryOp", "Return"].includes(parent?.kind ?? "");
    const call = outline.parentOf(parent)!;
    if (call.kind !== "Call") return false;
    const scope = outline.scopeOf(call);
    const fullName = program.declarations.resolver.fullNameOf(call.callee, scope) ?? "";
    if (HARMLESS.test(fullName)) return fullName !== "typing.cast";
    const callee = program.calleeOf(call, scope);
    const body = callee?.function?.scope;
    const parameter = [...(callee?.args ?? [])].find(([, value]) => value === name)?.[0];
    return (
      body !== undefined &&
      !body.module.isStub &&
      parameter !== undefined &&
      isOnlyRead(program, body.symbols.get(parameter)!, visiting)
    );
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
  const isVariable = ({ value }: ast.Argument): boolean =>
    value.kind !== "Constant" && (value.kind !== "Name" || lookUp(scope, value.id) !== undefined);
  return call.args.some(isVariable) && mayRaise(program, call, scope, new Set());
}

function mayRaise(program: Program, call: ast.Call, scope: Scope, seen: Set<Scope>): boolean {
  if (HARMLESS.test(program.declarations.resolver.fullNameOf(call.callee, scope) ?? "")) return false;
  const callee = program.calleeOf(call, scope)?.function;
  if (!callee) return true;
  const body = callee.scope;
  if (body.module.role === "library") return /^(assert|check|validate)/i.test(callee.name);
  if (seen.has(body)) return false;
  if (seen.add(body).size > MAX_CALLEES || body.module.isStub) return true;
  const outline = program.outlineOf(body);
  return (
    outline.nodes.some(({ kind }) => kind === "Raise" || kind === "Assert") ||
    outline.nodes.some((node) => node.kind === "Call" && mayRaise(program, node, outline.scopeOf(node), seen))
  );
}
