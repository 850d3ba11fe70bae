// Decides whether a term can be true: by the short search of search.ts if that settles it, and otherwise by Z3.

import { parseReply, type SExpression } from "../../../inference/solver/sexpr.js";
import { withSolver } from "../../../inference/solver/z3.js";
import { bitWidth } from "./intervals.js";
import { type Satisfiability, searchModel } from "./search.js";
import { isConstant, partsOf, type Term } from "./terms.js";

const RLIMIT = 200_000;

function numeral(value: bigint): string {
  return value < 0n ? `(- ${-value})` : String(value);
}

/** `narrow & other`, where `narrow` has a bounded width: its low bits one by one, and then its sign for all the rest. */
function bitAnd(narrow: Term, x: string, y: string): string {
  const width = bitWidth(narrow);
  const mask = isConstant(narrow) ? (narrow.low as bigint) : -1n;
  const summands = ["0"];
  for (let bit = 0; bit < width; bit++) {
    const weight = 1n << BigInt(bit);
    if ((mask & weight) === 0n) continue;
    const isSet = (name: string): string => `(= (mod (div ${name} ${weight}) 2) 1)`;
    if (isConstant(narrow)) {
      const first = bit;
      while (bit + 1 < width && (mask >> BigInt(bit + 1)) & 1n) bit++;
      summands.push(`(* ${weight} (mod (div ${y} ${weight}) ${1n << BigInt(bit + 1 - first)}))`);
    } else summands.push(`(ite (and ${isSet(x)} ${isSet(y)}) ${weight} 0)`);
  }
  return `(+ ${summands.join(" ")} (ite (< ${x} 0) (- ${y} (mod ${y} ${1n << BigInt(width)})) 0))`;
}

function definitionOf({ operation, args }: Term, names: readonly string[]): string {
  const [x, y] = names as [string, string];
  switch (operation) {
    // SMT-LIB's remainder is never negative, where Python's has the sign of the divisor.
    case "//":
      return args[1]!.low > 0
        ? `(div ${x} ${y})`
        : `(ite (> ${y} 0) (div ${x} ${y}) (ite (= ${y} 0) 0 (div (- ${x}) (- ${y}))))`;
    case "%":
      return args[1]!.low > 0
        ? `(mod ${x} ${y})`
        : `(ite (> ${y} 0) (mod ${x} ${y}) (ite (= ${y} 0) 0 (- (mod (- ${x}) (- ${y})))))`;
    case "&":
    case "|":
    case "^": {
      const [a, b] = args as [Term, Term];
      const both = isConstant(a) || (!isConstant(b) && bitWidth(a) <= bitWidth(b)) ? bitAnd(a, x, y) : bitAnd(b, y, x);
      return operation === "&" ? both : `(- (+ ${x} ${y}) (* ${operation === "|" ? 1 : 2} ${both}))`;
    }
    default:
      return `(${operation} ${names.join(" ")})`;
  }
}

/** Names are numbered, so none of the user's text gets into the script. */
function scriptFor(formula: Term): { script: string; variables: Map<string, Term> } {
  const names = new Map<Term, string>();
  const variables = new Map<string, Term>();
  const lines = [`(set-option :rlimit ${RLIMIT})`];
  for (const term of partsOf(formula)) {
    const { operation, isTruth, low, high } = term;
    if (operation === "constant") {
      names.set(term, isTruth ? String(low === 1n) : numeral(low as bigint));
      continue;
    }
    const name = `t${names.size}`;
    names.set(term, name);
    lines.push(`(declare-const ${name} ${isTruth ? "Bool" : "Int"})`);
    const operands = term.args.map((arg) => names.get(arg)!);
    if (operation === "variable") variables.set(name, term);
    else lines.push(`(assert (= ${name} ${definitionOf(term, operands)}))`);
    if (!isTruth && typeof low === "bigint") lines.push(`(assert (<= ${numeral(low)} ${name}))`);
    if (!isTruth && typeof high === "bigint") lines.push(`(assert (<= ${name} ${numeral(high)}))`);
  }
  // Z3's default strategy for non-linear problems has timeouts, which would make results depend on the machine.
  lines.push(`(assert ${names.get(formula)})`, "(check-sat-using (then simplify solve-eqs smt))");
  return { script: `${lines.join("\n")}\n`, variables };
}

function readValue(value: SExpression): bigint {
  if (typeof value !== "string") return -readValue(value[1]!);
  return value === "true" ? 1n : value === "false" ? 0n : BigInt(value);
}

export async function satisfyWithZ3(formula: Term, onScript?: (text: string) => void): Promise<Satisfiability> {
  const { script, variables } = scriptFor(formula);
  onScript?.(script);
  const [status] = parseReply(await withSolver((run) => run(script)));
  if (status !== "sat") return status === "unsat" ? status : "unknown";
  // `get-value` without a model ends Z3, so the values come from a second run, which is deterministic.
  const asking = `${script}(get-value (${[...variables.keys()].join(" ")}))\n`;
  const [, values] = parseReply(await withSolver((run) => run(asking)));
  const pairs = (values ?? []) as [string, SExpression][];
  return new Map(pairs.map(([name, value]) => [variables.get(name)!, readValue(value)]));
}

export async function satisfy(formula: Term, onScript?: (text: string) => void): Promise<Satisfiability> {
  const found = searchModel(formula);
  return found === "unknown" ? satisfyWithZ3(formula, onScript) : found;
}
