// Removes from a copy of mypy's settings the keys that make it write reports or install packages.
// A report's path may be absolute, or lead through a link of the scratch copy, and so reach the user's files.

import { parse, stringify, TomlError } from "smol-toml";
import { valueAt } from "../../python/project/settings-files.js";

const KEYS = String.raw`junit.xml|[\w-]+.report|timing.stats|line.checking.stats|install.types|non.interactive`;
const KEY = new RegExp(`^(${KEYS})$`);
/** An entry with one of those keys, including its indented continuation lines. */
const INI_ENTRY = new RegExp(String.raw`^([ \t]*)(${KEYS})[ \t]*[=:].*(\r?\n\1[ \t]+\S.*)*`, "gim");

export function withoutOutputs(name: string, bytes: Uint8Array): Uint8Array {
  if (/^(\.?mypy\.ini|setup\.cfg)$/.test(name))
    return Buffer.from(Buffer.from(bytes).toString("latin1").replace(INI_ENTRY, ""), "latin1");
  if (name !== "pyproject.toml") return bytes;
  try {
    const document = parse(new TextDecoder().decode(bytes), { integersAsBigInt: true });
    const table = valueAt(document, "tool.mypy") ?? {};
    const outputs = Object.keys(table).filter((key) => KEY.test(key));
    for (const key of outputs) Reflect.deleteProperty(table, key);
    return outputs.length > 0 ? Buffer.from(stringify(document, { numbersAsFloat: true })) : bytes;
  } catch (error) {
    // The checker will say what is wrong with it.
    if (error instanceof TomlError) return bytes;
    throw error;
  }
}
