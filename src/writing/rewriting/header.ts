// Places the imports and type variables that a module's new annotations need.

import type * as ast from "../../python/syntax/tree.js";
import type { Annotation } from "../spelling/annotations.js";
import {
  indentationOf,
  isImportStatement,
  leadingImports,
  lineStart,
  nextLineAfter,
  pathOf,
  preambleLength,
  startWithDecorators,
} from "../spelling/file-layout.js";
import type { AddedImport, AddedVariable, Addition, Naming } from "../spelling/naming.js";
import { ImportOrder } from "./import-order.js";
import { ImportRuns } from "./import-runs.js";
import { blankLines } from "./import-statements.js";
import type { Insertion } from "./insertions.js";
import type { LineStyle } from "./wrapping/line-style.js";
import { wrapNew } from "./wrapping/wrap.js";

type Use = Pick<Annotation, "needs" | "isEvaluated">;

interface Additions {
  readonly imports: readonly AddedImport[];
  readonly variables: readonly AddedVariable[];
}

const FUTURE_ANNOTATIONS: AddedImport = {
  kind: "import",
  module: "__future__",
  name: "annotations",
  local: "annotations",
  isTypeOnly: false,
};
/** For each section of imports, the ruff rule that wants them moved into a `TYPE_CHECKING` block. */
const TC_RULES: Readonly<Record<string, string>> = { stdlib: "TC003", firstparty: "TC001", localfolder: "TC001" };

function paragraphs(...blocks: (readonly string[])[]): string[] {
  return blocks.flatMap((block) => (block.length > 0 ? ["", ...block] : [])).slice(1);
}

class Header {
  readonly insertions: Insertion[] = [];
  private readonly text: string;
  private readonly runs: ImportRuns;

  constructor(
    private readonly naming: Naming,
    private readonly style: LineStyle,
  ) {
    this.text = naming.module.text;
    this.runs = new ImportRuns(naming, style);
  }

  newBlock(test: string, { imports, variables }: Additions): string[] {
    const { indent } = this.style;
    return [`if ${test}:`, ...paragraphs(this.runs.lines(imports, indent), this.declarations(variables, indent))];
  }

  addToBlock({ body }: ast.If, { imports, variables }: Additions): void {
    const { text } = this;
    const indentation = indentationOf(text, body[0]!) ?? "";
    const run = leadingImports(text, body);
    const declarations = this.declarations(variables, indentation);
    if (run.length === 0) {
      const lines = paragraphs(this.runs.lines(imports, indentation), declarations);
      if (lines.length > 0) this.insertLines(lineStart(text, startWithDecorators(text, body[0]!)), [...lines, ""]);
      return;
    }
    this.insertions.push(...this.runs.extend(run, imports, indentation));
    const offset = nextLineAfter(text, body.findLast(isImportStatement)!) ?? nextLineAfter(text, run.at(-1)!)!;
    if (declarations.length > 0) this.insertLines(offset, ["", ...declarations]);
  }

  /** Adds ordinary imports among the leading ones, then the new `TYPE_CHECKING` block, then the type variables. */
  addAtTop({ imports, variables }: Additions, typeCheckingBlock: readonly string[], postpones: boolean): void {
    const { layout, module } = this.naming;
    const futures = module.tree.body.slice(0, preambleLength(module.tree.body)).filter(isImportStatement);
    const joinsFutures =
      postpones && futures.length > 0 && leadingImports(this.text, futures).length === futures.length;
    if (joinsFutures) this.insertions.push(...this.runs.extend(futures, [FUTURE_ANNOTATIONS], ""));
    const future = postpones && !joinsFutures ? this.runs.lines([FUTURE_ANNOTATIONS], "") : [];

    const hasRun = layout.imports.length > 0;
    if (hasRun && future.length > 0) this.insertParagraph(layout.openingEnd, future, true);
    if (hasRun) this.insertions.push(...this.runs.extend(layout.imports, imports, ""));
    const newRun = hasRun ? [] : paragraphs(future, this.runs.lines(imports, ""));

    const declarations = this.declarations(variables, "");
    const isTogether = layout.variablesStart === layout.importsEnd;
    const below = paragraphs(typeCheckingBlock, isTogether ? declarations : []);
    const followsImports = hasRun || newRun.length > 0 || futures.length > 0;
    const separator = blankLines(followsImports ? (this.linesAfterImports ?? 1) : 1);
    if (newRun.length === 0) this.insertParagraph(layout.importsEnd, below, false, separator);
    else if (below.length === 0) this.insertParagraph(layout.importsEnd, newRun, true);
    else this.insertParagraph(layout.importsEnd, [...newRun, ...separator, ...below], false);
    if (isTogether) return;
    const last = module.tree.body.findLast(({ start }) => start < layout.variablesStart)!;
    this.insertParagraph(layout.variablesStart, declarations, false, isImportStatement(last) ? separator : [""]);
  }

