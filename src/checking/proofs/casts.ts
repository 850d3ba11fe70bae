// The claims that `typing.cast` and `assert` make.

import { argumentsFor } from "../../python/syntax/argument-binding.js";
import type * as ast from "../../python/syntax/tree.js";
import { printType } from "../../python/types/print.js";
import { fits } from "../symbolic/classes.js";
import type { Facts } from "../symbolic/facts.js";
import { and, isConstant, not, variablesOf } from "../symbolic/logic/terms.js";
import { sourcesOf, test } from "../symbolic/values.js";
import type { Prover, Verdict } from "../symbolic/verdicts.js";
import { Counterexample, quote } from "./counterexamples.js";

export function castOperands({ args }: ast.Call): readonly [ast.Expression, ast.Expression] | undefined {
  const [type, value] = argumentsFor(args, ["typ", "val"]);
  return type && value && [type.value, value.value];
}

export function proveCast(judge: Prover, facts: Facts, call: ast.Call): Promise<Verdict> {
  const { program } = facts;
  const [written, operand] = castOperands(call)!;
  const scope = facts.scopeOf(call);
  const target = program.declarations.annotations.of(written, scope);
  const value = facts.value(operand);
  const fails = and(facts.at(call), value.given, not(test(value, (atom) => fits(program, atom, target))));
  const violation = facts.doubts.narrowed(fails, call);
  return judge.decide(violation, (model) => {
    const example = new Counterexample(facts, model, violation);
    const related = example.path(call);
    const { module } = scope;
    return {
      rule: "unsafe-cast",
      message: `the cast to \`${printType(target)}\` can be wrong: ${example.inputs(value)}\`${quote(module, operand)}\` can be ${example.show(value)}`,
      module,
      span: call,
      related,
      stepsBefore: related.length,
    };
  });
}

export async function proveAssertion(judge: Prover, facts: Facts, statement: ast.Assert): Promise<Verdict> {
  const { test: claim } = statement;
  const arrives = and(facts.at(statement), facts.value(claim).given);
  const holds = facts.truth(claim);
  const reached = facts.doubts.narrowed(arrives, statement, holds);
  const violation = and(reached, not(holds));
  // An assertion about a parameter states a precondition, and `assert False` that the types allow more than can happen.
  const isMarker = claim.kind === "Constant";
  const isKnown = (isMarker ? variablesOf(reached) : sourcesOf(holds)).every(({ freedom }) => freedom === "ranged");
  const isReported = isMarker
    ? isKnown && !isConstant(reached)
    : isKnown || (await judge.satisfy(and(reached, holds))) === "unsat";
  if (!isReported) return (await judge.satisfy(violation)) === "unsat" ? "proved" : "undecided";
  return judge.decide(violation, (model) => {
    const example = new Counterexample(facts, model, violation);
    const related = example.path(statement);
    const { module } = facts.outline.body;
    return {
      rule: "failing-assert",
      message: `the assertion can fail: ${example.inputs()}${isMarker ? "it is reached" : `\`${quote(module, claim)}\` is false`}`,
      module,
      span: claim,
      related,
      stepsBefore: related.length,
    };
  });
}
