// Names that a checker finds no definition of: the attributes that a class leaves to its subclasses or sets by name,
// and the globals that only functions bind.

import { remember } from "../../common/maps.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { walkWithScopes } from "../../python/binding/scopes.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type * as ast from "../../python/syntax/tree.js";
import { typeVariablesIn } from "../../python/types/algebra.js";
import { NONE, UNKNOWN } from "../../python/types/factory.js";
import { isMisspelt } from "../propagation/missing-members.js";
import type { Failure } from "../propagation/operation-site.js";
import type { Propagation } from "../propagation/propagation.js";
import type { Answer } from "./model.js";
import type { Outcome } from "./outcome.js";
import { because, type SolvedType, type SolvedTypes, FIXED_CONFIDENCE } from "./solved-types.js";

type Undeclared = Omit<Answer, "module">;

interface Read {
  readonly owner: SourceClass;
  readonly node: ast.Attribute;
}

function ownReadOf({ fault, site }: Failure): Read[] {
  const { node } = site.origin;
  if (fault.kind !== "member" || fault.receiver.kind !== "instance" || node.kind !== "Attribute") return [];
  const { class: owner, isSelf } = fault.receiver;
  const isInside = owner === site.activation?.body.interface?.function.owner && owner instanceof SourceClass;
  return isSelf && isInside && node.name.text === fault.name ? [{ owner, node }] : [];
}

function settersOf({ survey }: Propagation, owner: DeclaredClass, name: string): readonly DeclaredClass[] {
  return (survey.subclasses.get(owner) ?? []).filter((each) => each.has(name));
}

/** A name that nothing seems to set may be a mistake, which a declaration would hide. */
function isSetSomehow(propagation: Propagation, { owner, node }: Read, failure: Failure): boolean {
  const name = node.name.text;
  if (owner.has(name) || settersOf(propagation, owner, name).length > 0) return true;
  const isDynamic = owner.lineage.some((each) => propagation.survey.dynamicClasses.has(each));
  return (
    isDynamic &&
    !name.startsWith("__") &&
    failure.fault.kind === "member" &&
    !isMisspelt(propagation, failure.fault.receiver, name)
  );
}

function canDeclare({ survey }: Propagation, { owner, node: { name } }: Read): boolean {
  // In a record, an enum or a protocol, a checker would take the declaration for a field or a required member.
  const family = [owner, ...(survey.subclasses.get(owner) ?? [])];
  if (owner.isProtocol || family.some(({ record, isEnum }) => record !== undefined || isEnum)) return false;
  // The declaration would hide a variable of a function around the class from the class's body.
  const isOuterLocal = lookUp(owner.scope, name.text)?.scope.kind === "function";
  const isMangled = /^__(?!.*__$)/.test(name.text);
  return !isOuterLocal && !isMangled;
}

/** The type that all subclasses agree on, or else `Any`, as a checker holds each subclass to the declaration. */
function agreedTypeOf(propagation: Propagation, solved: SolvedTypes, { owner, node }: Read): SolvedType {
  const name = node.name.text;
  const any = { type: propagation.standard("typing.Any"), confidence: FIXED_CONFIDENCE.derived };
  const found = settersOf(propagation, owner, name).map((each) => {
    const slot = propagation.system.attributes.get(each.member(name)!);
    return slot && solved.chosen(slot);
  });
  const type = found[0]?.type ?? UNKNOWN;
  const isAgreed =
    type !== UNKNOWN &&
    type !== NONE &&
    typeVariablesIn(type).length === 0 &&
    found.every((each) => each?.type === type && !each.objections);
  const agreed = { type, confidence: Math.min(...found.map((each) => each?.confidence ?? 0)), plainer: [any] };
  return {
    ...(isAgreed ? agreed : any),
    basis: "inferred",
    explain: because("the class reads it, but does not set it"),
  };
}

function undeclaredAttributes(outcome: Outcome, solved: SolvedTypes): Undeclared[] {
  const { propagation } = outcome.hints;
  const reads = [...propagation.failures, ...propagation.unseenByCheckers]
    .filter(({ premise }) => outcome.isTrue(premise))
    .flatMap((failure) => ownReadOf(failure).filter((read) => isSetSomehow(propagation, read, failure)))
    .filter((read) => canDeclare(propagation, read))
    .sort((a, b) => b.node.start - a.node.start);
  const firsts = new Map<DeclaredClass, Map<string, Read>>();
  for (const read of reads) remember(firsts, read.owner, () => new Map()).set(read.node.name.text, read);
  return [...firsts.values()]
    .flatMap((byName) => [...byName.values()])
    .filter(({ owner, node }) => !owner.lineage.slice(1).some((base) => firsts.get(base)?.has(node.name.text)))
    .map((read) => ({
      ...agreedTypeOf(propagation, solved, read),
      scope: read.owner.scope,
      kind: "attribute",
      node: read.node,
    }));
}

function undeclaredGlobals(propagation: Propagation): Undeclared[] {
  const firsts = new Map<NameSymbol, ast.Name>();
  for (const { scope: top } of propagation.system.bodies.values()) {
    if (top.kind !== "module" || top.module.notebook) continue;
    const late = [...top.symbols.values()].filter(
      ({ declarations }) => declarations.length > 0 && declarations.every(({ scope }) => scope !== top),
    );
    if (late.length === 0) continue;
    walkWithScopes(propagation.declarations.resolver.bound(top.module), (node, scope) => {
      const symbol = node.kind === "Name" ? lookUp(scope, node.id) : undefined;
      if (!symbol || !late.includes(symbol) || symbol.declarations.some((each) => each.node === node)) return;
      if (node.start < (firsts.get(symbol)?.start ?? Infinity)) firsts.set(symbol, node as ast.Name);
    });
  }
  return [...firsts].map(([{ scope }, node]) => ({
    type: propagation.standard("typing.Any"),
    basis: "inferred",
    confidence: FIXED_CONFIDENCE.derived,
    explain: because("only functions bind it"),
    scope,
    kind: "variable",
    node,
  }));
}

/** Each answer is placed at the first read of its name. */
export function undeclaredNames(outcome: Outcome, solved: SolvedTypes): Undeclared[] {
  const all = [...undeclaredAttributes(outcome, solved), ...undeclaredGlobals(outcome.hints.propagation)];
  return all.map((each) => ({ ...each, isDeclaration: true }));
}
