// Binds generated calls, and compares the result with what CPython does when it makes them.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, it } from "vitest";
import { bindArguments, isStarred, mayTake } from "../../src/python/syntax/argument-binding.js";
import { parseExpression } from "../../src/python/syntax/parse.js";
import type * as ast from "../../src/python/syntax/tree.js";

const NAMES = ["a", "b", "c", "d"];

type GeneratedArgument = { readonly form: ast.Argument["form"]; readonly name?: string };
/** By parameter, the indexes of the arguments that it got. */
type Outcome = Record<string, number[]>;

const upTo = (max: number) => fc.integer({ min: 0, max });

const parameterLists = fc
  .tuple(upTo(2), upTo(2), upTo(2), upTo(4), fc.boolean(), fc.boolean(), fc.subarray(NAMES))
  .map(([positionalOnly, standard, keywordOnly, required, hasStar, hasDoubleStar, optional]) => {
    const names = [...NAMES];
    const positional = names.splice(0, positionalOnly + standard);
    const written = positional.map((name, index) => (index < required ? name : `${name}=None`));
    const keywords = names.slice(0, keywordOnly).map((name) => (optional.includes(name) ? `${name}=None` : name));
    if (positionalOnly > 0) written.splice(positionalOnly, 0, "/");
    if (hasStar || keywords.length > 0) written.push(hasStar ? "*rest" : "*", ...keywords);
    return [...written, ...(hasDoubleStar ? ["**named"] : [])].join(", ");
  });

const plainArguments = fc
  .tuple(upTo(4), fc.shuffledSubarray([...NAMES, "rest", "named"], { maxLength: 2 }))
  .map(([count, keywords]): GeneratedArgument[] => [
    ...Array.from({ length: count }, () => ({ form: "positional" }) as const),
    ...keywords.map((name) => ({ form: "keyword", name }) as const),
  ]);

const starredArguments = fc
  .tuple(plainArguments, upTo(6), fc.subarray(["*", "**"] as const, { minLength: 1 }))
  .map(([plain, place, stars]) => {
    const args = stars.includes("*") ? plain.toSpliced(place, 0, { form: "*" }) : plain;
    return stars.includes("**") ? [...args, { form: "**" } as const] : args;
  });

/** Each call has an outcome for every way to fill its starred arguments that CPython accepts. */
function sampleCalls(argumentLists: fc.Arbitrary<GeneratedArgument[]>, numRuns: number) {
  const calls = fc.sample(fc.tuple(parameterLists, argumentLists), { numRuns, seed: 1 });
  const script = fileURLToPath(new URL("make_calls.py", import.meta.url));
  const input = JSON.stringify({ names: NAMES, calls });
  const outcomes = JSON.parse(execFileSync("python3", [script], { input, encoding: "utf8" })) as Outcome[][];
  return calls.map(([written, args], index) => ({
    label: `(${written}) given (${args.map(({ form, name }) => name ?? form).join(", ")})`,
    args,
    binding: bindArguments((parseExpression(`lambda ${written}: 0`) as ast.Lambda).parameters, args),
    outcomes: outcomes[index]!,
  }));
}

it("refuses the calls without stars that CPython refuses, and binds the others alike", () => {
  const calls = sampleCalls(plainArguments, 600);
  for (const { label, args, binding, outcomes } of calls) {
    const { parameters, parameterOf, omitted, mismatch } = binding;
    const taken = parameters.map((_, index) => [...args.keys()].filter((each) => parameterOf[each] === index));
    const outcome = Object.fromEntries(parameters.map(({ name }, index) => [name.text, taken[index]]));
    expect(mismatch ? [] : [outcome], label).toEqual(outcomes);
    const empty = [...parameters.keys()].filter((index) => !isStarred(parameters[index]!) && !taken[index]!.length);
    if (!mismatch) expect(omitted, label).toEqual(empty);
  }
  const verdicts = new Set(calls.map(({ binding }) => binding.mismatch?.kind));
  expect(verdicts).toEqual(new Set([undefined, "tooMany", "givenTwice", "unexpected", "missing"]));
});

it("allows for all that starred arguments may hold", () => {
  const calls = sampleCalls(starredArguments, 150).filter(({ outcomes }) => outcomes.length > 0);
  expect(calls.length).toBeGreaterThan(40);
  for (const { label, args, binding, outcomes } of calls) {
    const { parameters, parameterOf, unplaced, maybeFilled, mismatch } = binding;
    expect(mismatch, label).toBeUndefined();
    for (const [index, parameter] of parameters.entries()) {
      const isForeseen = (position: number) =>
        unplaced.includes(position)
          ? mayTake(parameter, args[position]!) && (isStarred(parameter) || maybeFilled.includes(index))
          : parameterOf[position] === index;
      const arrived = outcomes.flatMap((outcome) => outcome[parameter.name.text]!);
      expect(arrived.every(isForeseen), `${label}: ${parameter.name.text}`).toBe(true);
    }
  }
});
