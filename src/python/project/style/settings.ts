// What a project's formatter, linter and import sorter ask of new text.

import type { FileTree } from "../file-tree.js";
import { type ImportSettings, isortSettings, ruffImportSettings } from "./import-settings.js";
import { findTables, SettingsTable, type ToolTables } from "./tables.js";

export type Quote = '"' | "'";

/** A field is undefined where no settings decide it. */
export interface StyleSettings {
  readonly formatter: "black" | "ruff" | undefined;
  readonly width: number | undefined;
  readonly quote: Quote | undefined;
  readonly imports: ImportSettings;
  /** Whether every module is to have `from __future__ import annotations`. */
  readonly requiresPostponing: boolean;
  /** Whether `Optional` and `List` may stay in a module whose annotations are postponed. */
  readonly keepsRuntimeTyping: boolean;
  /** Ruff's `strict`: an import for annotations goes under `TYPE_CHECKING` even if its module is imported anyway. */
  readonly isTypeCheckingStrict: boolean;
  /** Whether ruff checks the rule with this code. */
  lints(code: string): boolean;
}

export const FORMATTER_WIDTH = 88;
export const PEP_8_WIDTH = 79;
const QUOTES: Readonly<Record<string, Quote>> = { single: "'", double: '"', "'": "'", '"': '"' };

function formatterOf({ ruff, black, isort, commands }: ToolTables): StyleSettings["formatter"] {
  if (ruff?.values.has("format") || /\bruff[- ]format\b/.test(commands)) return "ruff";
  if (black || /(?<![\w=-])black(?![\w-])/.test(commands)) return "black";
  return ruff ? "ruff" : isort?.text("profile") === "black" ? "black" : undefined;
}

function widthOf(
  { ruff, black, isort, flake8, commands }: ToolTables,
  formatter: StyleSettings["formatter"],
): number | undefined {
  if (formatter === "ruff") return ruff?.number("line_length") ?? FORMATTER_WIDTH;
  if (formatter === "black") {
    const argument = /\bblack\b(?:(?!\bid:)[^]){0,200}?(?:--line-length|\s-l|["'[]-l)\W{0,5}(\d+)/.exec(commands)?.[1];
    const stated = black?.number("line_length") ?? (argument === undefined ? undefined : Number(argument));
    return stated ?? (black ? undefined : isort?.number("line_length")) ?? FORMATTER_WIDTH;
  }
  if (!flake8) return undefined;
  const ignored = [...(flake8.list("ignore") ?? []), ...(flake8.list("extend_ignore") ?? [])];
  return (
    flake8.number("max_line_length") ?? (ignored.some((code) => "E501".startsWith(code)) ? undefined : PEP_8_WIDTH)
  );
}

/** Whether ruff enables a rule. The most specific selector wins. `T` does not select `TC`, and `TCH` means `TC`. */
function selects(ruff: SettingsTable, code: string): boolean {
  const letters = (text: string): string => text.replace(/\d+$/, "");
  const specificity = (...keys: string[]): number => {
    const selectors = keys.flatMap((key) => ruff.list(key) ?? []).map((each) => each.replace(/^TCH/, "TC"));
    const matching = selectors.filter((each) => code.startsWith(each) && letters(each) === letters(code));
    return Math.max(selectors.includes("ALL") ? 0 : -1, ...matching.map((each) => each.length));
  };
  return specificity("select", "extend_select") > specificity("ignore", "extend_ignore");
}

/** Without `files`, returns the defaults. */
export function readStyleSettings(files: FileTree | undefined, folder: string): StyleSettings {
  const none = { ruff: undefined, black: undefined, isort: undefined, flake8: undefined, commands: "" };
  const tables = files ? findTables(files, folder) : none;
  const { ruff = new SettingsTable(), black, isort, flake8 } = tables;
  const formatter = formatterOf(tables);
  const quote =
    ruff.text("format.quote_style") ?? ruff.text("flake8_quotes.inline_quotes") ?? flake8?.text("inline_quotes");
  const required = [...(ruff.list("isort.required_imports") ?? []), ...(isort?.list("add_imports") ?? [])];
  const width = widthOf(tables, formatter);
  return {
    formatter,
    width: width !== undefined && width > 0 ? width : undefined,
    quote: QUOTES[quote ?? ""] ?? (black && !black.flag("skip_string_normalization") ? '"' : undefined),
    imports: isort && !selects(ruff, "I001") ? isortSettings(isort) : ruffImportSettings(ruff),
    requiresPostponing: required.join(" ").includes("from __future__ import annotations"),
    keepsRuntimeTyping: ruff.flag("pyupgrade.keep_runtime_typing") ?? false,
    isTypeCheckingStrict: ruff.flag("flake8_type_checking.strict") ?? false,
    lints: (code) => selects(ruff, code),
  };
}
