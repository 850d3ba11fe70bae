// The bands of confidence, each with a line and a dot of its own so that colour is never the only sign.

import type { ReportSlot } from "../model.js";
import { element } from "./dom.js";

export const BANDS = [
  { name: "high", from: 0.8, range: "0.8 and up" },
  { name: "medium", from: 0.6, range: "0.6 to 0.8" },
  { name: "low", from: 0, range: "below 0.6" },
] as const;

export type Band = (typeof BANDS)[number]["name"] | "withheld" | "empty";

export function bandOf({ annotation, withheld, confidence }: ReportSlot): Band {
  if (withheld !== undefined) return "withheld";
  return annotation === undefined ? "empty" : BANDS.find(({ from }) => confidence >= from)!.name;
}

export function certaintyOf(slot: ReportSlot): string {
  const band = bandOf(slot);
  if (band === "withheld") return `withheld, confidence ${slot.confidence.toFixed(2)}`;
  return band === "empty" ? "empty" : `${band} confidence, ${slot.confidence.toFixed(2)}`;
}

export function sample(band: Band, text: string = band): HTMLElement {
  return element("span", `band ${band}`, text);
}
