// Solves a set of slots part by part: gives each clause to a part, sends the parts to Z3, and records the replies.

import { append, groupBy } from "../../common/maps.js";
import { UnionFind } from "../../common/union-find.js";
import { partsOf } from "../../python/types/algebra.js";
import { NONE } from "../../python/types/factory.js";
import { HINTS } from "../evidence/hint-kinds.js";
import { Plausibility } from "../evidence/plausibility.js";
import { COSTS } from "../evidence/weights.js";
import { type Option, Slot } from "../propagation/slots.js";
import type { Choices } from "./choices.js";
import { type Clause, type ClauseKind, simplifyClauses } from "./clauses.js";
import { dropDominated, listCandidates } from "./dominance.js";
import { rootsIn } from "./formula.js";
import { Instance } from "./instance.js";
import { inWaves, type Link, partition } from "./partition.js";
import type { Pool, SolverReply } from "./pool.js";
import type { ReplyCache } from "./reply-cache.js";

export type SolveMode = "components" | "whole" | "leading";

/** How strongly a constraint holds two slots together when they are cut into parts. A soft one counts its weight. */
const LINKS = {
  hard: 40,
  /** The ends of a type variable are chosen together or not at all, so they are the last to be parted. */
  typeVariable: 4000,
} as const;

export interface SolveOptions {
  readonly solve?: SolveMode;
  /** Threads for Z3; by default one for each core. */
  readonly jobs?: number;
  readonly replies?: ReplyCache;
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

const LOCAL_PREFERENCES: ReadonlySet<string> = new Set([
  ...Object.keys(HINTS),
  ...Object.keys(COSTS).filter((reason) => /^(empty|sample|loneSample|mixedContents)/.test(reason)),
]);

/** Whether a clause may only influence its own slot. Otherwise Z3 would empty the slot's sources to spare it a cost. */
export function isLocalPreference(reason: ClauseKind): boolean {
  return LOCAL_PREFERENCES.has(reason);
}

function withDescendants(slot: Slot): Slot[] {
  return [slot, ...[...slot.children.values()].flatMap(withDescendants)];
}

export function optionsOf(root: Slot): Option[] {
  return withDescendants(root).flatMap((slot) => [...slot.options.values()]);
}

const MAX_PENDING = 64;

interface PartSettings {
  /** Keeps the dominated candidates. That costs little for a small isolated part, and `--dump-smt` then shows them. */
  readonly isLeftToZ3?: boolean;
  /** The previous choices, if the slots are being decided again. */
  readonly earlier?: ReadonlyMap<Option, boolean | undefined>;
  /** Called if Z3 gives no model, after the slots have been emptied. */
  readonly onFailure: () => void;
}

/** An instance that Z3 is working on. */
interface Pending {
  readonly roots: readonly Slot[];
  readonly instance: Instance;
  readonly reply: Promise<SolverReply>;
  readonly onFailure: () => void;
}

/** Invariant: a reply is read when a later part needs it or too many are pending, so timing never changes an answer. */
export class PartSolver {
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
    const components = new UnionFind<Slot>();
    for (const [{ subject }, touched] of rootsOf)
      components.join(subject && roots.has(subject.root) ? [subject.root, ...touched] : touched);
    const parts =
      this.options.solve === "whole"
        ? [[...roots]]
        : partition(sizes, linksOf(rootsOf, sizes), components.group(roots));
    const partOf = new Map(parts.flatMap((part, index) => part.map((slot) => [slot, index] as const)));
    const clausesByPart = new Map<number, Clause[]>();
    const mentioned = parts.map(() => new Set<Slot>());
    for (const [clause, touched] of rootsOf) {
      const last = Math.max(...touched.map((root) => partOf.get(root)!));
      const own = clause.subject && partOf.get(clause.subject.root);
      const give = (part: number, weight = clause.weight): void => {
        append(clausesByPart, part, weight === clause.weight ? clause : { ...clause, weight });
        for (const root of touched) mentioned[part]!.add(root);
      };
      if (own !== undefined && (clause.reason !== "arrival" || own >= last)) give(own);
      // The subject, if any, is decided before the last part, which gets the clause. Breaking it reopens the subject.
      else if (!clause.subject || clause.reason === "arrival")
        give(last, clause.weight ?? (clause.subject && COSTS.reopened));
      // The subject's own part also gets the clause, as a soft one, to allow for values that are likely to arrive.
      if (own !== undefined && clause.reason === "arrival" && own < last) give(own, clause.weight ?? COSTS.reopened);
    }
    const partsOfComponent = groupBy(parts, (part) => components.of(part[0]!));
    const order = inWaves(mentioned.map((slots) => [...slots].map((slot) => partOf.get(slot)!)));
    for (const [done, index] of order.entries()) {
      this.options.onProgress?.(done / parts.length);
      await this.waitFor([...mentioned[index]!]);
      const part = parts[index]!;
      const isAlone = partsOfComponent.get(components.of(part[0]!))!.length === 1;
      const isLeftToZ3 = this.options.solve === "whole" || (isAlone && this.hasCoupledRivals(part));
      this.start(part, clausesByPart.get(index) ?? [], { isLeftToZ3, onFailure: () => this.solution.failed++ });
      clausesByPart.delete(index);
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

  /** Waits until none of these slots is being solved, and there is room for one more pending instance. */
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

  /** Empties the type arguments of options that are not chosen. Reading Z3's model does the same for its slots. */
  private emptyUnusedArguments(slot: Slot): void {
    const { choices } = this.solution;
    const written = slot.children.size > 0 ? choices.chosenIn(slot).flatMap(({ type }) => partsOf(type)) : [];
    for (const child of slot.children.values()) {
      if (written.includes(child.variable.cell)) this.emptyUnusedArguments(child);
      else for (const option of optionsOf(child)) choices.set(option, false);
    }
  }

  start(part: readonly Slot[], clauses: readonly Clause[], { isLeftToZ3, earlier, onFailure }: PartSettings): void {
    const { solution } = this;
    const { choices } = solution;
    const members = part.flatMap(withDescendants);
    const inside = new Set(part);
    const valueOf = (option: Option, { reason, subject }: Clause): Option | boolean => {
      // The premise of a hint is fixed, or Z3 would choose whichever premise collects the most hints.
      const isOpen = inside.has(option.slot.root) && !(isLocalPreference(reason) && option.slot !== subject);
      return choices.of(option) ?? (isOpen ? option : (earlier?.get(option) ?? this.plausibility.isLikely(option)));
    };
    const open = (isLeftToZ3 ? listCandidates : dropDominated)(members, simplifyClauses(clauses, valueOf), choices);
    const roots = part.filter((root) => withDescendants(root).some((slot) => !choices.isDecided(slot)));
    for (const root of part) if (!roots.includes(root)) this.emptyUnusedArguments(root);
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
