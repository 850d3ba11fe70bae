// Asks Z3 for the cheapest steps to blame, and for a minimal unsat core around each.

import type { Derivation, Fact } from "../../inference/propagation/model.js";
import { parseReply } from "../../inference/solver/sexpr.js";
import type { RunScript } from "../../inference/solver/z3.js";

/** Values travel along `rules`, and an operation fails on any of `failing`. Each step of the source is an assumption. */
export interface CoreProblem<Step> {
  readonly given: readonly Fact[];
  readonly rules: readonly (Derivation & { readonly fact: Fact; readonly step: Step | undefined })[];
  readonly failing: readonly Fact[];
  readonly operation: Step;
  /** The cost of blaming each step. */
  readonly costs: ReadonlyMap<Step, number>;
}

export interface Core<Step> {
  /** Dropping any one of these leaves the rest satisfiable. */
  readonly steps: readonly Step[];
  readonly blamed: Step;
}

const MAX_CORES = 8;

/** Finds the cheapest steps without which the problem is satisfiable. Each of them gets a core of its own. */
export function findCore<Step>(
  run: RunScript,
  problem: CoreProblem<Step>,
  onScript?: (text: string) => void,
): Core<Step>[] {
  const steps = [...problem.costs.keys()];
  const literal = new Map(steps.map((step, index) => [step, `step${index}`]));
  const base = encode(problem, literal);
  const assuming = (some: readonly Step[]): string =>
    `(check-sat-assuming (${some.map((step) => literal.get(step)).join(" ")}))`;
  const soft = steps.map(
    (step) => `(assert-soft ${literal.get(step)!} :weight ${Math.round(100 * problem.costs.get(step)!)})`,
  );
  const values = parseReply(
    run(`${base}\n${soft.join("\n")}\n(check-sat)\n(get-value (${[...literal.values()].join(" ")}))`),
  )[1] as string[][];
  const dropped = steps.filter((_, index) => values[index]![1] === "false");
  return dropped.slice(0, MAX_CORES).map((blamed) => {
    const kept = steps.filter((step) => step === blamed || !dropped.includes(step));
    const script = `(set-option :produce-unsat-cores true)\n${base}\n${assuming(kept)}\n(get-unsat-core)\n`;
    onScript?.(script);
    const named = parseReply(run(script))[1] as string[];
    let core = kept.filter((step) => named.includes(literal.get(step)!));
    // Z3's core need not be minimal. One script tries each step's removal, and the first that is still unsat is taken.
    for (let spare = 0; spare >= 0 && core.length > 1;) {
      const current = core;
      spare = parseReply(
        run(`${base}\n${current.map((_, index) => assuming(current.toSpliced(index, 1))).join("\n")}`),
      ).indexOf("unsat");
      if (spare >= 0) core = current.toSpliced(spare, 1);
    }
    return { steps: core, blamed };
  });
}

function encode<Step>(
  { given, rules, failing, operation }: CoreProblem<Step>,
  literal: ReadonlyMap<Step, string>,
): string {
  const names = new Map<Fact, string>();
  const holds = (fact: Fact): string => names.get(fact) ?? names.set(fact, `holds${names.size}`).get(fact)!;
  const assertions = [
    ...given.map((fact) => `(assert ${holds(fact)})`),
    ...rules.map(
      ({ fact, carrier, premise, step }) =>
        `(assert (=> (and ${holds(carrier)} ${holds(premise)} ${step === undefined ? "true" : literal.get(step)!}) ${holds(fact)}))`,
    ),
    ...failing.map((fact) => `(assert (=> ${literal.get(operation)!} (not ${holds(fact)})))`),
  ];
  return [
    ...[...names.values(), ...literal.values()].map((name) => `(declare-const ${name} Bool)`),
    ...assertions,
  ].join("\n");
}
