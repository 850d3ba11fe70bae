// Works out the guards of facts: the sets of chosen options under which each holds.

import type { FactGraph } from "./graph.js";
import type { Choice, Domain, Fact, Guard } from "./model.js";

export interface GuardCaps {
  readonly guardSize: number;
  readonly guardsOfFact: number;
  readonly guardsOfArrival: number;
  readonly guardPasses: number;
}

const ALWAYS: readonly Guard<never>[] = [[]];
const NEVER: readonly Guard<never>[] = [];

// This file takes more time than any other, which is why it has plain loops in place of callbacks.

function includes(larger: Guard<Choice>, smaller: Guard<Choice>): boolean {
  if (smaller.length > larger.length) return false;
  let at = 0;
  for (let index = 0; index < smaller.length; index++) {
    while (at < larger.length && larger[at] !== smaller[index]) at++;
    if (at++ >= larger.length) return false;
  }
  return true;
}

/** The options of both. Undefined if they leave a slot both empty and filled, or are more than `maxSize`. */
function conjoin<O extends Choice>(a: Guard<O>, b: Guard<O>, maxSize: number): Guard<O> | undefined {
  if (includes(a, b)) return a;
  if (includes(b, a)) return b;
  let size = a.length + b.length;
  for (const one of a) {
    for (const other of b) {
      if (one === other) size--;
      else if (one.slot === other.slot && (one === one.slot.open || other === one.slot.open)) return undefined;
    }
  }
  if (size > maxSize) return undefined;
  const merged = new Array<O>(size);
  for (let index = 0, inA = 0, inB = 0; index < size; index++) {
    const next = inB === b.length || (inA < a.length && a[inA]!.fact < b[inB]!.fact) ? a[inA]! : b[inB]!;
    merged[index] = next;
    if (a[inA] === next) inA++;
    if (b[inB] === next) inB++;
  }
  return merged;
}

function fillsItsSlots(guard: Guard<Choice>): boolean {
  return guard.every((option) => option !== option.slot.open);
}

/** Adds an alternative, and drops those that it makes redundant. Returns `guards` itself if nothing changes. */
export function withGuard<O extends Choice>(
  guards: readonly Guard<O>[],
  guard: Guard<O>,
  limit: number,
): readonly Guard<O>[] {
  let isWeaker = false;
  for (const known of guards) {
    if (includes(guard, known)) return guards;
    isWeaker ||= known.length > guard.length && includes(known, guard);
  }
  const kept = isWeaker ? guards.filter((known) => !includes(known, guard)) : guards;
  if (kept.length < limit) return kept.toSpliced(kept.length, 0, guard);
  // What holds for filled slots matters more than what holds for empty slots.
  const spare = fillsItsSlots(guard) ? kept.findIndex((known) => !fillsItsSlots(known)) : -1;
  return spare < 0 ? guards : kept.with(spare, guard);
}

/** Adds the conjunction of each guard of a carrier with each guard of a premise. */
function withProduct<O extends Choice>(
  guards: readonly Guard<O>[],
  carriers: readonly Guard<O>[],
  premises: readonly Guard<O>[],
  limit: number,
  maxSize: number,
): readonly Guard<O>[] {
  if (guards.length === 0 && premises.length > 0 && premises[0]!.length === 0) return carriers;
  if (guards.length === 0 && carriers === ALWAYS) return premises;
  for (let a = 0; a < carriers.length; a++) {
    for (let b = 0; b < premises.length; b++) {
      const guard = conjoin(carriers[a]!, premises[b]!, maxSize);
      if (guard) guards = withGuard(guards, guard, limit);
    }
  }
  return guards;
}

/** Marks the facts that the wanted ones rest on. An option rests on nothing but its own choice. */
function factsBehind<D extends Domain>(graph: FactGraph<D>, wanted: readonly Fact[]): Uint8Array {
  const isNeeded = new Uint8Array(graph.factEnd);
  for (const waiting = [...wanted]; waiting.length > 0;) {
    const fact = waiting.pop()!;
    if (isNeeded[fact]) continue;
    isNeeded[fact] = 1;
    for (let row = graph.optionOf(fact) ? 0 : graph.firstDerivation(fact); row !== 0; row = graph.nextDerivation(row)) {
      if (!isNeeded[graph.carrierOf(row)]) waiting.push(graph.carrierOf(row));
      if (!isNeeded[graph.premiseOf(row)]) waiting.push(graph.premiseOf(row));
    }
  }
  return isNeeded;
}

/** A fact holds where any one of its guards does. */
export type GuardsOf<O extends Choice> = (fact: Fact) => readonly Guard<O>[];

/** Iterates towards a fixed point. The result is valid only for the `wanted` facts and those that they rest on. */
export function computeGuards<D extends Domain>(
  graph: FactGraph<D>,
  wanted: readonly Fact[],
  caps: GuardCaps,
): GuardsOf<D["option"]> {
  const end = graph.factEnd;
  const isDue = factsBehind(graph, wanted);
  const changedAt = new Int32Array(end);
  const visitedAt = new Int32Array(end);
  const all = new Array<readonly Guard<D["option"]>[]>(end).fill(NEVER);
  let clock = 1;
  const settle = (fact: Fact, guards: readonly Guard<D["option"]>[]): void => {
    [all[fact], changedAt[fact], isDue[fact]] = [guards, clock, 0];
  };
  settle(graph.always, ALWAYS);
  for (const option of graph.options) settle(option.fact, [[option]]);
  const revise = (fact: Fact): void => {
    let guards = all[fact]!;
    const seen = visitedAt[fact]!;
    const limit = graph.isArrival(fact) ? caps.guardsOfArrival : caps.guardsOfFact;
    for (let row = graph.firstDerivation(fact); row !== 0; row = graph.nextDerivation(row)) {
      const carrier = graph.carrierOf(row);
      const premise = graph.premiseOf(row);
      if (changedAt[carrier]! > seen || changedAt[premise]! > seen)
        guards = withProduct(guards, all[carrier]!, all[premise]!, limit, caps.guardSize);
    }
    visitedAt[fact] = clock;
    if (guards === all[fact] || guards.length === 0) return;
    all[fact] = guards;
    changedAt[fact] = ++clock;
    if (guards[0]!.length === 0) isDue[fact] = 0;
  };
  for (let pass = 0, before = 0; pass < caps.guardPasses && clock > before; pass++) {
    before = clock;
    for (let fact = 1; fact < end; fact++) if (isDue[fact]) revise(fact as Fact);
  }
  return (fact) => all[fact]!;
}
