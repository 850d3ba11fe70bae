// Where a file's lines end, how it indents, and where new imports belong in it.

import { isTypeChecking } from "../../python/binding/conditions.js";
import type { Scope } from "../../python/binding/model.js";
import { contains } from "../../python/binding/scopes.js";
import type { SourceModule } from "../../python/project/model.js";
import { docstringOf } from "../../python/syntax/docstring.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";

export type ImportStatement = ast.Import | ast.ImportFrom;

export interface FileLayout {
  readonly newline: string;
  readonly indent: string;
  /** The span that new imports go into: one cell of a notebook, or else the whole text. */
  readonly importRegion: ast.Span;
  /** The start of the first line that may hold an import, below the docstring and those from `__future__`. */
  readonly openingEnd: number;
  /** The first run of ordinary imports, at `openingEnd` or below `__all__` and its like. Each ends its line. */
  readonly imports: readonly ImportStatement[];
  /** The start of the line after that run. Nothing but imports has run by then. */
  readonly importsEnd: number;
  /** Where type variables go: below conditional and later imports too, as linters allow no other code above imports. */
  readonly variablesStart: number;
  /** The module's own `if TYPE_CHECKING:`, where its body has lines of its own. */
  readonly typeCheckingBlock: ast.If | undefined;
}

const REST_OF_LINE = /[ \t\f]*;?[ \t\f]*(?:#[^\r\n]*)?(?:\r\n|\r|\n)/y;
const COMMENT_LINE = /^[ \t\f]*#/;
/** Python looks for a shebang and a coding declaration on the first two lines. */
const MAGIC_LINES = /^(?:(?:[^\r\n]*(?:\r\n|\r|\n))?[ \t\f]*#[^\r\n]*coding[:=]|#!)[^\r\n]*(?:\r\n|\r|\n)/;

export function isImportStatement(statement: ast.Statement): statement is ImportStatement {
  return statement.kind === "Import" || statement.kind === "ImportFrom";
}

/** The text after `from`. */
export function pathOf({ level, module }: ast.ImportFrom): string {
  return ".".repeat(level) + module;
}

export function isPostponingImport(node: ast.Node): boolean {
  return node.kind === "ImportFrom" && node.module === "__future__" && node.names.some((n) => n.name === "annotations");
}

export function isTypeCheckingBlock(statement: ast.Node): statement is ast.If {
  return statement.kind === "If" && isTypeChecking(statement.test);
}

/** How many statements have to stay first: the docstring and the `__future__` imports. */
export function preambleLength(body: readonly ast.Statement[]): number {
  const isFuture = (each?: ast.Statement): boolean => each?.kind === "ImportFrom" && each.module === "__future__";
  let length = docstringOf(body) === undefined ? 0 : 1;
  while (isFuture(body[length])) length++;
  return length;
}

/** The first `def` or `class` in the body of a class or module. Names that need a line of their own go above it. */
export function firstDefinitionIn({ node }: Scope): ast.Statement | undefined {
  const body = node.kind === "ClassDef" || node.kind === "Module" ? node.body : [];
  return body.find(({ kind }) => kind === "FunctionDef" || kind === "ClassDef");
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
  return start;
}

export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && text[end] !== "\n" && text[end] !== "\r") end++;
  return end;
}

/** The white space before a statement, or `undefined` where it does not begin its line. */
export function indentationOf(text: string, statement: ast.Statement): string | undefined {
  const start = startWithDecorators(text, statement);
  const before = text.slice(lineStart(text, start), start);
  return /^[ \t\f]*$/.test(before) ? before : undefined;
}

/** The start of the next line, or `undefined` where the statement shares its line or ends the file. */
export function nextLineAfter(text: string, statement: ast.Statement): number | undefined {
  REST_OF_LINE.lastIndex = statement.end;
  return REST_OF_LINE.test(text) ? REST_OF_LINE.lastIndex : undefined;
}

export function startWithDecorators(text: string, statement: ast.Statement): number {
  const decorator = "decorators" in statement ? statement.decorators[0] : undefined;
  return decorator ? text.lastIndexOf("@", decorator.start) : statement.start;
}

