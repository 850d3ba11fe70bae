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

/** The spans of the items of the array at `start`, or of the object's keys and values in alternation. */
export function childSpans(json: string, start: number): Span[] {
  const spans: Span[] = [];
  for (let end = start + 1; ;) {
    const next = search(json, /[^\s,:]/g, end);
    if ("]}".includes(json[next]!)) return spans;
    end = endOfValue(json, next);
    spans.push({ start: next, end });
  }
}

/** The span of a key's value in the object at `start`. If the key is repeated the last wins, as in `JSON.parse`. */
export function memberAt(json: string, start: number, key: string): Span | undefined {
  const spans = childSpans(json, start);
  const found = spans.findLastIndex((span, at) => at % 2 === 0 && JSON.parse(json.slice(span.start, span.end)) === key);
  return found < 0 ? undefined : spans[found + 1];
}
