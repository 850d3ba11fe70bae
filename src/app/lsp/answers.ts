// The result of one full run, with the sketches that have refined it since.

import type { FileView } from "../jobs/editor/preview.js";
import type { SlotView } from "../jobs/editor/views.js";
import { Locator, type OpenFile, type OpenFiles } from "./documents.js";
import type { SketchRequest, EditorAnalysis } from "./editor-jobs.js";
import { insertionsFor, isEdited, merged, changedAnnotations, shiftSlots } from "./shift-slots.js";

interface Analysed extends FileView {
  /** The path that the project uses, which may go through symbolic links. */
  readonly path: string;
  readonly text: string;
}

type Sketcher = (request: SketchRequest) => Promise<readonly SlotView[]>;

export class Answers {
  readonly locator: Locator;
  /** By real path, as are the sketches. */
  readonly files = new Map<string, Analysed>();
  private readonly sketches = new Map<string, { readonly text: string; readonly slots: readonly SlotView[] }>();
  /** The last sketch of the text before the edit. It is reused while the same functions are being edited. */
  private uneditedSketch?: { readonly key: string; readonly slots: readonly SlotView[] };

  constructor(
    readonly analysis: EditorAnalysis,
    open: OpenFiles,
  ) {
    this.locator = new Locator(analysis.texts, open);
    for (const [path, view] of analysis.files)
      this.files.set(this.locator.realPath(path), { ...view, path, text: analysis.texts.get(path)! });
  }

  /** In characters. */
  get size(): number {
    return [...this.files.values()].reduce((sum, { text }) => sum + text.length, 0);
  }

  /** The file's slots, at their positions in its current text. */
  slotsIn(file: OpenFile): SlotView[] {
    const [analysed, sketch] = [this.files.get(file.path), this.sketches.get(file.path)];
    if (!analysed) return [];
    const shifted = ({ slots, text }: Pick<Analysed, "slots" | "text">): SlotView[] =>
      shiftSlots(slots, file.shiftFrom(text), file.text);
    return sketch && analysed.text !== file.text ? merged(shifted(analysed), shifted(sketch)) : shifted(analysed);
  }

  async sketch(file: OpenFile, sketcher: Sketcher): Promise<void> {
    const { path, slots, text } = this.files.get(file.path)!;
    const shift = file.shiftFrom(text);
    const shifted = (some: readonly SlotView[]): SlotView[] => shiftSlots(some, shift, file.text);
    const isInEdit = (slot: SlotView): boolean => isEdited(slot, shift, file.text);
    // A parameter keeps its type even in an edited function, as that comes from callers which a sketch does not see.
    const kept = slots.filter(
      (slot) => slot.annotation && (slot.kind === "parameter" || !shifted([slot]).some(isInEdit)),
    );
    const others = new Map([...this.files].map(([real, { annotated }]) => [real, annotated]));
    const run = (source: string, carried: readonly SlotView[]): ReturnType<Sketcher> =>
      sketcher({ options: this.analysis.options, path, text: source, carried: insertionsFor(carried, source), others });

    const sketched = await run(file.text, shifted(kept));
    // A text that does not parse leaves the earlier sketch in place.
    if (sketched.length === 0) return;
    let changed = changedAnnotations(sketched.filter(isInEdit), shifted(slots));
    if (changed.length > 0) {
      // A sketch knows less than a full run. A type that it also gives without the edit is not due to the edit.
      const key = JSON.stringify([path, kept.map(({ anchor }) => anchor.end)]);
      if (this.uneditedSketch?.key !== key) this.uneditedSketch = { key, slots: await run(text, kept) };
      changed = changedAnnotations(changed, shifted(this.uneditedSketch.slots));
    }
    this.sketches.set(file.path, { text: file.text, slots: changed });
  }
}
