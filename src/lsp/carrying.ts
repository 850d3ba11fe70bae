// Carries the last answers through the edits since, so that hints stay in place while the user types.

import type { Carried } from "../jobs/sketch.js";
import type { SlotView } from "../jobs/views.js";
import { touches } from "./documents.js";
import type { Shift } from "./shift.js";

const SPACE = /\s*/y;

function endOfSpace(text: string, offset: number): number {
  SPACE.lastIndex = offset;
  return SPACE.test(text) ? SPACE.lastIndex : offset;
}

/** Leaves out those that have gone, and those that the user has annotated. */
export function shiftSlots(slots: readonly SlotView[], shift: Shift, text: string): SlotView[] {
  return slots.flatMap((slot) => {
    const [name, anchor] = [shift.span(slot.name), shift.span(slot.anchor)];
    if (!name || !anchor) return [];
    if (text.startsWith(slot.kind === "return" ? "-" : ":", endOfSpace(text, anchor.end))) return [];
    const uses = slot.uses.flatMap((use) => shift.span(use) ?? []);
    const around = slot.function && shift.extent(slot.function);
    return { ...slot, name, anchor, uses, unit: shift.extent(slot.unit), function: around };
  });
}

/** A line that is added below a function may belong to it. */
export function isEdited({ unit }: SlotView, { changes }: Shift, text: string): boolean {
  const reach = { start: unit.start, end: endOfSpace(text, unit.end) };
  return changes.some((change) => touches(change, reach));
}

export function annotationOf({ kind, annotation }: SlotView): string {
  return `${kind === "return" ? " ->" : ":"} ${annotation}`;
}

/** A parameter keeps its type even in an edited function, as that comes from callers which a sketch does not see. */
export function carriedOf(shifted: readonly SlotView[], shift: Shift, text: string): Carried {
  const kept = shifted.filter((slot) => slot.annotation && (slot.kind === "parameter" || !isEdited(slot, shift, text)));
  return {
    insertions: kept.map((slot) => ({ offset: slot.anchor.end, text: annotationOf(slot) })),
    statements: [...new Set(kept.flatMap(({ needs }) => needs))],
  };
}

/** A sketch knows less than a full run, so where it has no type the earlier one stays. */
export function merged(earlier: readonly SlotView[], sketched: readonly SlotView[]): SlotView[] {
  const all = [...earlier, ...sketched.filter(({ annotation }) => annotation)];
  const byAnchor = new Map(all.map((slot) => [slot.anchor.end, slot]));
  return [...byAnchor.values()].sort((a, b) => a.anchor.end - b.anchor.end);
}
