// What a comparison of two interfaces yields.

import { printable } from "../../common/terminal.js";

/** `known`: a type replaced `Any`. `unknown`: `Any` replaced a type, or else the difference is `undecided`. */
export const IMPACTS = ["breaking", "safe", "unknown", "known"] as const;
export type Impact = (typeof IMPACTS)[number];

export interface Difference {
  readonly impact: Impact;
  /** Whatever comes from the user's files is inside `code(...)`. */
  readonly text: string;
  /** Set only with the impact `unknown`, where the difference may or may not break users. */
  readonly undecided?: true;
}

export interface Change {
  readonly symbol: string;
  readonly change: "added" | "removed" | "changed";
  /** Whether code written against the old side can stop type-checking. */
  readonly breaking: boolean;
  /** The declaration, one line for each overload; null on the side that lacks it. */
  readonly old: string | null;
  readonly new: string | null;
  readonly reason: string;
  /** The gravest of `findings`. */
  readonly impact: Impact;
  /** The parts of `reason`, gravest first. */
  readonly findings: readonly Difference[];
}

export function breaking(text: string): Difference {
  return { impact: "breaking", text };
}

export function safe(text: string): Difference {
  return { impact: "safe", text };
}

export function undecided(text: string): Difference {
  return { impact: "unknown", text, undecided: true };
}

/** The sections of the output, gravest first. A difference that may break outranks a safe one. */
export const COMPATIBILITIES = ["breaking", "undecided", "safe", "unknown", "known"] as const;
export type Compatibility = (typeof COMPATIBILITIES)[number];

export function compatibilityOf(difference: Difference): Compatibility {
  return difference.undecided ? "undecided" : difference.impact;
}

export function isBreaking({ impact }: Difference): boolean {
  return impact === "breaking";
}

/** A Markdown code span that nothing in `text` can end. */
export function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  const padding = longest > 0 || text === "" ? " " : "";
  return `${fence}${padding}${printable(text)}${padding}${fence}`;
}

/** `found` must not be empty. */
export function toChange(
  symbol: string,
  before: string | null,
  after: string | null,
  found: readonly Difference[],
): Change {
  const distinct = [...new Map(found.map((difference) => [difference.text, difference])).values()];
  const rank = (difference: Difference): number => COMPATIBILITIES.indexOf(compatibilityOf(difference));
  const findings = distinct.sort((a, b) => rank(a) - rank(b));
  return {
    symbol,
    change: before === null ? "added" : after === null ? "removed" : "changed",
    breaking: findings.some(isBreaking),
    old: before,
    new: after,
    reason: findings.map(({ text }) => text).join("; "),
    impact: findings[0]!.impact,
    findings,
  };
}
