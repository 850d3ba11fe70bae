// Which slots the user wants annotated. The whole program is read either way.

import { diffArrays } from "diff";
import { resolve } from "node:path";
import { remember } from "../../common/maps.js";
import { nearestNames } from "../../common/suggestions.js";
import type { Answer } from "../../inference/answers/model.js";
import { toSlot } from "../../inference/answers/slot-list.js";
import { outermostFunction } from "../../python/binding/scopes.js";
import { decodeSource } from "../../python/project/decode.js";
import { UsageError } from "../../python/project/errors.js";
import { isWithin } from "../../python/project/file-tree.js";
import { openHistory } from "../../python/project/git.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import { parseNotebook } from "../../python/project/notebooks/read.js";
import { lastName } from "../../python/syntax/names.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type { Node } from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";
import { SLOT_KINDS, type SlotKind } from "./slot-kinds.js";

export interface SelectionOptions {
  /** Files, folders and dotted names such as `shop.cart.Cart`. A name covers what is inside it. */
  readonly only?: readonly string[];
  readonly kinds?: readonly SlotKind[];
  /** A git revision. Only the functions and statements that have changed since are annotated. */
  readonly since?: string;
}

export type SlotFilter = (answer: Answer) => boolean;

function dottedName(answer: Answer): string {
  const { scope, name, kind } = toSlot(answer);
  const isOfInstance = answer.node.kind === "Attribute" && answer.scope.kind === "function";
  const owner = isOfInstance ? scope.split(".").slice(0, -1).join(".") : scope;
  return [answer.module.importName, owner, kind === "return" ? "" : name.replace(/^\*+/, "")].filter(Boolean).join(".");
}

/** Whether the name is a variable's. One that needs no annotation has no answer, but is still valid for `--only`. */
function isVariable({ modules }: Project, dotted: string): boolean {
  const binds = (node: Node): boolean => targetsOf(node).some((target) => dotted.endsWith(`.${lastName(target)}`));
  return modules.some(({ importName, tree }) => dotted.startsWith(`${importName}.`) && someNode(tree, binds));
}

function byPathOrName(only: readonly string[], project: Project, cwd: string, answers: readonly Answer[]): SlotFilter {
  const names = new Map(answers.map((answer) => [answer, dottedName(answer)]));
  const targets = project.modules.filter(({ role }) => role === "target");
  const tests = only.map((written): SlotFilter => {
    const path = resolve(cwd, written);
    const modules = new Set(targets.filter((each) => isWithin(path, each.path)));
    if (modules.size > 0) return ({ module }) => modules.has(module);
    const covers = (name: string): boolean => `${name}.`.startsWith(`${written}.`);
    const known = [...targets.map(({ importName }) => importName), ...names.values()];
    if (known.some(covers) || isVariable(project, written)) return (answer) => covers(names.get(answer)!);
    if (project.modules.some((each) => isWithin(path, each.path) || covers(each.importName)))
      throw new UsageError(`--only ${written} is context, which is never edited; give it as a path to annotate it`);
    const asDeep = known.map((name) => name.split(".", written.split(".").length).join("."));
    const [nearest] = nearestNames(written, asDeep);
    const help = nearest ? `; did you mean ${nearest}?` : "";
    throw new UsageError(`--only ${written} is no file, folder or name of the program${help}`);
  });
  return (answer) => tests.some((test) => test(answer));
}

/** The numbers of the new or changed lines. A deletion counts as a change to the line before it. */
function changedLines(before: string, after: string): number[] {
  const split = (text: string): string[] => text.split(/\r\n?|\n/);
  const changed: number[] = [];
  let line = 0;
  const parts = diffArrays(split(before), split(after));
  for (const [index, { added, removed, count }] of parts.entries()) {
    if (removed && !parts[index + 1]?.added) changed.push(line);
    if (added) for (let each = 1; each <= count; each++) changed.push(line + each);
    if (!removed) line += count;
  }
  return changed;
}

function textOf({ notebook }: SourceModule, bytes: Uint8Array = new Uint8Array()): string {
  try {
    return (notebook ? parseNotebook : decodeSource)(bytes).text;
  } catch {
    return "";
  }
}

function byChange(earlier: ReadonlyMap<string, Uint8Array>): SlotFilter {
  const changes = new Map<SourceModule, number[]>();
  return ({ module, scope, node, statement }) => {
    const lines = remember(changes, module, () => changedLines(textOf(module, earlier.get(module.path)), module.text));
    const { start, end } = outermostFunction(scope)?.node ?? statement ?? node;
    const [first, last] = [module.lines.position(start).line, module.lines.position(end).line];
    return lines.some((line) => first <= line && line <= last);
  };
}

/** Throws `UsageError` for a kind or revision that does not exist, which is best known before inference. */
export function prepareSelection(
  { only = [], kinds = [], since, paths = [] }: SelectionOptions & { readonly paths?: readonly string[] },
  cwd = ".",
): (project: Project, answers: readonly Answer[]) => SlotFilter {
  const invalid = kinds.find((kind) => !SLOT_KINDS.includes(kind));
  if (invalid !== undefined)
    throw new UsageError(`"${invalid}" is no kind of slot: choose from ${SLOT_KINDS.join(", ")}`);
  if (since === "") throw new UsageError("--since needs a git revision");
  const history = since === undefined ? undefined : openHistory(resolve(cwd), since, paths);
  return (project, answers) => {
    const tests: SlotFilter[] = [
      ...(kinds.length > 0 ? [({ kind }: Answer): boolean => kinds.includes(kind)] : []),
      ...(only.length > 0 ? [byPathOrName(only, project, cwd, answers)] : []),
      ...(history ? [byChange(history(project.modules.map(({ path }) => path)))] : []),
    ];
    return (answer) => tests.every((test) => test(answer));
  };
}
