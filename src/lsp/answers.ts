// The result of one full run, with the sketches that have refined it since.

import type { FileView } from "../jobs/outlook.js";
import type { SlotView } from "../jobs/views.js";
import { carriedOf, isEdited, merged, shiftSlots } from "./carrying.js";
import { Locator, type OpenFile, type OpenFiles } from "./documents.js";
import type { EditorJobs, Survey } from "./editor-jobs.js";

interface Analysed extends FileView {
  /** As the project reaches it. */
  readonly path: string;
  readonly text: string;
}

export class Answers {
  readonly locator: Locator;
  /** By real path, as are the sketches. */
  readonly files = new Map<string, Analysed>();
  private readonly sketches = new Map<string, { readonly text: string; readonly slots: readonly SlotView[] }>();

  constructor(
    readonly survey: Survey,
    open: OpenFiles,
  ) {
    this.locator = new Locator(survey.texts, open);
    for (const [path, view] of survey.files)
      this.files.set(this.locator.realPath(path), { ...view, path, text: survey.texts.get(path)! });
  }

  /** In characters. */
  get size(): number {
    return [...this.files.values()].reduce((sum, { text }) => sum + text.length, 0);
  }

  /** Placed in the file's present text. */
  slotsIn(file: OpenFile): SlotView[] {
    const [analysed, sketch] = [this.files.get(file.path), this.sketches.get(file.path)];
    if (!analysed) return [];
    const shifted = ({ slots, text }: Pick<Analysed, "slots" | "text">): SlotView[] =>
      shiftSlots(slots, file.shiftFrom(text), file.text);
    return sketch && analysed.text !== file.text ? merged(shifted(analysed), shifted(sketch)) : shifted(analysed);
  }

  sketchOrder(file: OpenFile): Parameters<EditorJobs["sketch"]>[0] {
    const { path, slots, text } = this.files.get(file.path)!;
    const shift = file.shiftFrom(text);
    const carried = carriedOf(shiftSlots(slots, shift, file.text), shift, file.text);
    const others = new Map([...this.files].map(([real, { annotated }]) => [real, annotated]));
    return { options: this.survey.options, path, text: file.text, carried, others };
  }

  /** A text that does not parse has no slots, and leaves the earlier sketch in place. */
  addSketch(file: OpenFile, slots: readonly SlotView[]): void {
    const shift = file.shiftFrom(this.files.get(file.path)!.text);
    const edited = slots.filter((slot) => isEdited(slot, shift, file.text));
    if (edited.length > 0) this.sketches.set(file.path, { text: file.text, slots: edited });
  }
}
