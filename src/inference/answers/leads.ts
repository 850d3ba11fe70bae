// Ranks the empty slots by how many others an annotation by hand could settle.

import { reachableFrom } from "../../common/lists.js";
import { append } from "../../common/maps.js";

const MAX_LEADS = 50;

/** An empty slot that is worth annotating by hand. */
export interface Lead {
  readonly slot: number;
  /** The empty slots that its value reaches, nearest first, less those that an earlier lead settles. */
  readonly settles: readonly number[];
}

interface Waiting {
  /** The indexes of the empty slots that its value comes from. */
  readonly waitsFor?: readonly number[];
}

/** For each slot, the empty slots that its value flows to. */
export function followersOf(slots: readonly Waiting[]): Map<number, number[]> {
  const followers = new Map<number, number[]>();
  for (const [slot, { waitsFor = [] }] of slots.entries()) for (const each of waitsFor) append(followers, each, slot);
  return followers;
}

/** Each lead counts only what the earlier ones leave, or one chain of calls would fill the list. */
export function rankLeads(slots: readonly Waiting[]): Lead[] {
  const followers = followersOf(slots);
  const settled = new Set<number>();
  const leadFrom = (slot: number): Lead => {
    const reached = reachableFrom([slot], (each) => followers.get(each)?.filter((next) => !settled.has(next)));
    return { slot, settles: [...reached].slice(1) };
  };

  // A slot that another one reaches can do no better than that one, so the search starts at the sources.
  const waits = (slot: number): number => slots[slot]!.waitsFor?.length ?? 0;
  const outdone = new Set<number>();
  const queue: { slot: number; atMost: number }[] = [];
  for (const slot of [...followers.keys()].sort((a, b) => waits(a) - waits(b) || a - b)) {
    if (outdone.has(slot)) continue;
    const { settles } = leadFrom(slot);
    for (const each of settles) outdone.add(each);
    queue.push({ slot, atMost: settles.length });
  }

  // Counts only fall, so the first in the queue is the best as soon as its own count is up to date.
  const leads: Lead[] = [];
  queue.sort((a, b) => b.atMost - a.atMost);
  while (queue.length > 0 && leads.length < MAX_LEADS) {
    const { slot, atMost } = queue.shift()!;
    const lead = leadFrom(slot);
    const count = lead.settles.length;
    if (count === 0 || settled.has(slot)) continue;
    if (count === atMost) {
      leads.push(lead);
      for (const each of [slot, ...lead.settles]) settled.add(each);
    } else queue.splice(queue.findLastIndex((each) => each.atMost > count) + 1, 0, { slot, atMost: count });
  }
  return leads;
}
