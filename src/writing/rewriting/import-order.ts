// The order in which isort and ruff put imports, and the blank lines that they put between them.

import { compareText } from "../../python/project/file-tree.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import type { ImportSettings } from "../../python/project/style/import-settings.js";
import { isStandard } from "../../python/project/typeshed.js";

/** What decides the place of an import statement. */
export interface ImportKey {
  /** As written, with the dots of a relative import. */
  readonly module: string;
  /** The first name. Absent for `import module`. */
  readonly name: string | undefined;
}

/** Typeshed files these packages under the standard library, but import sorters do not. */
const NOT_STANDARD = new Set(["typing_extensions", "_typeshed"]);

/** Numbers are compared by value, so `v2` comes before `v10`. */
function compareNaturally(a: string, b: string): number {
  const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  return compareText(padded(a), padded(b));
}

/** Constants, then classes, then the rest. */
function typeRank(name: string): number {
  if (name.length > 1 && name === name.toUpperCase() && name !== name.toLowerCase()) return 0;
  return /^\p{Lu}/u.test(name) ? 1 : 2;
}

export class ImportOrder {
  constructor(
    private readonly project: Project,
    private readonly importer: SourceModule,
    readonly settings: ImportSettings,
  ) {}

  compareNames(a: string, b: string): number {
    const byStar = Number(b === "*") - Number(a === "*");
    return byStar || (this.settings.orderByType ? typeRank(a) - typeRank(b) : 0) || this.compareWords(a, b);
  }

  compare(a: ImportKey, b: ImportKey): number {
    const { forceSortWithinSections, fromFirst, forceToTop, closestFirst } = this.settings;
    const by = (rank: (key: ImportKey) => number | boolean): number => Number(rank(a)) - Number(rank(b));
    const byForm = by(({ name }) => (name !== undefined) !== fromFirst);
    const dots = ({ module }: ImportKey): number => /^\.*/.exec(module)![0].length;
    return (
      by((key) => this.sectionOf(key)) ||
      (forceSortWithinSections ? 0 : byForm) ||
      by(({ module }) => !forceToTop.includes(module)) ||
      by((key) => (closestFirst ? dots(key) : -dots(key))) ||
      this.compareWords(a.module, b.module) ||
      byForm ||
      this.compareNames(a.name ?? "", b.name ?? "")
    );
  }

  blankLinesBetween(above: ImportKey, below: ImportKey): number {
    const { sections, noLinesBefore, linesBetweenTypes, forceSortWithinSections } = this.settings;
    const [from, to] = [this.sectionOf(above), this.sectionOf(below)];
    if (from !== to)
      return Number(from > to || sections.slice(from + 1, to + 1).some((each) => !noLinesBefore.includes(each)));
    return forceSortWithinSections || (above.name === undefined) === (below.name === undefined) ? 0 : linesBetweenTypes;
  }

  /** The index of the import's section, such as "stdlib", in the configured order. */
  sectionOf({ module }: ImportKey): number {
    const { sections, noSections, defaultSection } = this.settings;
    if (noSections) return Number(module !== "__future__");
    const index = sections.indexOf(this.sectionName(module));
    return index < 0 ? sections.indexOf(defaultSection) : index;
  }

  sectionName(path: string): string {
    if (path === "__future__") return "future";
    if (path.startsWith(".")) return "localfolder";
    const known = this.settings.known.find(([name]) => `${path}.`.startsWith(`${name}.`));
    if (known) return known[1];
    const top = topPackageOf(path);
    const found = this.project.resolveImport(this.importer, top, 0);
    if (found && isStandard(found) && !NOT_STANDARD.has(top)) return "stdlib";
    const isOwn = top === topPackageOf(this.importer.importName) || (found && found.role !== "library");
    return isOwn ? "firstparty" : this.settings.defaultSection;
  }

  private compareWords(a: string, b: string): number {
    return (
      (this.settings.caseSensitive ? 0 : compareNaturally(a.toLowerCase(), b.toLowerCase())) || compareNaturally(a, b)
    );
  }
}
