// One pass of Z3 over some slots, one part after another.

import { Components } from "../../common/components.js";
import { append } from "../../common/maps.js";
import { partsOf } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import { Plausibility } from "../evidence/plausibility.js";
import { COSTS, HINTS, LINKS } from "../evidence/weights.js";
import { type Option, Slot } from "../propagation/slots.js";
import type { Choices } from "./choices.js";
import { type Clause, type ClauseKind, simplifyClauses } from "./clauses.js";
import { dropDominated, listCandidates } from "./dominance.js";
import { rootsIn } from "./formula.js";
import { Instance } from "./instance.js";
import { inWaves, type Link, partition } from "./partition.js";
import type { Pool, SolverReply } from "./pool.js";
import type { Replies } from "./replies.js";

export type SolveMode = "components" | "whole" | "leading";

export interface SolveOptions {
  readonly solve?: SolveMode;
  /** Threads for Z3; by default one for each core. */
  readonly jobs?: number;
  readonly replies?: Replies;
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

const OWN_CONCERNS: ReadonlySet<string> = new Set([
  ...Object.keys(HINTS),
  ...Object.keys(COSTS).filter((reason) => /^(empty|sample|loneSample|mixedContents)/.test(reason)),
]);

/** Preferences that must not sway the slots that they rest on, or Z3 would starve a slot to spare it a cost. */
export function isOwnConcern(reason: ClauseKind): boolean {
  return OWN_CONCERNS.has(reason);
}

function withDescendants(slot: Slot): Slot[] {
  return [slot, ...[...slot.children.values()].flatMap(withDescendants)];
}

export function optionsOf(root: Slot): Option[] {
  return withDescendants(root).flatMap((slot) => [...slot.options.values()]);
}

const MAX_PENDING = 64;

interface Handling {
  /** It goes to Z3 with its dominated candidates too. A small, closed choice costs little, and `--dump-smt` then shows all of it. */
  readonly isLeftToZ3?: boolean;
  /** The last choices, where the slots are decided again. */
  readonly earlier?: ReadonlyMap<Option, boolean | undefined>;
  /** Without a model the slots are left empty, and then this is called. */
  readonly onFailure: () => void;
}

/** An instance that Z3 is working on. */
interface Pending {
  readonly roots: readonly Slot[];
  readonly instance: Instance;
  readonly reply: Promise<SolverReply>;
  readonly onFailure: () => void;
}

/** Invariant: a reply is taken in when a later part needs it or too many are under way, never because it has come. */
export class Round {
  private readonly pending: Pending[] = [];
  private readonly busy = new Set<Slot>();

  constructor(
    private readonly pool: Pool,
    private readonly plausibility: Plausibility,
    private readonly options: SolveOptions,
    readonly solution: Solution,
  ) {}

  async decide(roots: ReadonlySet<Slot>, given: readonly Clause[]): Promise<void> {
    const { choices } = this.solution;
    const sizes = new Map(
      [...roots].map((root) => [root, optionsOf(root).filter((option) => choices.of(option) === undefined).length]),
    );
    const rootsOf = choices.remaining(given).map((clause) => [clause, rootsIn(clause.formula)] as const);
    const components = new Components<Slot>();
    for (const [{ subject }, touched] of rootsOf)
      components.join(subject && roots.has(subject.root) ? [subject.root, ...touched] : touched);
    const parts =
      this.options.solve === "whole"
        ? [[...roots]]
        : partition(sizes, linksOf(rootsOf, sizes), components.group(roots));
    const partOf = new Map(parts.flatMap((part, index) => part.map((slot) => [slot, index] as const)));
    const due = new Map<number, Clause[]>();
    const mentioned = parts.map(() => new Set<Slot>());
    for (const [clause, touched] of rootsOf) {
      const last = Math.max(...touched.map((root) => partOf.get(root)!));
      const own = clause.subject && partOf.get(clause.subject.root);
      const give = (part: number, weight = clause.weight): void => {
        append(due, part, weight === clause.weight ? clause : { ...clause, weight });
        for (const root of touched) mentioned[part]!.add(root);
      };
      if (own !== undefined && (clause.reason !== "arrival" || own >= last)) give(own);
      // A slot that is decided already cannot give way just now, so the last part only tries to suit it.
      else if (!clause.subject || clause.reason === "arrival")
        give(last, clause.weight ?? (clause.subject && COSTS.reopened));
      // It can look ahead, though, to a value that is likely to arrive.
      if (own !== undefined && clause.reason === "arrival" && own < last) give(own, clause.weight ?? COSTS.reopened);
    }
    const partsOfComponent = new Map<Slot, Slot[][]>();
    for (const part of parts) append(partsOfComponent, components.of(part[0]!), part);
    const order = inWaves(mentioned.map((slots) => [...slots].map((slot) => partOf.get(slot)!)));
    for (const [done, index] of order.entries()) {
      this.options.onProgress?.(done / parts.length);
      await this.waitFor([...mentioned[index]!]);
      const part = parts[index]!;
      const isAlone = partsOfComponent.get(components.of(part[0]!))!.length === 1;
      const isLeftToZ3 = this.options.solve === "whole" || (isAlone && this.hasCoupledRivals(part));
      this.start(part, due.get(index) ?? [], { isLeftToZ3, onFailure: () => this.solution.failed++ });
      due.delete(index);
    }
    await this.finish();
  }

