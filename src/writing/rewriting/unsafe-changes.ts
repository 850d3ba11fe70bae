// The last safeguard before a file is written: the new text must be the old program plus typing additions only.

import { subscriptArguments } from "../../python/declarations/annotations.js";
import { lastName } from "../../python/syntax/names.js";
import { parseModule } from "../../python/syntax/parse.js";
import type * as ast from "../../python/syntax/tree.js";
import { isPostponingImport, isTypeCheckingBlock, preambleLength } from "../spelling/file-layout.js";
import { followsGeneric } from "./generic-bases.js";
import { pragmasIn } from "./wrapping/pragmas.js";

type Fields = Readonly<Record<string, unknown>>;

const OFFSET_FIELDS = new Set(["start", "end", "parametersEnd"]);
const ANNOTATION_FIELDS = new Set(["annotation", "returns"]);

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

function isNode(value: unknown): value is ast.Node {
  return isObject(value) && "kind" in value;
}

function isTypingAddition(node: ast.Node, isTypeOnly = false): boolean {
  if (isTypeCheckingBlock(node))
    return node.orElse.length === 0 && node.body.every((each) => isTypingAddition(each, true));
  if (node.kind === "ImportFrom") return node.module !== "__future__";
  if (node.kind === "AnnAssign") return !node.value && node.target.kind === "Name";
  if (node.kind !== "Assign") return node.kind === "Import" || node.kind === "ImportAlias";
  const name = node.value.kind === "Call" ? lastName(node.value.callee) : "";
  return /(TypeVar|ParamSpec)\d*$/.test(name) || (isTypeOnly && /cast\d*$/.test(name));
}

/** Reads `x: T = v` as the `x = v` that it was. */
function asOriginal(old: Fields, edited: Fields): Fields {
  if (old.kind !== "Assign" || edited.kind !== "AnnAssign") return edited;
  return { kind: "Assign", targets: [edited.target], value: edited.value };
}

function isWithin(spans: readonly ast.Span[], item: ast.Span): boolean {
  return spans.some(({ start, end }) => start <= item.start && item.end <= end);
}

function isGenericBase({ form, value }: ast.Argument): boolean {
  if (form !== "positional" || value.kind !== "Subscript") return false;
  return lastName(value.value) === "Generic" && subscriptArguments(value).every(({ kind }) => kind === "Name");
}

/** Reads a class without the one `Generic[...]` that was put last among its bases. */
function withoutNewBase(edited: Fields, bases: readonly ast.Span[]): Fields {
  if (!isNode(edited) || edited.kind !== "ClassDef") return edited;
  const last = edited.args.findLast((arg) => !followsGeneric(arg));
  const isNew = last !== undefined && isWithin(bases, last) && isGenericBase(last);
  return isNew ? { ...edited, args: edited.args.filter((arg) => arg !== last) } : edited;
}

function sameProgram(
  before: ast.Module,
  after: ast.Module,
  isAdded: (item: unknown) => boolean,
  bases: readonly ast.Span[],
): boolean {
  // An explicit stack, as a long `elif` or operator chain would overflow the call stack.
  const pending: unknown[] = [before.body, after.body];
  while (pending.length > 0) {
    const edited = pending.pop();
    const old = pending.pop();
    if (Array.isArray(old) && Array.isArray(edited)) {
      const kept: unknown[] = edited.length === old.length ? edited : edited.filter((item) => !isAdded(item));
      if (kept.length !== old.length) return false;
      kept.forEach((item, index) => pending.push(old[index], item));
    } else if (isObject(old) && isObject(edited)) {
      const original = asOriginal(old, withoutNewBase(edited, bases));
      const compare = (field: string): void => {
        const mayDiffer = OFFSET_FIELDS.has(field) || (ANNOTATION_FIELDS.has(field) && old[field] === undefined);
        if (!mayDiffer && old[field] !== original[field]) pending.push(old[field], original[field]);
      };
      for (const field in old) compare(field);
      for (const field in original) if (!(field in old)) compare(field);
    } else if (!Object.is(old, edited)) {
      return false;
    }
  }
  return true;
}

/** Whether every old comment is still there, and each new one only copies a pragma such as `# noqa`. */
function sameComments({ comments: old }: ast.Module, { comments }: ast.Module): boolean {
  const pragmas = new Set(old.flatMap(({ text }) => pragmasIn(text)));
  const isCopy = (text: string): boolean =>
    pragmasIn(text).join("  ") === text && pragmasIn(text).every((each) => pragmas.has(each));
  let kept = 0;
  for (const { text } of comments) {
    if (text === old[kept]?.text) kept++;
    else if (!isCopy(text)) return false;
  }
  return kept === old.length;
}

/** Why `text` is unsafe to write, if it is. `inserted` spans its new lines, and `bases` its new `Generic` bases. */
export function findUnsafeChange(
  before: ast.Module,
  text: string,
  inserted: readonly ast.Span[],
  bases: readonly ast.Span[] = [],
  postpones = false,
  parse = parseModule,
): string | undefined {
  let after: ast.Module;
  try {
    after = parse(text);
  } catch (error) {
    return `it would not parse (${error instanceof Error ? error.message : String(error)})`;
  }
  const isAdded = (item: unknown): boolean =>
    isNode(item) && (isTypingAddition(item) || item === future) && isWithin(inserted, item);
  const opening = after.body.slice(0, preambleLength(after.body));
  const future = postpones ? opening.find(isPostponingImport) : undefined;
  if (opening.filter((each) => !isAdded(each)).length < preambleLength(before.body)) {
    return "its docstring or `__future__` imports would no longer come first";
  }
  const futures = (body: readonly ast.Statement[]): number =>
    body.flatMap((each) => (each.kind === "ImportFrom" && each.module === "__future__" ? each.names : [])).length;
  if (futures(after.body) > futures(before.body) + Number(future !== undefined))
    return "it would gain a `__future__` import";
  const isSame = sameProgram(before, after, isAdded, bases) && sameComments(before, after);
  return isSame ? undefined : "more than its annotations would change";
}
