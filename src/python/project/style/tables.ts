// Finds the table of settings that each formatter, linter and import sorter would use for a folder.
// An invalid file is ignored here: that may cost some style, but never stops a run.

import { basename, dirname, resolve } from "node:path";
import { type FileTree, readOptionalText } from "../file-tree.js";
import { InvalidSettings, foldersInRepository, iniOf, tomlOf, valueAt } from "../settings-files.js";

/** One tool's settings, by dotted keys in lower case with `_` for `-`. */
export class SettingsTable {
  constructor(readonly values: ReadonlyMap<string, unknown> = new Map()) {}

  text(key: string): string | undefined {
    const value = this.values.get(key);
    return typeof value === "string" ? value : undefined;
  }

  number(key: string): number | undefined {
    const value = Number(this.values.get(key) ?? NaN);
    return Number.isInteger(value) ? value : undefined;
  }

  flag(key: string): boolean | undefined {
    const value = this.values.get(key);
    return typeof value === "string"
      ? /^(true|yes|on|1)$/i.test(value)
      : typeof value === "boolean"
        ? value
        : undefined;
  }

  list(key: string): string[] | undefined {
    const value = this.values.get(key);
    if (typeof value === "string") return value.split(/[\s,]+/).filter(Boolean);
    return Array.isArray(value) ? value.filter((each) => typeof each === "string") : undefined;
  }

  /** The rest of each key that starts with `prefix`. */
  keysUnder(prefix: string): string[] {
    return [...this.values.keys()].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
  }
}

export interface ToolTables {
  /** Keys are stored without the `lint.` prefix that newer versions of ruff use. */
  readonly ruff: SettingsTable | undefined;
  readonly black: SettingsTable | undefined;
  readonly isort: SettingsTable | undefined;
  readonly flake8: SettingsTable | undefined;
  /** The text of the files that say which tools are run. */
  readonly commands: string;
}

type Entries = [key: string, value: unknown][];
type Source = readonly [file: string, section: string];

const RUFF: Source[] = [
  [".ruff.toml", ""],
  ["ruff.toml", ""],
  ["pyproject.toml", "tool.ruff"],
];
const ISORT: Source[] = [
  [".isort.cfg", "settings"],
  [".isort.cfg", "isort"],
  ["pyproject.toml", "tool.isort"],
  ["setup.cfg", "isort"],
  ["setup.cfg", "tool:isort"],
  ["tox.ini", "isort"],
];
const FLAKE8: Source[] = [
  [".flake8", "flake8"],
  ["setup.cfg", "flake8"],
  ["tox.ini", "flake8"],
  ["pyproject.toml", "tool.flake8"],
  ["setup.cfg", "pycodestyle"],
  ["tox.ini", "pycodestyle"],
];
/** Limits a chain of ruff's `extend`, which may be circular. */
const MAX_EXTENSIONS = 8;

export function plainKey(key: string): string {
  return key.toLowerCase().replaceAll("-", "_");
}

function isTable(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function flattened(table: object, prefix = ""): Entries {
  return Object.entries(table).flatMap(([key, value]: [string, unknown]): Entries => {
    const name = prefix + plainKey(key);
    return isTable(value) ? [[name, true], ...flattened(value, `${name}.`)] : [[name, value]];
  });
}

function entriesOf(files: FileTree, folder: string, [file, section]: Source): Entries | undefined {
  const text = readOptionalText(files, folder, file)?.replace(/\r\n?/g, "\n");
  if (text === undefined) return undefined;
  try {
    if (file.endsWith(".toml")) {
      const table = section ? valueAt(tomlOf(text), section) : tomlOf(text);
      return isTable(table) ? flattened(table) : undefined;
    }
    const own = [...iniOf(text)].filter(([key]) => key.startsWith(`${section}.`));
    return own.length > 0 ? own.map(([key, value]) => [key.slice(section.length + 1), value]) : undefined;
  } catch (error) {
    if (error instanceof InvalidSettings) return undefined;
    throw error;
  }
}

/** Prepends the entries of the file that ruff's `extend` names, so that `entries` override them. */
function withExtended(files: FileTree, folder: string, entries: Entries, depth = 0): Entries {
  const extended = entries.find(([key]) => key === "extend")?.[1];
  if (typeof extended !== "string" || depth === MAX_EXTENSIONS) return entries;
  const path = resolve(folder, extended);
  const base = entriesOf(files, dirname(path), [basename(path), path.endsWith("pyproject.toml") ? "tool.ruff" : ""]);
  return [...withExtended(files, dirname(path), base ?? [], depth + 1), ...entries];
}

export function findTables(files: FileTree, start: string): ToolTables {
  const folders = foldersInRepository(files, start);
  const nearest = (sources: readonly Source[]): SettingsTable | undefined => {
    for (const folder of folders) {
      for (const source of sources) {
        const entries = entriesOf(files, folder, source);
        if (!entries) continue;
        const all = withExtended(files, folder, entries);
        return new SettingsTable(new Map(all.map(([key, value]) => [key.replace(/^lint\./, ""), value])));
      }
    }
    return undefined;
  };
  const commands = folders.flatMap((folder) =>
    [".pre-commit-config.yaml", "tox.ini"].flatMap((file) => readOptionalText(files, folder, file) ?? []),
  );
  return {
    ruff: nearest(RUFF),
    black: nearest([["pyproject.toml", "tool.black"]]),
    isort: nearest(ISORT),
    flake8: nearest(FLAKE8),
    commands: commands.join("\n").replace(/#.*/g, ""),
  };
}
