// One Optimize instance: its script, and the choices in its model.

import { nameOfSlot } from "../evidence/slot-locations.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { Clause } from "./clauses.js";
import type { Formula } from "./formula.js";
import { parseReply, plainText, type SExpression } from "./sexpr.js";
import { TypeSort } from "./type-sort.js";

/** In Z3's `rlimit` units rather than in time, so that the answer does not depend on the machine. */
const BUDGET_PER_CLAUSE = 4000;

export interface InstanceModel {
  readonly chosen: ReadonlySet<Option>;
  readonly isOptimal: boolean;
}

export class Instance {
  readonly script: string;
  private readonly sort: TypeSort;
  private readonly roots: readonly Slot[];
  private readonly symbols = new Map<Option | Slot, string>();

  /** `known` gives the value of each option that is already decided. The clauses mention only undecided options. */
  constructor(slots: readonly Slot[], clauses: readonly Clause[], known: (option: Option) => boolean | undefined) {
    this.sort = new TypeSort(slots);
    this.roots = slots.filter((slot) => slot.depth === 0);
    const lines = ["(set-option :opt.maxres.hill_climb false)", this.sort.declaration()];
    for (const [index, slot] of slots.toSorted((a, b) => b.depth - a.depth).entries()) {
      lines.push(`; ${plainText(nameOfSlot(slot))}`);
      const selectors = [...slot.options.values()].map((option, rank) => {
        const symbol = String(known(option) ?? `s${index}.${rank}`);
        if (known(option) === undefined) lines.push(`(declare-const ${symbol} Bool)`);
        this.symbols.set(option, symbol);
        return symbol;
      });
      this.symbols.set(slot.open, `(not (or false ${selectors.filter((symbol) => symbol !== "false").join(" ")}))`);
      this.symbols.set(slot, `t${index}`);
      const symbolOf = (key: Option | Slot): string => this.symbols.get(key)!;
      lines.push(`(define-fun t${index} () Type ${this.sort.term(slot, symbolOf, symbolOf)})`);
    }
    const hard = new Set<string>();
    const soft = new Map<string, number>();
    for (const { formula, weight } of clauses) {
      const text = this.print(formula);
      if (weight === undefined) hard.add(text);
      else soft.set(text, (soft.get(text) ?? 0) + weight);
    }
    for (const text of hard) lines.push(`(assert ${text})`);
    for (const [text, weight] of soft) {
      // A reward and a cost on one option offset each other.
      const net = weight - (soft.get(text.startsWith("(not ") ? text.slice(5, -1) : `(not ${text})`) ?? 0);
      if (net > 0) lines.push(`(assert-soft ${text} :weight ${net})`);
    }
    lines.push(
      `(set-option :rlimit ${BUDGET_PER_CLAUSE * (clauses.length + 500)})`,
      "(check-sat)",
      "(set-option :rlimit 0)",
    );
    lines.push(`(get-value (${this.roots.map((slot) => this.symbols.get(slot)).join(" ")}))`);
    this.script = `${lines.join("\n")}\n`;
  }

  private print(formula: Formula): string {
    if (typeof formula === "boolean") return String(formula);
    if (!("operator" in formula)) return this.symbols.get(formula)!;
    if (formula.operator === "equal") {
      const { equation, operands } = formula;
      const hasTerms = equation.sides.every((slot) => this.symbols.has(slot));
      return (hasTerms && this.sort.equation(equation, (slot) => this.symbols.get(slot)!)) || this.print(operands[0]!);
    }
    const operator = formula.operator === "atLeast" ? `(_ at-least ${formula.count})` : formula.operator;
    return `(${operator} ${formula.operands.map((operand) => this.print(operand)).join(" ")})`;
  }

  /** Reads the model from Z3's reply. Undefined if the reply has none. */
  read(output: string): InstanceModel | undefined {
    const expressions = parseReply(output);
    const values = expressions.at(-1);
    if (expressions.includes("unsat") || !Array.isArray(values) || values[0] === "error") return undefined;
    const chosen = new Set<Option>();
    for (const [index, slot] of this.roots.entries())
      this.sort.read(slot, (values[index] as SExpression[])[1]!, chosen);
    return { chosen, isOptimal: expressions.includes("sat") };
  }
}
