// One pass of Z3 over some slots, one part after another.

import { type Option, Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";
import { Plausibility } from "../evidence/plausibility.js";
import { COSTS, HINTS, LINKS } from "../evidence/weights.js";
import { listCandidates } from "./candidates.js";
import type { Choices } from "./choices.js";
import type { Clause, Reason } from "./clauses.js";
import { rootsIn, simplify } from "./formula.js";
import { Instance } from "./instance.js";
import { type Lanes, LANES, type Reply } from "./lanes.js";
import { inWaves, type Link, partition } from "./partition.js";
import { settle } from "./settle.js";

export type SolveMode = "components" | "whole" | "leading";

export interface SolveOptions {
  readonly solve?: SolveMode;
  /** Threads for Z3; by default one for each core. */
  readonly jobs?: number;
  readonly onProgress?: (share: number) => void;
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

/** Preferences that must not sway the slots that they rest on, or Z3 would starve a slot to spare it a cost. */
export function isOwnConcern(reason: Reason): boolean {
  return reason in HINTS || /^(empty|sample|loneSample|mixedContents)/.test(reason);
}

function withDescendants(slot: Slot): Slot[] {
  return [slot, ...[...slot.children.values()].flatMap(withDescendants)];
}

export function optionsOf(root: Slot): Option[] {
  return withDescendants(root).flatMap((slot) => [...slot.options.values()]);
}

/** An instance that Z3 is working on. */
interface Pending {
  readonly roots: readonly Slot[];
  readonly instance: Instance;
  readonly reply: Promise<Reply>;
  readonly onFailure: () => void;
}

/** Invariant: a reply is taken in when a later part needs it or the lanes are full, never because it has come. */
export class Round {
  private readonly pending: Pending[] = [];
  private readonly busy = new Set<Slot>();

  constructor(
    private readonly lanes: Lanes,
    private readonly plausibility: Plausibility,
    private readonly options: SolveOptions,
    readonly solution: Solution,
  ) {}

  async decide(roots: ReadonlySet<Slot>, given: readonly Clause[]): Promise<void> {
    const { choices } = this.solution;
    const sizes = new Map(
      [...roots].map((root) => [root, optionsOf(root).filter((option) => choices.of(option) === undefined).length]),
    );
    const rootsOf = new Map<Clause, Slot[]>();
    for (const clause of given) {
      const formula = choices.apply(clause.formula);
      if (typeof formula !== "boolean") rootsOf.set({ ...clause, formula }, rootsIn(formula));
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
    const mentioned = parts.map(
      (_, index) => new Set((due.get(index) ?? []).flatMap((clause) => rootsIn(clause.formula))),
    );
    const order = inWaves(mentioned.map((slots) => [...slots].map((slot) => partOf.get(slot)!)));
    for (const [done, index] of order.entries()) {
      this.options.onProgress?.(done / parts.length);
      await this.waitFor([...mentioned[index]!]);
      this.start(parts[index]!, due.get(index) ?? [], () => this.solution.failed++);
      due.delete(index);
    }
    await this.finish();
  }

  /** Until these slots are decided, if they are under way, and a lane is free. */
  async waitFor(roots: readonly Slot[]): Promise<void> {
    while (this.pending.length >= LANES || roots.some((root) => this.busy.has(root))) await this.takeOldest();
  }

  async finish(): Promise<void> {
    while (this.pending.length > 0) await this.takeOldest();
  }

  private async takeOldest(): Promise<void> {
    const { solution } = this;
    const { roots, instance, reply, onFailure } = this.pending.shift()!;
    const output = await reply;
    const model = output === undefined ? undefined : instance.read(output);
    if (model && !model.isOptimal) solution.exhausted++;
    for (const root of roots) {
      this.busy.delete(root);
      solution.decided.add(root);
      for (const option of optionsOf(root)) solution.choices.set(option, model?.chosen.has(option) ?? false);
    }
    if (!model) onFailure();
  }

  /** Without a model the slots are left empty, and then `onFailure` is called. `earlier` has the last choices, if any. */
  start(
    part: readonly Slot[],
    clauses: readonly Clause[],
    onFailure: () => void,
    earlier?: ReadonlyMap<Option, boolean | undefined>,
  ): void {
    const { solution } = this;
    const { choices } = solution;
    const members = part.flatMap(withDescendants);
    const inside = new Set(part);
    const valueOf = (option: Option, { reason, subject }: Clause): Option | boolean => {
      // If a hint's premise were Z3's to choose, it would choose whatever collects the most hints.
      const isOpen = inside.has(option.slot.root) && !(isOwnConcern(reason) && option.slot !== subject);
      return choices.of(option) ?? (isOpen ? option : (earlier?.get(option) ?? this.plausibility.isLikely(option)));
    };
    const open = settle(
      members,
      clauses.map((clause) => ({ ...clause, formula: simplify(clause.formula, (option) => valueOf(option, clause)) })),
      choices,
    );
    const isUndecided = (option: Option): boolean => choices.of(option) === undefined;
    const roots = part.filter((root) => optionsOf(root).some(isUndecided));
    if (roots.length === 0) return;
    const instance = new Instance(roots.flatMap(withDescendants), listCandidates(open, isUndecided), (option) =>
      choices.of(option),
    );
    solution.instances++;
    this.options.onInstance?.(`types-${solution.instances}`, instance.script);
    for (const root of roots) this.busy.add(root);
    this.pending.push({ roots, instance, reply: this.lanes.run(instance.script), onFailure });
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
        (reason === "typeVariable" ? LINKS.typeVariable : (weight ?? LINKS.hard)) / Math.max(1, roots.length - 1),
      );
    }
  }
  return [...links.values()];
}
