// Finds the operations that fail for some observed value, and classifies how surely each one fails.

import { append } from "../../common/maps.js";
import type { Origin } from "../../inference/constraints/model.js";
import { walkBack } from "../../inference/facts/walks.js";
import { WALK_LIMITS } from "../../inference/propagation/caps.js";
import { isMisspelt } from "../../inference/propagation/missing-members.js";
import type { Fact, FactSet } from "../../inference/propagation/model.js";
import { type Failure, givenIn, involvesNone, type OperationSite } from "../../inference/propagation/operation-site.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { isStarred } from "../../inference/propagation/slots.js";
import type * as ast from "../../python/syntax/tree.js";
import { isLiteral } from "../../python/types/algebra.js";
import { NONE, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { failsForExactType } from "./exact-types.js";
import { Provenance } from "./provenance.js";
import { stepsBefore } from "./slices.js";

export interface SuspectOperation {
  readonly site: OperationSite;
  readonly failures: readonly Failure[];
  /**
   * `always`: no value works. `forOneCall`: other calls work, but one cannot. `possibly`: some values work.
   * `unlessSubclass`: the operation works only if a value is of a subclass of its type.
   */
  readonly fails: "always" | "forOneCall" | "possibly" | "unlessSubclass";
  /** With `forOneCall`: the steps that working values pass too, which are not to blame. */
  readonly workingSteps?: ReadonlySet<ast.Node>;
  /** Which facts an explanation of the failure may use. */
  readonly holds: (fact: Fact) => boolean;
}

export function isCertain({ fails }: SuspectOperation): boolean {
  return fails === "always" || fails === "forOneCall";
}

export function findSuspects(propagation: Propagation, observed: FactSet, isStrict: boolean): SuspectOperation[] {
  const holds = (fact: Fact): boolean => observed.has(fact);
  const bySite = new Map<OperationSite, Failure[]>();
  for (const failure of [...propagation.failures, ...propagation.noneOperands]) {
    const counts = failure.severity !== "avoid" || (isStrict && failure.site.origin.role === "override");
    if (counts && observed.has(failure.premise)) append(bySite, failure.site, failure);
  }
  const suspects: SuspectOperation[] = [];
  for (const [site, all] of bySite) {
    const failures = all.filter((each) => each.severity !== "doubt" || failsForExactType(propagation, each, holds));
    const excused = all.filter((each) => !failures.includes(each));
    const passes = [...site.successes.filter(holds), ...excused.map(({ premise }) => premise)];
    const isSpecialised = site.activation?.isSpecialised ?? false;
    if (passes.length === 0 && site.origin.role !== "override") {
      // The arguments of one call may well keep it out of the branch that holds the operation.
      if (!isSpecialised || !site.origin.isConditional) suspects.push({ site, failures, fails: "always", holds });
      continue;
    }
    if (isSpecialised) continue;
    if (failures.length === 0) {
      if (isStrict) suspects.push({ site, failures: excused, fails: "unlessSubclass", holds });
      continue;
    }
    if (excused.length === 0 && !site.knownSuccesses.some(holds) && !site.origin.isTagged) {
      // A function that may return an unknown value has more result types than we see, and this call may get another.
      const unknown = new Provenance(propagation, holds, UNKNOWN);
      const isSampled = passes.some((fact) => unknown.callBehind(fact));
      const mistakes = failures.filter(
        (each) => isLocalMistake(propagation, each) && (!isSampled || each.fault.kind === "member"),
      );
      if (mistakes.length > 0) {
        suspects.push({ site, failures: mistakes, fails: "always", holds });
        continue;
      }
    }
    const withFaultyStep = (some: readonly Failure[], workingSteps: ReadonlySet<ast.Node>): Failure[] =>
      some.filter((failure) => comesFromFaultyStep(propagation, failure, workingSteps, holds));
    // Following every working value back is costly, and needless where no step could be faulty anyway.
    const likely = site.origin.role === "override" || site.origin.isTagged ? [] : withFaultyStep(failures, new Set());
    const workingSteps = stepsBefore(propagation, likely.length > 0 ? passes : [], holds);
    const faulty = withFaultyStep(likely, workingSteps);
    if (faulty.length > 0) suspects.push({ site, failures: faulty, fails: "forOneCall", workingSteps, holds });
    else suspects.push({ site, failures, fails: "possibly", holds });
  }
  return suspects;
}

/**
 * A fault that is spelled out in the operation itself: a constant of the wrong type, a wrong number of arguments or a
 * misspelt name. That unknown values arrive as well is no excuse for it.
 */
export function isLocalMistake(propagation: Propagation, { fault, site }: Failure): boolean {
  // An unbound method is exempt, as a variable that holds a class is often given an instance of it later.
  if (fault.kind === "arguments") return !fault.isUnbound;
  // Where a key is read from something that is no mapping, the key is hardly the mistake.
  if (/^__(get|set)item__$/.test((fault.kind === "overload" ? fault.callee : site.callee) ?? "")) return false;
  if (fault.kind === "member") return fault.receiver !== NONE && isMisspelt(propagation, fault.receiver, fault.name);
  const given = givenIn(fault);
  // Code for both text and bytes often has each operation twice, and we may see only one kind of receiver.
  const isConstant = (type: Type): boolean => isLiteral(type) && type.class.name !== "bytes";
  return !given.includes(NONE) && given.some(isConstant);
}

/** A function that ends in an expression whose value is dropped was probably meant to return it. */
export function isDroppedResult({ procedureCalls }: Propagation, { role, node }: Origin): boolean {
  return role === "return" && node.kind === "Expr" && !procedureCalls.has(node);
}

/** Whether the failing value comes straight from an argument, or a dropped result, that no working value passes. */
function comesFromFaultyStep(
  propagation: Propagation,
  failure: Failure,
  workingSteps: ReadonlySet<ast.Node>,
  holds: (fact: Fact) => boolean,
): boolean {
  const isNone = involvesNone(failure);
  const walk = walkBack(propagation, [failure.premise], { holds, initial: 0 });
  for (const { fact, state: before, derivations, follow } of walk) {
    const slot = propagation.optionOf(fact)?.slot;
    const crossed = before + Number(slot !== undefined);
    // Starred parameters and the contents of containers are often mixed on purpose, and so are results.
    if (
      crossed > WALK_LIMITS.oddValueSlots ||
      (slot && (slot.depth > 0 || isStarred(slot) || (slot.declaration.place === "return" && !isNone)))
    )
      continue;
    for (const { carrier, premise, origin } of derivations()) {
      if (origin && !handsOnUnchanged(origin, isNone)) continue;
      const isFaulty =
        origin !== undefined &&
        !workingSteps.has(origin.node) &&
        (isNone ? isDroppedResult(propagation, origin) : origin.role === "argument" && propagation.isArrival(fact));
      if (isFaulty && !origin.isTolerant) return true;
      // A fact without a type joins two operands, so both are followed.
      for (const earlier of propagation.valueIn(fact) ? [carrier] : [carrier, premise]) follow(earlier, crossed);
    }
  }
  return false;
}

function handsOnUnchanged({ role, node, isSelective }: Origin, isResult: boolean): boolean {
  if (role === "operation") return node.kind === "Attribute" || (isResult && node.kind === "Call");
  return !isSelective && role !== "item" && role !== "override";
}
