// The first view: how much is typed, where, and what to do next.

import { totalCoverage } from "../model.js";
import { coverageBar, moduleChart, PARTS, percent, slotsIn, typedShare } from "./chart.js";
import { bandOf, BANDS, sample } from "./confidence.js";
import { type Content, counted, element, figure, prose } from "./dom.js";
import { NO_LEADS } from "./lists.js";
import type { Report } from "./report.js";
import { addressOf } from "./routes.js";
import { slotLink } from "./steps.js";

const LEADS_SHOWN = 5;

function card(heading: string, ...content: Content[]): HTMLElement {
  return element("section", "card", element("h2", {}, heading), content);
}

function headline({ data }: Report): HTMLElement {
  const total = totalCoverage(data.modules);
  const slots = slotsIn(total);
  const modules = counted(data.modules.filter(({ isContext }) => !isContext).length, "module");
  const before = `${percent(total.declared, slots)} declared today. ${counted(slots, "slot")} in ${modules}.`;
  const legend = PARTS.map((part) =>
    element("li", {}, element("span", `swatch fill ${part}`), element("b", {}, figure(total[part])), ` ${part}`),
  );
  return element(
    "section",
    "card headline",
    element(
      "h1",
      {},
      slots === 0 ? "Nothing to annotate" : [element("b", {}, typedShare(total)), " typed with inference"],
    ),
    slots > 0 && element("p", "faint", before),
    coverageBar(total),
    element("ul", "legend", legend),
  );
}

function confidenceCard({ data }: Report): HTMLElement {
  const bands = [...BANDS, { name: "withheld", range: "counted as empty" } as const];
  const rows = bands.map(({ name, range }) => {
    const count = data.slots.filter((slot) => bandOf(slot) === name).length;
    return element(
      "li",
      {},
      element("span", {}, sample(name), element("span", "faint", ` ${range}`)),
      element("b", {}, figure(count)),
    );
  });
  return card("Inferred, by confidence", element("ul", "figures", rows));
}

function leadsCard(report: Report): HTMLElement {
  const { leads } = report.data;
  const rows = leads
    .slice(0, LEADS_SHOWN)
    .map(({ slot, settles }) =>
      element("li", {}, slotLink(report, slot), element("b", {}, `+${figure(settles.length)}`)),
    );
  return card(
    "Annotate next",
    element("p", "faint", leads.length > 0 ? "By how many other empty slots each may settle." : NO_LEADS),
    element("ol", "figures", rows),
    leads.length > LEADS_SHOWN && element("a", { href: addressOf({ view: "leads" }) }, `See all ${leads.length}`),
  );
}

export function overview(report: Report): HTMLElement {
  const notes = report.data.notes.map((note) => element("li", {}, prose(note)));
  return element(
    "div",
    "page overview",
    element("div", "cards", headline(report), moduleChart(report)),
    element(
      "div",
      "cards",
      confidenceCard(report),
      leadsCard(report),
      notes.length > 0 && card("Notes", element("ul", "notes", notes)),
    ),
  );
}
