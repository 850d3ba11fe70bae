// One module at a time, beside the panel that explains a slot or a conflict.

import type { ReportModule } from "../model.js";
import { coverageBar, slotsIn, typedShare } from "./chart.js";
import { BANDS, sample } from "./confidence.js";
import { type Content, element, fill } from "./dom.js";
import { SourceListing } from "./listing.js";
import { panelHelp, slotContent } from "./panel.js";
import type { Report } from "./report.js";
import { addressOf, type Route } from "./routes.js";
import { conflictContent } from "./steps.js";

/** By key: the marks that it moves among, and whether backwards. */
const MOVES: Readonly<Record<string, readonly [selector: string, isBackwards?: boolean]>> = {
  j: [".mark"],
  k: [".mark", true],
  e: [".mark.empty"],
  w: [".mark.withheld"],
  l: [".mark.low"],
  c: [".mark.conflict"],
};
/** The arrow keys move only while a mark has the focus, as elsewhere they scroll. */
const ARROWS: Readonly<Record<string, string>> = { ArrowRight: "j", ArrowLeft: "k" };

function numberOf(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(text);
}

function coverageOf(module: ReportModule): Content {
  if (slotsIn(module) > 0) return [coverageBar(module), typedShare(module)];
  return element("span", "faint", module.isContext ? "context, read for evidence" : "no slots");
}

export class SourceView {
  readonly element: HTMLElement;
  private readonly picker = element("select", { "aria-label": "Module" });
  private readonly coverage = element("span", "module-coverage");
  private readonly scroller = element("section", { class: "scroller", "aria-label": "Source", tabindex: 0 });
  private readonly panel = element("aside", { class: "panel", "aria-label": "Explanation", tabindex: -1 });
  private listing: SourceListing | undefined;
  /** The address of what the panel shows. */
  private subject: string | undefined;
  /** The current mark (an annotation or a conflict). Tab stops at this one only. */
  private cursor: HTMLElement | undefined;

  constructor(private readonly report: Report) {
    fill(
      this.picker,
      report.data.modules.map(({ file }) => element("option", {}, file)),
    );
    this.picker.onchange = () => (location.hash = addressOf({ view: "source", module: this.picker.selectedIndex }));
    this.scroller.onclick = ({ target }) => {
      const { slot, conflict } = (target as Element).closest<HTMLElement>(".mark")?.dataset ?? {};
      if (slot === undefined && conflict === undefined) return;
      const address = addressOf({ view: "source", slot: numberOf(slot), conflict: numberOf(conflict) });
      if (location.hash === address) this.panel.focus();
      else location.hash = address;
    };
    this.scroller.addEventListener("focusin", ({ target }) => {
      if (target instanceof HTMLElement && target.matches(".mark")) this.setCursor(target);
    });
    const legend = element(
      "span",
      "legend",
      "Confidence",
      BANDS.map(({ name }) => sample(name)),
      sample("withheld", "withheld ?"),
      sample("empty", "? empty"),
    );
    const toolbar = element("div", "toolbar", this.picker, this.coverage, legend);
    this.element = element("div", "source", toolbar, this.scroller, this.panel);
  }

  show(route: Route): void {
    const { modules, slots, conflicts } = this.report.data;
    const [slot, conflict] = [slots[route.slot ?? -1], conflicts[route.conflict ?? -1]];
    const home = slot?.module ?? conflict?.steps[conflict.blamed]!.place![0] ?? this.listing?.module ?? 0;
    const listing = this.open(modules[route.module ?? -1] ? route.module! : home);
    const mark = slot ? listing.slots.get(route.slot!) : listing.conflicts.get(route.conflict ?? -1);
    const row = route.offset === undefined ? undefined : listing.rowAt(route.offset);
    this.markAsCurrent([mark, row]);
    if (mark) this.setCursor(mark);
    const isNew = this.explain(slot ? { slot: route.slot } : conflict ? { conflict: route.conflict } : undefined);
    if (isNew && (slot || conflict)) this.panel.focus();
    else if (!this.element.contains(document.activeElement)) this.scroller.focus();
    this.reveal(row ?? mark);
  }

  /** Returns whether the key meant something. */
  press(key: string): boolean {
    if (key === "Escape") {
      this.close();
      return true;
    }
    const move = MOVES[(document.activeElement === this.cursor && ARROWS[key]) || key];
    if (!move) return false;
    const [selector, isBackwards] = move;
    const marks = [...this.scroller.querySelectorAll<HTMLElement>(".mark")];
    if (isBackwards) marks.reverse();
    const after = this.cursor ? marks.indexOf(this.cursor) + 1 : 0;
    const next = [...marks.slice(after), ...marks.slice(0, after)].find((mark) => mark.matches(selector));
    if (next) this.focus(next);
    return true;
  }

  private open(module: number): SourceListing {
    if (this.listing?.module === module) return this.listing;
    this.listing = new SourceListing(this.report, module);
    this.cursor = undefined;
    this.picker.selectedIndex = module;
    fill(this.coverage, coverageOf(this.report.data.modules[module]!));
    fill(this.scroller, this.listing.element);
    this.scroller.scrollTop = 0;
    this.scroller.querySelector(".mark")?.setAttribute("tabindex", "0");
    return this.listing;
  }

  /** Returns whether the panel changed. Redrawing it for the same subject would lose the focus. */
  private explain(subject: Pick<Route, "slot" | "conflict"> | undefined): boolean {
    const address = addressOf({ view: "source", ...subject });
    if (address === this.subject) return false;
    this.subject = address;
    this.panel.classList.toggle("idle", !subject);
    const close = element("button", { class: "close", "aria-label": "Close" }, "×");
    close.onclick = () => this.close();
    if (subject?.slot !== undefined) fill(this.panel, slotContent(this.report, subject.slot), close);
    else if (subject?.conflict !== undefined) fill(this.panel, conflictContent(this.report, subject.conflict), close);
    else fill(this.panel, panelHelp());
    this.panel.scrollTop = 0;
    return true;
  }

  private close(): void {
    this.explain(undefined);
    this.markAsCurrent([]);
    history.replaceState(null, "", addressOf({ view: "source", module: this.listing?.module }));
    if (this.cursor) this.focus(this.cursor);
    else this.scroller.focus();
  }

  private markAsCurrent(targets: readonly (HTMLElement | undefined)[]): void {
    for (const each of this.scroller.querySelectorAll("[aria-current]")) each.removeAttribute("aria-current");
    for (const each of targets) each?.setAttribute("aria-current", "true");
  }

  private setCursor(mark: HTMLElement): void {
    this.scroller.querySelector('[tabindex="0"]')?.setAttribute("tabindex", "-1");
    mark.tabIndex = 0;
    this.cursor = mark;
  }

  private focus(mark: HTMLElement): void {
    this.reveal(mark);
    mark.focus({ preventScroll: true });
  }

  private reveal(target: HTMLElement | undefined): void {
    if (!target) return;
    // A block that was never laid out has only a guessed height, so the target would move once it is.
    const block = target.closest(".block");
    for (const each of [block?.previousElementSibling, block]) each?.classList.add("visited");
    const [box, frame] = [target.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    if (box.top < frame.top || box.bottom > frame.bottom) target.scrollIntoView({ block: "center" });
  }
}
