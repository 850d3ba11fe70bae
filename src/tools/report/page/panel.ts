// Why one slot has its type, or has none.

import { bandOf, certaintyOf, sample } from "./confidence.js";
import { type Content, element, figure, prose } from "./dom.js";
import type { Report } from "./report.js";
import { slotLink, slotList, stepContent } from "./steps.js";

function section(heading: string, ...content: Content[]): HTMLElement {
  return element("section", {}, element("h3", {}, heading), content);
}

export function slotContent(report: Report, index: number): Content {
  const slot = report.data.slots[index]!;
  const { evidence, moreEvidence, runnerUp, missing, waitsFor } = slot;
  const type = slot.annotation ?? slot.withheld;
  const subject = { slot: index };
  // A variable's type follows from other slots and is not chosen by Z3, so it has no runner-up.
  const isChosen = type !== undefined && slot.kind !== "variable";
  const followers = report.followers.get(index);
  const steps = evidence.map((step) => element("li", {}, stepContent(report, step, subject)));
  return [
    slotLink(report, index),
    element("h2", {}, type === undefined ? "No annotation" : element("code", {}, type)),
    element("p", {}, sample(bandOf(slot), certaintyOf(slot))),
    missing !== undefined && section("What is missing", element("p", {}, prose(missing))),
    waitsFor && section("Its value comes from these empty slots", slotList(report, waitsFor)),
    followers && section("Its value goes on to these empty slots", slotList(report, followers)),
    // The evidence can be long, so it comes last.
    runnerUp
      ? section("Runner-up", element("code", "rival", runnerUp.type), stepContent(report, runnerUp, subject))
      : isChosen && section("Runner-up", element("p", "faint", "There was no other candidate.")),
    section(
      "Evidence",
      steps.length > 0
        ? element("ul", "steps", steps)
        : element("p", "faint", "No place in the source speaks for a type."),
      moreEvidence !== undefined &&
        element("p", "faint", prose(`\`typesat explain\` lists ${figure(moreEvidence)} more.`)),
    ),
  ];
}

export function panelHelp(): Content {
  const keys = [
    ["j k", "next and previous annotation"],
    ["e", "next empty slot"],
    ["w", "next withheld type"],
    ["l", "next of low confidence"],
    ["c", "next conflict"],
    ["Enter", "show the evidence"],
    ["Esc", "back to the source"],
    ["/", "find a module"],
  ] as const;
  const rows = keys.map(([names, job]) => [
    element(
      "dt",
      {},
      names.split(" ").map((name) => element("kbd", {}, name)),
    ),
    element("dd", {}, job),
  ]);
  return [
    element("h2", {}, "Why this type?"),
    element("p", "faint", "Choose an annotation to see its evidence and its runner-up."),
    section("Keys", element("dl", "keys", rows)),
  ];
}
