// Finds where the values of a JSON text lie, which `JSON.parse` does not tell. The text has to be valid.

import type { Span } from "../../syntax/tree.js";

/** Searched by hand, as an image of some megabytes overflows the stack of a regular expression. */
function endOfString(json: string, start: number): number {
  for (let quote = json.indexOf('"', start + 1); ; quote = json.indexOf('"', quote + 1)) {
    let slashes = 0;
    while (json[quote - slashes - 1] === "\\") slashes++;
    if (slashes % 2 === 0) return quote + 1;
  }
}

function search(json: string, pattern: RegExp, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(json)?.index ?? json.length;
}

function endOfValue(json: string, start: number): number {
  if (!'"[{'.includes(json[start]!)) return search(json, /[\s,\]}]/g, start);
  let [at, depth] = [start, 0];
  do {
    at = search(json, /["[\]{}]/g, at);
    if (json[at] === '"') at = endOfString(json, at);
    else depth += "[{".includes(json[at++]!) ? 1 : -1;
  } while (depth > 0);
  return at;
}

/** The items of the array at `start`, or the keys and values of the object there, by turns. */
export function partsAt(json: string, start: number): Span[] {
  const parts: Span[] = [];
  for (let end = start + 1; ;) {
    const next = search(json, /[^\s,:]/g, end);
    if ("]}".includes(json[next]!)) return parts;
    end = endOfValue(json, next);
    parts.push({ start: next, end });
  }
}

/** Of a key that is repeated, the last counts, as it does for every reader. */
export function memberAt(json: string, start: number, key: string): Span | undefined {
  const parts = partsAt(json, start);
  const found = parts.findLastIndex((part, at) => at % 2 === 0 && JSON.parse(json.slice(part.start, part.end)) === key);
  return found < 0 ? undefined : parts[found + 1];
}
