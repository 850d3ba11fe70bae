// What a user most likely meant by a name on the command line.

import { distance } from "fastest-levenshtein";

/** Nearest first. People also leave out one end of a long name, so that counts as a single slip. */
export function nearestNames(written: string, names: Iterable<string>): string[] {
  const slipsTo = (name: string): number =>
    name.startsWith(written) || name.endsWith(written) ? 1 : distance(written, name);
  return [...new Set(names)]
    .map((name) => ({ name, slips: slipsTo(name) }))
    .sort((a, b) => a.slips - b.slips || a.name.length - b.name.length)
    .map(({ name }) => name);
}
