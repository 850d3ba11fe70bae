// Parses Python versions and ranges of them. Each function returns the oldest minor version of Python 3 allowed.

import { InvalidSettings } from "../settings-files.js";

/** Means that any Python 3 is allowed. Python 2 maps to it too. */
const ANY_MINOR = 0;
const CLAUSE = /^(>=?|<=?|~=?|={1,3}|!=|\^)?v?(\d+)(?:\.(\d+))?(\.\*)?[\w.*+-]*$/;

export function least(minors: readonly (number | undefined)[]): number | undefined {
  const known = minors.filter((minor) => minor !== undefined);
  return known.length > 0 ? known.reduce((a, b) => Math.min(a, b)) : undefined;
}

export function minorOf(major: string | undefined, minor: string | undefined): number {
  return Number(major) < 3 ? ANY_MINOR : Number(major) > 3 ? Infinity : Number(minor ?? ANY_MINOR);
}

/** A range as pip, Poetry or conda write it. Undefined where it has no lower bound. */
export function oldestInRange(range: unknown): number | undefined {
  if (range === undefined) return undefined;
  if (typeof range !== "string") throw new InvalidSettings("the range of Python versions must be a string in quotes");
  const bounds = range.split(/\|\|?/).map((alternative) => lowerBound(alternative, range));
  return bounds.length === 1 ? bounds[0] : least(bounds.map((bound) => bound ?? ANY_MINOR));
}

/** `>3.9` admits 3.9.1, so it has the same bound as `>=3.9`. */
function lowerBound(alternative: string, range: string): number | undefined {
  const clauses = alternative.replace(/([<>=~^])\s+/g, "$1").split(/[\s,()"']+/);
  const excluded = new Set<number>();
  let bound: number | undefined;
  for (const clause of clauses.filter((each) => each !== "" && each !== "*")) {
    const [, operator = "==", major, minor, wildcard] = CLAUSE.exec(clause) ?? [];
    if (major === undefined) throw new InvalidSettings(`"${range.trim()}" is not a valid range of Python versions`);
    if (operator !== "!=" && !operator.startsWith("<")) bound = Math.max(bound ?? ANY_MINOR, minorOf(major, minor));
    if (operator === "!=" && wildcard && major === "3" && minor) excluded.add(Number(minor));
  }
  while (bound !== undefined && bound !== ANY_MINOR && excluded.has(bound)) bound++;
  return bound;
}

/** `pattern` is global, and captures a major and a minor version. */
export function oldestMatch(text: string, pattern: RegExp): number | undefined {
  return least([...text.matchAll(pattern)].map(([, major, minor]) => minorOf(major, minor)));
}

export function oldestClassifier(text: string): number | undefined {
  return oldestMatch(text, /Programming Language\s*::\s*Python\s*::\s*([23])\.(\d+)/g);
}

/** The oldest among names such as `3.9.18`, `py39`, `pypy3.9-7.3` and `py{39,310}`, in a string or a list. */
export function oldestNamed(names: unknown): number | undefined {
  const text = [names]
    .flat()
    .filter((name) => typeof name === "string")
    .join(" ")
    .replace(/([a-z]+[\d.]*|(?<!\S)3\.)\{([^{}]*)\}/g, (_, stem: string, choices: string) =>
      choices.replace(/\s*([^,]+),?/g, ` ${stem}$1 `),
    );
  return least([
    oldestMatch(text, /(?<![a-z])(?:py|pypy|c?python[-@]?)([23])\.?(\d+)/gi),
    // A number after a name and a hyphen is the version of something else, as in `django-3.2`.
    oldestMatch(text, /(?<![^\s,=])([23])\.(\d+)/g),
  ]);
}