/** The start of the comments just above `offset`. Comments that begin at `top` describe the file, and are left out. */
export function startWithComments(text: string, offset: number, top: number): number {
  const own = lineStart(text, offset);
  let start = own;
  while (start > top) {
    const previous = lineStart(text, start - (text.endsWith("\r\n", start) ? 2 : 1));
    if (!COMMENT_LINE.test(text.slice(previous, start))) break;
    start = previous;
  }
  return start === top ? own : Math.max(start, MAGIC_LINES.exec(text)?.[0].length ?? 0);
}

function indentUnit(text: string, body: readonly ast.Statement[]): string {
  for (const statement of body) {
    const inner = "body" in statement ? statement.body[0] : undefined;
    const indentation = inner && indentationOf(text, inner)?.replaceAll("\f", "");
    if (indentation) return indentation;
  }
  return "    ";
}

/** In a notebook, the first cell that can take imports and has more than the preamble. */
function importRegionOf({ text, tree: { body }, notebook }: SourceModule): ast.Span {
  if (!notebook) return { start: 0, end: text.length };
  const code = body.slice(preambleLength(body));
  const region = notebook.cells.find((cell) => cell.takesImports && code.some(({ start }) => contains(cell, start)));
  return region ?? { start: text.length, end: text.length };
}

function holds(statement: ast.Statement, kinds: RegExp): boolean {
  return someNode(statement, ({ kind }) => kinds.test(kind));
}

/** `__version__ = "1"`, which PEP 8 puts above the imports. */
function isModuleDunder(statement: ast.Statement | undefined): boolean {
  const [target] = targetsOf(statement);
  return target?.kind === "Name" && /^__\w+__$/.test(target.id) && !holds(statement!, /^Call$/);
}

/** The imports that open `statements`, as far as each ends its line. */
export function leadingImports(text: string, statements: readonly ast.Statement[]): ImportStatement[] {
  const end = statements.findIndex((each) => !isImportStatement(each) || nextLineAfter(text, each) === undefined);
  return statements.slice(0, end < 0 ? undefined : end).filter(isImportStatement);
}

/** The line after the last import among the statements that linters allow above imports. */
function endOfAllImports(text: string, statements: readonly ast.Statement[]): number | undefined {
  let end: number | undefined;
  for (const statement of statements) {
    const isBlock = (statement.kind === "If" || statement.kind === "Try") && !holds(statement, /^(Function|Class)Def$/);
    if (!isBlock && !isImportStatement(statement) && !isModuleDunder(statement)) break;
    if (holds(statement, /^Import/)) end = nextLineAfter(text, statement) ?? end;
  }
  return end;
}

export function layoutOf(module: SourceModule): FileLayout {
  const { text, tree } = module;
  const region = importRegionOf(module);
  const body = tree.body.filter(({ start }) => contains(region, start));
  let index = preambleLength(body);
  let importsStart =
    body[0] && index === 0 ? startWithComments(text, startWithDecorators(text, body[0]), region.start) : undefined;
  while (importsStart === undefined) {
    const last = body[index - 1];
    importsStart = last ? nextLineAfter(text, last) : region.end;
    if (importsStart === undefined) index++;
  }

  let first = index;
  while (isModuleDunder(body[first]) && nextLineAfter(text, body[first]!) !== undefined) first++;
  const imports = leadingImports(text, body.slice(first));
  const importsEnd = imports.length > 0 ? nextLineAfter(text, imports.at(-1)!)! : importsStart;

  return {
    newline: /\r\n|\r|\n/.exec(text)?.[0] ?? "\n",
    indent: indentUnit(text, tree.body),
    importRegion: region,
    openingEnd: imports[0] && first === index ? lineStart(text, imports[0].start) : importsStart,
    imports,
    importsEnd,
    variablesStart: endOfAllImports(text, body.slice(index)) ?? importsEnd,
    typeCheckingBlock: body
      .filter(isTypeCheckingBlock)
      .find((each) => each.body[0] && indentationOf(text, each.body[0])),
  };
}
