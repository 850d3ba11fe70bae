// Names the values that come from outside the program, by the way to them, and keeps the number of names small.

import { remember } from "../common/maps.js";
import type { Outside } from "./graph.js";
import { STANDARD_READERS } from "./known-packages.js";
import type { Reading } from "./model.js";
import { ANY_PART, packageOf, type Packages } from "./packages.js";

/** Anything from outside that leads to no reader. */
export const HARMLESS: Outside = { kind: "outside", name: "" };

const MAX_STEPS = 7;

function startsOf(way: string): string[] {
  return [...way.matchAll(/[.(]|$/g)].map(({ index }) => way.slice(0, index));
}

export class Outsiders {
  private readonly byName = new Map<string, Outside>();
  private readonly standard = new Set<Outside>([HARMLESS]);
  /** The ways that lead on to something of the standard library that matters here. */
  private readonly standardWays: ReadonlySet<string>;

  constructor(
    private readonly packages: Packages,
    modelled: Iterable<string>,
  ) {
    this.standardWays = new Set([...STANDARD_READERS.keys(), ...modelled].flatMap(startsOf));
  }

  isStandard(value: Outside): boolean {
    return this.standard.has(value);
  }

  ofStandard(way: string): Outside {
    const name = way.replace(/^typing_extensions\b/, "typing");
    if (!this.standardWays.has(name)) return HARMLESS;
    const value = this.named(name);
    this.standard.add(value);
    return value;
  }

  ofPackage(way: string): Outside {
    return this.packages.isWhollyHarmless(packageOf(way)) ? HARMLESS : this.named(way);
  }

  member(owner: Outside, name: string): Outside {
    if (this.isStandard(owner)) return this.ofStandard(`${owner.name}.${name}`);
    // Past the first call, only the last step is kept.
    const start = owner.name.replace(/(\)|\*)\..*/, "$1");
    return this.named(`${start.split(".", MAX_STEPS).join(".")}.${name}`);
  }

  result(callee: Outside, keywords: readonly (string | undefined)[] = []): Outside {
    if (callee === HARMLESS) return callee;
    const keyword = this.packages.knownAs(packageOf(callee.name))?.keyword;
    const shown = keyword !== undefined && keywords.includes(keyword) ? keyword : "";
    if (callee.name.endsWith(")") && shown === "") return callee;
    const way = `${callee.name.replace(/\(\w*\)$/, "")}(${shown})`;
    return this.isStandard(callee) ? this.ofStandard(way) : this.named(way);
  }

  /** What the call that gave `result` reads of its arguments. */
  readingOf(result: Outside): Reading | undefined {
    return this.isStandard(result) ? STANDARD_READERS.get(result.name) : this.packages.readingOf(result.name);
  }

  /** One value for all of its package. */
  widened(value: Outside): Outside {
    if (this.isStandard(value)) return value;
    const name = packageOf(value.name);
    return /\(\w+\)/.test(value.name) ? value : this.named(`${name}.${ANY_PART}`);
  }

  private named(name: string): Outside {
    return remember(this.byName, name, () => ({ kind: "outside", name }));
  }
}
