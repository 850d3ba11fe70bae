// Carries the last run's slots through later edits, so that inlay hints stay in place while the user types.

import type { Insertion } from "../../writing/rewriting/insertions.js";
import type { SlotView } from "../jobs/editor/views.js";
import { touches } from "./documents.js";
import type { Shift } from "./shift.js";

const SPACE = /\s*/y;
const FUTURE_IMPORT = /^from __future__ import[^(\r\n]*(\([^)]*\).*)?[\r\n]+/gm;

function endOfSpace(text: string, offset: number): number {
  SPACE.lastIndex = offset;
  return SPACE.test(text) ? SPACE.lastIndex : offset;
}

/** Drops the slots that the user has since deleted or annotated. */
export function shiftSlots(slots: readonly SlotView[], shift: Shift, text: string): SlotView[] {
  return slots.flatMap((slot) => {
    const [name, anchor] = [shift.span(slot.name), shift.span(slot.anchor)];
    if (!name || !anchor) return [];
    if (text.startsWith(slot.kind === "return" ? "-" : ":", endOfSpace(text, anchor.end))) return [];
    const uses = slot.uses.flatMap((use) => shift.span(use) ?? []);
    const around = slot.function && shift.extent(slot.function);
    return { ...slot, name, anchor, uses, outerBlock: shift.extent(slot.outerBlock), function: around };
  });
}

/** Trailing white space counts, as a line that is added below a function may belong to it. */
export function isEdited({ outerBlock }: SlotView, { changes }: Shift, text: string): boolean {
  const reach = { start: outerBlock.start, end: endOfSpace(text, outerBlock.end) };
  return changes.some((change) => touches(change, reach));
}

export function annotationOf({ kind, annotation }: SlotView): string {
  return `${kind === "return" ? " ->" : ":"} ${annotation}`;
}

/** Writes the slots' annotations and all that they need, with no regard for style. */
export function insertionsFor(slots: readonly SlotView[], text: string): Insertion[] {
  const future = [...text.matchAll(FUTURE_IMPORT)].at(-1);
  const header = {
    offset: future ? future.index + future[0].length : Number(text.startsWith("\ufeff")),
    text: [...new Set(slots.flatMap(({ needs }) => needs)), ""].join("\n"),
  };
  const annotations = slots.map((slot) => ({ offset: slot.anchor.end, text: annotationOf(slot) }));
  return [header, ...annotations].sort((a, b) => a.offset - b.offset);
}

/** The slots whose annotation differs from the one that `known` has at the same position. */
export function changedAnnotations(slots: readonly SlotView[], known: readonly SlotView[]): SlotView[] {
  const annotations = new Map(known.map(({ anchor, annotation }) => [anchor.end, annotation]));
  return slots.filter(({ anchor, annotation }) => annotation && annotation !== annotations.get(anchor.end));
}

export function merged(earlier: readonly SlotView[], later: readonly SlotView[]): SlotView[] {
  const byAnchor = new Map([...earlier, ...later].map((slot) => [slot.anchor.end, slot]));
  return [...byAnchor.values()].sort((a, b) => a.anchor.end - b.anchor.end);
}
