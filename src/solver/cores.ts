// Minimal unsat cores, and the choice of what to blame.

import type { Derivation, Fact } from "../candidates/facts.js";
import { parseAnswers } from "./sexpr.js";
import type { RunScript } from "./z3.js";

/** Values travel along `rules`, and an operation fails on any of `failing`. Each step of the source is an assumption. */
export interface CoreProblem<Step> {
  readonly given: readonly Fact[];
  readonly rules: readonly (Derivation & { readonly fact: Fact; readonly step: Step | undefined })[];
  readonly failing: readonly Fact[];
  readonly operation: Step;
  /** What it costs to give each step up. */
  readonly costs: ReadonlyMap<Step, number>;
}

export interface Core<Step> {
  /** Dropping any one of these leaves the rest satisfiable. */
  readonly steps: readonly Step[];
  /** The cheapest steps without which the whole problem is satisfiable. */
  readonly blamed: readonly Step[];
}

export function findCore<Step>(
  run: RunScript,
  problem: CoreProblem<Step>,
  onScript?: (text: string) => void,
): Core<Step> | undefined {
  const steps = [...problem.costs.keys()];
  const literal = new Map(steps.map((step, index) => [step, `step${index}`]));
  const names = new Map<Fact, string>();
  const holds = (fact: Fact): string => names.get(fact) ?? names.set(fact, `holds${names.size}`).get(fact)!;
  const assertions = [
    ...problem.given.map((fact) => `(assert ${holds(fact)})`),
    ...problem.rules.map(
      ({ fact, carrier, premise, step }) =>
        `(assert (=> (and ${holds(carrier)} ${holds(premise)} ${step === undefined ? "true" : literal.get(step)!}) ${holds(fact)}))`,
    ),
    ...problem.failing.map((fact) => `(assert (=> ${literal.get(problem.operation)!} (not ${holds(fact)})))`),
  ];
  const base = [
    ...[...names.values(), ...literal.values()].map((name) => `(declare-const ${name} Bool)`),
    ...assertions,
  ].join("\n");
  const assuming = (some: readonly Step[]): string =>
    `(check-sat-assuming (${some.map((step) => literal.get(step)).join(" ")}))`;
  const coreScript = `(set-option :produce-unsat-cores true)\n${base}\n${assuming(steps)}\n(get-unsat-core)\n`;
  onScript?.(coreScript);
  const [verdict, named] = parseAnswers(run(coreScript));
  if (verdict !== "unsat") return undefined;
  let core = steps.filter((step) => (named as string[]).includes(literal.get(step)!));
  // Z3's core need not be minimal. One script tries each step's removal, and the first that is still unsat is taken.
  for (let spare = 0; spare >= 0;) {
    const current = core;
    spare = parseAnswers(
      run(`${base}\n${current.map((_, index) => assuming(current.toSpliced(index, 1))).join("\n")}`),
    ).indexOf("unsat");
    if (spare >= 0) core = current.toSpliced(spare, 1);
  }
  const soft = steps.map((step) => `(assert-soft ${literal.get(step)!} :weight ${problem.costs.get(step)!})`);
  const values = parseAnswers(
    run(`${base}\n${soft.join("\n")}\n(check-sat)\n(get-value (${[...literal.values()].join(" ")}))`),
  )[1] as string[][];
  return { steps: core, blamed: steps.filter((_, index) => values[index]![1] === "false") };
}
