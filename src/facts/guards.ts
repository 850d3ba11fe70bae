// Works out, for every fact, the choices under which it holds.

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

/** Undefined where the two contradict each other, or are too many. */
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
    const next = inB === b.length || (inA < a.length && a[inA]!.id < b[inB]!.id) ? a[inA]! : b[inB]!;
    merged[index] = next;
    if (a[inA] === next) inA++;
    if (b[inB] === next) inB++;
  }
  return merged;
}

function fillsItsSlots(guard: Guard<Choice>): boolean {
  return guard.every((option) => option !== option.slot.open);
}

/** Gives `guards` itself where the new one adds nothing. */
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

export function computeGuards<D extends Domain>(facts: readonly Fact<D>[], always: Fact<D>, caps: GuardCaps): void {
  const changedAt = new Int32Array(facts.length);
  const visitedAt = new Int32Array(facts.length);
  let clock = 1;
  for (const fact of facts) {
    fact.guards = fact === always ? ALWAYS : fact.option ? [[fact.option]] : NEVER;
    if (fact.guards.length > 0) changedAt[fact.id] = clock;
  }
  for (let pass = 0, before = 0; pass < caps.guardPasses && clock > before; pass++) {
    before = clock;
    for (const fact of facts) {
      if (fact.option || fact.guards[0]?.length === 0) continue;
      let { guards } = fact;
      const seen = visitedAt[fact.id]!;
      for (const { carrier, premise } of fact.derivations) {
        if (changedAt[carrier.id]! <= seen && changedAt[premise.id]! <= seen) continue;
        if (guards.length === 0 && premise.guards[0]?.length === 0) guards = carrier.guards;
        else if (guards.length === 0 && carrier.guards === ALWAYS) guards = premise.guards;
        else {
          for (const a of carrier.guards) {
            for (const b of premise.guards) {
              const guard = conjoin(a, b, caps.guardSize);
              if (guard) guards = withGuard(guards, guard, fact.isArrival ? caps.guardsOfArrival : caps.guardsOfFact);
            }
          }
        }
      }
      visitedAt[fact.id] = clock;
      if (guards !== fact.guards && (guards.length > 0 || fact.guards.length > 0)) {
        fact.guards = guards;
        changedAt[fact.id] = ++clock;
      }
    }
  }
}
