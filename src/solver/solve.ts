// Lets Z3 choose the slots' options, one part after another.

import type { Option, Slot } from "../candidates/slots.js";
import type { Hints } from "../evidence/hints.js";
import { Plausibility } from "../evidence/plausibility.js";
import { COSTS, HINTS } from "../evidence/weights.js";
import { append } from "../preanalysis/survey.js";
import { listCandidates } from "./candidates.js";
import type { Clause, Reason } from "./clauses.js";
import { holds, optionsIn, simplify } from "./formula.js";
import { Instance } from "./instance.js";
import { type Link, partition } from "./partition.js";
import { Choices, settle } from "./settle.js";
import { type RunScript, withSolver } from "./z3.js";

export interface SolveOptions {
  readonly solve: "components" | "whole";
  readonly onInstance?: (name: string, text: string) => void;
}

export interface Solution {
  readonly choices: Choices;
  /** The root slots that were part of an instance. */
  readonly decided: Set<Slot>;
  instances: number;
  /** Instances that ran out of budget and kept their best model. */
  exhausted: number;
  /** Instances that gave no model, whose slots stay empty. */
  failed: number;
}

const MAX_BATCH = 35;
const HARD_LINK = 40;
/** How often slots that a later part broke a hard constraint of are decided again, before they are left empty. */
const REPAIRS = 3;

/** Preferences that must not sway the slots that they rest on, or Z3 would starve a slot to spare it a cost. */
function isOwnConcern(reason: Reason): boolean {
  return reason in HINTS || reason === "empty" || reason === "mixedContents";
}

function withDescendants(slot: Slot): Slot[] {
  return [slot, ...[...slot.children.values()].flatMap(withDescendants)];
}

function optionsOf(root: Slot): Option[] {
  return withDescendants(root).flatMap((slot) => [...slot.options.values()]);
}

export async function solve(hints: Hints, given: readonly Clause[], options: SolveOptions): Promise<Solution> {
  const { slots } = hints.propagation;
  const choices = new Choices();
  const solution: Solution = { choices, decided: new Set(), instances: 0, exhausted: 0, failed: 0 };
  const clauses = settle(slots, given, choices);
  const undecided = new Set(
    slots.flatMap((slot) => [...slot.options.values()]).filter((option) => choices.of(option) === undefined),
  );
  if (undecided.size === 0) return solution;
  await withSolver((run) =>
    decideAll(new Round(run, new Plausibility(hints), options, solution), undecided, clauses, choices),
  );
  return solution;
}

function decideAll(round: Round, undecided: ReadonlySet<Option>, clauses: readonly Clause[], choices: Choices): void {
  round.decide(new Set([...undecided].map(({ slot }) => slot.root)), clauses);
  const touching = new Map<Slot, Clause[]>();
  for (const clause of clauses)
    for (const root of new Set([...optionsIn(clause.formula)].map(({ slot }) => slot.root)))
      append(touching, root, clause);
  for (let repair = 0; ; repair++) {
    const broken = clauses.filter(
      ({ formula, weight }) => weight === undefined && !holds(formula, (option) => choices.of(option)!),
    );
    const roots = new Set(
      broken.map(
        ({ subject, formula }) =>
          (subject ?? [...optionsIn(formula)].find((option) => option !== option.slot.open)!.slot).root,
      ),
    );
    if (roots.size === 0) return round.improve(undecided, touching);
    for (const option of [...roots].flatMap(optionsOf)) {
      if (repair >= REPAIRS) choices.set(option, false);
      else if (undecided.has(option)) choices.set(option, undefined);
    }
    // A slot that was a constant can still be emptied, which the next pass sees to.
    if (repair < REPAIRS) round.decide(roots, [...new Set([...roots].flatMap((root) => touching.get(root) ?? []))]);
  }
}

class Round {
  constructor(
    private readonly run: RunScript,
    private readonly plausibility: Plausibility,
    private readonly options: SolveOptions,
    private readonly solution: Solution,
  ) {}

  decide(roots: ReadonlySet<Slot>, given: readonly Clause[]): void {
    const { choices } = this.solution;
    const sizes = new Map(
      [...roots].map((root) => [root, optionsOf(root).filter((option) => choices.of(option) === undefined).length]),
    );
    const rootsOf = new Map<Clause, Slot[]>();
    for (const clause of given) {
      const formula = choices.apply(clause.formula);
      if (typeof formula !== "boolean")
        rootsOf.set({ ...clause, formula }, [...new Set([...optionsIn(formula)].map(({ slot }) => slot.root))]);
    }
    const parts = this.options.solve === "whole" ? [[...roots]] : partition(sizes, linksOf(rootsOf, sizes));
    const partOf = new Map(parts.flatMap((part, index) => part.map((slot) => [slot, index] as const)));
    const due = new Map<number, Clause[]>();
    for (const [clause, touched] of rootsOf) {
      const last = Math.max(...touched.map((root) => partOf.get(root)!));
      const own = clause.subject && partOf.get(clause.subject.root);
      if (own !== undefined && (clause.reason !== "arrival" || own >= last)) append(due, own, clause);
      // A slot that is decided already cannot give way just now, so the last part only tries to suit it.
      else if (!clause.subject || clause.reason === "arrival")
        append(due, last, { ...clause, weight: clause.weight ?? (clause.subject && COSTS.reopened) });
      // It can look ahead, though, to a value that is likely to arrive.
      if (own !== undefined && clause.reason === "arrival" && own < last)
        append(due, own, { ...clause, weight: clause.weight ?? COSTS.reopened });
    }
    for (const [index, part] of parts.entries()) this.decidePart(part, due.get(index) ?? []);
  }

