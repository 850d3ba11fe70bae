// The server's jobs, on the thread that infers.

import { importNotes } from "../../common/import-notes.js";
import { renderLine } from "../../python/project/locations.js";
import type { ParsedFiles } from "../../python/project/read-source.js";
import type { Span } from "../../python/syntax/tree.js";
import { applyInsertions, type Insertion } from "../../writing/rewriting/insertions.js";
import type { AnnotateOptions } from "../jobs/annotate.js";
import { type AnnotationPreview, previewAnnotations } from "../jobs/editor/preview.js";
import { sketch } from "../jobs/editor/sketch.js";
import { type FindingView, type SlotView, TextCollector, viewFinding } from "../jobs/editor/views.js";
import { encodeBuffer } from "../live/encode-buffer.js";
import { LiveTree } from "../live/live-tree.js";
import type { Invocation, JobControl, OptionsParser } from "../live/model.js";
import { RerunCache } from "../live/rerun-cache.js";

export interface FindingViews {
  readonly findings: readonly FindingView[];
  readonly texts: ReadonlyMap<string, string>;
}

export interface EditorAnalysis extends Pick<AnnotationPreview, "files" | "texts"> {
  readonly conflicts: FindingViews;
  /** The skipped files, warnings and import notes that a command would print. */
  readonly notes: readonly string[];
  /** The real paths of the buffers for which an earlier text stood in. */
  readonly halfTyped: ReadonlySet<string>;
  /** By real path, the text that was analysed for each buffer. */
  readonly lastGood: Map<string, Uint8Array>;
  readonly options: AnnotateOptions;
}

/** By real path. */
type TextsByPath = ReadonlyMap<string, string>;

export interface SketchRequest {
  readonly options: AnnotateOptions;
  readonly path: string;
  readonly text: string;
  readonly carried: readonly Insertion[];
  /** The project's files as they were last annotated. */
  readonly others: TextsByPath;
}

export type EditorJobs = {
  analyse(
    request: { call: Invocation; buffers: TextsByPath; lastGood: EditorAnalysis["lastGood"] },
    control: JobControl,
  ): Promise<EditorAnalysis>;
  /** Uses the result of the last `analyse`. Undefined if a newer run has discarded that. */
  write(request: { path: string; within?: Span }): Promise<readonly Insertion[] | undefined>;
  sketch(request: SketchRequest, control: JobControl): Promise<readonly SlotView[]>;
};

function encoded(texts: TextsByPath): Map<string, Uint8Array> {
  return new Map([...texts].map(([path, text]) => [path, encodeBuffer(text)]));
}

function notesOf({ summary }: AnnotationPreview): string[] {
  const skipped = summary.skipped.map(({ file, reason, ...place }) => `skipped ${renderLine(file, place)}: ${reason}`);
  return [...skipped, ...summary.warnings, ...importNotes(summary)];
}

export function editorJobs(parseOptions: OptionsParser): EditorJobs {
  const rerun = new RerunCache<AnnotationPreview & Pick<EditorAnalysis, "conflicts" | "options">>(parseOptions);
  const parsed: ParsedFiles = new Map();
  return {
    async analyse({ call, buffers, lastGood }, control) {
      const tree = new LiveTree(call.cwd, control, { buffers: encoded(buffers), lastGood });
      const result = await rerun.run(call, tree, control, async (options) => {
        let conflicts!: FindingViews;
        const found = await previewAnnotations(options, {
          parsed,
          onConflicts: (all) => {
            const texts = new TextCollector();
            conflicts = { findings: all.map((each) => viewFinding(each, texts)), texts: texts.byPath };
            control.notify({ partial: conflicts });
          },
        });
        const plain = { ...options, disk: undefined, replies: undefined, onProgress: undefined };
        return { ...found, conflicts, options: plain };
      });
      for (const path of parsed.keys()) if (!tree.kindOf(path)) parsed.delete(path);
      const { files, texts, conflicts, options } = result;
      const halfTyped = new Set(tree.halfTyped.keys());
      return { files, texts, conflicts, options, notes: notesOf(result), halfTyped, lastGood };
    },

    write: async ({ path, within }) => rerun.result?.write(path, within),

    async sketch({ options, path, text, carried, others }, control) {
      const buffers = encoded(others);
      const disk = new LiveTree(options.cwd!, { notify: () => undefined }, { buffers });
      buffers.set(disk.realPath(path), encodeBuffer(applyInsertions(text, carried)));
      return sketch({ ...options, disk, jobs: 1, onProgress: control.checkpoint }, path, carried);
    },
  };
}
