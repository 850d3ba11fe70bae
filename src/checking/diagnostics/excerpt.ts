// Source lines with a span underlined.

import stringWidth from "string-width";
import { type Paint, printable } from "../../common/terminal.js";
import { cellLineOf, extentOf, renderLocation, type SourceSpan } from "../../python/project/locations.js";

const TAB_STOP = 4;
/** In terminal columns. With the gutter, a line stays within 120. */
const MAX_WIDTH = 100;
/** How much of a line that is cut stays in front of the underline. */
const LEAD_WIDTH = 30;
/** In code units on each side of the underline's start. Segmenting a whole minified line would take seconds. */
const MAX_MEASURED = 1000;
const MAX_LINES = 4;
const CUT = "...";

const UNDERLINES = { error: "^", subject: "^", step: "-" } as const;
export type Emphasis = keyof typeof UNDERLINES;

/** One grapheme, as it is shown. */
interface Cell {
  readonly text: string;
  readonly width: number;
  readonly isMarked: boolean;
}

const CUT_CELL: Cell = { text: CUT, width: CUT.length, isMarked: false };
let segmenter: Intl.Segmenter | undefined;

function widthOf(cells: readonly Cell[]): number {
  return cells.reduce((sum, { width }) => sum + width, 0);
}

function cellsOf(text: string, start: number, end: number): Cell[] {
  const cells: Cell[] = [];
  let column = 0;
  for (const { segment, index } of (segmenter ??= new Intl.Segmenter()).segment(text)) {
    const shown = segment === "\t" ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : printable(segment);
    const width = stringWidth(shown);
    cells.push({ text: shown, width, isMarked: index < end && index + segment.length > start });
    column += width;
  }
  return cells;
}

function leadingCells(cells: readonly Cell[], room: number): Cell[] {
  return cells.filter(({ width }) => (room -= width) >= 0);
}

function visibleCells(text: string, start: number, end: number): Cell[] {
  const from = Math.max(0, start - MAX_MEASURED);
  const cells = cellsOf(text.slice(from, start + MAX_MEASURED), start - from, end - from);
  if (widthOf(cells) <= MAX_WIDTH) return cells;
  const marked = cells.findIndex((cell) => cell.isMarked);
  const first = Math.max(0, marked);
  const before = cells.slice(0, first);
  const rest = cells.slice(first);
  const lead = leadingCells(before.toReversed(), Math.max(LEAD_WIDTH, MAX_WIDTH - widthOf(rest))).reverse();
  const tail = leadingCells(rest, MAX_WIDTH - widthOf(lead));
  return [
    ...(lead.length < first ? [CUT_CELL] : []),
    ...lead,
    ...tail,
    ...(tail.length < rest.length ? [CUT_CELL] : []),
  ];
}

/** `undefined` stands for the lines that are left out. */
function linesToShow(line: number, endLine: number): (number | undefined)[] {
  const count = endLine - line + 1;
  if (count > MAX_LINES) return [line, line + 1, undefined, endLine];
  return Array.from({ length: count }, (_, index) => line + index);
}

/** The width of line numbers that lets the excerpts of one message line up. */
export function gutterFor(places: readonly SourceSpan[]): number {
  return places.reduce((width, place) => Math.max(width, String(extentOf(place).endLine).length), 1);
}

export interface ExcerptStyle {
  readonly gutter: number;
  readonly paint: Paint;
}

export function renderExcerpt(place: SourceSpan, emphasis: Emphasis, { gutter, paint }: ExcerptStyle): string[] {
  const { module, span } = place;
  const [firstLine, lastLine] = [module.lines.position(span.start).line, module.lines.position(span.end).line];
  const row = (label: string, text: string): string =>
    `    ${paint("faint", `${label.padStart(gutter)} |`)} ${text}`.trimEnd();
  return linesToShow(firstLine, lastLine).flatMap((line) => {
    if (line === undefined) return [row("", paint("faint", CUT))];
    const text = module.lines.lineText(line).replace(/(?<![ \t])[ \t]+$/, "");
    const offset = module.lines.lineStart(line);
    const start = line === firstLine ? span.start - offset : text.search(/\S/);
    const label = String(cellLineOf(module.notebook?.cells, line).line);
    if (start < 0) return [row(label, "")];
    const cells = visibleCells(text, start, Math.max(start + 1, span.end - offset));
    const first = cells.findIndex((cell) => cell.isMarked);
    const indent = " ".repeat(widthOf(first < 0 ? cells : cells.slice(0, first)));
    const underline = UNDERLINES[emphasis].repeat(Math.max(1, widthOf(cells.filter((cell) => cell.isMarked))));
    return [row(label, cells.map((cell) => cell.text).join("")), row("", indent + paint(emphasis, underline))];
  });
}

/** A sentence about a place, with the source there. */
export function renderStep(message: string, place: SourceSpan | undefined, style: ExcerptStyle): string[] {
  if (!place) return [`  ${printable(message)}`];
  const location = style.paint("step", printable(renderLocation(extentOf(place))));
  return [`  ${location}: ${printable(message)}`, ...renderExcerpt(place, "step", style)];
}
