// Adds imports to a run (consecutive import statements), each where isort or ruff would put it.

import { groupBy } from "../../common/maps.js";
import type * as ast from "../../python/syntax/tree.js";
import {
  type ImportStatement,
  lineEnd,
  lineStart,
  nextLineAfter,
  pathOf,
  startWithComments,
} from "../spelling/file-layout.js";
import type { AddedImport, Naming } from "../spelling/naming.js";
import { type ImportKey, ImportOrder } from "./import-order.js";
import {
  aliasText,
  blankLines,
  importLines,
  importStatements,
  importText,
  type NewImport,
  sharesLine,
} from "./import-statements.js";
import type { Insertion } from "./insertions.js";
import type { LineStyle } from "./wrapping/line-style.js";
import { wrap, wrapNew } from "./wrapping/wrap.js";

function keyOf(statement: ImportStatement): ImportKey {
  const name = statement.names[0]?.name ?? "";
  return statement.kind === "Import" ? { module: name, name: undefined } : { module: pathOf(statement), name };
}

/** Whether the file writes `from a import b` and `from a import c` on separate lines, and never joins them. */
function writesSingleLines(imports: readonly ImportStatement[]): boolean {
  const plain = imports
    .filter((each) => each.kind === "ImportFrom")
    .filter(({ names }) => !names[0]?.asName && names[0]?.name !== "*");
  return plain.every(({ names }) => names.length === 1) && new Set(plain.map(pathOf)).size < plain.length;
}

export class ImportRuns {
  private readonly order: ImportOrder;
  private readonly style: LineStyle;
  private readonly text: string;

  constructor(naming: Naming, style: LineStyle) {
    const settings = naming.style.settings.imports;
    const { width = style.width, wrapsAsGrid, forceSingleLine = writesSingleLines(naming.layout.imports) } = settings;
    this.order = new ImportOrder(naming.context.imports.project, naming.module, { ...settings, forceSingleLine });
    this.style = { ...style, width, isEnforced: true, aligns: wrapsAsGrid && !style.formatter };
    this.text = naming.module.text;
  }

  /** The lines of a run that is all new. */
  lines(imports: readonly AddedImport[], indentation: string): string[] {
    return this.linesOf(importStatements(this.order, imports), indentation);
  }

  /** Adds the imports to an existing run, which must not be empty. */
  extend(run: readonly ImportStatement[], imports: readonly AddedImport[], indentation: string): Insertion[] {
    const additions = groupBy(
      imports.toSorted((a, b) => this.order.compare(a, b)),
      (each) => this.statementToJoin(run, each),
    );
    const newStatements = importStatements(this.order, additions.get(undefined) ?? []);
    const gaps = groupBy(newStatements, (each) => this.indexFor(each, run));
    return [
      ...[...gaps].flatMap(([index, statements]) => this.between(run[index - 1], statements, run[index], indentation)),
      ...[...additions].flatMap(([existing, own]) => (existing ? this.join(existing, own) : [])),
    ];
  }

  private statementToJoin(run: readonly ImportStatement[], addition: AddedImport): ast.ImportFrom | undefined {
    if (!sharesLine(this.order, addition)) return undefined;
    const takesMore = ({ name, asName }: ast.ImportAlias): boolean =>
      name !== "*" && (!asName || this.order.settings.combineAsImports);
    return run
      .filter((each) => each.kind === "ImportFrom")
      .find((each) => pathOf(each) === addition.module && each.names.some(takesMore));
  }

  /** The index of the statement that the new import goes above. */
  private indexFor(added: NewImport, run: readonly ImportStatement[]): number {
    const keys = run.map(keyOf);
    const isBefore = (key: ImportKey): boolean => this.order.compare(key, added) <= 0;
    // Even in an unsorted file, stay next to an import of the same module, so that modules load in the same order.
    const isSibling = (key: ImportKey): boolean => key.module === added.module && !key.name === !added.name;
    const isNeighbour = (key: ImportKey): boolean => this.order.sectionOf(key) === this.order.sectionOf(added);
    const isNear = keys.some(isSibling) ? isSibling : keys.some(isNeighbour) ? isNeighbour : (): boolean => true;
    const last = keys.findLastIndex((key) => isNear(key) && isBefore(key));
    return last < 0 ? keys.findIndex(isNear) : last + 1;
  }

  private linesOf(statements: readonly NewImport[], indentation: string, above?: ImportKey): string[] {
    return importLines(this.order, statements, (each) => [wrapNew(indentation + importText(each), this.style)], above);
  }

  /** Inserts statements between two old ones. The existing blank lines end up where the sorter wants the most. */
  private between(
    above: ImportStatement | undefined,
    statements: readonly NewImport[],
    below: ImportStatement | undefined,
    indentation: string,
  ): Insertion[] {
    const { text, order } = this;
    const [upperKey, lowerKey] = [above && keyOf(above), below && keyOf(below)];
    const blanks = [...statements, lowerKey].map((key, index) => {
      const previous = statements[index - 1] ?? upperKey;
      return previous && key ? order.blankLinesBetween(previous, key) : 0;
    });
    const split = !above ? 0 : !below ? statements.length : blanks.lastIndexOf(Math.max(...blanks));
    const [upper, lower] = [statements.slice(0, split), statements.slice(split)];
    const insertions = above ? [this.at(nextLineAfter(text, above)!, this.linesOf(upper, indentation, upperKey))] : [];
    if (below && lower.length > 0) {
      const own = lineStart(text, below.start);
      const offset = above ? startWithComments(text, own, above.start) : own;
      const blanksBelow = Math.max(blanks.at(-1)!, Number(offset < own));
      insertions.push(this.at(offset, [...this.linesOf(lower, indentation), ...blankLines(blanksBelow)]));
    }
    return insertions.filter((each) => each.text !== "");
  }

  private at(offset: number, lines: readonly string[]): Insertion {
    return { offset, text: lines.map((line) => line + this.style.newline).join("") };
  }

  private join(existing: ast.ImportFrom, additions: readonly AddedImport[]): readonly Insertion[] {
    const { text } = this;
    const before = ({ start }: ast.Span): string => text.slice(lineStart(text, start), start);
    const last = existing.names.at(-1)!;
    const afterLast = text.slice(last.end, lineEnd(text, last.end));
    const isVertical = existing.names.every((alias) => before(alias).trim() === "") && /^\s*,\s*(#|$)/.test(afterLast);
    const insertions = additions.map((addition): Insertion => {
      const name = aliasText(addition);
      const next = existing.names.find((alias) => this.order.compareNames(alias.name, addition.name!) > 0);
      if (!isVertical)
        return next ? { offset: next.start, text: `${name}, ` } : { offset: last.end, text: `, ${name}` };
      const line = `${before(last)}${name},`;
      if (next) return this.at(startWithComments(text, next.start, existing.start), [line]);
      return { offset: lineEnd(text, last.end), text: this.style.newline + line };
    });
    return before(existing).trim() === "" ? wrap(text, existing, insertions, this.style).insertions : insertions;
  }
}
