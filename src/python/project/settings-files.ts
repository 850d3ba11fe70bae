// Reads the settings files of other tools.
// Invariant: a file that is there but cannot be read is an error that names it, never a file that says nothing.

import { join } from "node:path";
import { parse as parseToml, TomlError } from "smol-toml";
import { causeOf, UsageError } from "./errors.js";
import { decodeSettings, type FileTree, foldersUpFrom, hasEntry } from "./file-tree.js";

/** The message lacks the file's name, which `readSettingsFile` adds. */
export class InvalidSettings extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

/** `folder` and those above it, as far as the top of its repository. */
export function foldersInRepository(files: FileTree, folder: string): string[] {
  const folders = foldersUpFrom(folder);
  const top = folders.findIndex((each) => hasEntry(files, each, ".git"));
  return top < 0 ? folders : folders.slice(0, top + 1);
}

/** Passes the file's text to `read`, with LF line ends. `describe` words an error from its `:line` and its cause. */
export function readSettingsFile<T>(
  files: FileTree,
  folder: string,
  name: string,
  read: (text: string) => T,
  describe: (line: string, cause: string) => string,
): T | undefined {
  if (files.list(folder).entries.get(name) !== "file") return undefined;
  try {
    return read(textOf(files, join(folder, name)));
  } catch (error) {
    if (!(error instanceof InvalidSettings)) throw error;
    throw new UsageError(describe(error.line === undefined ? "" : `:${error.line}`, error.message));
  }
}

function textOf(files: FileTree, path: string): string {
  let text: string;
  try {
    text = decodeSettings(files.read(path));
  } catch (error) {
    throw new InvalidSettings(`it cannot be read: ${causeOf(error)}`);
  }
  if (text.includes("\0")) throw new InvalidSettings("it cannot be read: it contains a null byte");
  return text.replace(/\r\n?/g, "\n");
}

export function tomlOf(text: string): unknown {
  try {
    return parseToml(text, { integersAsBigInt: "asNeeded" });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]!.replace(/^Invalid TOML document: /, "");
    throw new InvalidSettings(`it is not valid TOML: ${cause}`, error.line);
  }
}

/** `keys` are separated by dots. */
export function valueAt(table: unknown, keys: string): unknown {
  let value = table;
  for (const key of keys.split(".")) {
    value = typeof value === "object" && value !== null ? Reflect.get(value, key) : undefined;
  }
  return value;
}

/** Parses an INI file into values by `section.key`, in lower case and with `_` for `-`. */
export function iniOf(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let section: string | undefined;
  let open: { key: string; indent: number } | undefined;
  for (const [index, whole] of text.split("\n").entries()) {
    const line = whole.replace(/(^|\s)[#;].*/, "").trim();
    if (line === "") continue;
    const indent = whole.search(/\S/);
    if (open && indent > open.indent) {
      values.set(open.key, `${values.get(open.key)}\n${line}`);
      continue;
    }
    const [, header, name, value = ""] = /^\[(.+)\]|^([^=:[][^=:]*)[=:](.*)/.exec(line) ?? [];
    section = header?.trim() ?? section;
    if (section === undefined || (header ?? name) === undefined)
      throw new InvalidSettings("it is not a valid INI file: expected a [section], or a key under one", index + 1);
    open = name ? { key: `${section}.${name.trim()}`.toLowerCase().replaceAll("-", "_"), indent } : undefined;
    if (open) values.set(open.key, value.trim());
  }
  return values;
}
