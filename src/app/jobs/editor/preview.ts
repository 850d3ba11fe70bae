// The job behind inlay hints and code actions. It follows the passes of `annotate`, so the two cannot disagree.

import type { Conflict } from "../../../checking/conflicts/model.js";
import { groupBy } from "../../../common/maps.js";
import type { Answer } from "../../../inference/answers/model.js";
import { loadProject } from "../../../python/project/load.js";
import type { SourceModule } from "../../../python/project/model.js";
import type { ParsedFiles } from "../../../python/project/read-source.js";
import type * as ast from "../../../python/syntax/tree.js";
import { aliasText, importText } from "../../../writing/rewriting/import-statements.js";
import { composed, type Insertion } from "../../../writing/rewriting/insertions.js";
import type { Addition } from "../../../writing/spelling/naming.js";
import { inferredVariablesIn } from "../../../writing/spelling/type-variables.js";
import { annotateModules, type AnnotateOptions } from "../annotate.js";
import { AnswerLog } from "../annotating/answer-log.js";
import type { Draft } from "../annotating/draft.js";
import type { Pass } from "../annotating/passes.js";
import { type Summary, timed } from "../shared/model.js";
import { type SlotView, TextCollector, viewSlots } from "./views.js";

export interface FileView {
  readonly slots: readonly SlotView[];
  /** The text as `annotate` leaves it. */
  readonly annotated: string;
}

export interface AnnotationPreview {
  /** The files to annotate, by path. Notebooks are left out. */
  readonly files: ReadonlyMap<string, FileView>;
  /** By path, the text of those files and of every other file that a `FileSpan` points into. */
  readonly texts: ReadonlyMap<string, string>;
  readonly summary: Summary;
  /** The insertions, imports included, that annotate the whole file or the slots whose names lie `within` a span. */
  write(path: string, within?: ast.Span): readonly Insertion[];
}

export interface PreviewHooks {
  /** The syntax trees of an earlier run, for reuse. */
  readonly parsed?: ParsedFiles;
  /** Called after the first pass, when the conflicts are already known. */
  onConflicts?(conflicts: readonly Conflict[]): void;
}

function statementsOf(addition: Addition): string[] {
  const isImport = addition.kind === "import";
  const earlier = isImport ? [] : addition.evaluates.flatMap(statementsOf);
  const statement = isImport
    ? importText({ ...addition, aliases: [aliasText(addition)] })
    : `${addition.local} = ${addition.value}`;
  const guarded = ["from typing import TYPE_CHECKING", `if TYPE_CHECKING: ${statement}`];
  return [...earlier, ...(addition.isTypeOnly ? guarded : [statement])];
}

function writePart(draft: Draft, module: SourceModule, answers: readonly Answer[], within: ast.Span): Insertion[] {
  const isWithin = ({ node }: Answer): boolean => {
    const { start, end } = "name" in node ? node.name : node;
    return within.start <= start && end <= within.end;
  };
  // A type variable is meaningless alone, so the other slots that mention it are written too.
  const variables = new Set(answers.filter(isWithin).flatMap(({ type }) => inferredVariablesIn(type)));
  const isLinked = ({ type }: Answer): boolean => inferredVariablesIn(type).some((each) => variables.has(each));
  const chosen = new Set(answers.filter((each) => isWithin(each) || isLinked(each)).map(({ node }) => node));
  const { modules } = draft.only(({ node }) => chosen.has(node));
  // Only plain data can cross threads, and some insertions also hold the imports that they need.
  return modules.find((each) => each.module === module)!.insertions.map(({ offset, text }) => ({ offset, text }));
}

export async function previewAnnotations(
  options: AnnotateOptions,
  { parsed, onConflicts }: PreviewHooks = {},
): Promise<AnnotationPreview> {
  const log = new AnswerLog();
  const needs = new Map<ast.Node, readonly string[]>();
  const insertions = new Map<string, readonly Insertion[]>();
  const onPass = (pass: Pass): boolean => {
    if (pass.number === 1) onConflicts?.(pass.conflicts);
    log.record(pass);
    for (const { module, annotations, insertions: added } of pass.rewriting.modules) {
      insertions.set(module.path, composed(insertions.get(module.path) ?? [], added));
      for (const each of annotations)
        needs.set(pass.originalText.nodeOf(each.answer)!, each.needs.flatMap(statementsOf));
    }
    return true;
  };
  const loading = timed(() => loadProject(options, undefined, { parsed }));
  const listener = { loading, wantsDraft: true, needsExplanation: () => true, onPass };
  const annotating = await annotateModules(options, listener);
  const draft = annotating.draft!;

  const byModule = groupBy(log.all, (answer) => answer.module);
  const texts = new TextCollector();
  const files = new Map<string, FileView>();
  for (const { module, text } of annotating.modules.filter((each) => !each.module.notebook)) {
    texts.byPath.set(module.path, module.text);
    const slots = viewSlots(draft.program.bound(module), byModule.get(module) ?? [], needs, texts);
    files.set(module.path, { slots, annotated: text });
  }
  const write = (path: string, within?: ast.Span): readonly Insertion[] => {
    const module = loading.value.modules.find((each) => each.path === path)!;
    return within ? writePart(draft, module, byModule.get(module) ?? [], within) : (insertions.get(path) ?? []);
  };
  return { files, texts: texts.byPath, summary: annotating.summary, write };
}
