// How long a module's lines may be and how it breaks them: by the settings, or else as its text shows.

import stringWidth from "string-width";
import type { SourceModule } from "../../../python/project/model.js";
import { FORMATTER_WIDTH, PEP_8_WIDTH, type StyleSettings } from "../../../python/project/style/settings.js";
import { isAscii } from "../../../python/syntax/names.js";
import { walk } from "../../../python/syntax/walk.js";
import type { Naming } from "../../spelling/naming.js";

export interface LineStyle {
  readonly width: number;
  /** Whether a tool of the project would object to a longer line. */
  readonly isEnforced: boolean;
  readonly formatter: StyleSettings["formatter"];
  /** Whether the later lines of a signature start under its first parameter. */
  readonly aligns: boolean;
  /** Whether the linter reports a `# noqa` that suppresses nothing. */
  readonly rejectsUnusedNoqa: boolean;
  readonly indent: string;
  readonly newline: string;
}

const USUAL_WIDTHS = [FORMATTER_WIDTH, 100, 120];
/** This many lines that end near PEP 8's limit are evidence that the file keeps to it. */
const MIN_FULL_LINES = 3;
const NEARLY_FULL = PEP_8_WIDTH - 8;
/** The share of lines that may break a file's own limit. */
const STRAY_SHARE = 0.005;
/** Code with brackets, and with no comment or long string to excuse its length. */
const BREAKABLE = /^(?!.*(?:#|["'][^"']{40}))[^([{]*[([{].*[,:([{)\]}]$/;

export function widthOf(line: string): number {
  const spaced = line.replaceAll("\t", "    ");
  return isAscii(spaced) ? spaced.length : stringWidth(spaced);
}

function apparentWidth({ text }: SourceModule): number {
  const lines = text.split(/\r\n|\r|\n/);
  const long = lines.filter((line) => line.length >= NEARLY_FULL && !/:\/\/|# *noqa/i.test(line));
  const keeps = (width: number, judged: readonly string[]): boolean =>
    judged.filter((line) => line.length > width).length <= lines.length * STRAY_SHARE;
  const code = long.filter((line) => BREAKABLE.test(line));
  const isNarrow = long.length >= MIN_FULL_LINES && code.every(({ length }) => length <= PEP_8_WIDTH);
  if (isNarrow && keeps(PEP_8_WIDTH, long)) return PEP_8_WIDTH;
  return USUAL_WIDTHS.find((width) => keeps(width, code)) ?? USUAL_WIDTHS.at(-1)!;
}

/** Whether most wrapped signatures have their first parameter on the line of the `def`. */
function usuallyAligns({ tree, lines }: SourceModule): boolean {
  const lineOf = (offset: number): number => lines.position(offset).line;
  let lead = 0;
  walk(tree, (node) => {
    if (node.kind !== "FunctionDef" || !node.parameters[0] || lineOf(node.start) === lineOf(node.parametersEnd)) return;
    lead += lineOf(node.start) === lineOf(node.parameters[0].start) ? 1 : -1;
  });
  return lead > 0;
}

export function lineStyleOf({ module, layout, style: { settings } }: Naming): LineStyle {
  return {
    width: settings.width ?? apparentWidth(module),
    isEnforced: settings.width !== undefined && !module.notebook,
    formatter: settings.formatter,
    aligns: usuallyAligns(module),
    rejectsUnusedNoqa: settings.lints("RUF100"),
    indent: layout.indent,
    newline: layout.newline,
  };
}
