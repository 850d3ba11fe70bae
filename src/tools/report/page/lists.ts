// The views that list the conflicts, and the slots to annotate by hand.

import type { Lead } from "../../../inference/answers/leads.js";
import { batchedList, counted, element, fill, prose } from "./dom.js";
import type { Report } from "./report.js";
import { conflictContent, slotLink, slotList } from "./steps.js";

const CONFLICTS_AT_ONCE = 50;
export const NO_LEADS = "No empty slot is holding up another.";

export function conflictsView(report: Report): HTMLElement {
  const { conflicts } = report.data;
  const cards = batchedList(element("ul", "cards"), conflicts, CONFLICTS_AT_ONCE, (_, index) =>
    element("li", "card", conflictContent(report, index)),
  );
  return element(
    "div",
    "page reading",
    element("h1", {}, "Conflicts"),
    element("p", "faint", "Places where no typing is possible. The steps follow the value through the source."),
    conflicts.length > 0 ? cards : element("p", "card nothing", "No conflicts."),
  );
}

function leadCard(report: Report, { slot, settles }: Lead): HTMLElement {
  const others = element("div");
  const details = element(
    "details",
    {},
    element("summary", {}, `may settle ${counted(settles.length, "other slot")}`),
    others,
  );
  details.addEventListener("toggle", () => fill(others, slotList(report, settles)), { once: true });
  const { missing } = report.data.slots[slot]!;
  const lack = missing !== undefined && element("p", "faint", "Missing: ", prose(missing));
  return element("li", "card lead", slotLink(report, slot), lack, details);
}

export function leadsView(report: Report): HTMLElement {
  const cards = report.data.leads.map((lead) => leadCard(report, lead));
  return element(
    "div",
    "page reading",
    element("h1", {}, "Annotate next"),
    element(
      "p",
      "faint",
      "Annotate these by hand and run typesat again. The value of each flows on to other empty slots, which are counted under the first one that reaches them. Some of those may still stay empty.",
    ),
    cards.length > 0 ? element("ol", "cards", cards) : element("p", "card nothing", NO_LEADS),
  );
}
