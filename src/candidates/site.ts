// One operation in one activation: its scratch variables, and whether it succeeded.

import { EMPTY, extended } from "../common/lists.js";
import type { Origin } from "../constraints/model.js";
import { NONE } from "../types/factory.js";
import type { Type } from "../types/model.js";
import type { Activation } from "./activation.js";
import { CAPS } from "./caps.js";
import type { Fact } from "./model.js";
import type { Propagation } from "./propagation.js";

export type Fault =
  | { readonly kind: "operands"; readonly operator: string; readonly left: Type; readonly right: Type }
  | { readonly kind: "member"; readonly receiver: Type; readonly name: string }
  /** `method` is the special method that the syntax needs. */
  | { readonly kind: "unsupported"; readonly receiver: Type; readonly method: string }
  | { readonly kind: "arguments"; readonly callee: string; readonly problem: string; readonly near?: string }
  | { readonly kind: "unawaited"; readonly given: Type }
  | { readonly kind: "overload"; readonly callee: string; readonly given: readonly Type[] }
  | { readonly kind: "mismatch"; readonly given: Type; readonly wanted: Type }
  | { readonly kind: "unpack"; readonly given: Type; readonly count: number; readonly isStarred: boolean }
  | { readonly kind: "range"; readonly given: Type; readonly index: number };

/** `report`: fails at run time. `avoid`: may work, but a checker would object. `ignore`: says nothing reliable. */
export type Severity = "report" | "avoid" | "ignore";

export interface Failure {
  readonly site: Site;
  readonly premise: Fact;
  readonly fault: Fault;
  readonly severity: Severity;
}

const SEVERITIES: readonly Severity[] = ["ignore", "avoid", "report"];

function milder(a: Severity, b: Severity): Severity {
  return SEVERITIES.indexOf(a) < SEVERITIES.indexOf(b) ? a : b;
}

export class Site {
  /** The cases in which it works, among those that need no guess. */
  private passes: readonly Fact[] = EMPTY;
  private excuses: readonly Fact[] = EMPTY;
  private blindPasses: readonly Fact[] = EMPTY;
  /** The function that an argument is passed to, for messages. */
  callee: string | undefined;
  private cache: Map<string, unknown> | undefined;

  constructor(
    private readonly propagation: Propagation,
    readonly origin: Origin,
    readonly activation: Activation | undefined,
    readonly severity: Severity = origin.isTolerant || origin.role === "override" ? "avoid" : "report",
    readonly depth = 0,
    private readonly whole?: Site,
  ) {}

  cached<T>(key: string, make: () => T): T {
    this.cache ??= new Map();
    if (!this.cache.has(key)) this.cache.set(key, make());
    return this.cache.get(key) as T;
  }

  /** A scratch variable. Keys come from a finite set, which is why propagation ends. */
  cell(key: string): Type {
    return this.cached(`cell ${key}`, () => this.propagation.variable().cell);
  }

  /** A part that succeeds or fails on its own, such as one argument. */
  part(key: string, origin = this.origin, severity = this.severity): Site {
    if (this.depth >= CAPS.siteDepth) return this;
    return this.cached(
      `part ${key}`,
      () => new Site(this.propagation, origin, this.activation, milder(severity, this.severity), this.depth + 1, this),
    );
  }

  /** Does `work` once for each key, under a fact that holds wherever any request for it does. */
  once(key: string, premise: Fact, work: (premise: Fact) => void): void {
    let isNew = false;
    const fact = this.cached(`once ${key}`, () => ((isNew = true), this.propagation.fact()));
    this.propagation.derive(fact, premise);
    if (isNew) work(fact);
  }

  /** Counts uses of a key, for caps. */
  count(key: string): number {
    return ++this.cached(`count ${key}`, () => ({ uses: 0 })).uses;
  }

  pass(premise: Fact): void {
    if (this.severity === "report" && !this.propagation.isGuessing) this.passes = extended(this.passes, premise);
  }

  /** It passes with all its parts, but only because the value is unknown. */
  passBlindly(premise: Fact): void {
    if (!this.propagation.isGuessing) this.blindPasses = extended(this.blindPasses, premise);
  }

  /** It passes with all its parts. */
  excuse(premise: Fact): void {
    if (!this.propagation.isGuessing) this.excuses = extended(this.excuses, premise);
  }

  get successes(): Fact[] {
    return [...this.knownSuccesses, ...this.lineage.flatMap((site) => site.blindPasses)];
  }

  get knownSuccesses(): Fact[] {
    return [...this.passes, ...this.lineage.flatMap((site) => site.excuses)];
  }

  private get lineage(): Site[] {
    return [this, ...(this.whole?.lineage ?? [])];
  }

  fail(premise: Fact, fault: Fault, severity = this.severity): void {
    severity = milder(severity, this.severity);
    if (severity !== "report") this.pass(premise);
    if (severity !== "ignore") this.propagation.failures.push({ site: this, premise, fault, severity });
  }
}

export function involvesNone({ fault }: Failure): boolean {
  return Object.values(fault).flat().includes(NONE);
}
