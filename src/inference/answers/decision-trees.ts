// Evaluates the fitted decision trees: from the features of a type to the chance that the type is right.

import { remember } from "../../common/maps.js";
import { AUTHORED_SHARE, SCALE, TREES } from "../evidence/fitted/confidence.js";

/** With this feature the trees give the chance that an author would write the type; without it, that it is true. */
const AUTHORED = "authored";
const THOUSAND = 1000;

/** For one level of a type (its outer shapes, or one type argument), given that the enclosing levels are right. */
export interface Chances {
  readonly true: number;
  readonly authored: number;
}

/** The trees in pre-order. A test is followed by its branch for a feature that is present. */
class Forest {
  readonly features = new Map<string, number>();
  private readonly roots: number[] = [];
  /** By node: the feature that a test asks for, or what a leaf adds to the log-odds. */
  private readonly values: Int32Array;
  /** By node: where a test goes if its feature is absent, or 0 for a leaf. */
  private readonly otherwise: Int32Array;

  constructor(text: string) {
    const words = text.trim().split(/\s/);
    this.values = new Int32Array(words.length);
    this.otherwise = new Int32Array(words.length);
    const read = (node: number): number => {
      const word = words[node]!;
      const isLeaf = /^-?\d/.test(word);
      this.values[node] = isLeaf ? Number(word) : remember(this.features, word, () => this.features.size);
      return isLeaf ? node + 1 : read((this.otherwise[node] = read(node + 1)));
    };
    for (let node = 0; node < words.length; node = read(node)) this.roots.push(node);
  }

  chanceWith(present: Uint8Array): number {
    const { roots, values, otherwise } = this;
    let sum = 0;
    for (let tree = 0; tree < roots.length; tree++) {
      let node = roots[tree]!;
      while (otherwise[node] !== 0) node = present[values[node]!] ? node + 1 : otherwise[node]!;
      sum += values[node]!;
    }
    return sigmoid(sum / THOUSAND);
  }
}

let forest: Forest | undefined;

function sigmoid(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

export function chancesOf(features: readonly string[]): Chances {
  const { features: known } = (forest ??= new Forest(TREES));
  const present = new Uint8Array(known.size + 1);
  for (const name of features) present[known.get(name) ?? known.size] = 1;
  const isTrue = forest.chanceWith(present);
  present[known.get(AUTHORED) ?? known.size] = 1;
  return { true: isTrue, authored: forest.chanceWith(present) };
}

/** `isWhole` is false where some type arguments are left as `Any`, which an author would have filled. */
export function percentOf(levels: readonly Chances[], isWhole: boolean): number {
  const product = (key: keyof Chances): number => levels.reduce((all, level) => all * level[key], 1);
  const score = (1 - AUTHORED_SHARE) * product("true") + (isWhole ? AUTHORED_SHARE * product("authored") : 0);
  return Math.round(100 * sigmoid(SCALE.factor * Math.log(score / (1 - score)) + SCALE.offset));
}
