// One operation in one activation: its scratch variables, and whether it succeeded.

import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { NONE } from "../../python/types/factory.js";
import type { CellType, Type } from "../../python/types/model.js";
import type { Origin } from "../constraints/model.js";
import type { Activation } from "./activation.js";
import { CAPS } from "./caps.js";
import type { Fact, Listener } from "./model.js";
import type { Propagation } from "./propagation.js";
import { type Key, MemoKind, Success } from "./site-records.js";

export type Fault =
  | { readonly kind: "operands"; readonly operator: string; readonly left: Type; readonly right: Type }
  | { readonly kind: "member"; readonly receiver: Type; readonly name: string }
  /** `method` is the special method that the syntax needs. */
  | { readonly kind: "unsupported"; readonly receiver: Type; readonly method: string }
  | {
      readonly kind: "arguments";
      readonly callee: string;
      readonly problem: string;
      readonly near?: string;
      readonly definition?: DeclaredFunction;
      /** It is a method that was read from its class. */
      readonly isUnbound?: boolean;
    }
  | { readonly kind: "unawaited"; readonly given: Type }
  | { readonly kind: "overload"; readonly callee: string; readonly given: readonly Type[] }
  | { readonly kind: "mismatch"; readonly given: Type; readonly wanted: Type }
  | { readonly kind: "unpack"; readonly given: Type; readonly count: number; readonly isStarred: boolean }
  | { readonly kind: "range"; readonly given: Type; readonly index: number };

/**
 * `report`: fails at run time. `doubt`: fails unless the value is more than its type says, such as of a subclass.
 * `avoid`: may work, but a checker would object. `ignore`: says nothing reliable.
 */
export type Severity = "report" | "doubt" | "avoid" | "ignore";

export interface Failure {
  readonly site: OperationSite;
  readonly premise: Fact;
  readonly fault: Fault;
  readonly severity: Severity;
}

const SEVERITIES: readonly Severity[] = ["ignore", "avoid", "doubt", "report"];

export function milder(a: Severity, b: Severity): Severity {
  return SEVERITIES.indexOf(a) < SEVERITIES.indexOf(b) ? a : b;
}

const canFail = (severity: Severity): boolean => severity === "report" || severity === "doubt";

export class OperationSite {
  private readonly id: number;
  /** The last record of the cases in which it works, among those that need no guess. */
  private lastSuccess = 0;
  /** The function that an argument is passed to, for messages. */
  callee: string | undefined;

  constructor(
    private readonly propagation: Propagation,
    readonly origin: Origin,
    readonly activation: Activation | undefined,
    readonly severity: Severity = origin.isTolerant || origin.role === "override" ? "avoid" : "report",
    readonly depth = 0,
    readonly whole?: OperationSite,
  ) {
    this.id = propagation.records.newId();
  }

  /** The activation of a callee for this site alone. `make` is asked once, and may refuse. */
  specialised(key: Key, make: () => Activation | undefined): Activation | undefined {
    const { records, activations } = this.propagation;
    const entry = records.entry(this.id, MemoKind.Activation, key);
    if (records.memo.get(entry) === 0) records.memo.set(entry, make()?.id ?? -1);
    const id = records.memo.get(entry);
    return id < 0 ? undefined : activations[id];
  }

  /** A scratch variable. Keys come from a finite set, which is why propagation ends. */
  cell(key: Key): CellType {
    const { records, variables } = this.propagation;
    const entry = records.entry(this.id, MemoKind.Cell, key);
    if (records.memo.get(entry) === 0) records.memo.set(entry, this.propagation.variable().cell.variable + 1);
    return variables[records.memo.get(entry) - 1]!.cell;
  }

  /** A nested site that succeeds or fails on its own, such as one argument of a call. */
  part(key: Key, origin = this.origin, severity = this.severity): OperationSite {
    if (this.depth >= CAPS.siteDepth) return this;
    const { propagation, activation, depth } = this;
    const { records, parts } = propagation;
    const entry = records.entry(this.id, MemoKind.Part, key);
    if (records.memo.get(entry) === 0) {
      const part = new OperationSite(propagation, origin, activation, milder(severity, this.severity), depth + 1, this);
      part.callee = this.callee;
      records.memo.set(entry, parts.push(part));
    }
    return parts[records.memo.get(entry) - 1]!;
  }

  /** Does `work` once for each key, under a fact that holds wherever any request for it does. */
  once(key: Key, premise: Fact, work: (premise: Fact) => void): void {
    const { propagation } = this;
    const entry = propagation.records.entry(this.id, MemoKind.Once, key);
    const known = propagation.records.memo.get(entry) as Fact;
    const fact = propagation.derive(known || propagation.fact(), premise);
    if (known) return;
    propagation.records.memo.set(entry, fact);
    work(fact);
  }

  /** Visits each alternative of `type`, as `Propagation.each` does, but subscribes only once for each key. */
  eachOnce(key: Key, type: Type, premise: Fact, visit: Listener): void {
    this.once(key, premise, (fact) => this.propagation.each(type, fact, visit));
  }

  /** Counts uses of a key, for caps. */
  count(key: Key): number {
    const { records } = this.propagation;
    const entry = records.entry(this.id, MemoKind.Count, key);
    records.memo.set(entry, records.memo.get(entry) + 1);
    return records.memo.get(entry);
  }

  pass(premise: Fact): void {
    if (canFail(this.severity)) this.succeed(Success.Passes, premise);
  }

  /** The operation and its nested sites succeed, but only because the value is unknown. */
  passUnknown(premise: Fact): void {
    this.succeed(Success.Unknown, premise);
  }

  /** The operation succeeds, whatever its nested sites do. */
  excuse(premise: Fact): void {
    this.succeed(Success.Excused, premise);
  }

  get successes(): Fact[] {
    return [...this.knownSuccesses, ...this.lineage.flatMap((site) => site.own(Success.Unknown))];
  }

  get knownSuccesses(): Fact[] {
    return [...this.own(Success.Passes), ...this.lineage.flatMap((site) => site.own(Success.Excused))];
  }

  private succeed(kind: Success, premise: Fact): void {
    const { isGuessing, records } = this.propagation;
    if (!isGuessing) this.lastSuccess = records.addSuccess(this.lastSuccess, kind, premise);
  }

  private own(kind: Success): Fact[] {
    return this.propagation.records.successesUpTo(this.lastSuccess, kind);
  }

  private get lineage(): OperationSite[] {
    return [this, ...(this.whole?.lineage ?? [])];
  }

  fail(premise: Fact, fault: Fault, severity = this.severity): void {
    severity = milder(severity, this.severity);
    if (!canFail(severity)) this.pass(premise);
    if (severity !== "ignore") this.propagation.failures.push({ site: this, premise, fault, severity });
  }
}

export function typesIn(fault: Fault): Type[] {
  switch (fault.kind) {
    case "operands":
      return [fault.left, fault.right];
    case "member":
    case "unsupported":
      return [fault.receiver];
    case "arguments":
      return [];
    case "overload":
      return [...fault.given];
    default:
      return fault.kind === "mismatch" ? [fault.given, fault.wanted] : [fault.given];
  }
}

/** The types of the values that the operation was given. */
export function givenIn(fault: Fault): Type[] {
  return fault.kind === "mismatch" ? [fault.given] : typesIn(fault);
}

export function involvesNone({ fault }: Failure): boolean {
  return typesIn(fault).includes(NONE);
}
