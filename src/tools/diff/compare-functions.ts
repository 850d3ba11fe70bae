// Compares two functions: whether the new one accepts every call that the old one did, and returns a fitting type.

import { isStarred, takesKeyword, takesPosition } from "../../python/syntax/argument-binding.js";
import { substitute } from "../../python/types/algebra.js";
import { membersOf } from "../../python/types/factory.js";
import type { SignatureParameter, Type, TypeVariable } from "../../python/types/model.js";
import { matchParameters, type ParameterFault, type ParameterMatch } from "../../python/types/parameter-match.js";
import type { Subtyping } from "../../python/types/subtype.js";
import { compareTypes, type TypeRelation } from "./compare-types.js";
import { breaking, code, type Difference, isBreaking, safe, undecided } from "./model.js";
import { awaitedOf, printParameters, starredName, typeCode } from "./print.js";
import { mapOverload, type Overload } from "./shapes.js";

type Relate = (old: Type, now: Type) => TypeRelation;

function label(parameter: SignatureParameter): string {
  return parameter.name ? `parameter ${code(starredName(parameter))}` : "a parameter";
}

function describeFault(fault: ParameterFault): string {
  const subject = label(fault.parameter);
  switch (fault.kind) {
    case "removed":
      return `${subject} was removed`;
    case "renamed":
      return `${subject} was renamed to ${code(fault.name)}`;
    case "moved":
      return `${subject} moved from position ${fault.from} to ${fault.to}`;
    case "keywordOnly":
      return `${subject} became keyword-only`;
    case "positionalOnly":
      return `${subject} became positional-only`;
    case "required":
      return `${subject} became required`;
    case "newRequired":
      return `${subject} is new and required`;
  }
}

/** One inserted parameter shifts all that follow it, so a run of moved parameters is described once. */
function describeFaults(faults: readonly ParameterFault[]): string[] {
  const follows = (earlier: ParameterFault | undefined, later: ParameterFault | undefined): boolean =>
    earlier?.kind === "moved" &&
    later?.kind === "moved" &&
    later.from === earlier.from + 1 &&
    later.to === earlier.to + 1;
  return faults.flatMap((fault, index) => {
    if (follows(faults[index - 1], fault)) return [];
    let last = index;
    while (follows(faults[last], faults[last + 1])) last++;
    const rest = last - index;
    return describeFault(fault) + (rest === 0 ? "" : `, and the next ${rest === 1 ? "one" : rest} with it`);
  });
}

/** Describes the ways of calling that only the new parameters allow. */
function describeGains(offered: readonly SignatureParameter[], { pairs }: ParameterMatch): string[] {
  return offered.flatMap((now) => {
    const old = pairs.find(([from, to]) => to === now && isStarred(from) === isStarred(now))?.[0];
    const displaces = pairs.some(([from, to]) => to === now && from.form === "*");
    if (!old) return isStarred(now) || (now.optional && !displaces) ? [`${label(now)} is new and optional`] : [];
    return [
      ...(now.optional && !old.optional ? [`${label(now)} became optional`] : []),
      ...(takesKeyword(now) && !takesKeyword(old) ? [`${label(now)} may now be passed by keyword`] : []),
      ...(takesPosition(now) && !takesPosition(old) ? [`${label(now)} may now be passed by position`] : []),
    ];
  });
}

function compareResults(old: Overload, now: Overload, relate: Relate): Difference[] {
  const [awaitedBefore, awaitedNow] = [awaitedOf(old.returns), awaitedOf(now.returns)];
  if (awaitedBefore && awaitedNow) return compareTypes("the return type", "reads", relate(awaitedBefore, awaitedNow));
  const relation = relate(old.returns, now.returns);
  // A plain `def` with no return type is still not an `async def`.
  const isStillAwaitable = relation.withinOld && old.returns.kind !== "unknown" && now.returns.kind !== "unknown";
  if (old.parameters && now.parameters && !isStillAwaitable) {
    if (awaitedNow) return [breaking("it became async, so calls must be awaited")];
    if (awaitedBefore) return [breaking("it is no longer async, so calls cannot be awaited")];
  }
  return [...compareTypes("the return type", "reads", relation), ...compareTypeGuards(old, now, relate)];
}

function compareTypeGuards({ guard: old }: Overload, { guard: now, returns }: Overload, relate: Relate): Difference[] {
  if (!old) return now ? [safe(`it now narrows its argument to ${typeCode(now.type)}`)] : [];
  if (!now)
    return returns.kind === "unknown" ? [] : [breaking(`it no longer narrows its argument to ${typeCode(old.type)}`)];
  const differences = compareTypes("the guarded type", "reads", relate(old.type, now.type));
  if (old.isExact === now.isExact) return differences;
  differences.push(now.isExact ? safe("a false result now narrows too") : breaking("a false result no longer narrows"));
  return differences;
}

/** Every permutation of the type variables is tried, and five variables have 120. */
const MAX_RENAMED_VARIABLES = 5;

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, index) => permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));
}

/** Whether only type variables were renamed. Solving cannot tell those of `dict[T, S] | dict[S, T]` apart. */
function isRenaming(subtyping: Subtyping, old: Overload, now: Overload): boolean {
  const [before, after] = [old.variables ?? [], now.variables ?? []];
  if (before.length === 0 || before.length !== after.length || before.length > MAX_RENAMED_VARIABLES) return false;
  const isAlike = (a: TypeVariable, b: TypeVariable): boolean =>
    a.constraints.length === b.constraints.length &&
    subtyping.isEquivalent(subtyping.upperBound(a), subtyping.upperBound(b));
  return permutations(after).some((order) => {
    if (!order.every((variable, index) => isAlike(before[index]!, variable))) return false;
    const renamed = mapOverload(old, (type) => substitute(type, before, order));
    return compareSolved(subtyping, { ...renamed, variables: [] }, { ...now, variables: [] }).length === 0;
  });
}

