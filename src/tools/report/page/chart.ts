// Coverage as bars: for the whole program, and for each module.

import type { Coverage, ReportModule } from "../model.js";
import { batchedList, counted, element, figure, fill } from "./dom.js";
import type { Report } from "./report.js";
import { addressOf } from "./routes.js";

export const PARTS = ["declared", "inferred", "empty"] as const;
const ROWS_AT_ONCE = 200;

export function slotsIn({ declared, inferred, empty }: Coverage): number {
  return declared + inferred + empty;
}

/** Rounded down, so that 100% means all. */
export function percent(part: number, whole: number): string {
  return whole === 0 ? "–" : `${Math.floor((100 * part) / whole)}%`;
}

export function typedShare(coverage: Coverage): string {
  return percent(coverage.declared + coverage.inferred, slotsIn(coverage));
}

export function coverageBar(coverage: Coverage): HTMLElement {
  const label = PARTS.map((part) => `${figure(coverage[part])} ${part}`).join(", ");
  const segments = PARTS.filter((part) => coverage[part] > 0).map((part) => {
    const segment = element("span", `fill ${part}`);
    segment.style.flexGrow = String(coverage[part]);
    return segment;
  });
  return element("span", { class: "bar", role: "img", "aria-label": label, title: label }, segments);
}

const ORDERS: Readonly<Record<string, (module: ReportModule) => number>> = {
  "Most empty slots": (module) => (slotsIn(module) === 0 ? 1 : -module.empty),
  "Lowest coverage": (module) => (slotsIn(module) === 0 ? 1 : -module.empty / slotsIn(module)),
  "Most slots": (module) => -slotsIn(module),
  Path: () => 0,
};

function moduleRow(report: Report, index: number): HTMLElement {
  const module = report.data.modules[index]!;
  const nameStart = module.file.lastIndexOf("/") + 1;
  const link = element(
    "a",
    { href: addressOf({ view: "source", module: index }) },
    element("span", "faint", module.file.slice(0, nameStart)),
    module.file.slice(nameStart),
  );
  const conflicts = report.conflictsByModule.get(index)?.length;
  const count = (value: number): HTMLElement => element("td", value > 0 ? "count" : "count faint", figure(value));
  return element(
    "tr",
    {},
    element(
      "th",
      { scope: "row" },
      link,
      conflicts !== undefined && [" ", element("span", "tag error", counted(conflicts, "conflict"))],
    ),
    element("td", "chart", coverageBar(module)),
    element("td", "share", typedShare(module)),
    PARTS.map((part) => count(module[part])),
  );
}

export function moduleChart(report: Report): HTMLElement {
  const { modules } = report.data;
  const filter = element("input", {
    id: "filter",
    type: "search",
    placeholder: "Find a module  /",
    "aria-label": "Find a module",
  });
  const order = element(
    "select",
    { "aria-label": "Order" },
    Object.keys(ORDERS).map((name) => element("option", {}, name)),
  );
  const results = element("div");
  const update = (): void => {
    const key = ORDERS[order.value]!;
    const shown = [...modules.keys()]
      .filter(
        (index) =>
          !modules[index]!.isContext && modules[index]!.file.toLowerCase().includes(filter.value.toLowerCase()),
      )
      .sort((a, b) => key(modules[a]!) - key(modules[b]!));
    const head = element(
      "tr",
      {},
      element("th", {}, "module"),
      element("th", { colspan: 2 }, "typed"),
      PARTS.map((part) => element("th", "count", part)),
    );
    const [body, more] = batchedList(element("tbody"), shown, ROWS_AT_ONCE, (index) => moduleRow(report, index));
    if (shown.length === 0) fill(results, element("p", "nothing", "No module matches."));
    else fill(results, element("table", {}, element("thead", {}, head), body), more);
  };
  filter.oninput = order.onchange = update;
  filter.onkeydown = ({ key }) => void (key === "Enter" && results.querySelector("a")?.click());
  update();
  return element(
    "section",
    "card",
    element("div", "card-head", element("h2", {}, "Coverage by module"), filter, order),
    results,
  );
}
