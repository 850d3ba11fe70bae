// Lets Z3 choose the slots' options, one part after another.


import type { Option, Slot } from "../candidates/slots.js";
import type { Hints } from "../evidence/hints.js";
import { COSTS, HINTS } from "../evidence/weights.js";
import { append } from "../preanalysis/survey.js";
import { listCandidates } from "./candidates.js";
import { type Clause } from "./clauses.js";
import { optionsIn, simplify } from "./formula.js";
import { Instance } from "./instance.js";
import { type Link, partition } from "./partition.js";
import { Choices, settle } from "./settle.js";
import { startSolver } from "./z3.js";

export interface SolveOptions {
  readonly solve: "components" | "whole";
  readonly onInstance?: (name: string, text: string) => void;
}

export interface Solution {
  readonly choices: Choices;
  /** The root slots that were part of an instance. */
  readonly decided: ReadonlySet<Slot>;
  readonly instances: number;
  /** Instances that ran out of budget and kept their best model. */
  readonly exhausted: number;
  /** Instances that gave no model, whose slots stay empty. */
  readonly failed: number;
}

const HARD_LINK = 40;

function withDescendants(slot: Slot): Slot[] {
  return [slot, ...[...slot.children.values()].flatMap(withDescendants)];
}

export async function solve(
  hints: Hints,
  
  given: readonly Clause[],
  options: SolveOptions,
): Promise<Solution> {
  const { slots } = hints.propagation;
  const choices = new Choices();
  const clauses = settle(slots, given, choices);
  const sizes = new Map<Slot, number>();
  for (const slot of slots) {
    const undecided = [...slot.options.values()].filter((option) => choices.of(option) === undefined).length;
    if (undecided > 0) sizes.set(slot.root, (sizes.get(slot.root) ?? 0) + undecided);
  }
  const rootsOf = new Map(
    clauses.map((clause) => [clause, [...new Set([...optionsIn(clause.formula)].map(({ slot }) => slot.root))]]),
  );
  const parts =
    options.solve === "whole"
      ? [[...sizes.keys()]].filter((part) => part.length > 0)
      : partition(sizes, linksOf(rootsOf, sizes));
  const partOf = new Map(parts.flatMap((part, index) => part.map((slot) => [slot, index] as const)));
  const due = new Map<number, Clause[]>();
  for (const [clause, roots] of rootsOf) {
    const last = Math.max(...roots.map((root) => partOf.get(root)!));
    const own = clause.subject && partOf.get(clause.subject.root);
    const isAboutOthers = own === undefined || (clause.reason === "arrival" && own < last);
    // A slot that is decided already cannot give way, so the last one to be decided only tries to suit it.
    const weight = isAboutOthers && clause.subject ? (clause.weight ??  COSTS.rejected) : clause.weight;
    append(due, isAboutOthers ? last : own, { ...clause, weight });
  }

  const run = parts.length > 0 ? await startSolver() : undefined;
  let [exhausted, failed] = [0, 0];
  for (const [index, part] of parts.entries()) {
    const members = part.flatMap(withDescendants);
    const valueOf = (option: Option): Option | boolean => choices.of(option) ?? (partOf.get(option.slot.root) === index ? option : isLikely(hints, option));
    const local = (due.get(index) ?? []).map((clause) => {
      const isAhead = (option: Option): boolean => process.env.UN !== "0" && clause.reason in HINTS && option.slot !== clause.subject;
      return { ...clause, formula: simplify(clause.formula, (option) => isAhead(option) ? choices.of(option) ?? isLikely(hints, option) : valueOf(option)) };
    });
    const open = settle(members, local, choices);
    const instance = new Instance(members, process.env.LA === "0" ? open : listCandidates(open, (option) => choices.of(option) === undefined), (option) => choices.of(option));
    options.onInstance?.(`types-${index + 1}`, instance.script);
    const model = instance.read(run!(instance.script));
    if (!model) failed++;
    else if (!model.isOptimal) exhausted++;
    for (const slot of members)
      for (const option of slot.options.values()) choices.set(option, model?.chosen.has(option) ?? false);
  }
  return { choices, decided: new Set(sizes.keys()), instances: parts.length, exhausted, failed };
}

function linksOf(rootsOf: ReadonlyMap<Clause, readonly Slot[]>, sizes: ReadonlyMap<Slot, number>): Link[] {
  const links = new Map<string, Link>();
  for (const [{ subject, reason, weight }, roots] of rootsOf) {
    const to = subject && sizes.has(subject.root) ? subject.root : roots[0]!;
    for (const other of roots) {
      if (other === to || (subject && reason !== "arrival" && !(reason in HINTS) && reason !== "typeVariable"))
        continue;
      // Values flow towards the subject; a hint about where a value is passed comes back from its destination.
      const [from, target] = reason === "passedOn" ? [to, other] : [other, to];
      const key = `${from.id} ${target.id}`;
      if (!links.has(key)) links.set(key, { from, to: target, strength: 0 });
      links.get(key)!.strength += Math.ceil((weight === undefined ? HARD_LINK : weight) / (roots.length - 1));
    }
  }
  return [...links.values()];
}

/** Stands in for a choice that a later part will make, where a soft constraint of this part looks ahead to it. */
function isLikely(hints: Hints, option: Option): boolean {
  const leading = hints.leading(option.slot);
  return option === option.slot.open ? leading.length === 0 : leading.includes(option);
}
