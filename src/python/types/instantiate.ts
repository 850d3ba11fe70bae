// Chooses the type variables of a generic signature so that it comes closest to another signature.

import { append } from "../../common/maps.js";
import { asAncestor, substitute, typeVariablesIn } from "./algebra.js";
import { membersOf, union, UNKNOWN } from "./factory.js";
import type { InstanceType, Type, TypeVariable } from "./model.js";

export interface SubtypeQueries {
  isSubtype(sub: Type, base: Type): boolean;
  asInstance(type: Type): InstanceType | undefined;
}

/** A known type, and the type with variables that must match it. */
export type Correspondence = readonly [given: Type, pattern: Type];

/** Where a type for a variable was found. Only the types of the best (lowest) rank decide the variable. */
enum Rank {
  Argument,
  CallbackParameter,
  Result,
  /** From a union such as `T | S`, which does not say which member belongs to which variable. */
  Ambiguous,
}

/** Returns the substitution. The caller checks whether the choice really fits. */
export function solveVariables(
  subtyping: SubtypeQueries,
  variables: readonly TypeVariable[],
  args: readonly Correspondence[],
  result: Correspondence,
): (type: Type) => Type {
  const matches = new Map<Type, { rank: Rank; type: Type }[]>();
  const isFree = (type: Type): boolean => type.kind === "typeVariable" && variables.includes(type);

  const collectUnion = (given: Type, patterns: readonly Type[], rank: Rank): void => {
    const bare = patterns.filter(isFree);
    for (const member of membersOf(given)) {
      const shaped = patterns.filter((each) => !isFree(each) && resembles(member, each));
      const closest = shaped.filter((each) => classOrKindOf(each) === classOrKindOf(member));
      for (const each of closest.length > 0 ? closest : shaped)
        collect(member, each, closest.length > 1 ? Rank.Ambiguous : rank);
      if (shaped.length === 0) for (const each of bare) collect(member, each, bare.length > 1 ? Rank.Ambiguous : rank);
    }
  };

  const resembles = (given: Type, pattern: Type): boolean => {
    if (given.kind === "unknown" || pattern.kind === "unknown") return given === pattern;
    if (given.kind === "typeVariable") return given === pattern;
    const blanks = variables.map(() => UNKNOWN);
    return subtyping.isSubtype(given, substitute(pattern, variables, blanks));
  };

  const collect = (given: Type, pattern: Type, rank: Rank): void => {
    if (!typeVariablesIn(pattern).some(isFree)) return;
    if (isFree(pattern)) append(matches, pattern, { rank, type: given });
    else if (pattern.kind === "union") collectUnion(given, pattern.members, rank);
    else if (given.kind === "union") for (const member of given.members) collect(member, pattern, rank);
    else if (pattern.kind === "class" && given.kind === "class") collect(given.instance, pattern.instance, rank);
    else if (pattern.kind === "tuple" && given.kind === "tuple")
      pattern.items.forEach((item, index) => collect(given.items[index] ?? UNKNOWN, item, rank));
    else if (pattern.kind === "callable" && given.kind === "callable") {
      collect(given.returns, pattern.returns, rank);
      for (const [index, { type }] of (pattern.parameters ?? []).entries())
        collect(given.parameters?.[index]?.type ?? UNKNOWN, type, Math.max(rank, Rank.CallbackParameter));
    } else if (pattern.kind === "instance") {
      const value = subtyping.asInstance(given);
      const raised = value && asAncestor(value, pattern.class);
      const lowered = value && !raised ? asAncestor(pattern, value.class) : undefined;
      raised?.args.forEach((arg, index) => collect(arg, pattern.args[index]!, rank));
      lowered?.args.forEach((arg, index) => collect(value!.args[index]!, arg, rank));
    }
  };

  for (const [given, pattern] of args) collect(given, pattern, Rank.Argument);
  collect(...result, Rank.Result);
  const values = variables.map((variable) => {
    const found = matches.get(variable) ?? [];
    const best = Math.min(...found.map(({ rank }) => rank));
    const types = found.filter(({ rank }) => rank === best).map(({ type }) => type);
    return types.length === 0 ? UNKNOWN : withinBounds(subtyping, variable, union(types));
  });
  return (type) => substitute(type, variables, values);
}

function classOrKindOf(type: Type): unknown {
  return type.kind === "instance" ? type.class : type.kind;
}

/** Replaces a value outside the variable's bound or constraints by one inside, so that the caller's test fails. */
function withinBounds(subtyping: SubtypeQueries, { bound, constraints }: TypeVariable, value: Type): Type {
  if (bound) return subtyping.isSubtype(value, bound) ? value : bound;
  if (constraints.length === 0 || value.kind === "unknown") return value;
  const admitting = (type: Type): Type | undefined => constraints.find((each) => subtyping.isSubtype(type, each));
  const isAdmitted =
    value.kind === "typeVariable" && value.constraints.length > 0 && value.constraints.every(admitting);
  return isAdmitted ? value : (admitting(value) ?? constraints[0]!);
}
