// What a user most likely meant by a name on the command line.

import { distance } from "fastest-levenshtein";

/** Sorts by edit distance. A prefix or suffix of a name counts as one edit, as people shorten long names. */
export function nearestNames(written: string, names: Iterable<string>): string[] {
  const editsTo = (name: string): number =>
    name.startsWith(written) || name.endsWith(written) ? 1 : distance(written, name);
  return [...new Set(names)]
    .map((name) => ({ name, edits: editsTo(name) }))
    .sort((a, b) => a.edits - b.edits || a.name.length - b.name.length)
    .map(({ name }) => name);
}