  private get linesAfterImports(): number | undefined {
    return this.naming.style.settings.imports.linesAfterImports;
  }

  private declarations(variables: readonly AddedVariable[], indentation: string): string[] {
    return variables.map(({ local, value }) => wrapNew(`${indentation}${local} = ${value}`, this.style));
  }

  /** Inserts the lines with a blank line on each side, or two where a definition follows. */
  private insertParagraph(offset: number, lines: readonly string[], endsInImport: boolean, separator = [""]): void {
    if (lines.length === 0) return;
    const { layout, module } = this.naming;
    const previousLine = this.text.slice(lineStart(this.text, offset - layout.newline.length), offset);
    const next = module.tree.body.find((statement) => statement.start >= offset);
    const gap = /^(?:[ \t\f]*(?:\r\n|\r|\n))*/.exec(this.text.slice(offset))?.[0] ?? "";
    const endsCell = module.notebook && offset + gap.length >= layout.importRegion.end;
    const stated = endsInImport && next && !isImportStatement(next) ? this.linesAfterImports : undefined;
    const wanted = endsCell ? 0 : (stated ?? (next && "decorators" in next ? 2 : 1));
    const above = offset > layout.importRegion.start && previousLine.trim() !== "" ? separator : [];
    this.insertLines(offset, [...above, ...lines, ...blankLines(wanted - (gap.match(/\r\n|\r|\n/g)?.length ?? 0))]);
  }

  private insertLines(offset: number, lines: readonly string[]): void {
    const { newline } = this.naming.layout;
    const opening = lineStart(this.text, offset) === offset ? "" : newline;
    this.insertions.push({ offset, text: opening + lines.map((line) => line + newline).join("") });
  }
}

/** The additions for the `TYPE_CHECKING` block: those that must not run, and those that the linter wants there. */
function typeOnlyAmong(naming: Naming, needs: readonly Addition[], uses: readonly Use[]): Set<Addition> {
  const { settings } = naming.style;
  const order = new ImportOrder(naming.context.imports.project, naming.module, settings.imports);
  const evaluated = new Set([
    ...uses.flatMap((use) => (use.isEvaluated ? use.needs : [])),
    ...needs.flatMap((each) => (each.kind === "typeVariable" ? each.evaluates : [])),
  ]);
  const importedAnyway = new Set([
    ...naming.layout.imports.flatMap((each) => (each.kind === "ImportFrom" ? pathOf(each) : [])),
    ...[...evaluated].flatMap((each) => (each.kind === "import" ? each.module : [])),
  ]);
  const isWanted = (each: Addition): boolean =>
    each.kind === "import" &&
    each.module !== "typing" &&
    !evaluated.has(each) &&
    (settings.isTypeCheckingStrict || !importedAnyway.has(each.module)) &&
    settings.lints(TC_RULES[order.sectionName(each.module)] ?? "TC002");
  return new Set(needs.filter((each) => each.isTypeOnly || isWanted(each)));
}

function sortedByKind(additions: readonly Addition[]): Additions {
  return {
    imports: additions.filter((each) => each.kind === "import"),
    variables: additions.filter((each) => each.kind === "typeVariable"),
  };
}

export function headerInsertions(
  naming: Naming,
  style: LineStyle,
  uses: readonly Use[],
  postpones: boolean,
): Insertion[] {
  const { typeCheckingBlock } = naming.layout;
  const needs = [...new Set(uses.flatMap((use) => use.needs))];
  const typeOnly = typeOnlyAmong(naming, needs, uses);
  const needsNewBlock = !typeCheckingBlock && typeOnly.size > 0;
  const test = needsNewBlock ? naming.refer("typing", "TYPE_CHECKING", naming.header, true) : undefined;
  if (needsNewBlock && !test) throw new Error("`typing` cannot be imported there");

  const header = new Header(naming, style);
  if (typeCheckingBlock) header.addToBlock(typeCheckingBlock, sortedByKind([...typeOnly]));
  const plain = [...new Set([...needs, ...(test?.needs ?? [])])].filter((each) => !typeOnly.has(each));
  header.addAtTop(sortedByKind(plain), test ? header.newBlock(test.text, sortedByKind([...typeOnly])) : [], postpones);
  return header.insertions;
}
