// Names the values that come from outside the program, by the way to them, and keeps the number of names small.

import { remember } from "../../common/maps.js";
import type { Outside } from "./graph.js";
import { STANDARD_READERS } from "./known-packages.js";
import { FIELDS, type Reading } from "./model.js";
import { packageOf, type Packages } from "./packages.js";

/** Anything from outside that leads to no reader. */
export const HARMLESS: Outside = { kind: "outside", name: "" };

const MAX_STEPS = 6;

function startsOf(way: string): string[] {
  return [...way.matchAll(/[.(]|$/g)].map(({ index }) => way.slice(0, index));
}

export class Outsiders {
  private readonly byName = new Map<string, Outside>();
  private readonly objects = new Map<string, Map<Reading | undefined, Outside>>();
  private readonly widenings = new Map<Outside, Outside>();
  private readonly inCrowds = new Map<Outside, Outside>();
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
    if (owner.name.endsWith(")")) return this.objectAt(`${owner.name}.${name}()`);
    return this.named(`${owner.name.split(".", MAX_STEPS).join(".")}.${name}`);
  }

  result(callee: Outside, hasKeyword?: (keyword: string) => boolean): Outside {
    if (callee === HARMLESS) return callee;
    const known = this.packages.knownAs(packageOf(callee.name));
    const keyword = known?.keyword;
    const shown = keyword !== undefined && hasKeyword?.(keyword) ? keyword : "";
    if (callee.name.endsWith(")") && shown === "") return callee;
    const way = `${callee.name.replace(/\(\w*\)$/, "")}(${shown})`;
    if (this.isStandard(callee)) return this.ofStandard(way);
    const leadsNowhere =
      known?.parts && !known.reads && !known.hasReadingMethods && !this.packages.hasDeclaredPart(packageOf(way));
    return leadsNowhere && !this.packages.readingOf(way) ? HARMLESS : this.objectAt(way);
  }

  /** What the call that gave `result` reads of its arguments. */
  readingOf(result: Outside): Reading | undefined {
    return this.isStandard(result) ? STANDARD_READERS.get(result.name) : this.packages.readingOf(result.name);
  }

  mayRead(value: Outside): boolean {
    if (!this.isStandard(value)) return true;
    const reading = this.readingOf(this.result(value));
    return reading !== undefined && !(value.name.endsWith(")") && reading === FIELDS);
  }

  /** One value for all of its package that read alike. In a crowd, only known readers count. */
  widened(value: Outside, isCrowded: boolean): Outside {
    if (this.isStandard(value)) return this.mayRead(value) ? value : HARMLESS;
    return remember(isCrowded ? this.inCrowds : this.widenings, value, () => {
      const object = value.name.endsWith(")") ? value : this.objectAt(`${value.name}()`);
      const reading = this.readingOf(object);
      return isCrowded && (!reading || reading.doubt) ? HARMLESS : object;
    });
  }

  /** The objects of a package that read alike are one value. */
  private objectAt(way: string): Outside {
    const alike = remember(this.objects, packageOf(way), () => new Map<Reading | undefined, Outside>());
    return remember(alike, this.packages.readingOf(way), () => this.named(way));
  }

  private named(name: string): Outside {
    return remember(this.byName, name, () => ({ kind: "outside", name }));
  }
}
