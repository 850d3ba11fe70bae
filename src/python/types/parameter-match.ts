// Whether one parameter list takes every call that another takes, leaving types aside.

import { isStarred, takesKeyword, takesPosition } from "../syntax/argument-binding.js";
import type { SignatureParameter } from "./model.js";

export type ParameterFault = { readonly parameter: SignatureParameter } & (
  | { readonly kind: "removed" | "keywordOnly" | "positionalOnly" | "required" | "newRequired" }
  | { readonly kind: "renamed"; readonly name: string }
  | { readonly kind: "moved"; readonly from: number; readonly to: number }
);

export type ParameterPair = readonly [expected: SignatureParameter, offered: SignatureParameter];

export interface ParameterMatch {
  /** Where the argument for each expected parameter lands. */
  readonly pairs: readonly ParameterPair[];
  readonly faults: readonly ParameterFault[];
}

export function matchParameters(
  expected: readonly SignatureParameter[],
  offered: readonly SignatureParameter[],
): ParameterMatch {
  const pairs: ParameterPair[] = [];
  const faults: ParameterFault[] = [];
  for (const [index, parameter] of expected.entries()) {
    const targets = targetsOf(parameter, index, expected, offered);
    const fault = faultOf(parameter, index, targets, offered);
    if (fault) faults.push(fault);
    for (const target of targets) {
      pairs.push([parameter, target]);
      if (parameter.optional && !target.optional && !isStarred(target)) faults.push({ kind: "required", parameter });
    }
  }
  for (const parameter of offered) {
    if (isStarred(parameter) || pairs.some(([, target]) => target === parameter)) continue;
    if (!parameter.optional) faults.push({ kind: "newRequired", parameter });
    // It now catches arguments that `*args` or `**kwargs` used to take.
    for (const starred of expected.filter(isStarred)) {
      if (starred.form === "*" ? takesPosition(parameter) : takesKeyword(parameter)) pairs.push([starred, parameter]);
    }
  }
  return { pairs, faults };
}

function targetsOf(
  parameter: SignatureParameter,
  index: number,
  expected: readonly SignatureParameter[],
  offered: readonly SignatureParameter[],
): SignatureParameter[] {
  if (isStarred(parameter)) return offered.filter(({ form }) => form === parameter.form);
  const positional = offered.filter(takesPosition);
  const inPlace = takesPosition(parameter) ? positional[index] : undefined;
  if (inPlace && parameter.form === "positionalOnly") return [inPlace];
  const namesake = offered.find((each) => each.name === parameter.name && !isStarred(each));
  if (namesake && takesKeyword(parameter)) return [namesake];
  if (inPlace && !expected.some((each) => each.name === inPlace.name && takesKeyword(each))) return [inPlace];
  const starred = offered.filter(({ form }) =>
    form === "*" ? takesPosition(parameter) && !inPlace : form === "**" && takesKeyword(parameter),
  );
  return starred.length === 0 && namesake?.form === "keywordOnly" ? [namesake] : starred;
}

function faultOf(
  parameter: SignatureParameter,
  index: number,
  targets: readonly SignatureParameter[],
  offered: readonly SignatureParameter[],
): ParameterFault | undefined {
  const [target] = targets;
  if (!target) return { kind: "removed", parameter };
  if (takesPosition(parameter) && !targets.some((each) => takesPosition(each) || each.form === "*"))
    return { kind: "keywordOnly", parameter };
  if (takesKeyword(parameter) && !targets.some((each) => takesKeyword(each) || each.form === "**"))
    return { kind: "positionalOnly", parameter };
  if (isStarred(target)) return undefined;
  if (takesKeyword(parameter) && target.name !== parameter.name)
    return { kind: "renamed", parameter, name: target.name };
  const position = offered.indexOf(target);
  return takesPosition(parameter) && position !== index
    ? { kind: "moved", parameter, from: index + 1, to: position + 1 }
    : undefined;
}
