// Chooses how to break one long line of a signature, an assignment or an import.

import { FORMATTER_WIDTH } from "../../../python/project/style/settings.js";
import type * as ast from "../../../python/syntax/tree.js";
import { walk } from "../../../python/syntax/walk.js";
import { lineEnd, lineStart } from "../../spelling/file-layout.js";
import type { Insertion } from "../insertions.js";
import { breakAssignment, isUnbreakable } from "./assignments.js";
import { type Brackets, bracketsOf } from "./brackets.js";
import { widthOf } from "./line-style.js";
import type { LongLine } from "./long-line.js";
import { pragmasIn } from "./pragmas.js";

type Break = Insertion[] | undefined;

/** Whether the items fit when aligned under the first one. The last item includes the rest of the line. */
function canAlign(line: LongLine, { open, commas }: Brackets): boolean {
  const ends = [...commas.map((comma) => comma + 1), line.codeEnd];
  const items = ends.map((end, index) => line.text.slice(ends[index - 1] ?? open + 1, end).trim());
  return commas.length > 0 && items.every((item) => line.fits(line.columnOf(open + 1) + item));
}

/** Breaks a line that holds the opening bracket. */
function breakList(line: LongLine, brackets: Brackets): Break {
  const { open, close } = brackets;
  const { style } = line;
  if (!line.has(close) || (style.aligns && canAlign(line, brackets))) {
    const next = brackets.commas.find((comma) => comma + 1 === line.codeEnd);
    const following = next === undefined ? undefined : /[\r\n]([ \t]*)\S/.exec(line.code.slice(next))?.[1];
    return line.fill(brackets, following ?? line.columnOf(open + 1));
  }
  // The project's width is unknown. If a formatter might rejoin the lines, a trailing comma keeps them apart.
  const mayBeJoined = !style.isEnforced && widthOf(line.text.slice(line.start, line.end)) <= FORMATTER_WIDTH;
  return line.open(brackets, mayBeJoined);
}

function breakHead(line: LongLine, statement: ast.Statement): Break {
  const brackets = bracketsOf(line.code, statement);
  if (statement.kind === "ImportFrom") {
    if (brackets) return breakList(line, brackets);
    const opening = { offset: statement.names[0]!.start, text: "(" };
    return line.has(statement.end - 1) ? [opening, { offset: statement.end, text: ")" }] : undefined;
  }
  // A line with a pragma is left long, as a copy on every segment would bury the statement.
  const hasPragma = pragmasIn(line.comment).length > 0;
  if (statement.kind === "Assign" || statement.kind === "AnnAssign")
    return hasPragma ? undefined : breakAssignment(line, statement);
  if (statement.kind !== "FunctionDef") return undefined;
  if (brackets) return breakList(line, brackets);
  const { returns } = statement;
  return returns && line.has(returns.end) && !hasPragma ? line.parenthesise(returns) : undefined;
}

/** Breaks the line `) -> Result:` that ends a wrapped signature. */
function breakResult(line: LongLine, { returns }: ast.FunctionDef): Break {
  if (!returns || !line.has(returns.start) || !line.has(returns.end) || pragmasIn(line.comment).length > 0)
    return undefined;
  if (returns.kind === "BinOp") return line.parenthesise(returns);
  const brackets = bracketsOf(line.code, returns);
  return brackets && line.open(brackets);
}

/** Breaks a line with one item, inside the brackets of its value or else of its annotation. */
function breakItem(line: LongLine, list: ast.Node): Break {
  let item: ast.Node | undefined;
  walk(list, (node) => {
    if (node !== list && line.has(node.start) && node.end <= line.end) item ??= node;
    return !item;
  });
  const [value, annotation] = item?.kind === "Parameter" ? [item.default, item.annotation] : [item];
  const own = value && bracketsOf(line.code, value);
  if (own) return line.fitsUpTo(own.open + 1) ? line.open(own) : undefined;
  const yields = item?.kind === "Parameter" && (!item.default || isUnbreakable(item.default));
  const brackets = yields ? annotation && bracketsOf(line.code, annotation) : undefined;
  return brackets && line.open(brackets);
}

function breakInside(line: LongLine, brackets: Brackets): Break {
  const { open, close, commas, contentEnd, node } = brackets;
  const holdsAll = line.code.slice(open + 1, line.start).trim() === "" && line.has(contentEnd - 1) && !line.has(close);
  if (holdsAll && commas.length > 0) return line.explode(brackets, line.indentation);
  const filled = line.fill(brackets, line.indentation);
  if (filled || !line.has(close)) return filled ?? breakItem(line, node);
  const isAligned = line.code.slice(open + 1, lineEnd(line.code, open)).trim() !== "";
  const outer = /^[ \t]*/.exec(line.code.slice(lineStart(line.code, open)))![0];
  const choices = [isAligned ? line.columnOf(open) : outer, outer];
  const indentation = choices.find((each) => line.fits(each + line.text.slice(close, line.codeEnd)));
  return indentation === undefined ? undefined : [line.breakAt(contentEnd, indentation)];
}

/** The insertions that break the line once, or undefined if there is no good break. */
export function breakLine(line: LongLine, statement: ast.Statement): Break {
  // The `# noqa` would stay on the last segment, where the linter might report it as unused.
  if (line.style.rejectsUnusedNoqa && /noqa/i.test(line.comment)) return undefined;
  if (line.has(statement.start)) return breakHead(line, statement);
  const first = line.start + line.indentation.length;
  if (statement.kind === "FunctionDef" && first === statement.parametersEnd - 1) return breakResult(line, statement);
  let innermost: Brackets | undefined;
  walk(statement, (node) => {
    if (node.start > first || node.end <= first) return false;
    const brackets = bracketsOf(line.code, node);
    if (brackets && brackets.open < first && first < brackets.close) innermost = brackets;
    return true;
  });
  if (innermost) return breakInside(line, innermost);
  return statement.kind === "FunctionDef" ? breakItem(line, statement) : undefined;
}
