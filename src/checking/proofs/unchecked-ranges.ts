// Finds the places where a value that cannot be followed enters a declared range. Each counts as an undecided claim, so
// that the summary does not show only the proofs that assume the range.

import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Contract } from "../symbolic/contracts.js";
import type { TypedProgram } from "../symbolic/program.js";

const COPIERS = /^((dataclasses|copy)\.replace|attrs?\.(\w+\.)?evolve)$/;

function rangedParameters({ contracts }: TypedProgram, callee: DeclaredFunction | undefined): string[] {
  return (callee?.node.parameters ?? [])
    .filter((each) => contracts.ofParameter(each, callee!.scope))
    .map(({ name }) => name.text);
}

/** Whether the call passes stars, copies a record with changed fields, or hands on a function that declares ranges. */
function isBypassedByCall(program: TypedProgram, call: ast.Call, scope: Scope): boolean {
  const { contracts, declarations } = program;
  const callee = program.calleeOf(call, scope);
  if (callee?.hasStars) {
    const fields = (callee.class?.fields ?? [])
      .map(({ name }) => name)
      .filter((name) => contracts.ofAttribute(callee.class!, name));
    if ([...rangedParameters(program, callee.function), ...fields].some((name) => !callee.args.has(name))) return true;
  }
  const [first] = call.args;
  if (first && declarations.resolver.namesOf(call.callee, scope).some((name) => COPIERS.test(name))) {
    const isRanged = (info: DeclaredClass): boolean =>
      call.args.some(({ name }) => name && contracts.ofAttribute(info, name.text));
    return program.effects.operands
      .typesOf(first.value, scope)
      .some((type) => type.kind === "instance" && isRanged(type.class as DeclaredClass));
  }
  return call.args.some(({ value }) => {
    const found = declarations.resolver.expression(value, scope);
    return (
      found?.kind === "symbol" && rangedParameters(program, declarations.functionOfSymbol(found.symbol)).length > 0
    );
  });
}

function textOf(contract: Contract | undefined): string | undefined {
  return contract?.scope.module.text.slice(contract.annotation.start, contract.annotation.end);
}

/** Callers go by the base, so an override has to promise its result and may ask no more of its arguments. */
function departsFromBase({ contracts }: TypedProgram, method: DeclaredFunction): boolean {
  const { owner, name, scope, node } = method;
  const member = name === "__init__" || name === "__new__" ? undefined : owner?.memberAfter(owner, name);
  const base =
    member?.kind === "method"
      ? member.function
      : member?.kind === "property" && method.accessor === "getter"
        ? member.getter
        : undefined;
  if (!(base instanceof DeclaredFunction)) return false;
  const promised = textOf(contracts.ofResult(base.scope));
  if (promised && promised !== textOf(contracts.ofResult(scope))) return true;
  return node.parameters.some((parameter, index) => {
    const asked = textOf(contracts.ofParameter(parameter, scope));
    const inherited =
      base.node.parameters.find((each) => each.name.text === parameter.name.text) ?? base.node.parameters[index];
    return asked && asked !== textOf(inherited && contracts.ofParameter(inherited, base.scope));
  });
}

export function bypassesRangeCheck(program: TypedProgram, node: ast.Node, scope: Scope): boolean {
  const { contracts, declarations } = program;
  const isRanged = (target: ast.Node | undefined): boolean =>
    target?.kind === "Name" && contracts.ofSymbol(lookUp(scope, target.id)) !== undefined;
  switch (node.kind) {
    case "Call":
      return isBypassedByCall(program, node, scope);
    case "WithItem":
      return isRanged(node.target);
    case "MatchAs":
      return isRanged(node.name);
    case "Parameter": {
      // A method is checked once, at its first parameter.
      const method = scope.kind === "function" ? declarations.functionOf(scope) : undefined;
      return node === method?.node.parameters[0] && departsFromBase(program, method);
    }
    default:
      return false;
  }
}
