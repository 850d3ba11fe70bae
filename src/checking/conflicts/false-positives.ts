// Heuristics for unsat cores whose data flow the program may never take. Such a core is not reported as certain.

import { wordsOf } from "../../common/words.js";
import type { Origin } from "../../inference/constraints/model.js";
import { classOf } from "../../inference/propagation/assignability.js";
import { isMisspelt } from "../../inference/propagation/missing-members.js";
import { type Failure, givenIn, involvesNone, type OperationSite } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { lookUp } from "../../python/binding/lookup.js";
import { contains } from "../../python/binding/scopes.js";
import type { DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import { calleeOf } from "../../python/declarations/decorators.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { functionOfMember } from "../../python/preanalysis/survey.js";
import { lastName } from "../../python/syntax/names.js";
import { someNode } from "../../python/syntax/walk.js";
import type { Type } from "../../python/types/model.js";
import { outerShapeOf } from "./provenance.js";
import type { BackwardSlice, SliceStep } from "./slices.js";
import { isDroppedResult, isLocalMistake, type SuspectOperation } from "./suspect-operations.js";

/** Along a longer chain of steps, a test that we cannot follow is likelier than a bug. */
export const MAX_STEPS = 7;

const MAX_KINDS = 4;

export function isLikelyFalsePositive(
  propagation: Propagation,
  suspect: SuspectOperation,
  slice: BackwardSlice,
  steps: readonly SliceStep[],
  blamed: SliceStep,
): boolean {
  const failure = suspect.failures[0]!;
  if (steps.length > MAX_STEPS) return true;
  // What `__getattr__` gives depends on the name.
  const declarations = steps.flatMap(({ slots }) => [...slots].map(({ declaration }) => declaration));
  if (declarations.some((each) => each.place === "return" && each.function.name === "__getattr__")) return true;
  const holders = declarations.flatMap((each) => (each.place === "attribute" ? each.member.owner : []));
  if (mixesInstances(suspect, holders)) return true;
  if (mayHaveOtherReceiver(propagation, suspect, steps) || isOfMixin(propagation, failure)) return true;
  if (mayGetOtherArguments(propagation, failure, steps) || restsOnAssumedTable(failure, steps)) return true;
  if (takesNoReceiver(failure, suspect.site) || steps.some((step) => isOwnResult(suspect, step))) return true;
  if (failure.fault.kind !== "arguments" && passesUnmodelledTypeTest(slice)) return true;
  if (failure.fault.kind === "arguments" && isHeldForSiblings(suspect, holders)) return true;
  if (isLocalMistake(propagation, failure)) return false;
  // Any call in between may have replaced an attribute's `None`.
  if (involvesNone(failure))
    return (
      (holders.length > 0 || steps.some(({ origin }) => isStoreBeforeCall(origin, suspect.site))) &&
      !isDroppedResult(propagation, blamed.origin)
    );
  // If the class that holds the attribute was only assumed, the real class may keep another value in it.
  if (holders.length > 0 && failure.fault.kind === "member" && steps.some(({ origin }) => origin.role === "assumption"))
    return true;
  if (isChosenByTag(suspect, steps)) return true;
  // A constant is passed on purpose, so no test on the way was written to filter it out.
  if (blamed.origin.node.kind === "Constant") return false;
  return (
    dependsOnSubclass(propagation, suspect, steps, holders) ||
    passesUnmodelledTest(propagation, slice, steps, blamed) ||
    passesMixedSlot(suspect, steps)
  );
}

/** The call does not fit the class that we took the receiver for, while another class has such a method too. */
function mayHaveOtherReceiver(
  { survey }: Propagation,
  { failures, site, holds }: SuspectOperation,
  steps: readonly SliceStep[],
): boolean {
  const { fault } = failures[0]!;
  if (fault.kind !== "arguments") return false;
  const { definition, callee } = fault;
  if (!definition || definition.scope.module.role === "library")
    return survey.definers.has(callee) && site.successes.some(holds);
  if (!steps.some(({ origin }) => origin.role === "assumption" || origin.role === "override")) return false;
  return (survey.definers.get(definition.name) ?? []).some((info) => {
    const other = functionOfMember(info.ownMember(definition.name)!);
    return other !== undefined && other.node.parameters.length !== definition.node.parameters.length;
  });
}

/** A `def` in a class whose first parameter is no `self` may be a helper of the body, or be unbound by a metaclass. */
function takesNoReceiver({ fault }: Failure, { activation }: OperationSite): boolean {
  const { owner, node, name } = activation?.body.interface?.function ?? {};
  if (!owner?.node || /^(self|cls)$/.test(node!.parameters[0]?.name.text ?? "self")) return false;
  const isUsedInBody = owner.node.body.some(
    (each) =>
      each.kind !== "FunctionDef" && wordsOf(owner.around.module.text.slice(each.start, each.end)).includes(name!),
  );
  const isSpecial = isUsedInBody || owner.lineage.some(({ metaclass }) => metaclass?.class.inProgram);
  return isSpecial && givenIn(fault).some((type) => type.kind === "instance" && type.isSelf);
}

/** `self.body = b"".join(self.body)` changes the attribute's type once, and is not run again on its own result. */
function isOwnResult({ site }: SuspectOperation, { origin }: SliceStep): boolean {
  const { node, module } = site.origin;
  if (origin.node.kind !== "Attribute" || origin.module !== module) return false;
  return someNode(
    site.activation?.body.scope.node ?? module.tree,
    (each) =>
      each.kind === "Assign" &&
      each.targets.some((target) => target === origin.node) &&
      contains(each.value, node.start),
  );
}

/** Whether the value passes a helper such as `is_bytes(value)`, or an `isinstance` with an unresolved class. */
function passesUnmodelledTypeTest({ rules }: BackwardSlice): boolean {
  return rules.some(
    ({ origin }) =>
      origin?.isSelective &&
      origin.node.kind === "Call" &&
      /^_?is([_A-Z]|instance$)/.test(lastName(origin.node.callee)),
  );
}

/** What an array or a table gives depends on its shape, which a docstring that names its class does not say. */
function restsOnAssumedTable({ fault }: Failure, steps: readonly SliceStep[]): boolean {
  return (
    (fault.kind === "mismatch" || fault.kind === "overload") &&
    steps.some(
      ({ origin, type }) => origin.role === "assumption" && type?.kind === "instance" && type.class.has("__array__"),
    )
  );
}

/** A decorator from a missing package may pass arguments of its own, or make a property. */
export function hasUnknownDecorator(definition: DeclaredFunction): boolean {
  const { declarations } = definition;
  return definition.unknownDecorators.some((decorator) => {
    let root = calleeOf(decorator);
    while (root.kind === "Attribute") root = root.value;
    const symbol = root.kind === "Name" ? lookUp(definition.scope.parent!, root.id) : undefined;
    return (
      symbol?.declarations[0]?.kind === "import" && !declarations.resolver.expression(root, definition.scope.parent!)
    );
  });
}

function mayGetOtherArguments({ survey }: Propagation, { fault }: Failure, steps: readonly SliceStep[]): boolean {
  const defaulted = steps
    .filter(({ origin }) => origin.role === "default")
    .flatMap(({ origin }) =>
      survey.functions.filter(({ node }) => node.parameters.some((each) => each.default === origin.node)),
    );
  const called = fault.kind === "arguments" && fault.definition ? [fault.definition] : [];
  return [...defaulted, ...called].some(hasUnknownDecorator);
}

/** A class with no state or base of its own, which counts on several members that it lacks, is meant to be mixed in. */
function isOfMixin(propagation: Propagation, { fault }: Failure): boolean {
  if (fault.kind !== "member" || fault.receiver.kind !== "instance" || !fault.receiver.isSelf) return false;
  const { receiver } = fault;
  const isStateless = classOf(receiver).lineage.every(
    (info) => info.fullName === "builtins.object" || (info.inProgram && (info as SourceClass).attributes.size === 0),
  );
  return (
    isStateless &&
    !isMisspelt(propagation, receiver, fault.name) &&
    propagation.failures.some(
      ({ fault: other }) => other.kind === "member" && other.receiver === receiver && other.name !== fault.name,
    )
  );
}

/** Which value comes out of a container, or of a slot with many types, depends on logic that we do not follow. */
function passesMixedSlot({ fails, holds }: SuspectOperation, steps: readonly SliceStep[]): boolean {
  return steps.some(({ slots }) =>
    [...slots].some(
      ({ options, depth }) =>
        (fails === "forOneCall" && depth > 0) ||
        new Set([...options.values()].filter(({ fact }) => holds(fact)).map(({ type }) => outerShapeOf(type))).size >
          MAX_KINDS,
    ),
  );
}

/** Whether the step sets an attribute, and its function makes a call between that and the operation. */
export function isStoreBeforeCall(store: Origin, site: OperationSite): boolean {
  const body = site.activation?.body.scope;
  if (store.role !== "assignment" || store.node.kind !== "Attribute" || store.module !== body?.module) return false;
  return someNode(
    body.node,
    (node) => node.kind === "Call" && store.node.end < node.start && node.end < site.origin.node.start,
  );
}

/** An attribute's slot holds the values of all instances, but code outside the class reads particular ones. */
function mixesInstances({ site, fails }: SuspectOperation, holders: readonly DeclaredClass[]): boolean {
  const owner = site.activation?.body.interface?.function.owner;
  return (
    fails === "forOneCall" && holders.some((holder) => !owner?.ancestor(holder) && !(owner && holder.ancestor(owner)))
  );
}

/** The value may come with an instance of one subclass, while the operation runs only for another. */
function dependsOnSubclass(
  { survey }: Propagation,
  suspect: SuspectOperation,
  steps: readonly SliceStep[],
  holders: readonly DeclaredClass[],
): boolean {
  if (steps.some(({ origin, distance }) => origin.role === "override" && distance > 0)) return true;
  const method = suspect.site.activation?.body.interface?.function;
  if (suspect.fails !== "forOneCall" || !method?.owner) return false;
  return survey.overriddenFunctions.has(method) || isHeldForSiblings(suspect, holders);
}

/** An attribute of a base holds the values of all subclasses, so the failing one may belong to a sibling. */
function isHeldForSiblings({ site, fails }: SuspectOperation, holders: readonly DeclaredClass[]): boolean {
  const owner = site.activation?.body.interface?.function.owner;
  return fails === "forOneCall" && holders.some((holder) => holder !== owner && owner?.ancestor(holder));
}

/** On its way to the blamed step, the value gets through a test that may have been written to stop it. */
function passesUnmodelledTest(
  propagation: Propagation,
  { rules }: BackwardSlice,
  steps: readonly SliceStep[],
  blamed: SliceStep,
): boolean {
  const types = new Set<Type | undefined>(steps.flatMap(({ type }) => type ?? []));
  return (
    (blamed.distance > 0 || steps.some(({ origin }) => origin.role === "assumption" || origin.role === "default")) &&
    rules.some(
      ({ fact, origin }) => origin?.isSelective && origin.node.kind === "Call" && types.has(propagation.valueIn(fact)),
    )
  );
}

/** The call or the operation is in a branch for one tag, and the offending value may only go with other tags. */
function isChosenByTag({ fails, site }: SuspectOperation, steps: readonly SliceStep[]): boolean {
  const passed = steps
    .filter(({ origin, distance }) => origin.role === "argument" && distance > 0)
    .map(({ origin }) => origin);
  if (site.origin.isTagged && passed.length > 0) return true;
  return fails === "forOneCall" && passed.some(({ isTagged, node }) => isTagged && node.kind !== "Constant");
}
