// Locates a pair of brackets in a statement, and the commas between its items.

import type * as ast from "../../../python/syntax/tree.js";

export interface Brackets {
  readonly node: ast.Node;
  /** The offsets of the two brackets. */
  readonly open: number;
  readonly close: number;
  /** The offsets of the commas between items. A trailing comma is not included. */
  readonly commas: readonly number[];
  /** Just past the last item, and its comma if it has one. */
  readonly contentEnd: number;
}

function around(
  code: string,
  node: ast.Node,
  open: number,
  close: number,
  items: readonly ast.Span[],
): Brackets | undefined {
  const contentEnd = code.slice(0, close).trimEnd().length;
  if (open < 0 || open >= close || contentEnd <= open + 1) return undefined;
  const commas: number[] = [];
  let offset = open + 1;
  for (const { start, end } of [...items, { start: contentEnd - 1, end: close }]) {
    for (; offset < start; offset++) if (code[offset] === ",") commas.push(offset);
    offset = end;
  }
  return { node, open, close, commas, contentEnd };
}

/** The brackets that end the node or hold a function's parameters, unless empty. `code` has its comments blanked. */
export function bracketsOf(code: string, node: ast.Node): Brackets | undefined {
  const close = node.end - 1;
  switch (node.kind) {
    case "FunctionDef": {
      const open = code.indexOf("(", (node.typeParameters.at(-1) ?? node.name).end);
      return around(code, node, open, node.parametersEnd - 1, node.parameters);
    }
    case "ImportFrom":
      return around(code, node, code.indexOf("(", node.start), close, node.names);
    case "Call":
      return around(code, node, code.indexOf("(", node.callee.end), close, node.args);
    case "Subscript": {
      const { index } = node;
      const open = code.indexOf("[", node.value.end);
      const isList = index.kind === "Tuple" && index.items[0]?.start === index.start;
      return around(code, node, open, close, isList ? index.items : [index]);
    }
    case "Tuple":
      if (code[node.start] !== "(" || code[close] !== ")" || !isParenthesised(code, node)) return undefined;
      return around(code, node, node.start, close, node.items);
    case "List":
    case "Set":
      return around(code, node, node.start, close, node.items);
    case "Dict":
      return around(code, node, node.start, close, node.entries);
    case "Comprehension":
      return around(code, node, node.start, close, [{ start: node.start + 1, end: close }]);
    default:
      return undefined;
  }
}

/** Whether the tuple has its own parentheses. `(a), (b)` has none, though it starts and ends like `(a, b)`. */
function isParenthesised(code: string, { start, items: [first, second] }: ast.Tuple): boolean {
  if (!first) return true;
  const opened = code.slice(start, first.start).split("(").length;
  const afterFirst = code.slice(first.end, second?.start ?? code.indexOf(",", first.end)).split(",")[0]!;
  return opened > afterFirst.split(")").length;
}

/** Whether a comma after the last item means nothing, and formatters add it. */
export function takesTrailingComma({ node, commas }: Brackets): boolean {
  return commas.length > 0 || node.kind === "FunctionDef" || node.kind === "ImportFrom";
}

/** Whether formatters, once they break the brackets, always give each item its own line, as in a list or an import. */
export function isAllOrNothing({ node, commas }: Brackets): boolean {
  if (node.kind === "FunctionDef") return commas.length === 0;
  return node.kind === "ImportFrom" || (commas.length > 0 && node.kind !== "Call" && node.kind !== "Subscript");
}
