// Which answers are too unlikely to be written.

import { DEFAULT_MIN_CONFIDENCE } from "../../../common/default-confidence.js";
import { append } from "../../../common/maps.js";
import type { Answer } from "../../../inference/answers/model.js";
import type { Scope } from "../../../python/binding/model.js";
import { outwardsFrom } from "../../../python/binding/scopes.js";
import { UsageError } from "../../../python/project/errors.js";
import { NEVER, UNKNOWN } from "../../../python/types/factory.js";
import type { ClassInfo, TypeVariable } from "../../../python/types/model.js";
import { isInSignature } from "../../../writing/spelling/annotations.js";
import { inferredVariablesIn } from "../../../writing/spelling/type-variables.js";
import type { TypesOptions } from "./model.js";

export function minimumConfidence({ minConfidence = DEFAULT_MIN_CONFIDENCE }: TypesOptions): number {
  if (!(minConfidence >= 0 && minConfidence <= 1)) throw new UsageError("the minimum confidence must be from 0 to 1");
  return minConfidence;
}

export function isBelow(minimum: number, { basis, confidence, type }: Answer): boolean {
  return basis === "inferred" && confidence < minimum && type !== UNKNOWN;
}

/** If only type arguments are unlikely, falls back to a plainer type, such as `list[Any]` for `list[int]`. */
export function likelyForm(minimum: number, answer: Answer): Answer {
  const form = isBelow(minimum, answer) ? answer.plainer?.find(({ confidence }) => confidence >= minimum) : undefined;
  return form ? { ...answer, ...form, fuller: answer.type } : answer;
}

/** `P.args` and `P.kwargs` need each other even where the source declares `P`. */
function variablesOf({ type }: Answer): TypeVariable[] {
  return type.kind === "typeVariable" && type.form === "ParamSpec" ? [type] : inferredVariablesIn(type);
}

/**
 * Withholding one mention of a function's type variable withholds all, as `pick(a: T, b) -> T` would be false.
 * A class's type variable is declared by the class, so each of its mentions stands alone.
 */
function withLinked(unlikely: Answer[], answers: readonly Answer[], classes: readonly ClassInfo[]): Set<Answer> {
  const ofClasses = new Set(classes.flatMap(({ typeParameters }) => typeParameters));
  const inside = new Map<Scope, Answer[]>();
  for (const answer of answers.filter((each) => each.basis === "inferred" && variablesOf(each).length > 0))
    for (const scope of outwardsFrom(answer.scope)) append(inside, scope, answer);
  const tied = new Set(unlikely);
  for (const answer of tied) {
    if (!isInSignature(answer)) continue;
    const lost = variablesOf(answer).filter((each) => !ofClasses.has(each));
    for (const other of lost.length > 0 ? inside.get(answer.scope)! : [])
      if (variablesOf(other).some((each) => lost.includes(each))) tied.add(other);
  }
  return tied;
}

/** One checker error is often a real bug. More suggest that the code relies on something the type cannot say. */
const MAX_OBJECTIONS = 1;

function wouldCheckerReject(answer: Answer): boolean {
  const { basis, type, objections = 0, isIncomplete } = answer;
  // `object` says nothing useful, so it is not worth even one checker error.
  const isObject = type.kind === "instance" && type.class.fullName === "builtins.object";
  return basis === "inferred" && isInSignature(answer) && objections > (isObject || isIncomplete ? 0 : MAX_OBJECTIONS);
}

/** The withheld answers keep their types. A stub has no body to be checked, so `isChecked` is false for stubs. */
export function markWithheld(
  whole: readonly Answer[],
  classes: readonly ClassInfo[],
  minimum: number,
  { isChecked = true } = {},
): Answer[] {
  const answers = whole.map((answer) => likelyForm(minimum, answer));
  // `Never` is only ever written for a return, so other slots of that type have nothing to withhold.
  const unlikely = answers.filter((each) => isBelow(minimum, each) && (each.type !== NEVER || each.kind === "return"));
  const rejected = new Set(isChecked && minimum > 0 ? answers.filter(wouldCheckerReject) : []);
  const withheld = withLinked([...unlikely, ...rejected], answers, classes);
  return answers.map((answer) => {
    if (!withheld.has(answer)) return answer;
    if (rejected.has(answer) && !isBelow(minimum, answer))
      return { ...answer, withheld: "whose uses a checker would reject", gap: "a checker would reject its uses" };
    const whose = isBelow(minimum, answer) ? "whose" : "which shares a type variable with a slot whose";
    const reason = `${whose} confidence is below the minimum of ${minimum}`;
    return { ...answer, withheld: reason, gap: "below the minimum confidence" };
  });
}

export function asUnknown(answer: Answer): Answer {
  return { ...answer, type: UNKNOWN };
}