function compareOverload(subtyping: Subtyping, old: Overload, now: Overload): Difference[] {
  const differences = compareSolved(subtyping, old, now);
  return differences.length > 0 && isRenaming(subtyping, old, now) ? [] : differences;
}

function compareSolved(subtyping: Subtyping, old: Overload, now: Overload): Difference[] {
  const [before, after] = [old.parameters, now.parameters];
  const match = before && after ? matchParameters(before, after) : { pairs: [], faults: [] };
  // Each side's type variables are chosen to suit the other, so their names and order do not count.
  const asOld = subtyping.instantiate(now, old, match.pairs);
  const swapped = match.pairs.map(([from, to]): [SignatureParameter, SignatureParameter] => [to, from]);
  const asNew = subtyping.instantiate(old, now, swapped);
  const supplied: Relate = (from, to) => ({
    old: from,
    new: to,
    coversOld: subtyping.isSubtype(from, asOld(to)),
    withinOld: subtyping.isSubtype(to, asNew(from)),
  });
  const read: Relate = (from, to) => ({
    old: from,
    new: to,
    coversOld: subtyping.isSubtype(asNew(from), to),
    withinOld: subtyping.isSubtype(asOld(to), from),
  });

  const differences = describeFaults(match.faults).map(breaking);
  for (const [from, to] of match.pairs) {
    const relation = supplied(from.type, to.type);
    if (isStarred(from) === isStarred(to)) differences.push(...compareTypes(label(from), "supplies", relation));
    else if (!relation.coversOld)
      differences.push(breaking(`${label(to)} takes what went to ${label(from)}, but not ${typeCode(from.type)}`));
    else if (isStarred(to)) differences.push(safe(`${label(from)} now goes to ${code(starredName(to))}`));
    else if (from.form === "*") {
      // With both `*args` and `**kwargs`, arguments are usually forwarded, so one may just have been given its name.
      const verdict = before!.some(({ form }) => form === "**") ? undecided : breaking;
      differences.push(verdict(`${label(to)} takes an argument that went to ${code(starredName(from))}`));
    }
  }
  if (before && after) differences.push(...describeGains(after, match).map(safe));
  else if (after) differences.push({ impact: "known", text: "the parameters became known" });
  else if (before) differences.push({ impact: "unknown", text: "the parameters became unknown" });
  return [...differences, ...compareResults(old, now, read)];
}

/** Checkers try each member of a union argument on its own, so several overloads may share the work of one. */
function isCoveredJointly(subtyping: Subtyping, old: Overload, offered: readonly Overload[]): boolean {
  const parameters = old.parameters ?? [];
  const isCovered = (split: SignatureParameter, type: Type): boolean => {
    const part = { ...old, parameters: parameters.map((each) => (each === split ? { ...each, type } : each)) };
    return offered.some((now) => !compareOverload(subtyping, part, now).some(isBreaking));
  };
  return parameters.some(
    (split) => split.type.kind === "union" && membersOf(split.type).every((type) => isCovered(split, type)),
  );
}

/** The first overload that fits a call wins, so order matters. `matched` has each old one's new index, or -1. */
function reorderings(subtyping: Subtyping, before: readonly Overload[], matched: readonly number[]): Difference[] {
  const hides = (wide: Overload, narrow: Overload): boolean =>
    subtyping.isSubsignature({ ...wide, returns: narrow.returns }, narrow) && !subtyping.isSubsignature(wide, narrow);
  const name = (overload: Overload): string => code(printParameters(overload));
  return before.flatMap((first, index) =>
    before.flatMap((second, later) => {
      if (later <= index || matched[later]! < 0 || matched[later]! >= matched[index]!) return [];
      if (hides(second, first)) return [breaking(`overload ${name(first)} is now hidden by ${name(second)}`)];
      return hides(first, second) ? [safe(`overload ${name(second)} is no longer hidden by ${name(first)}`)] : [];
    }),
  );
}

export function compareOverloads(
  subtyping: Subtyping,
  before: readonly Overload[],
  after: readonly Overload[],
): Difference[] {
  if (before.length === 1 && after.length === 1) return compareOverload(subtyping, before[0]!, after[0]!);
  const differences: Difference[] = [];
  const matched: number[] = [];
  for (const [index, old] of before.entries()) {
    const [closest] = after
      .map((now, place) => {
        const found = compareOverload(subtyping, old, now);
        return { place, found, breaks: found.filter(isBreaking).length, distance: Math.abs(place - index) };
      })
      .sort((a, b) => a.breaks - b.breaks || a.found.length - b.found.length || a.distance - b.distance);
    const { place, found, breaks } = closest!;
    const name = before.length > 1 ? `overload ${index + 1}` : "the signature";
    if (breaks > 0 && isCoveredJointly(subtyping, old, after))
      differences.push(safe(`${name} was split into overloads`));
    else {
      const prefix = before.length > 1 ? `in ${name}, ` : `in the closest overload, `;
      differences.push(...found.map((each) => ({ ...each, text: prefix + each.text })));
    }
    matched.push(breaks > 0 ? -1 : place);
  }
  if (after.length !== before.length) {
    const count = (signatures: readonly Overload[]): string =>
      signatures.length === 1 ? "one signature" : `${signatures.length} overloads`;
    differences.push(safe(`it has ${count(after)} instead of ${count(before)}`));
  } else if (differences.length === 0 && new Set(matched).size < after.length)
    differences.push(safe("it has a new overload"));
  return [...differences, ...reorderings(subtyping, before, matched)];
}
