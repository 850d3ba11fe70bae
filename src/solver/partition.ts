// Cuts the slots into parts that are small enough for Optimize, and orders them so that sources come first.

import type { Slot } from "../candidates/slots.js";
import { append } from "../common/maps.js";

/** In options. Optimize's time grows much faster than its instance. */
const MAX_PART = 50;
const BATCH = 70;

export interface Link {
  readonly from: Slot;
  readonly to: Slot;
  strength: number;
}

/** `sizes` has each root slot that is still to be decided. Strong links are kept whole, and the weakest are cut. */
export function partition(sizes: ReadonlyMap<Slot, number>, links: readonly Link[]): Slot[][] {
  const groups = new Map([...sizes].map(([slot, size]) => [slot, { slots: [slot], size }]));
  for (const { from, to } of links.toSorted((a, b) => b.strength - a.strength)) {
    const [a, b] = [groups.get(from)!, groups.get(to)!];
    if (a === b || a.size + b.size > MAX_PART) continue;
    a.size += b.size;
    for (const slot of b.slots) groups.set(slot, a);
    a.slots.push(...b.slots);
  }
  type Group = NonNullable<ReturnType<typeof groups.get>>;
  const outgoing = new Map<Group, Link[]>();
  const waitingFor = new Map<Group, number>([...groups.values()].map((group) => [group, 0]));
  for (const link of links) {
    const [a, b] = [groups.get(link.from)!, groups.get(link.to)!];
    if (a === b) continue;
    append(outgoing, a, link);
    waitingFor.set(b, waitingFor.get(b)! + link.strength);
  }
  const parts: Slot[][] = [];
  let room = 0;
  while (waitingFor.size > 0) {
    // In a cycle, the group that depends least on the rest goes first.
    const ready = [...waitingFor].filter(([, strength]) => strength <= 0);
    for (const [group] of ready.length > 0
      ? ready
      : [[...waitingFor].reduce((a, b) => (b[1] / b[0].size < a[1] / a[0].size ? b : a))]) {
      waitingFor.delete(group);
      for (const { to, strength } of outgoing.get(group) ?? []) {
        const next = groups.get(to)!;
        if (waitingFor.has(next)) waitingFor.set(next, waitingFor.get(next)! - strength);
      }
      if (group.size > room) {
        parts.push([]);
        room = BATCH;
      }
      parts.at(-1)!.push(...group.slots);
      room -= group.size;
    }
  }
  return parts;
}

/** Reorders the parts so that those which need no answer from each other stand together, and can be solved at once. */
export function inWaves(mentions: readonly (readonly number[])[]): number[] {
  const waves: number[] = [];
  for (const [part, others] of mentions.entries())
    waves.push(others.reduce((wave, other) => (other < part ? Math.max(wave, waves[other]! + 1) : wave), 0));
  return [...waves.keys()].sort((a, b) => waves[a]! - waves[b]!);
}
