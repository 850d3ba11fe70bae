// Proves or refutes the claims that `typing.cast` and `assert` make.

import { argumentsFor } from "../../python/syntax/argument-binding.js";
import type * as ast from "../../python/syntax/tree.js";
import { printType } from "../../python/types/print.js";
import type { BodyEvaluator } from "../symbolic/body-evaluator.js";
import { fits } from "../symbolic/classes.js";
import { and, isConstant, not, variablesOf } from "../symbolic/logic/terms.js";
import type { Prover } from "../symbolic/prover.js";
import { sourcesOf, test } from "../symbolic/values.js";
import { Counterexample, quote } from "./counterexamples.js";
import { decide, type Verdict } from "./verdicts.js";

export function castOperands({ args }: ast.Call): readonly [ast.Expression, ast.Expression] | undefined {
  const [type, value] = argumentsFor(args, ["typ", "val"]);
  return type && value && [type.value, value.value];
}

export function proveCast(prover: Prover, evaluator: BodyEvaluator, call: ast.Call): Promise<Verdict> {
  const { program } = evaluator;
  const [written, operand] = castOperands(call)!;
  const scope = evaluator.scopeOf(call);
  const target = program.declarations.annotations.of(written, scope);
  const value = evaluator.value(operand);
  const fails = and(evaluator.at(call), value.given, not(test(value, (atom) => fits(program, atom, target))));
  const violation = evaluator.obstacles.narrowed(fails, call);
  return decide(prover, violation, (model) => {
    const example = new Counterexample(evaluator, model, violation);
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

export async function proveAssertion(
  prover: Prover,
  evaluator: BodyEvaluator,
  statement: ast.Assert,
): Promise<Verdict> {
  const { test: claim } = statement;
  const arrives = and(evaluator.at(statement), evaluator.value(claim).given);
  const holds = evaluator.truth(claim);
  const reached = evaluator.obstacles.narrowed(arrives, statement, holds);
  const violation = and(reached, not(holds));
  // Not reported: an assertion about a parameter, which is a precondition, or an `assert False` that only types reach.
  const isMarker = claim.kind === "Constant";
  const isKnown = (isMarker ? variablesOf(reached) : sourcesOf(holds)).every(({ varKind }) => varKind === "ranged");
  const isReported = isMarker
    ? isKnown && !isConstant(reached)
    : isKnown || (await prover.satisfy(and(reached, holds))) === "unsat";
  if (!isReported) return (await prover.satisfy(violation)) === "unsat" ? "proved" : "undecided";
  return decide(prover, violation, (model) => {
    const example = new Counterexample(evaluator, model, violation);
    const related = example.path(statement);
    const { module } = evaluator.syntax.body;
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