  /**
   * A slot may be empty only because of the order of the parts. Each is decided once more, together with the slots that
   * it feeds and with all the others fixed, so the model stays valid.
   */
  improve(undecided: ReadonlySet<Option>, touching: ReadonlyMap<Slot, readonly Clause[]>): void {
    const { choices } = this.solution;
    const free = (root: Slot): Option[] => optionsOf(root).filter((option) => undecided.has(option));
    const isWanting = (root: Slot): boolean =>
      choices.of(root.open) === true &&
      touching
        .get(root)!
        .some(
          ({ subject, reason, formula }) =>
            subject === root && (reason === "empty" || reason in HINTS) && choices.apply(formula) === false,
        );
    const batch = new Set<Slot>();
    let size = 0;
    const flush = (): void => {
      const before = new Map([...batch].flatMap(free).map((option) => [option, choices.of(option)]));
      for (const option of before.keys()) choices.set(option, undefined);
      const clauses = [...new Set([...batch].flatMap((root) => touching.get(root) ?? []))].flatMap((clause) =>
        !clause.subject || batch.has(clause.subject.root)
          ? clause
          : isOwnConcern(clause.reason)
            ? []
            : { ...clause, subject: undefined },
      );
      if (!this.decidePart([...batch], clauses)) for (const [option, value] of before) choices.set(option, value);
      batch.clear();
      size = 0;
    };
    for (const root of touching.keys()) {
      if (batch.has(root) || free(root).length === 0 || !isWanting(root)) continue;
      const fed = touching.get(root)!.flatMap(({ reason, subject }) => (reason === "arrival" ? subject!.root : []));
      for (const slot of new Set([root, ...fed])) {
        if (batch.has(slot) || (slot !== root && size + free(slot).length > 2 * MAX_BATCH)) continue;
        batch.add(slot);
        size += free(slot).length;
      }
      if (size >= MAX_BATCH) flush();
    }
    flush();
  }

  private decidePart(part: readonly Slot[], clauses: readonly Clause[]): boolean {
    const { solution } = this;
    const { choices } = solution;
    const members = part.flatMap(withDescendants);
    const inside = new Set(part);
    const valueOf = (option: Option, { reason, subject }: Clause): Option | boolean => {
      // If a hint's premise were Z3's to choose, it would choose whatever collects the most hints.
      const isOpen = inside.has(option.slot.root) && !(isOwnConcern(reason) && option.slot !== subject);
      return choices.of(option) ?? (isOpen ? option : this.isLikely(option));
    };
    const open = settle(
      members,
      clauses.map((clause) => ({ ...clause, formula: simplify(clause.formula, (option) => valueOf(option, clause)) })),
      choices,
    );
    const isUndecided = (option: Option): boolean => choices.of(option) === undefined;
    const roots = part.filter((root) => optionsOf(root).some(isUndecided));
    if (roots.length === 0) return true;
    const instance = new Instance(roots.flatMap(withDescendants), listCandidates(open, isUndecided), (option) =>
      choices.of(option),
    );
    solution.instances++;
    this.options.onInstance?.(`types-${solution.instances}`, instance.script);
    const model = instance.read(this.run(instance.script));
    if (!model) solution.failed++;
    else if (!model.isOptimal) solution.exhausted++;
    for (const root of roots) {
      solution.decided.add(root);
      for (const option of optionsOf(root)) choices.set(option, model?.chosen.has(option) ?? false);
    }
    return model !== undefined;
  }

  /** Stands in for a choice that a later part will make. */
  private isLikely(option: Option): boolean {
    const leading = this.plausibility.leading(option.slot);
    return option === option.slot.open ? leading.every(({ type }) => type.kind === "none") : leading.includes(option);
  }
}

function linksOf(rootsOf: ReadonlyMap<Clause, readonly Slot[]>, sizes: ReadonlyMap<Slot, number>): Link[] {
  const links = new Map<string, Link>();
  for (const [{ subject, reason, weight }, roots] of rootsOf) {
    const to = subject && sizes.has(subject.root) ? subject.root : roots[0]!;
    if (subject && reason !== "arrival" && reason !== "typeVariable" && !(reason in HINTS)) continue;
    for (const from of roots) {
      if (from === to) continue;
      const key = `${from.id} ${to.id}`;
      if (!links.has(key)) links.set(key, { from, to, strength: 0 });
      links.get(key)!.strength += Math.ceil(
        (reason === "typeVariable" ? 100 * HARD_LINK : (weight ?? HARD_LINK)) / Math.max(1, roots.length - 1),
      );
    }
  }
  return [...links.values()];
}
