// Matches the arguments of a call with the parameters of a signature, as Python does.

import type { Signature, Type } from "../../python/types/model.js";
import type { ConstraintArgument, Origin } from "../constraints/model.js";

export interface Actual extends Pick<ConstraintArgument, "form" | "name" | "slice"> {
  /** A constant keeps its literal type here. */
  readonly type: Type;
  /** Absent for an argument that the source does not spell, such as `self`. */
  readonly origin?: Origin;
}

export interface ArgumentBinding {
  /** By argument: the index of its parameter, or -1 for a starred argument that has no starred parameter. */
  readonly parameterOf: readonly number[];
  /** Parameters that no argument names, which a starred argument may fill. */
  readonly maybeFilled: readonly number[];
  readonly omitted: readonly number[];
  /** By parameter. */
  readonly names: readonly string[];
}

export function positional(type: Type, origin?: Origin): Actual {
  return { form: "positional", type, origin };
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** A string says why they do not match. `hidden` arguments, such as `self`, are not counted in it. */
export function bindArguments(
  { parameters }: Signature,
  args: readonly Actual[],
  hidden = 0,
): ArgumentBinding | string {
  if (!parameters) return { parameterOf: args.map(() => -1), maybeFilled: [], omitted: [], names: [] };
  const starred = (form: string): number => parameters.findIndex((parameter) => parameter.form === form);
  const byPosition = parameters.filter(({ form }) => form === "positionalOnly" || form === "standard").length;
  const parameterOf: number[] = [];
  let next = 0;
  let isSpread = false;
  for (const arg of args) {
    let index: number;
    if (arg.form === "*" || arg.form === "**") {
      isSpread ||= arg.form === "*";
      index = starred(arg.form);
    } else if (arg.form === "positional") {
      index = isSpread ? -1 : next < byPosition ? next++ : starred("*");
      if (index < 0 && !isSpread) {
        const given = args.filter(({ form }) => form === "positional").length - hidden;
        return `takes ${count(Math.max(0, byPosition - hidden), "positional argument")}, but is given ${given}`;
      }
    } else {
      index = parameters.findIndex(
        ({ name, form }) => name === arg.name && (form === "standard" || form === "keywordOnly"),
      );
      // Stubs do not mark `self` as positional-only, though it is for built-in methods.
      if (index >= 0 && index < hidden && starred("**") >= 0) index = -1;
      if (index >= 0 && parameterOf.includes(index)) return `is given \`${arg.name}\` twice`;
      if (index < 0 && (index = starred("**")) < 0) return `has no parameter \`${arg.name}\``;
    }
    parameterOf.push(index);
  }
  const hasKeywordSpread = args.some(({ form }) => form === "**");
  const maybeFilled: number[] = [];
  const omitted: number[] = [];
  for (const [index, { form, optional, name }] of parameters.entries()) {
    if (form === "*" || form === "**" || parameterOf.includes(index)) continue;
    if ((isSpread && form !== "keywordOnly") || (hasKeywordSpread && form !== "positionalOnly"))
      maybeFilled.push(index);
    else if (optional) omitted.push(index);
    else return name ? `is missing its argument \`${name}\`` : "is missing an argument";
  }
  return { parameterOf, maybeFilled, omitted, names: parameters.map(({ name }) => name) };
}
