// The fitted table at work: from the features of a type's levels to the chance that the type is right.

import { AUTHORED_SHARE, SCALE, TREES } from "../evidence/fitted/confidence.js";

/** With this feature the trees give the chance that an author writes the level; without, that it is true. */
const AUTHORED = "authored";
const THOUSAND = 1000;

type Tree = number | { readonly feature: string; readonly present: Tree; readonly absent: Tree };

/** Of one level of a type, given that those around it are right. */
export interface Chances {
  readonly true: number;
  readonly authored: number;
}

let forest: readonly Tree[] | undefined;

function readTree(line: string): Tree {
  const words = line.split(" ").reverse();
  const next = (): Tree => {
    const word = words.pop()!;
    return /^-?\d/.test(word) ? Number(word) : { feature: word, present: next(), absent: next() };
  };
  return next();
}

function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

function chanceWith(features: ReadonlySet<string>): number {
  let sum = 0;
  for (let tree of (forest ??= TREES.trim().split("\n").map(readTree))) {
    while (typeof tree !== "number") tree = features.has(tree.feature) ? tree.present : tree.absent;
    sum += tree;
  }
  return sigmoid(sum / THOUSAND);
}

export function chancesOf(features: readonly string[]): Chances {
  return { true: chanceWith(new Set(features)), authored: chanceWith(new Set([...features, AUTHORED])) };
}

/** `isWhole` is false where some type arguments are left as `Any`, which an author would have filled. */
export function percentOf(levels: readonly Chances[], isWhole: boolean): number {
  const product = (key: keyof Chances): number => levels.reduce((all, level) => all * level[key], 1);
  const score = (1 - AUTHORED_SHARE) * product("true") + (isWhole ? AUTHORED_SHARE * product("authored") : 0);
  return Math.round(100 * sigmoid(SCALE.factor * Math.log(score / (1 - score)) + SCALE.offset));
}
