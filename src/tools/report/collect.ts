// Turns the answers and conflicts of a program into the data of its report.

import type { Conflict } from "../../checking/conflicts/model.js";
import { remember } from "../../common/maps.js";
import { rankLeads } from "../../inference/answers/leads.js";
import type { ReportedAnswer, Answer, Explanation } from "../../inference/answers/model.js";
import { toSlot } from "../../inference/answers/slot-list.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { UNKNOWN } from "../../python/types/factory.js";
import { printType } from "../../python/types/print.js";
import { countDeclared, type OpenSlot, openSlots } from "./coverage.js";
import type { ReportConflict, ReportData, ReportModule, ReportSlot, ReportStep } from "./model.js";

const MAX_EVIDENCE = 12;
const MAX_NAMES_IN_TITLE = 3;

function labelOf(answer: Answer): string {
  const { kind, scope, name } = toSlot(answer);
  if (kind === "return") return `${scope}()`;
  if (kind === "parameter") return `${scope}(${name})`;
  // An attribute belongs to the class, not to the method that first assigns it.
  const owner = answer.node.kind === "Attribute" ? scope.replace(/\.[^.]*$/, "") : scope;
  return owner ? `${owner}.${name}` : name;
}

function titleOf(modules: readonly SourceModule[]): string {
  const names = [...new Set(modules.map(({ importName }) => importName.split(".")[0]!))];
  const rest = names.length - MAX_NAMES_IN_TITLE;
  return names.slice(0, MAX_NAMES_IN_TITLE).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

class Collector {
  /** The targets, then each context module once a step points into it. */
  readonly modules: Map<SourceModule, number>;
  private readonly emptySlots = new Map<ast.Node, number>();

  constructor(targets: readonly SourceModule[], open: readonly OpenSlot[]) {
    this.modules = new Map(targets.map((module, index) => [module, index]));
    for (const [index, { answer }] of open.entries())
      if (answer.annotation === undefined) this.emptySlots.set(answer.node, index);
  }

  slot({ answer, offset }: OpenSlot): ReportSlot {
    const { annotation, withheld } = answer;
    const type = printType(answer.type);
    const { evidence, runnerUp, missing, waitsFor = [] } = answer.explain();
    const isEmpty = annotation === undefined;
    const isUnnameable = isEmpty && !withheld && answer.type !== UNKNOWN;
    const sources = isEmpty ? waitsFor.filter((node) => node !== answer.node) : [];
    const awaited = sources.flatMap((node) => this.emptySlots.get(node) ?? []);
    return {
      module: this.modules.get(answer.module)!,
      offset,
      kind: answer.kind,
      label: labelOf(answer),
      annotation,
      withheld: withheld && type,
      confidence: Math.round(answer.confidence * 100) / 100,
      evidence: evidence.slice(0, MAX_EVIDENCE).map((each) => this.step(each)),
      moreEvidence: evidence.length > MAX_EVIDENCE ? evidence.length - MAX_EVIDENCE : undefined,
      runnerUp: runnerUp && { ...this.step(runnerUp), type: printType(runnerUp.type) },
      missing: isUnnameable ? `a way to write \`${type}\`, which was inferred but cannot be written here` : missing,
      waitsFor: awaited.length > 0 ? awaited : undefined,
    };
  }

  conflict(conflict: Conflict): ReportConflict {
    const { rule, message, hint, related, stepsBefore = 0 } = conflict;
    const places = related.toSpliced(stepsBefore, 0, { ...conflict, message: "the likeliest place for the fix" });
    const steps = places.map((place) => this.step({ message: place.message, place }));
    return { rule, message, hint, steps, blamed: stepsBefore };
  }

  private step({ message, weight, place }: Explanation["evidence"][number]): ReportStep {
    if (!place) return { message, weight };
    const { module, span } = place;
    if (module.role === "library") return { message, weight, library: module.importName };
    return { message, weight, place: [remember(this.modules, module, () => this.modules.size), span.start, span.end] };
  }
}

export function collectReport(
  targets: readonly SourceModule[],
  answers: readonly ReportedAnswer[],
  shown: readonly Conflict[],
  notes: readonly string[],
): ReportData {
  const open = openSlots(targets, answers);
  const collector = new Collector(targets, open);
  const slots = open.map((each) => collector.slot(each));
  const conflicts = shown.map((each) => collector.conflict(each));
  const modules = [...collector.modules.keys()].map((module) => {
    const isContext = module.role !== "target";
    const declared = isContext ? 0 : countDeclared(module);
    return {
      file: module.displayPath,
      text: module.text,
      cells: module.notebook?.cells.map(({ number, firstLine }) => ({ number, firstLine })),
      isContext,
      declared,
      inferred: 0,
      empty: 0,
    } satisfies ReportModule;
  });
  for (const { module, annotation } of slots) modules[module]![annotation === undefined ? "empty" : "inferred"]++;
  return { title: titleOf(targets), modules, slots, conflicts, leads: rankLeads(slots), notes };
}
