// What a `setup.py` says of the Python version, as far as that shows without running it.

import { append } from "../../../common/maps.js";
import { stringOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import { parseModule, PythonSyntaxError } from "../../syntax/parse.js";
import type * as ast from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import { InvalidSettings } from "../settings-files.js";
import { least, oldestInRange } from "./specifiers.js";

const KEY = "python_requires";

/** Every value that is given to a variable, keyword or key, by that name. */
function valuesByName(text: string): Map<string | undefined, ast.Expression[]> {
  const values = new Map<string | undefined, ast.Expression[]>();
  const nameOf = (target: ast.Expression): string | undefined =>
    target.kind === "Subscript" ? stringOf(target.index) : lastName(target);
  try {
    walk(parseModule(text), (node) => {
      if (node.kind === "Argument" && node.name) append(values, node.name.text, node.value);
      if (node.kind === "DictEntry") append(values, stringOf(node.key), node.value);
      if (node.kind === "AnnAssign" && node.value) append(values, nameOf(node.target), node.value);
      if (node.kind === "Assign") for (const target of node.targets) append(values, nameOf(target), node.value);
    });
  } catch (error) {
    throw error instanceof PythonSyntaxError ? new InvalidSettings(`it is not valid Python: ${error.message}`) : error;
  }
  return values;
}

/** The oldest minor version in `python_requires`, or `computed` if only running the script would show it. */
export function boundOfSetupScript(text: string): number | "computed" | undefined {
  if (!text.includes(KEY)) return undefined;
  const values = valuesByName(text);
  const followed = new Set<string>();
  const rangesNamed = (name: string): (string | undefined)[] => {
    if (followed.has(name)) return [];
    followed.add(name);
    return values.get(name)?.flatMap(rangesOf) ?? [undefined];
  };
  const rangesOf = (node: ast.Expression): (string | undefined)[] => {
    if (node.kind === "IfExp") return [node.body, node.orElse].flatMap(rangesOf);
    return node.kind === "Name" ? rangesNamed(node.id) : [stringOf(node)];
  };
  if (!values.has(KEY)) return undefined;
  const ranges = rangesNamed(KEY);
  return ranges.length === 0 || ranges.includes(undefined) ? "computed" : least(ranges.map(oldestInRange));
}
