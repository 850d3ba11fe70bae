// Puts a counterexample into words: the values that make a claim fail, and the path that they take.

import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { printType } from "../../python/types/print.js";
import type { LabelledSpan } from "../conflicts/model.js";
import type { BodyEvaluator } from "../symbolic/body-evaluator.js";
import {
  isConstant,
  type Model,
  plainestValue,
  substitute,
  type Term,
  valueIn,
  variablesOf,
} from "../symbolic/logic/terms.js";
import type { Atom, SymbolicValue } from "../symbolic/values.js";

const MAX_QUOTED = 70;
const MAX_STEPS = 12;

export function quote({ text }: SourceModule, { start, end }: ast.Span): string {
  const words = text.slice(start, end).replace(/\s+/g, " ");
  return words.length > MAX_QUOTED ? `${words.slice(0, MAX_QUOTED - 3)}...` : words;
}

function termsOf({ cases }: SymbolicValue): Term[] {
  return cases.flatMap(({ when, atom }) => [when, ...("term" in atom ? [atom.term] : [])]);
}

export class Counterexample {
  private readonly involved: Set<Term>;

  constructor(
    private readonly evaluator: BodyEvaluator,
    private readonly model: Model,
    violation: Term,
  ) {
    this.involved = new Set(variablesOf(violation));
  }

  private atomOf({ cases }: SymbolicValue): Atom {
    return (cases.find(({ when }) => valueIn(this.model, when) === 1n) ?? cases[0]!).atom;
  }

  show(value: SymbolicValue): string {
    const atom = this.atomOf(value);
    if (atom.kind === "none") return "None";
    if (atom.kind === "object") {
      const classes = [...atom.classes].filter(([, term]) => valueIn(this.model, term) === 1n).map(([info]) => info);
      const narrowest = classes.filter((info) => !classes.some((other) => other !== info && other.ancestor(info)));
      const { type } = atom;
      const isImplied =
        type.kind === "unknown" || (type.kind === "instance" && narrowest.some((info) => info.ancestor(type.class)));
      const names = [...(isImplied ? [] : [printType(type)]), ...narrowest.map(({ name }) => name)];
      return names.length > 0 ? `an instance of ${names.map((name) => `\`${name}\``).join(" and ")}` : "some object";
    }
    if (variablesOf(atom.term).some((each) => each.varKind === "opaque") && !this.isSettled(atom.term))
      return `some \`${atom.kind === "symbol" ? atom.class.name : atom.kind}\``;
    const number = valueIn(this.model, atom.term);
    if (atom.kind === "bool") return number === 1n ? "True" : "False";
    if (number === undefined) return "a huge number";
    return atom.kind === "symbol"
      ? (this.evaluator.program.symbols.spell(number) ?? "some other string")
      : String(number);
  }

  private isSettled(term: Term): boolean {
    return isConstant(
      substitute(term, (each) =>
        each.varKind === "opaque" ? undefined : (this.model.get(each) ?? plainestValue(each)),
      ),
    );
  }

  /** Such as `with x = 0 `, or nothing where no input matters. `subject` is described by the rest of the message. */
  inputs(subject?: SymbolicValue): string {
    const { module } = this.evaluator.syntax.body;
    const matters = (term: Term): boolean =>
      variablesOf(term).some((each) => each.varKind !== "opaque" && this.involved.has(each));
    const parts = [...this.evaluator.inputs]
      .sort(([a], [b]) => a.start - b.start)
      .flatMap(([node, value]) => {
        const name = quote(module, node.kind === "Parameter" ? node.name : node);
        const atom = this.atomOf(value);
        if (atom.kind !== "object")
          return termsOf(value).some(matters) && value.cases !== subject?.cases
            ? [`${name} = ${this.show(value)}`]
            : [];
        const [length, truth] = [atom.lengthAndTruth.get("len 0"), atom.lengthAndTruth.get("truth 0")];
        const isTested = [...termsOf(value), ...atom.classes.values()].some(matters) && value.cases !== subject?.cases;
        return [
          ...(isTested ? [`${name} ${this.show(value)}`] : []),
          ...(length && matters(length) ? [`len(${name}) = ${valueIn(this.model, length)}`] : []),
          ...(truth && matters(truth) ? [`${name} ${valueIn(this.model, truth) === 1n ? "true" : "false"}`] : []),
        ];
      });
    return parts.length > 0 ? `with ${parts.join(", ")} ` : "";
  }

  /** The tests on the way to `node`; the last few, where there are many. */
  path(node: ast.Node): LabelledSpan[] {
    const { syntax, paths } = this.evaluator;
    const { module } = syntax.body;
    const steps = paths.trace(syntax.flowOf(node)!, this.model).flatMap((step): LabelledSpan[] => {
      if (step.kind === "pattern")
        return [{ module, span: step.pattern, message: step.outcome ? "this matches" : "this does not match" }];
      if (step.kind !== "condition" || !this.isSettled(this.evaluator.truth(step.test))) return [];
      return [{ module, span: step.test, message: `this is ${step.outcome}` }];
    });
    return steps.slice(-MAX_STEPS);
  }
}
