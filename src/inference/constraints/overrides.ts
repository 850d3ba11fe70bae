// An override accepts what the overridden method accepts, and returns what it promises.

import type { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Member } from "../../python/declarations/members.js";
import { functionOfMember, type Override } from "../../python/preanalysis/survey.js";
import type * as ast from "../../python/syntax/tree.js";
import { rewrite, substitute } from "../../python/types/algebra.js";
import { instance, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { ScopeBuilder, type SystemBuilder } from "./builder.js";
import type { ConstraintSystem, Port, SlotDeclaration } from "./model.js";

type Side = SlotDeclaration | Type | undefined;

export interface OverridePair {
  readonly own: Side;
  readonly inherited: Side;
  /** Set if the overridden side has no annotation and lies in another piece. */
  readonly port: Port | undefined;
  readonly isParameter: boolean;
  readonly node: ast.Node;
}

/** The matching parameters and results of an override and of what it overrides. */
export function overridePairs(system: ConstraintSystem, { member, overridden }: Override): OverridePair[] {
  const inSubclass = (type: Type): Type => {
    const seen = substitute(type, overridden.owner.typeParameters, member.owner.ancestor(overridden.owner)?.args ?? []);
    return rewrite(seen, (part) => {
      if (part.kind === "typeVariable" && !member.owner.typeParameters.includes(part)) return UNKNOWN;
      return part.kind === "instance" && part.isSelf ? instance(member.owner) : undefined;
    });
  };
  const inherited = (side: Side): Side => (side && side.kind !== "slot" ? inSubclass(side) : side);
  const result = (of: Member): Side => {
    const method = functionOfMember(of);
    if (!method) return of.kind === "declared" ? of.type : system.attributes.get(of);
    return method.isOverload
      ? undefined
      : (system.bodies.get(method.scope)?.interface!.returns ?? method.returnAnnotation);
  };
  const [own, base] = [functionOfMember(member), functionOfMember(overridden)];
  const isCalled = (of: Member): boolean => of.kind === "method" || of.kind === "decorated";
  if (isCalled(member) !== isCalled(overridden) || own?.isAsync !== (own && base ? base.isAsync : own?.isAsync))
    return [];
  const remotePort = (port: Port): Port | undefined =>
    overridden.owner.inProgram && !base?.isOverload ? port : undefined;
  const node = own?.node ?? member.owner.node!;
  const pairs: OverridePair[] = [
    {
      own: result(member),
      inherited: inherited(result(overridden)),
      port: result(overridden) ? undefined : remotePort(base?.node ?? overridden),
      isParameter: false,
      node,
    },
  ];
  if (!own || !base || base.isOverload || own.isOverload) return pairs;
  const accepted = (of: DeclaredFunction, index: number): Side =>
    system.bodies.get(of.scope)?.interface!.parameters[index]!.accepts ??
    of.parameterAnnotation(of.node.parameters[index]!);
  for (const [index, parameter] of own.node.parameters.entries()) {
    const match =
      index === 0 && own.hasReceiver ? -1 : matchingParameter(base.node.parameters, own.node.parameters, index);
    if (match >= 0)
      pairs.push({
        own: accepted(own, index),
        inherited: inherited(accepted(base, match)),
        port: accepted(base, match) ? undefined : remotePort(base.node.parameters[match]!),
        isParameter: true,
        node: parameter,
      });
  }
  return pairs;
}

function matchingParameter(candidates: readonly ast.Parameter[], own: readonly ast.Parameter[], index: number): number {
  const { form, name, default: fallback } = own[index]!;
  if (form === "*" || form === "**") return candidates.findIndex((candidate) => candidate.form === form);
  const named = candidates.findIndex(
    (candidate) => candidate.name.text === name.text && !candidate.form.startsWith("*"),
  );
  if (named >= 0 || form === "keywordOnly") return named;
  const atIndex = candidates[index];
  // If the two lists differ in length, an optional parameter counts as added rather than renamed.
  const isRenamed =
    (atIndex?.form === "standard" || atIndex?.form === "positionalOnly") &&
    !own.some((other) => other.name.text === atIndex.name.text) &&
    (!fallback || own.length === candidates.length);
  return isRenamed ? index : -1;
}

export function constrainOverride(system: SystemBuilder, override: Override): void {
  const { scope } = system.declarations.resolver.bound(override.member.owner.around.module);
  const builder = new ScopeBuilder(system, scope);
  const variableOf = (side: SlotDeclaration | Type): number =>
    side.kind === "slot" ? side.variable : builder.constant(side);
  for (const { own, inherited, port, isParameter, node } of overridePairs(system, override)) {
    if (port && own && !isParameter) builder.add({ kind: "send", from: variableOf(own), port }, node, "override");
    if (port && own?.kind === "slot" && isParameter)
      builder.add({ kind: "receive", port, to: own.variable }, node, "override");
    const [source, target] = isParameter ? [inherited, own] : [own, inherited];
    if (!source || !target) continue;
    const from = variableOf(source);
    if (target.kind === "slot") builder.flow(from, target.variable, node, "override");
    else builder.add({ kind: "expect", from, type: target }, node, "override");
  }
}
