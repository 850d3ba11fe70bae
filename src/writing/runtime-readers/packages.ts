// Decides what external code reads: by the user's settings, else known-packages.ts, else the installed source.

import { remember } from "../../common/maps.js";
import type { Folder } from "../../python/project/environment.js";
import { UsageError } from "../../python/project/errors.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import { InstalledSource } from "./installed-source.js";
import { KNOWN_PACKAGES, type KnownPackage } from "./known-packages.js";
import {
  complaintAboutPackage,
  FIELDS,
  FUNCTIONS,
  METHODS,
  type ReaderOptions,
  type Reading,
  SIGNATURES,
} from "./model.js";

export function packageOf(path: string): string {
  return topPackageOf(path).replace(/\(.*/, "");
}

function startsWithName(path: string, name: string): boolean {
  return path.startsWith(name) && /^($|[.(])/.test(path.slice(name.length));
}

export class Packages {
  /** The readers and harmless names from the user's settings, the longest name first. */
  private readonly declared: readonly (readonly [name: string, reads: Reading | undefined])[];
  private readonly source: InstalledSource;
  private readonly readings = new Map<string, Reading | undefined>();
  private readonly assumptions = new Map<string, Reading>();

  constructor({ readers = [], harmless = [] }: ReaderOptions, sites: readonly Folder[]) {
    const complaint = [...readers, ...harmless].map(complaintAboutPackage).find(Boolean);
    if (complaint) throw new UsageError(complaint);
    const both = readers.find((name) => harmless.includes(name));
    if (both) throw new UsageError(`${both} cannot be both a reader and harmless`);
    this.declared = [
      ...readers.map((name) => [name, METHODS] as const),
      ...harmless.map((name) => [name, undefined] as const),
    ].sort(([a], [b]) => b.length - a.length);
    this.source = new InstalledSource(sites, (name) => this.knownAs(name));
  }

  knownAs(name: string): KnownPackage | undefined {
    const declared = this.declared.find(([each]) => each === name);
    return declared ? { reads: declared[1] } : KNOWN_PACKAGES.get(name);
  }

  isInstalled(name: string): boolean {
    return this.source.has(name);
  }

  isDeclaredHarmless(name: string): boolean {
    return this.declared.some(([each, reads]) => each.toLowerCase() === name.toLowerCase() && !reads);
  }

  /** Whether nothing in the package can read annotations, so that its values need no names. */
  isWhollyHarmless(name: string): boolean {
    const known = this.knownAs(name);
    return known !== undefined && !known.reads && !known.parts && !this.hasDeclaredPart(name);
  }

  hasDeclaredPart(name: string): boolean {
    return this.declared.some(([each, reads]) => reads && topPackageOf(each) === name);
  }

  /** What a call reads of its arguments. `path` is the access path of its result, such as `attrs.define()`. */
  readingOf(path: string): Reading | undefined {
    return remember(this.readings, path, () => this.decide(path));
  }

  private decide(path: string): Reading | undefined {
    const name = packageOf(path);
    const declared = this.declared.find(([each]) => startsWithName(path, each));
    if (declared) return declared[1];
    const known = KNOWN_PACKAGES.get(name);
    if (!known) return this.suspect(name, path);
    const part = known.parts?.find(([pattern]) => pattern.test(path));
    return part ? part[1] : known.reads;
  }

  private suspect(name: string, path: string): Reading | undefined {
    const signs = this.source.signsBehind(path.replace(/\(.*/, ""));
    const reason = signs ? "may read annotations" : "not installed";
    const assume = (kind: string, reads: Reading): Reading =>
      remember(this.assumptions, `${name} ${reason} ${kind}`, () => ({ ...reads, assumed: { package: name, reason } }));
    if (signs?.has("methods")) return assume("methods", METHODS);
    if (!signs || signs.has("signatures")) return assume("signatures", SIGNATURES);
    if (signs.has("dispatch") && path.endsWith(".register()")) return assume("dispatch", FUNCTIONS);
    return signs.has("fields") || /(Enum|Flag|Choices)\(\)$/.test(path) ? assume("fields", FIELDS) : undefined;
  }
}
