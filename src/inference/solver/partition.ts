// Cuts the slots into parts that are small enough for Optimize, and orders them so that sources come first.

import FlatQueue from "flatqueue";
import type { Slot } from "../propagation/slots.js";

/** The most options in a group of linked slots. Optimize's time grows much faster than the size of an instance. */
const MAX_GROUP = 50;
/** Consecutive groups are packed into one part, up to this many options. */
const MAX_PART = 70;

export interface Link {
  readonly from: Slot;
  readonly to: Slot;
  strength: number;
}

interface Group {
  readonly slots: Slot[];
  size: number;
  readonly outgoing: Link[];
  /** The total strength of the links into this group from groups that are not yet placed in the order. */
  waitsFor: number;
  isPlaced: boolean;
}

/** Merges slots along their links, strongest first, so that only the weakest links run between groups. */
function groupsOf(sizes: ReadonlyMap<Slot, number>, links: readonly Link[]): Map<Slot, Group> {
  const groups = new Map<Slot, Group>();
  for (const [slot, size] of sizes)
    groups.set(slot, { slots: [slot], size, outgoing: [], waitsFor: 0, isPlaced: false });
  for (const { from, to } of links.toSorted((a, b) => b.strength - a.strength)) {
    const [a, b] = [groups.get(from)!, groups.get(to)!];
    if (a === b || a.size + b.size > MAX_GROUP) continue;
    a.size += b.size;
    for (const slot of b.slots) groups.set(slot, a);
    a.slots.push(...b.slots);
  }
  for (const link of links) {
    const [a, b] = [groups.get(link.from)!, groups.get(link.to)!];
    if (a === b) continue;
    a.outgoing.push(link);
    b.waitsFor += link.strength;
  }
  return groups;
}

/** Sources first. In a cycle, the group that depends least on the rest goes first. */
function* inOrderOfFlow(members: readonly Group[], groups: ReadonlyMap<Slot, Group>): Generator<Group> {
  const queue = new FlatQueue<Group>();
  let ready = members.filter(({ waitsFor }) => waitsFor === 0);
  for (const group of members) if (group.waitsFor > 0) queue.push(group, group.waitsFor / group.size);
  while (ready.length > 0 || queue.length > 0) {
    const wave = ready.length > 0 ? ready : [queue.pop()!];
    ready = [];
    for (const group of wave) {
      if (group.isPlaced) continue;
      group.isPlaced = true;
      yield group;
      for (const { to, strength } of group.outgoing) {
        const next = groups.get(to)!;
        if ((next.waitsFor -= strength) === 0) ready.push(next);
        else queue.push(next, next.waitsFor / next.size);
      }
    }
  }
}

/** `sizes` counts the undecided options of each root slot. Unrelated `components` never share a part. */
export function partition(
  sizes: ReadonlyMap<Slot, number>,
  links: readonly Link[],
  components: readonly (readonly Slot[])[],
): Slot[][] {
  const groups = groupsOf(sizes, links);
  const parts: Slot[][] = [];
  for (const component of components) {
    let room = -1;
    for (const group of inOrderOfFlow([...new Set(component.map((slot) => groups.get(slot)!))], groups)) {
      if (group.size > room) {
        parts.push([]);
        room = MAX_PART;
      }
      parts.at(-1)!.push(...group.slots);
      room -= group.size;
    }
  }
  return parts;
}

/** Orders the parts so that independent ones are adjacent and can be solved at once. Returns their indexes. */
export function inWaves(mentions: readonly (readonly number[])[]): number[] {
  const waves: number[] = [];
  for (const [part, others] of mentions.entries())
    waves.push(others.reduce((wave, other) => (other < part ? Math.max(wave, waves[other]! + 1) : wave), 0));
  return [...waves.keys()].sort((a, b) => waves[a]! - waves[b]!);
}
