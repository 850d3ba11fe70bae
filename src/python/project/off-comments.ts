// `# typesat: off`, which keeps typesat away from a line, a definition or a file.

import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import type { SourceModule } from "./model.js";

const OFF = /#\s*typesat:\s*off(?![\w-])/;

const spansByModule = new WeakMap<SourceModule, readonly ast.Span[]>();

export function startOf(statement: ast.Statement): number {
  return ("decorators" in statement ? (statement.decorators[0] ?? statement) : statement).start;
}

/** Finds the colon that ends a header. After its last expression come only brackets, commas and comments. */
function offsetOfColon(text: string, node: ast.FunctionDef | ast.ClassDef): number {
  const last = node.kind === "FunctionDef" ? (node.returns?.end ?? node.parametersEnd) : node.args.at(-1)?.end;
  if (last === undefined) return node.start;
  const rest = text.slice(last, node.body[0]?.start).replace(/#.*/g, (comment) => " ".repeat(comment.length));
  return last + Math.max(0, rest.indexOf(":"));
}

function findSpans({ tree, lines, text }: SourceModule): ast.Span[] {
  const comments = tree.comments.filter((comment) => OFF.test(comment.text));
  if (comments.length === 0) return [];
  if (!tree.body[0] || comments[0]!.start < startOf(tree.body[0])) return [{ start: 0, end: text.length }];
  const lineOf = (offset: number): number => lines.position(offset).line;
  const marked = new Set(comments.map(({ start }) => lineOf(start)));
  const spans = [...marked].map((line): ast.Span => ({ start: lines.lineStart(line), end: lines.lineStart(line + 1) }));
  walk(tree, (node) => {
    if (node.kind !== "FunctionDef" && node.kind !== "ClassDef") return true;
    // A formatter moves the comment of a long header to its last line.
    if (marked.has(lineOf(node.start)) || marked.has(lineOf(offsetOfColon(text, node))))
      spans.push({ start: startOf(node), end: node.end });
    return true;
  });
  return spans;
}

export function isSwitchedOff(module: SourceModule, { start }: ast.Span): boolean {
  if (!spansByModule.has(module)) spansByModule.set(module, findSpans(module));
  return spansByModule.get(module)!.some((span) => span.start <= start && start < span.end);
}
