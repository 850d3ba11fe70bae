// Works out, for every fact, the choices under which it holds.

import type { Fact, Guard } from "./facts.js";
import { type Option, Slot } from "./slots.js";

/** A derivation that needs more choices at once is too unlikely to matter. */
const MAX_GUARD_SIZE = 4;
const MAX_GUARDS = 8;
const MAX_PASSES = 8;

const ALWAYS: readonly Guard[] = [[]];

function includes(larger: Guard, smaller: Guard): boolean {
  return smaller.length <= larger.length && smaller.every((option) => larger.includes(option));
}

/** Undefined where the two contradict each other, or are too many. */
function conjoin(a: Guard, b: Guard): Guard | undefined {
  if (includes(a, b)) return a;
  if (includes(b, a)) return b;
  const merged: Option[] = [...a];
  for (const option of b) {
    if (a.includes(option)) continue;
    if (a.some((other) => other.slot === option.slot && (other === option.slot.open || option === option.slot.open)))
      return undefined;
    merged.push(option);
  }
  return merged.length > MAX_GUARD_SIZE ? undefined : merged.sort((x, y) => x.id - y.id);
}

function isAboutTypes(guard: Guard): boolean {
  return guard.every((option) => option !== option.slot.open);
}

/** Gives `guards` itself where the new one adds nothing. */
export function withGuard(guards: readonly Guard[], guard: Guard, limit = MAX_GUARDS): readonly Guard[] {
  if (guards.some((known) => includes(guard, known))) return guards;
  const kept = guards.filter((known) => !includes(known, guard));
  if (kept.length < limit) return [...kept, guard];
  // What holds for chosen types matters more than what holds for empty slots.
  const spare = isAboutTypes(guard) ? kept.findIndex((known) => !isAboutTypes(known)) : -1;
  return spare < 0 ? guards : kept.with(spare, guard);
}

export function computeGuards(facts: readonly Fact[], always: Fact): void {
  const changedAt = new Int32Array(facts.length);
  const visitedAt = new Int32Array(facts.length);
  let clock = 1;
  for (const fact of facts) {
    fact.guards = fact === always ? ALWAYS : fact.option ? [[fact.option]] : [];
    if (fact.guards.length > 0) changedAt[fact.id] = clock;
  }
  for (let pass = 0, before = 0; pass < MAX_PASSES && clock > before; pass++) {
    before = clock;
    for (const fact of facts) {
      if (fact.option || fact.guards[0]?.length === 0) continue;
      let { guards } = fact;
      const seen = visitedAt[fact.id]!;
      for (const { carrier, premise } of fact.derivations) {
        if (changedAt[carrier.id]! <= seen && changedAt[premise.id]! <= seen) continue;
        if (guards.length === 0 && premise.guards[0]?.length === 0) guards = carrier.guards;
        else {
          for (const a of carrier.guards) {
            for (const b of premise.guards) {
              const guard = conjoin(a, b);
              if (guard) guards = withGuard(guards, guard, fact.isArrival ? 4 * MAX_GUARDS : MAX_GUARDS);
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

/** A slot cannot be its own evidence. */
export function foreignGuards(
  facts: readonly Fact[],
  slot: Slot,
  counts: (option: Option) => boolean,
): readonly Guard[] {
  let guards: readonly Guard[] = [];
  for (const fact of facts)
    for (const guard of fact.guards)
      if (guard.every((option) => option.slot !== slot && counts(option))) guards = withGuard(guards, guard, 48);
  return guards;
}
