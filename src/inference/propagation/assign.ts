// Passing a value where a type is wanted: values flow into the type's cells, and a misfit is a failure.

import { asAncestor, contains, isInstanceOf, partsOf, substitute } from "../../python/types/algebra.js";
import { callable, instance, membersOf, UNKNOWN } from "../../python/types/factory.js";
import type { CallableType, ClassInfo, InstanceType, Type, UnionType } from "../../python/types/model.js";
import { type Actual, positional } from "./arguments.js";
import { asInstance, classOf, Fit, fits, isAbstract } from "./assignability.js";
import { invoke } from "./calls.js";
import { readMember } from "./members.js";
import { choosesItsClass } from "./missing-members.js";
import type { Fact } from "./model.js";
import type { Severity, OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";
import { isOutOfScope } from "./shapes.js";

/** Where `aliased` holds, a mutable container is shared, so what is stored in `target` also flows back to `source`. */
export function assign(
  propagation: Propagation,
  source: Type,
  target: Type,
  premise: Fact,
  site: OperationSite,
  aliased?: Fact,
): void {
  if (target.kind === "unknown") site.passUnknown(premise);
  else if (source === target || isOutOfScope(source, site.origin)) site.pass(premise);
  else if (target.kind === "cell") {
    site.pass(premise);
    propagation.flow(source, target, premise, site.origin);
  } else if (source.kind === "cell" || source.kind === "union") {
    site.eachOnce(["assigned", source.id, target.id], source, premise, (value, fact) =>
      assign(propagation, value, target, fact, site),
    );
  } else if (source.kind === "unknown") {
    site.passUnknown(premise);
    propagation.demand(source, { kind: "expected", type: target }, premise, site.origin);
    fillWithUnknown(propagation, source, target, premise, site);
  } else if (target.kind === "typeVariable")
    site.fail(premise, { kind: "mismatch", given: source, wanted: target }, "avoid");
  else if (target.kind === "union") assignToUnion(propagation, source, target, premise, site);
  else if (source.kind === "typeVariable" && source.bound) assign(propagation, source.bound, target, premise, site);
  else if (source.kind !== "never") {
    if (fitsOuter(propagation, source, target)) {
      site.pass(premise);
      assignParts(propagation, source, target, premise, site, aliased ?? premise);
    } else reject(propagation, source, target, premise, site);
  }
}

function fitsOuter(propagation: Propagation, source: Type, target: Type): boolean {
  return fits(propagation, source, target, false, Infinity) !== Fit.No;
}

export function severityOfMisfit(propagation: Propagation, given: Type, wanted: Type): Severity {
  const info = given.kind === "instance" ? classOf(given) : undefined;
  if (mayPassAsDuck(given, wanted)) return info && isAbstract(info) ? "doubt" : "avoid";
  if (!info?.inProgram || wanted.kind === "none") return "report";
  const subclasses = propagation.isGuessing ? [] : (propagation.survey.subclasses.get(info) ?? []);
  return choosesItsClass(info) || subclasses.some((each) => fitsOuter(propagation, instance(each), wanted))
    ? "doubt"
    : "report";
}

function reject(propagation: Propagation, given: Type, wanted: Type, premise: Fact, site: OperationSite): void {
  site.fail(premise, { kind: "mismatch", given, wanted }, severityOfMisfit(propagation, given, wanted));
  fillWithUnknown(propagation, UNKNOWN, wanted, premise, site);
}

function fillWithUnknown(
  propagation: Propagation,
  unknown: Type,
  target: Type,
  premise: Fact,
  site: OperationSite,
): void {
  if (target.kind === "cell") propagation.flow(unknown, target, premise, site.origin);
  else if (target.kind === "union")
    for (const member of target.members) fillWithUnknown(propagation, unknown, member, premise, site);
  else
    for (const part of target.kind === "callable" ? [target.returns] : partsOf(target))
      fillWithUnknown(propagation, UNKNOWN, part, premise, site);
}

function assignToUnion(
  propagation: Propagation,
  source: Type,
  target: UnionType,
  premise: Fact,
  site: OperationSite,
): void {
  const closed = target.members.filter((member) => member.kind !== "cell");
  const fitOf = closed.map((member) => fits(propagation, source, member));
  const best = Math.max(Fit.Maybe, ...fitOf);
  const member =
    closed[fitOf.indexOf(best)] ??
    target.members.findLast((each) => each.kind === "cell") ??
    closed.find((each) => fitsOuter(propagation, source, each));
  if (!member) return reject(propagation, source, target, premise, site);
  // Contents that are yet to arrive may suit another member.
  const isGuess = best === Fit.Maybe && fitOf.filter((fit) => fit === best).length > 1;
  if (isGuess) site.pass(premise);
  assign(propagation, source, member, premise, isGuess ? site.part("guess", site.origin, "avoid") : site);
}

function assignParts(
  propagation: Propagation,
  source: Type,
  target: Type,
  premise: Fact,
  site: OperationSite,
  aliased: Fact,
): void {
  const parts = partsOf(target);
  if (target.kind !== "callable" && parts.every((part) => part.kind === "unknown")) return;
  // A container may hold a mixture, or never be read, so a misfit inside it is not sure to fail.
  const inner =
    target.kind === "instance" ? site.part("contents", site.origin, "doubt") : site.part("inner", site.origin, "avoid");
  if (isDeclaredClash(propagation, source, target))
    site.part("whole").fail(premise, { kind: "mismatch", given: source, wanted: target });
  if (target.kind === "callable") assignCallable(propagation, source, target, premise, inner);
  else if (target.kind === "class")
    assign(propagation, source.kind === "class" ? source.instance : UNKNOWN, target.instance, premise, inner);
  else if (target.kind === "tuple") {
    const items = propagation.itemsOf(source);
    for (const [index, part] of parts.entries()) assign(propagation, items?.[index] ?? UNKNOWN, part, premise, inner);
  } else if (target.kind === "instance") {
    const value = asInstance(propagation, source);
    const inherited = value && asAncestor(value, target.class);
    if (!inherited) return assignStructurally(propagation, source, target, premise, inner);
    for (const [index, { variance }] of target.class.typeParameters.entries()) {
      const [given, wanted] = [inherited.args[index]!, target.args[index]!];
      // What a generator is sent is settled by its body, not by its users.
      if (variance !== "contravariant" || given.kind === "none") assign(propagation, given, wanted, premise, inner);
      if (variance === "covariant" || wanted.kind === "unknown" || given.kind === "union") continue;
      const [from, to] = [given, wanted].map((each) =>
        each.kind === "cell" ? propagation.variableOf(each).slot : undefined,
      );
      const stored = to?.stored;
      if (from?.stored && to?.stored && from.root !== to.root)
        propagation.sharedContainers.push({ sides: [from, to], premise: aliased, origin: site.origin });
      if (stored && given.kind === "cell")
        propagation.flow(stored.cell, given, aliased, { ...site.origin, isComparison: false });
      // To a checker the two are one container, so each holds all that the other does.
      if (stored) propagation.whenGuessing(() => assign(propagation, wanted, given, aliased, inner));
      else assign(propagation, wanted, given, aliased, inner);
    }
  }
}

function assignCallable(
  propagation: Propagation,
  source: Type,
  target: CallableType,
  premise: Fact,
  site: OperationSite,
): void {
  const args: Actual[] = target.parameters?.map(({ type }) => positional(type)) ?? [];
  site.once(["called as", source.id, target.id], premise, (called) => {
    const result = target.returns.kind === "none" ? UNKNOWN : target.returns;
    invoke(propagation, source, {
      args,
      result,
      premise: called,
      site: site.part(["as", target.id]),
      hasUnknownArguments: !target.parameters,
    });
  });
}

/** A protocol's type arguments are found by treating each of its methods as a `Callable`. */
function assignStructurally(
  propagation: Propagation,
  source: Type,
  target: InstanceType,
  premise: Fact,
  outer: OperationSite,
): void {
  const protocol = classOf(target);
  const site = outer.part("protocol", outer.origin, "ignore");
  if (!protocol.isProtocol) return fillWithUnknown(propagation, UNKNOWN, target, premise, site);
  site.once(["as", source.id, target.id], premise, (fact) => {
    for (const name of protocol.protocolMembers) {
      const member = protocol.member(name);
      const signature = member?.kind === "method" ? member.function.signatures[0] : undefined;
      if (!member || !signature || (name === "__iter__" && protocol.has("__next__"))) continue;
      const shape = callable({
        parameters: signature.parameters?.slice(1).filter(({ optional }) => !optional),
        returns: signature.returns,
      });
      if (!contains(shape, (part) => part.kind === "typeVariable")) continue;
      const wanted = substitute(shape, member.owner.typeParameters, asAncestor(target, member.owner)!.args);
      readMember(propagation, source, name, fact, site, (method, read) =>
        assign(propagation, method, wanted, read, site),
      );
    }
  });
}

/** Whether both are standard containers with fully known contents, and those contents do not fit. */
function isDeclaredClash(propagation: Propagation, source: Type, target: Type): boolean {
  const isSpelledOut = (type: Type): boolean =>
    type.kind === "instance" &&
    /^(builtins|typing)$/.test(type.class.moduleName) &&
    !contains(type, ({ kind }) => kind === "cell" || kind === "typeVariable");
  return isSpelledOut(source) && isSpelledOut(target) && fits(propagation, source, target) === Fit.No;
}

/** Whether a misfit may work anyway, as a value can be more than its type says, and a stub be too strict. */
export function mayPassAsDuck(given: Type, wanted: Type): boolean {
  if (given.kind === "typeVariable" || (given.kind === "instance" && isAbstract(classOf(given)))) return true;
  const isLoose = (type: Type): boolean =>
    type.kind === "instance" &&
    !type.class.inProgram &&
    type.class.moduleName !== "builtins" &&
    (!type.class.isProtocol || type.class.protocolMembers.length > 2);
  const isOneOf = (test: (info: ClassInfo) => boolean): boolean =>
    membersOf(wanted).some((type) => type.kind === "instance" && test(type.class));
  if (isInstanceOf(given, "builtins.int") && isOneOf((info) => info.fullName === "builtins.bool")) return true;
  // The class that a mixin ends up in has more than the mixin does.
  if (given.kind === "instance" && given.isSelf && (wanted.kind === "callable" || isOneOf((info) => info.isProtocol)))
    return true;
  if (isInstanceOf(given, "builtins.bytearray") && isOneOf((info) => info.fullName === "builtins.bytes")) return true;
  if (isInstanceOf(given, "builtins.dict") && isOneOf((info) => !info.inProgram && info.has("keys"))) return true;
  // A tuple of unknown length may well have the right one.
  if (isInstanceOf(given, "builtins.tuple") && membersOf(wanted).some(({ kind }) => kind === "tuple")) return true;
  // Python iterates whatever can be indexed.
  if (
    given.kind === "instance" &&
    given.class.has("__getitem__") &&
    isOneOf((info) => info.fullName === "typing.Iterable")
  )
    return true;
  if (isOneOf((info) => !info.inProgram && !info.isProtocol && info.name.startsWith("_"))) return true;
  const isCustom = given.kind === "instance" && given.class.moduleName !== "builtins";
  return isCustom && (given.class.has("__getattr__") || membersOf(wanted).some(isLoose));
}
