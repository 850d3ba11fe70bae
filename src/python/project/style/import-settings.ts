// How a project has isort, or ruff in its place, arrange imports.

import { plainKey, SettingsTable } from "./tables.js";

export interface ImportSettings {
  /** In order. The usual ones are `future`, `stdlib`, `thirdparty`, `firstparty` and `localfolder`. */
  readonly sections: readonly string[];
  /** The section of each module that the settings name, the longest name first. */
  readonly known: readonly (readonly [module: string, section: string])[];
  readonly defaultSection: string;
  readonly noLinesBefore: readonly string[];
  readonly noSections: boolean;
  readonly forceToTop: readonly string[];
  /** Undefined if the settings do not say. */
  readonly forceSingleLine: boolean | undefined;
  readonly singleLineExclusions: readonly string[];
  readonly forceSortWithinSections: boolean;
  readonly fromFirst: boolean;
  readonly combineAsImports: boolean;
  readonly orderByType: boolean;
  readonly caseSensitive: boolean;
  readonly closestFirst: boolean;
  readonly linesBetweenTypes: number;
  readonly linesAfterImports: number | undefined;
  /** The line width, if the sorter has a setting of its own for it. */
  readonly width: number | undefined;
  /** Whether long lines are filled under the opening parenthesis, rather than given a line for each name. */
  readonly wrapsAsGrid: boolean;
}

const SECTIONS = ["future", "stdlib", "thirdparty", "firstparty", "localfolder"];
const VERTICAL = { multi_line_output: 3 };
const ONE_PER_LINE = { force_single_line: true, force_sort_within_sections: true };
const PROFILES: Readonly<Record<string, object>> = {
  black: { ...VERTICAL, line_length: 88 },
  django: { multi_line_output: 5, combine_as_imports: true },
  pycharm: { ...VERTICAL, lines_after_imports: 2 },
  google: {
    ...ONE_PER_LINE,
    line_length: 1000,
    single_line_exclusions: "typing,collections.abc",
    order_by_type: false,
  },
  open_stack: ONE_PER_LINE,
  attrs: { ...VERTICAL, lines_after_imports: 2, lines_between_types: 1 },
  hug: { ...VERTICAL, line_length: 100 },
  wemake: { ...VERTICAL, line_length: 80 },
};

/** The two tools spell the same sections differently. */
function sectionName(written: string): string {
  return plainKey(written).replaceAll("_", "").replace("standardlibrary", "stdlib");
}

function settingsOf(table: SettingsTable, isRuff: boolean): ImportSettings {
  const known = ["known_", "extra_", "sections."].flatMap((prefix) =>
    table
      .keysUnder(prefix)
      .flatMap(
        (key) => table.list(prefix + key)?.map((name) => [name.replace(/\.?\*$/, ""), sectionName(key)] as const) ?? [],
      ),
  );
  const linesAfterImports = table.number("lines_after_imports") ?? -1;
  const mode = table.text("multi_line_output") ?? table.number("multi_line_output") ?? 0;
  return {
    sections: (table.list("section_order") ?? table.list("sections") ?? SECTIONS).map(sectionName),
    known: known.sort(([a], [b]) => b.length - a.length),
    defaultSection: sectionName(table.text("default_section") ?? "thirdparty"),
    noLinesBefore: (table.list("no_lines_before") ?? []).map(sectionName),
    noSections: table.flag("no_sections") ?? false,
    forceToTop: table.list("force_to_top") ?? [],
    forceSingleLine: table.flag("force_single_line"),
    singleLineExclusions: table.list("single_line_exclusions") ?? [],
    forceSortWithinSections: table.flag("force_sort_within_sections") ?? false,
    fromFirst: table.flag("from_first") ?? false,
    combineAsImports: table.flag("combine_as_imports") ?? false,
    orderByType: table.flag("order_by_type") ?? true,
    caseSensitive: table.flag("case_sensitive") ?? false,
    closestFirst: table.text("relative_imports_order") === "closest-to-furthest" || !!table.flag("reverse_relative"),
    linesBetweenTypes: table.number("lines_between_types") ?? 0,
    linesAfterImports: linesAfterImports < 0 ? undefined : linesAfterImports,
    width: isRuff ? undefined : (table.number("line_length") ?? 79),
    wrapsAsGrid: !isRuff && /^(0|GRID)$/i.test(String(mode)),
  };
}

export function isortSettings(isort: SettingsTable): ImportSettings {
  const profile = Object.entries(PROFILES[isort.text("profile") ?? ""] ?? {});
  return settingsOf(new SettingsTable(new Map([...profile, ...isort.values])), false);
}

export function ruffImportSettings(ruff: SettingsTable): ImportSettings {
  return settingsOf(
    new SettingsTable(new Map(ruff.keysUnder("isort.").map((key) => [key, ruff.values.get(`isort.${key}`)]))),
    true,
  );
}
