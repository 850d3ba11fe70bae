// Names values from outside the program by access path, such as `flask.Flask().route`, merging those that act alike.

import { remember } from "../../common/maps.js";
import type { ExternalValue } from "./graph.js";
import { STANDARD_READERS } from "./known-packages.js";
import { FIELDS, type Reading } from "./model.js";
import { packageOf, type Packages } from "./packages.js";

/** Anything from outside that leads to no reader. */
export const HARMLESS: ExternalValue = { kind: "external", name: "" };

const MAX_STEPS = 6;

function startsOf(path: string): string[] {
  return [...path.matchAll(/[.(]|$/g)].map(({ index }) => path.slice(0, index));
}

export class Externals {
  private readonly byName = new Map<string, ExternalValue>();
  private readonly objects = new Map<string, Map<Reading | undefined, ExternalValue>>();
  private readonly widenings = new Map<ExternalValue, ExternalValue>();
  private readonly saturatedWidenings = new Map<ExternalValue, ExternalValue>();
  private readonly standard = new Set<ExternalValue>([HARMLESS]);
  /** Every prefix of the access path of a standard-library reader or modelled function. */
  private readonly standardPaths: ReadonlySet<string>;

  constructor(
    private readonly packages: Packages,
    modelled: Iterable<string>,
  ) {
    this.standardPaths = new Set([...STANDARD_READERS.keys(), ...modelled].flatMap(startsOf));
  }

  isStandard(value: ExternalValue): boolean {
    return this.standard.has(value);
  }

  ofStandard(path: string): ExternalValue {
    const name = path.replace(/^typing_extensions\b/, "typing");
    if (!this.standardPaths.has(name)) return HARMLESS;
    const value = this.named(name);
    this.standard.add(value);
    return value;
  }

  ofPackage(path: string): ExternalValue {
    return this.packages.isWhollyHarmless(packageOf(path)) ? HARMLESS : this.named(path);
  }

  member(owner: ExternalValue, name: string): ExternalValue {
    if (this.isStandard(owner)) return this.ofStandard(`${owner.name}.${name}`);
    if (owner.name.endsWith(")")) return this.objectAt(`${owner.name}.${name}()`);
    return this.named(`${owner.name.split(".", MAX_STEPS).join(".")}.${name}`);
  }

  result(callee: ExternalValue, hasKeyword?: (keyword: string) => boolean): ExternalValue {
    if (callee === HARMLESS) return callee;
    const known = this.packages.knownAs(packageOf(callee.name));
    const keyword = known?.keyword;
    const shown = keyword !== undefined && hasKeyword?.(keyword) ? keyword : "";
    if (callee.name.endsWith(")") && shown === "") return callee;
    const path = `${callee.name.replace(/\(\w*\)$/, "")}(${shown})`;
    if (this.isStandard(callee)) return this.ofStandard(path);
    const leadsNowhere =
      known?.parts && !known.reads && !known.hasReadingMethods && !this.packages.hasDeclaredPart(packageOf(path));
    return leadsNowhere && !this.packages.readingOf(path) ? HARMLESS : this.objectAt(path);
  }

  /** What the call that gave `result` reads of its arguments. */
  readingOf(result: ExternalValue): Reading | undefined {
    return this.isStandard(result) ? STANDARD_READERS.get(result.name) : this.packages.readingOf(result.name);
  }

  mayRead(value: ExternalValue): boolean {
    if (!this.isStandard(value)) return true;
    const reading = this.readingOf(this.result(value));
    return reading !== undefined && !(value.name.endsWith(")") && reading === FIELDS);
  }

  /** One value for all those of a package that read alike. In a saturated cell, only known readers are kept. */
  widened(value: ExternalValue, isSaturated: boolean): ExternalValue {
    if (this.isStandard(value)) return this.mayRead(value) ? value : HARMLESS;
    return remember(isSaturated ? this.saturatedWidenings : this.widenings, value, () => {
      const object = value.name.endsWith(")") ? value : this.objectAt(`${value.name}()`);
      const reading = this.readingOf(object);
      return isSaturated && (!reading || reading.assumed) ? HARMLESS : object;
    });
  }

  /** The objects of a package that read alike are one value. */
  private objectAt(path: string): ExternalValue {
    const alike = remember(this.objects, packageOf(path), () => new Map<Reading | undefined, ExternalValue>());
    return remember(alike, this.packages.readingOf(path), () => this.named(path));
  }

  private named(name: string): ExternalValue {
    return remember(this.byName, name, () => ({ kind: "external", name }));
  }
}
