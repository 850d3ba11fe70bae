// Which parameter each argument of a call goes to, by Python's rule. Every stage that follows a call asks here.

import type { Argument, Expression, Identifier, ParameterForm } from "./tree.js";

/** What the rule needs of an argument, whether it is a node of the tree or carries a type or a value. */
interface BindableArgument {
  readonly form: Argument["form"];
  readonly name?: string | Identifier;
}

/** A node of the tree has a `default`, and a parameter of a signature is `optional`. */
interface BindableParameter {
  readonly form: ParameterForm;
  readonly name: string | Identifier;
  readonly optional?: boolean;
  readonly default?: Expression;
}

/** Why the call raises `TypeError`. */
export type ArgumentMismatch =
  { readonly kind: "tooMany" } | { readonly kind: "givenTwice" | "unexpected" | "missing"; readonly name: string };

/** Arguments and parameters are given by their indexes. */
export interface ArgumentBinding<Parameter = BindableParameter> {
  readonly parameters: readonly Parameter[];
  /** By argument: its parameter, or -1. A starred argument has the parameter with the same stars. */
  readonly parameterOf: readonly number[];
  /** The arguments whose parameter only a run can tell: starred ones, and positional ones after a `*`. */
  readonly unplaced: readonly number[];
  /** Parameters that no argument names, which an unplaced argument may fill. */
  readonly maybeFilled: readonly number[];
  /** Parameters that are left to their defaults. */
  readonly omitted: readonly number[];
  /** The first one. The other arguments are still bound, but `maybeFilled` and `omitted` are then incomplete. */
  readonly mismatch: ArgumentMismatch | undefined;
}

/** Stands first among the arguments, for the `self` or `cls` of a bound method. */
export const RECEIVER: BindableArgument = { form: "positional" };

export function isStarred({ form }: BindableParameter | BindableArgument): boolean {
  return form === "*" || form === "**";
}

export function takesPosition({ form }: BindableParameter): boolean {
  return form === "positionalOnly" || form === "standard";
}

export function takesKeyword({ form }: BindableParameter): boolean {
  return form === "keywordOnly" || form === "standard";
}

/** Whether an unplaced argument is of the kind, positional or keyword, that the parameter takes. */
export function mayTake(parameter: BindableParameter, { form }: BindableArgument): boolean {
  if (form === "**") return parameter.form === "**" || takesKeyword(parameter);
  return parameter.form === "*" || takesPosition(parameter);
}

function nameOf({ name = "" }: BindableParameter | BindableArgument): string {
  return typeof name === "string" ? name : name.text;
}

/** With `hasReceiver`, the first argument is the receiver of a bound method. */
export function bindArguments<Parameter extends BindableParameter>(
  parameters: readonly Parameter[],
  args: readonly BindableArgument[],
  hasReceiver = false,
): ArgumentBinding<Parameter> {
  const starred = (form: string): number => parameters.findIndex((parameter) => parameter.form === form);
  const parameterOf: number[] = [];
  const unplaced: number[] = [];
  let mismatch: ArgumentMismatch | undefined;
  let next = 0;
  let isAfterStar = false;
  for (const arg of args) {
    let index: number;
    if (arg.form === "keyword") {
      const name = nameOf(arg);
      index = parameters.findIndex((parameter) => takesKeyword(parameter) && nameOf(parameter) === name);
      // Stubs do not mark `self` as positional-only, though it is for built-in methods.
      if (index < 0 || (index === 0 && hasReceiver && starred("**") >= 0)) index = starred("**");
      else if (parameterOf.includes(index)) mismatch ??= { kind: "givenTwice", name };
      if (index < 0) mismatch ??= { kind: "unexpected", name };
    } else if (isStarred(arg) || isAfterStar) {
      isAfterStar ||= arg.form === "*";
      index = starred(arg.form);
      unplaced.push(parameterOf.length);
    } else {
      index = next < parameters.length && takesPosition(parameters[next]!) ? next++ : starred("*");
      if (index < 0) mismatch ??= { kind: "tooMany" };
    }
    parameterOf.push(index);
  }
  const maybeFilled: number[] = [];
  const omitted: number[] = [];
  for (let index = 0; index < parameters.length && !mismatch; index++) {
    const parameter = parameters[index]!;
    if (isStarred(parameter) || parameterOf.includes(index)) continue;
    if (unplaced.some((position) => mayTake(parameter, args[position]!))) maybeFilled.push(index);
    else if (parameter.optional ?? parameter.default) omitted.push(index);
    else mismatch = { kind: "missing", name: nameOf(parameter) };
  }
  return { parameters, parameterOf, unplaced, maybeFilled, omitted, mismatch };
}

/** The arguments of a known function's first parameters, each of which may be given by position or by name. */
export function argumentsFor<Given extends BindableArgument>(
  args: readonly Given[],
  names: readonly string[],
): (Given | undefined)[] {
  const parameters = names.map((name) => ({ name, form: "standard" }) as const);
  const { parameterOf } = bindArguments(parameters, args);
  return names.map((_, index) => args[parameterOf.indexOf(index)]);
}

export function keywordArgument(args: readonly Argument[], name: string): Expression | undefined {
  return args.find((arg) => arg.name?.text === name)?.value;
}

export function positionals(args: readonly Argument[]): Expression[] {
  return args.flatMap(({ form, value }) => (form === "positional" ? value : []));
}
