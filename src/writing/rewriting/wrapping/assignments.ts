// Where black and ruff break an assignment that stands on one line.

import type * as ast from "../../../python/syntax/tree.js";
import type { Insertion } from "../insertions.js";
import { type Brackets, bracketsOf } from "./brackets.js";
import type { LongLine } from "./long-line.js";

const PRECEDENCE = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "@", "/", "//", "%"], ["**"]];

/** How many operators of the lowest precedence the expression has. Callers only ask whether there are several. */
function loosestOperators(node: ast.Expression): number {
  if (node.kind === "IfExp") return 2;
  if (node.kind === "BoolOp") return node.values.length - 1;
  if (node.kind === "Compare") return node.operators.length;
  if (node.kind !== "BinOp") return 0;
  const { left, operator } = node;
  const isChain =
    left.kind === "BinOp" && PRECEDENCE.some((each) => each.includes(operator) && each.includes(left.operator));
  return isChain ? 2 : 1;
}

/** How many members are taken from the result of a call or subscript, as in `a().b().c`. */
function chainLinks(node: ast.Expression): number {
  if (node.kind === "Call") return chainLinks(node.callee);
  if (node.kind === "Subscript") return chainLinks(node.value);
  if (node.kind !== "Attribute") return 0;
  return chainLinks(node.value) + Number(node.value.kind === "Call" || node.value.kind === "Subscript");
}

function lastOperand(node: ast.Expression): ast.Expression {
  if (node.kind === "BinOp") return lastOperand(node.right);
  if (node.kind === "BoolOp") return lastOperand(node.values.at(-1)!);
  if (node.kind === "Compare") return lastOperand(node.comparators.at(-1)!);
  if (node.kind === "Lambda") return lastOperand(node.body);
  return node.kind === "UnaryOp" ? lastOperand(node.operand) : node.kind === "Await" ? lastOperand(node.value) : node;
}

/** For `a.b(c).d`, gives `a.b(c).d`, `a.b(c)`, `a.b` and `a`. */
function chainOf(node: ast.Expression): ast.Expression[] {
  if (node.kind === "Call") return [node, ...chainOf(node.callee)];
  return node.kind === "Attribute" || node.kind === "Subscript" ? [node, ...chainOf(node.value)] : [node];
}

/** The brackets in the value that a formatter would break rather than add parentheses: the last whose opening fits. */
function ownBrackets(line: LongLine, value: ast.Expression): Brackets | undefined {
  const last = lastOperand(value);
  if (last.end !== line.codeEnd || loosestOperators(value) > 1 || (last === value && chainLinks(value) > 1))
    return undefined;
  return (last === value ? chainOf(value) : [last])
    .map((each) => bracketsOf(line.code, each))
    .find((brackets) => brackets && line.fitsUpTo(brackets.open + 1));
}

/** Whether a formatter cannot break the expression, and so breaks the annotation before it. */
export function isUnbreakable(node: ast.Expression): boolean {
  if (node.kind === "Attribute") return isUnbreakable(node.value);
  if (node.kind === "UnaryOp") return isUnbreakable(node.operand);
  if (node.kind === "Call") return node.args.length === 0 && isUnbreakable(node.callee);
  return node.kind === "Name" || node.kind === "Constant" || isEmptyDisplay(node);
}

function isEmptyDisplay(node: ast.Expression): boolean {
  return node.kind === "Dict" ? node.entries.length === 0 : "items" in node && node.items.length === 0;
}

export function breakAssignment(line: LongLine, statement: ast.Assign | ast.AnnAssign): Insertion[] | undefined {
  const { value } = statement;
  if (!value || !line.has(statement.end - 1)) return undefined;
  const own = ownBrackets(line, value);
  if (own) return line.open(own);

  const isBlack = line.style.formatter === "black";
  const annotation = statement.kind === "AnnAssign" ? statement.annotation : undefined;
  const equals = line.code.indexOf("=", annotation?.end ?? statement.start);
  const start = equals + 1 + line.code.slice(equals + 1).search(/\S/);
  // The value is in parentheses already, and must not get a second pair.
  if (start < value.start && statement.end > value.end) return undefined;
  const isAtom =
    value.kind === "Name" ||
    value.kind === "Constant" ||
    (!isBlack && value.kind === "Attribute" && chainLinks(value) === 0);
  const hasRoom = line.fitsUpTo(start, "(") && line.fitsIndented(start, isAtom ? line.end : statement.end);
  if (hasRoom && (isBlack || !isEmptyDisplay(value))) return line.parenthesise({ start, end: statement.end }, isAtom);
  const yields = isUnbreakable(value) && (isEmptyDisplay(value) || !line.fitsUpTo(start, "("));
  const inAnnotation = yields && annotation ? bracketsOf(line.code, annotation) : undefined;
  return inAnnotation && line.open(inAnnotation);
}