  private hasCoupledRivals(part: readonly Slot[]): boolean {
    const { choices } = this.solution;
    const isRival = (option: Option): boolean => option.type !== NONE && choices.of(option) === undefined;
    return (
      part.length > 1 &&
      part.flatMap(withDescendants).some(({ options }) => [...options.values()].filter(isRival).length > 1)
    );
  }

  /** Until these slots are decided, if they are under way, and there is room for one more. */
  async waitFor(roots: readonly Slot[]): Promise<void> {
    while (this.pending.length >= MAX_PENDING || roots.some((root) => this.busy.has(root))) await this.takeOldest();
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

  /** The argument of a shape that is not chosen is no part of the type. A term of Z3's model leaves it out by itself. */
  private forgetUnwritten(slot: Slot): void {
    const { choices } = this.solution;
    const written = slot.children.size > 0 ? choices.chosenIn(slot).flatMap(({ type }) => partsOf(type)) : [];
    for (const child of slot.children.values()) {
      if (written.includes(child.variable.cell)) this.forgetUnwritten(child);
      else for (const option of optionsOf(child)) choices.set(option, false);
    }
  }

  start(part: readonly Slot[], clauses: readonly Clause[], { isLeftToZ3, earlier, onFailure }: Handling): void {
    const { solution } = this;
    const { choices } = solution;
    const members = part.flatMap(withDescendants);
    const inside = new Set(part);
    const valueOf = (option: Option, { reason, subject }: Clause): Option | boolean => {
      // If a hint's premise were Z3's to choose, it would choose whatever collects the most hints.
      const isOpen = inside.has(option.slot.root) && !(isOwnConcern(reason) && option.slot !== subject);
      return choices.of(option) ?? (isOpen ? option : (earlier?.get(option) ?? this.plausibility.isLikely(option)));
    };
    const open = (isLeftToZ3 ? listCandidates : dropDominated)(members, simplifyClauses(clauses, valueOf), choices);
    const roots = part.filter((root) => withDescendants(root).some((slot) => !choices.isDecided(slot)));
    for (const root of part) if (!roots.includes(root)) this.forgetUnwritten(root);
    if (roots.length === 0) return;
    const instance = new Instance(roots.flatMap(withDescendants), open, (option) => choices.of(option));
    solution.instances++;
    this.options.onInstance?.(`types-${solution.instances}`, instance.script);
    for (const root of roots) this.busy.add(root);
    this.pending.push({ roots, instance, reply: this.pool.run(instance.script), onFailure });
  }
}

function linksOf(rootsOf: readonly (readonly [Clause, readonly Slot[]])[], sizes: ReadonlyMap<Slot, number>): Link[] {
  const links = new Map<number, Link>();
  for (const [{ subject, reason, weight }, roots] of rootsOf) {
    const to = subject && sizes.has(subject.root) ? subject.root : roots[0]!;
    if (subject && reason !== "arrival" && reason !== "typeVariable" && !(reason in HINTS)) continue;
    for (const from of roots) {
      if (from === to) continue;
      const key = from.id * 2 ** 26 + to.id;
      if (!links.has(key)) links.set(key, { from, to, strength: 0 });
      links.get(key)!.strength += Math.ceil(
        (reason === "typeVariable" ? LINKS.typeVariable : (weight ?? LINKS.hard)) / Math.max(1, roots.length - 1),
      );
    }
  }
  return [...links.values()];
}
