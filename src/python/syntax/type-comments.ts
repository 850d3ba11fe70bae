// Reads the `# type:` comments of PEP 484. The offsets in the resulting expressions do not point into the module.

import { remember } from "../../common/maps.js";
import { parseExpression } from "./parse.js";
import type { Assign, Comment, Expression, FunctionDef, Module, Parameter } from "./tree.js";
import { splitOutsideBrackets } from "./type-prose.js";

export interface CommentedSignature {
  /** Keyed by name, without stars. The type of `*args` or `**kwargs` is that of one argument. */
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly returns?: Expression;
}

const TYPE_COMMENT = /^#\s*type:\s*(?!ignore\b)(?=\S)/;
const typeCommentsByModule = new WeakMap<Module, readonly Comment[]>();

export function typeCommentOfFunction(module: Module, text: string, node: FunctionDef): CommentedSignature | undefined {
  const comments = typeCommentsBetween(module, node.start, bodyStart(node));
  if (comments.length === 0) return undefined;
  const parameters = new Map<string, Expression>();
  for (const comment of comments.filter(({ start }) => start < node.parametersEnd)) {
    const parameter = node.parameters.findLast(({ end }) => end <= comment.start);
    if (!parameter || !/^[ \t),]*$/.test(text.slice(parameter.end, comment.start))) continue;
    const type = parseExpression(contentOf(comment));
    if (type) parameters.set(parameter.name.text, type);
  }
  const comment = comments.find(({ start }) => start >= node.parametersEnd);
  const signature = comment && parseSignature(contentOf(comment), node.parameters);
  if (!signature) return parameters.size > 0 ? { parameters } : undefined;
  return { parameters: new Map([...signature.parameters, ...parameters]), returns: signature.returns };
}

/** For `a, b = ...` the expression is a tuple with a type for each target. */
export function typeCommentOfAssignment(module: Module, text: string, node: Assign): Expression | undefined {
  const comments = typeCommentsOf(module);
  const comment = comments[firstIndexFrom(comments, node.end)];
  if (!comment || !/^[ \t;]*$/.test(text.slice(node.end, comment.start))) return undefined;
  return parseExpression(contentOf(comment));
}

function parseSignature(content: string, declared: readonly Parameter[]): CommentedSignature | undefined {
  const [list = "", result = ""] = splitOutsideBrackets(content, /->/);
  const inside = /^\((.*)\)$/.exec(list)?.[1];
  const returns = parseExpression(result);
  if (inside === undefined || !returns) return undefined;
  const parameters = new Map<string, Expression>();
  const items = splitOutsideBrackets(inside, /,/).filter((item) => item !== "");
  // If one type is missing, it is that of `self` or `cls`. With any other mismatch, the types cannot be placed.
  const omitted = declared.length - items.length;
  if (inside.trim() === "..." || (omitted !== 0 && omitted !== 1)) return { parameters, returns };
  for (const [index, item] of items.entries()) {
    const type = parseExpression(item.replace(/^\*+\s*/, ""));
    if (type) parameters.set(declared[index + omitted]!.name.text, type);
  }
  return { parameters, returns };
}

function bodyStart(node: FunctionDef): number {
  const first = node.body[0]!;
  return ("decorators" in first ? (first.decorators[0] ?? first) : first).start;
}

/** The type, without a further comment such as `# noqa`. */
function contentOf(comment: Comment): string {
  return splitOutsideBrackets(comment.text.replace(TYPE_COMMENT, ""), /#/)[0]!;
}

function typeCommentsOf(module: Module): readonly Comment[] {
  return remember(typeCommentsByModule, module, () => module.comments.filter(({ text }) => TYPE_COMMENT.test(text)));
}

function typeCommentsBetween(module: Module, start: number, end: number): readonly Comment[] {
  const comments = typeCommentsOf(module);
  return comments.slice(firstIndexFrom(comments, start), firstIndexFrom(comments, end));
}

function firstIndexFrom(comments: readonly Comment[], offset: number): number {
  let low = 0;
  let high = comments.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (comments[middle]!.start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
