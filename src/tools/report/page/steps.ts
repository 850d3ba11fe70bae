// Evidence, conflicts and slots as text with links into the source.

import type { ReportPlace, ReportStep } from "../model.js";
import { batchedList, type Content, element, prose } from "./dom.js";
import type { Report } from "./report.js";
import { addressOf, type Route } from "./routes.js";

/** What stays in the panel while a link is followed. */
type Subject = Pick<Route, "slot" | "conflict">;

/** In characters: before the marked part of a line, and from its start on. */
const EXCERPT = { before: 48, after: 120 } as const;
const SLOTS_AT_ONCE = 12;

function excerpt(report: Report, [module, start, end]: ReportPlace): Content {
  const lines = report.lines(module);
  const { line } = lines.position(start);
  const [text, column] = [lines.lineText(line), start - lines.lineStart(line)];
  const before = text.slice(0, column).trimStart();
  const rest = text.slice(column, column + EXCERPT.after);
  return element(
    "code",
    "excerpt",
    before.length > EXCERPT.before ? `…${before.slice(-EXCERPT.before)}` : before,
    element("mark", {}, rest.slice(0, end - start)),
    rest.slice(end - start),
    column + rest.length < text.length && "…",
  );
}

export function stepContent(
  report: Report,
  { message, weight, place, library }: ReportStep,
  subject: Subject,
): Content {
  const href = place && addressOf({ view: "source", module: place[0], offset: place[1], ...subject });
  return [
    element("p", {}, prose(message), weight !== undefined && [" ", element("span", "tag", `weight ${weight}`)]),
    place && element("a", { class: "place", href: href! }, report.locate(place[0], place[1]), excerpt(report, place)),
    library !== undefined && element("p", "faint", `in the library module ${library}`),
  ];
}

export function conflictContent(report: Report, conflict: number): Content {
  const { rule, message, steps, blamed, hint } = report.data.conflicts[conflict]!;
  const items = steps.map((step, index) =>
    element("li", index === blamed ? "blamed" : {}, stepContent(report, step, { conflict })),
  );
  return [
    element("span", "tag error", rule),
    element("h2", {}, prose(message)),
    element("ol", "steps", items),
    hint !== undefined && element("p", "advice", element("b", {}, "Help: "), prose(hint)),
  ];
}

export function slotLink(report: Report, slot: number): HTMLElement {
  const { label, kind, module, offset } = report.data.slots[slot]!;
  return element(
    "a",
    { class: "slot-link", href: addressOf({ view: "source", slot }) },
    element(
      "code",
      {},
      label.split(/(?=[.(])/).map((part) => [element("wbr"), part]),
    ),
    element("span", "faint", `${kind} · ${report.locate(module, offset)}`),
  );
}

export function slotList(report: Report, slots: readonly number[]): Content {
  return batchedList(element("ul", "slots"), slots, SLOTS_AT_ONCE, (slot) => element("li", {}, slotLink(report, slot)));
}
