// The script of the report: its frame, and which view is shown.

import { remember } from "../../../common/maps.js";
import { printable } from "../../../common/terminal.js";
import { element, figure, fill } from "./dom.js";
import { conflictsView, leadsView } from "./lists.js";
import { overview } from "./overview.js";
import { loadReport } from "./report.js";
import { addressOf, currentRoute, type Route } from "./routes.js";
import { SourceView } from "./source-view.js";

interface Tab {
  readonly name: string;
  readonly count?: number;
  make(): HTMLElement;
}

const report = await loadReport();
const { title, modules, conflicts, leads } = report.data;
const source = modules.length > 0 ? new SourceView(report) : undefined;
const tabs: Readonly<Record<Route["view"], Tab>> = {
  overview: { name: "Overview", make: () => overview(report) },
  source: { name: "Source", make: () => source?.element ?? element("p", "nothing", "No module could be read.") },
  conflicts: { name: "Conflicts", count: conflicts.length, make: () => conflictsView(report) },
  leads: { name: "Annotate next", count: leads.length, make: () => leadsView(report) },
};
const links = Object.entries(tabs).map(([view, { name, count }]) =>
  element("a", { href: `#${view}` }, name, count !== undefined && [" ", element("span", "tag", figure(count))]),
);
const main = element("main");
/** Each view is made once, and keeps its filter and its scroll position. */
const frames = new Map<Route["view"], HTMLElement>();

function themeButton(): HTMLElement {
  const button = element("button", { class: "theme", title: "Switch between light and dark" }, "Theme");
  button.onclick = () => {
    const { dataset } = document.documentElement;
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
  };
  return button;
}

function show(): void {
  const route = currentRoute();
  const frame = remember(frames, route.view, () =>
    main.appendChild(element("div", { class: "frame", tabindex: -1 }, tabs[route.view].make())),
  );
  for (const each of frames.values()) each.hidden = each !== frame;
  for (const link of links) link.ariaCurrent = link.hash === addressOf({ view: route.view }) ? "page" : null;
  if (route.view === "source") source?.show(route);
  else if (!frame.contains(document.activeElement)) frame.focus();
}

function findModule(): void {
  if (currentRoute().view !== "overview") history.pushState(null, "", addressOf({ view: "overview" }));
  show();
  document.getElementById("filter")?.focus();
}

addEventListener("hashchange", show);
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement || event.target instanceof HTMLSelectElement;
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/") findModule();
  else if (currentRoute().view !== "source" || !source?.press(event.key)) return;
  event.preventDefault();
});

document.title = printable(title ? `${title} · typesat report` : "typesat report");
const brand = element("span", "brand", element("b", {}, "typesat"), " ", title);
fill(document.body, element("header", {}, brand, element("nav", {}, links), themeButton()), main);
show();
