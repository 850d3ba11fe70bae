// `[tool.typesat]` in pyproject.toml. A key is the name of a flag, and its value is checked as that flag's would be.

import { type Command, InvalidArgumentError, type Option } from "commander";
import { join, relative, resolve } from "node:path";
import { parse, TomlError } from "smol-toml";
import { complaintAboutRule } from "../checking/diagnostics/rules.js";
import { nearestNames } from "../common/suggestions.js";
import { UsageError } from "../python/project/errors.js";
import { type FileTree, readOptionalText, slashedPath } from "../python/project/file-tree.js";
import { complaintAboutVersion } from "../python/project/python-target.js";
import { collectCommaList } from "./flags.js";

type Form = "switch" | "text" | "number" | "list" | "path" | "paths";

/** Flags that write files or start programs are left out on purpose: a project's file must not decide that. */
const FORMS: Readonly<Record<string, Form>> = {
  paths: "paths",
  context: "paths",
  exclude: "list",
  "python-version": "text",
  python: "path",
  "stub-path": "paths",
  jobs: "number",
  portion: "number",
  without: "list",
  "min-confidence": "number",
  variables: "text",
  kinds: "list",
  once: "switch",
  "add-generic-base": "switch",
  "future-annotations": "switch",
  readers: "list",
  harmless: "list",
  strict: "switch",
  prove: "switch",
  select: "list",
  ignore: "list",
  baseline: "path",
  "stub-package": "switch",
  "include-private": "switch",
  docstrings: "switch",
  "fail-on": "text",
};

const isText = (value: unknown): boolean => typeof value === "string";
const isList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const SHAPES: Readonly<Record<Form, readonly [test: (value: unknown) => boolean, wanted: string]>> = {
  switch: [(value) => typeof value === "boolean", "true or false"],
  number: [(value) => typeof value === "number", "a number"],
  text: [isText, "a string in quotes"],
  path: [isText, "a string in quotes"],
  list: [isList, "a list of strings"],
  paths: [isList, "a list of strings"],
};

export function isSwitchSetting(name: string): boolean {
  return FORMS[name] === "switch";
}

/** The path of the settings file, as messages show it. */
export function settingsFile(folder: string, cwd: string): string {
  return slashedPath(cwd, join(folder, "pyproject.toml"));
}

/** The jobs refuse these values too, but cannot say which file they came from. */
function complaintAbout(key: string, value: unknown): string | undefined {
  if (key === "python-version") return complaintAboutVersion(value as string);
  if ((key === "paths" || key === "select") && (value as string[]).length === 0) return "it is empty";
  if (key !== "select" && key !== "ignore") return undefined;
  return collectCommaList((value as string[]).join())
    .map(complaintAboutRule)
    .find(Boolean);
}

function readTable(files: FileTree, folder: string, shown: string): Readonly<Record<string, unknown>> {
  const text = readOptionalText(files, folder, "pyproject.toml") ?? "";
  // The file belongs to other tools too, and a fault in it need not stop this one.
  if (!text.includes("typesat")) return {};
  let table: unknown;
  try {
    table = (parse(text).tool as Record<string, unknown> | undefined)?.typesat ?? {};
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new UsageError(`${shown}:${error.line}: ${error.message.split("\n")[0]!}`);
  }
  if (typeof table !== "object" || Array.isArray(table)) throw new UsageError(`${shown}: tool.typesat must be a table`);
  return table as Record<string, unknown>;
}

function parsed(option: Option | undefined, form: Form, value: unknown): unknown {
  if (!option?.parseArg || form === "switch") return value;
  const items = (Array.isArray(value) ? value : [value]).map(String);
  return items.reduce<unknown>((earlier, item) => option.parseArg!(item, earlier), undefined) ?? value;
}

/** By flag name, with paths made relative to `cwd`. Throws `UsageError` for a key or value that is wrong. */
export function readSettings(files: FileTree, folder: string, program: Command, cwd: string): Map<string, unknown> {
  const shown = settingsFile(folder, cwd);
  const options = program.commands.flatMap((command) => command.options);
  const fromHere = (path: string): string => relative(cwd, resolve(folder, path)) || ".";
  const read = (key: string, value: unknown): unknown => {
    const option = options.find(({ long }) => long === `--${key}`);
    const form = Object.hasOwn(FORMS, key) ? FORMS[key] : undefined;
    if (!form && option) throw new UsageError(`${shown}: "${key}" is no setting; give --${key} on the command line`);
    if (!form) {
      const [nearest] = nearestNames(key, Object.keys(FORMS));
      throw new UsageError(`${shown}: unknown key "${key}" in [tool.typesat]; did you mean "${nearest!}"?`);
    }
    const [isValid, wanted] = SHAPES[form];
    if (!isValid(value)) throw new UsageError(`${shown}: "${key}" must be ${wanted}`);
    const complaint = complaintAbout(key, value);
    if (complaint) throw new UsageError(`${shown}: "${key}" is wrong: ${complaint}`);
    if (form === "paths") return (value as string[]).map(fromHere);
    // A bare `python3` is a command, not a file of the project.
    if (form === "path")
      return key === "python" && !files.kindOf(resolve(folder, value as string)) ? value : fromHere(value as string);
    try {
      return parsed(option, form, value);
    } catch (error) {
      throw error instanceof InvalidArgumentError
        ? new UsageError(`${shown}: "${key}" is wrong. ${error.message}`)
        : error;
    }
  };
  return new Map(Object.entries(readTable(files, folder, shown)).map(([key, value]) => [key, read(key, value)]));
}
