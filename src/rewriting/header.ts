// Places the imports and type variables that a module's new annotations need.

import { isStandard } from "../spelling/definitions.js";
import {
  type ImportStatement,
  indentationOf,
  isImportStatement,
  lineStart,
  nextLineAfter,
  startWithDecorators,
} from "../spelling/layout.js";
import type { AddedImport, AddedVariable, Addition, Naming } from "../spelling/naming.js";
import type * as ast from "../syntax/tree.js";
import type { Insertion } from "./insertions.js";

/** The width at which the common formatters wrap. */
const LINE_WIDTH = 88;
const POSTPONING_IMPORT = "from __future__ import annotations";

/** Constants, then classes, as import sorters have it. */
function sortKey(name: string): string {
  return `${name === name.toUpperCase() ? 0 : 1}${name.toLowerCase()}`;
}

function sortedBy<T>(items: Iterable<T>, key: (item: T) => string): T[] {
  return [...items].sort((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
}

function aliasText({ module, name = module, local }: AddedImport): string {
  return name === local ? name : `${name} as ${local}`;
}

function importLines(imports: readonly AddedImport[], indent: string): string[] {
  const order = (each: AddedImport): string =>
    `${each.isStandard ? 0 : each.module.startsWith(".") ? 2 : 1}${each.name ? 1 : 0}${each.module} ${sortKey(each.name ?? "")}`;
  const statements = new Map<string, string[]>();
  for (const each of sortedBy(imports, order)) {
    const opening = each.name ? `from ${each.module} import` : `import ${aliasText(each)}`;
    statements.set(opening, each.name ? [...(statements.get(opening) ?? []), aliasText(each)] : []);
  }
  return [...statements].flatMap(([opening, names]) => {
    const line = `${opening} ${names.join(", ")}`.trimEnd();
    if (line.length <= LINE_WIDTH || names.length < 2) return [line];
    return [`${opening} (`, ...names.map((name) => `${indent}${name},`), ")"];
  });
}

function declarationLine({ local, value }: AddedVariable): string {
  return `${local} = ${value}`;
}

class Header {
  readonly insertions: Insertion[] = [];
  private readonly text: string;

  constructor(
    private readonly naming: Naming,
    private readonly postpones: boolean,
  ) {
    this.text = naming.module.text;
  }

  addToGuard(guard: ast.If, imports: readonly AddedImport[], variables: readonly AddedVariable[]): void {
    const lines = importLines(this.mergeInto(guard.body, imports), this.naming.layout.indent);
    lines.push(...variables.map(declarationLine));
    const [first] = guard.body;
    if (!first) return;
    const lastImport = guard.body.findLast(isImportStatement);
    const offset =
      (lastImport && nextLineAfter(this.text, lastImport)) ??
      lineStart(this.text, startWithDecorators(this.text, first));
    const indentation = indentationOf(this.text, first) ?? "";
    this.insertLines(
      offset,
      lines.map((line) => indentation + line),
    );
  }

  /** Adds plain imports beside the file's standard ones, and each of `blocks` below all of them. */
  addAtTop(imports: readonly AddedImport[], blocks: readonly (readonly string[])[], guard: ast.If | undefined): void {
    const { layout } = this.naming;
    const lines = importLines(this.mergeInto(layout.imports, imports), layout.indent);
    const firstOther = layout.imports.findIndex((each) => !this.importsStandardModule(each));
    const standard = layout.imports.slice(0, firstOther < 0 ? undefined : firstOther);
    const lastStandard = standard.at(-1);
    const typing = standard.find((each) => each.kind === "ImportFrom" && each.module === "typing");
    const below = blocks.filter((block) => block.length > 0).flatMap((block) => ["", ...block]);
    const future = this.postpones ? [POSTPONING_IMPORT] : [];
    if (layout.imports.length === 0) {
      const paragraphs = [future, lines, ...blocks].filter((block) => block.length > 0);
      this.insertParagraph(layout.importsEnd, paragraphs.flatMap((block) => ["", ...block]).slice(1));
      return;
    }
    if (this.postpones) this.insertLines(layout.importsStart, [...future, ""]);
    const offset = typing ? lineStart(this.text, typing.start) : lastStandard && nextLineAfter(this.text, lastStandard);
    if (offset !== undefined) this.insertLines(offset, lines);
    else if (lines.length > 0) this.insertLines(layout.importsStart, [...lines, ""]);
    if (below.length > 0) this.insertParagraph(this.endOfImports(guard), below.slice(1));
  }

  /** Takes in a guard that directly follows the leading imports. */
  private endOfImports(guard: ast.If | undefined): number {
    const { importsEnd } = this.naming.layout;
    const next = this.naming.module.tree.body.find((statement) => statement.start >= importsEnd);
    const onlyImports = guard?.orElse.length === 0 && guard.body.every(isImportStatement);
    return (guard && onlyImports && next === guard ? nextLineAfter(this.text, guard) : undefined) ?? importsEnd;
  }

  private importsStandardModule(statement: ImportStatement): boolean {
    const { module, context } = this.naming;
    const [name, level] =
      statement.kind === "Import" ? [statement.names[0]?.name ?? "", 0] : [statement.module, statement.level];
    const imported = context.tracer.project.resolveImport(module, name, level);
    return imported !== undefined && isStandard(imported);
  }

  /** Extends one-line imports of the same module, and returns the imports that found no such line. */
  private mergeInto(statements: readonly ast.Statement[], imports: readonly AddedImport[]): AddedImport[] {
    return sortedBy(imports, (each) => sortKey(each.name ?? "")).filter((addition) => {
      const host = statements.find(
        (each): each is ast.ImportFrom =>
          each.kind === "ImportFrom" &&
          ".".repeat(each.level) + each.module === addition.module &&
          !/[\r\n*]/.test(this.text.slice(each.start, each.end)),
      );
      const last = host?.names.at(-1);
      if (!host || !last || !addition.name) return true;
      const key = sortKey(addition.name);
      const next = host.names.find((alias) => sortKey(alias.name) > key);
      const text = aliasText(addition);
      this.insertions.push(next ? { offset: next.start, text: `${text}, ` } : { offset: last.end, text: `, ${text}` });
      return false;
    });
  }

  /** Sets the lines apart from their neighbours, by two blank lines above a definition. */
  private insertParagraph(offset: number, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const previousLine = this.text.slice(lineStart(this.text, offset - this.naming.layout.newline.length), offset);
    const { start, end } = this.naming.layout.home;
    const next = this.naming.module.tree.body.find((statement) => statement.start >= offset);
    const gap = /^(?:[ \t\f]*(?:\r\n|\r|\n))*/.exec(this.text.slice(offset))?.[0] ?? "";
    const endsCell = this.naming.module.notebook && offset + gap.length >= end;
    const missing = (endsCell ? 0 : next && "decorators" in next ? 2 : 1) - (gap.match(/\r\n|\r|\n/g)?.length ?? 0);
    const above = offset > start && previousLine.trim() !== "" ? [""] : [];
    this.insertLines(offset, [...above, ...lines, ...Array<string>(Math.max(missing, 0)).fill("")]);
  }

  private insertLines(offset: number, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const { newline } = this.naming.layout;
    const opening = lineStart(this.text, offset) === offset ? "" : newline;
    this.insertions.push({ offset, text: opening + lines.map((line) => line + newline).join("") });
  }
}

export function headerInsertions(naming: Naming, needs: ReadonlySet<Addition>, postpones = false): Insertion[] {
  const { guard, indent } = naming.layout;
  const needsNewGuard = !guard && [...needs].some((each) => each.isGuarded);
  const test = needsNewGuard ? naming.refer("typing", "TYPE_CHECKING", naming.header, true) : undefined;
  if (needsNewGuard && !test) throw new Error("`typing` cannot be imported there");

  const additions = [...new Set([...needs, ...(test?.needs ?? [])])];
  const select = (isGuarded: boolean): [AddedImport[], AddedVariable[]] => {
    const chosen = additions.filter((each) => each.isGuarded === isGuarded);
    return [chosen.filter((each) => each.kind === "import"), chosen.filter((each) => each.kind === "typeVariable")];
  };
  const [plainImports, plainVariables] = select(false);
  const [guardedImports, guardedVariables] = select(true);

  const header = new Header(naming, postpones);
  if (guard) header.addToGuard(guard, guardedImports, guardedVariables);
  const guarded = [...importLines(guardedImports, indent), ...guardedVariables.map(declarationLine)];
  const newGuard = test ? [`if ${test.text}:`, ...guarded.map((line) => indent + line)] : [];
  header.addAtTop(plainImports, [newGuard, plainVariables.map(declarationLine)], guard);
  return header.insertions;
}
