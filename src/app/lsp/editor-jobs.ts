// The server's jobs, on the thread that infers.

import { importNotes } from "../../common/import-notes.js";
import { renderLine } from "../../python/project/places.js";
import type { ParsedFiles } from "../../python/project/read-source.js";
import type { Span } from "../../python/syntax/tree.js";
import { applyInsertions, type Insertion } from "../../writing/rewriting/insertions.js";
import type { AnnotateOptions } from "../jobs/annotate.js";
import { type Outlook, outlook } from "../jobs/outlook.js";
import { sketch } from "../jobs/sketch.js";
import { type FindingView, type SlotView, Texts, viewFinding } from "../jobs/views.js";
import { bytesOf } from "../live/buffer-bytes.js";
import { LiveTree } from "../live/live-tree.js";
import type { Invocation, Control, OptionsOf } from "../live/model.js";
import { Rerun } from "../live/rerun.js";

export interface FindingViews {
  readonly findings: readonly FindingView[];
  readonly texts: ReadonlyMap<string, string>;
}

export interface EditorAnalysis extends Pick<Outlook, "files" | "texts"> {
  readonly conflicts: FindingViews;
  /** What a command would have in its summary. */
  readonly notes: readonly string[];
  /** The real paths of the buffers for which an earlier text stood in. */
  readonly halfTyped: ReadonlySet<string>;
  /** By real path, what was taken for each buffer. */
  readonly lastGood: Map<string, Uint8Array>;
  readonly options: AnnotateOptions;
}

/** By real path. */
type TextsByPath = ReadonlyMap<string, string>;

export interface SketchOrder {
  readonly options: AnnotateOptions;
  readonly path: string;
  readonly text: string;
  readonly carried: readonly Insertion[];
  /** As they were last annotated. */
  readonly others: TextsByPath;
}

export type EditorJobs = {
  survey(
    order: { call: Invocation; buffers: TextsByPath; lastGood: EditorAnalysis["lastGood"] },
    control: Control,
  ): Promise<EditorAnalysis>;
  /** From the last survey. Undefined where that has gone. */
  write(order: { path: string; within?: Span }): Promise<readonly Insertion[] | undefined>;
  sketch(order: SketchOrder, control: Control): Promise<readonly SlotView[]>;
};

function encoded(texts: TextsByPath): Map<string, Uint8Array> {
  return new Map([...texts].map(([path, text]) => [path, bytesOf(text)]));
}

function notesOf({ summary }: Outlook): string[] {
  const skipped = summary.skipped.map(({ file, reason, ...place }) => `skipped ${renderLine(file, place)}: ${reason}`);
  return [...skipped, ...summary.warnings, ...importNotes(summary)];
}

export function editorJobs(optionsOf: OptionsOf): EditorJobs {
  const rerun = new Rerun<Outlook & Pick<EditorAnalysis, "conflicts" | "options">>(optionsOf);
  const parsed: ParsedFiles = new Map();
  return {
    async survey({ call, buffers, lastGood }, control) {
      const tree = new LiveTree(call.here, control, { buffers: encoded(buffers), lastGood });
      const result = await rerun.run(call, tree, control, async (options) => {
        let conflicts!: FindingViews;
        const found = await outlook(options, {
          parsed,
          onConflicts: (all) => {
            const texts = new Texts();
            conflicts = { findings: all.map((each) => viewFinding(each, texts)), texts: texts.byPath };
            control.tell({ early: conflicts });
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
      const disk = new LiveTree(options.cwd!, { tell: () => undefined }, { buffers });
      buffers.set(disk.realPath(path), bytesOf(applyInsertions(text, carried)));
      return sketch({ ...options, disk, jobs: 1, onProgress: control.proceed }, path, carried);
    },
  };
}
