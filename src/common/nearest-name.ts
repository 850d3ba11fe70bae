import { distance } from "fastest-levenshtein";

/** The name that a misspelt one most likely stands for. */
export function nearestName(name: string, names: Iterable<string>): string | undefined {
  const limit = name.length < 4 ? 1 : 2;
  const near = [...names].filter(
    (other) => other !== name && Math.abs(other.length - name.length) <= limit && distance(name, other) <= limit,
  );
  return near.sort((a, b) => distance(name, a) - distance(name, b))[0];
}
