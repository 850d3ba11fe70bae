// The claims that declared ranges make: on assignments, arguments, defaults and returns.

import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";
import type { BodyEvaluator } from "../symbolic/body-evaluator.js";
import { meetsContract, type ConditionContext } from "../symbolic/contract-terms.js";
import type { Contract } from "../symbolic/contracts.js";
import { START } from "../symbolic/effects/timeline.js";
import { ConditionEvaluator } from "../symbolic/expressions.js";
import { and, not, type Term, TRUE } from "../symbolic/logic/terms.js";
import type { TypedProgram } from "../symbolic/program.js";
import type { Prover } from "../symbolic/prover.js";
import { unknownValue, type SymbolicValue } from "../symbolic/values.js";
import { Counterexample, quote } from "./counterexamples.js";
import { decide, type Verdict } from "./verdicts.js";

export interface RangeClaim {
  readonly contract: Contract;
  /** How the message names the value, such as `the result`. */
  readonly subject: string;
  readonly span: ast.Node;
  /** What has to run for the claim to be made. Absent for a default. */
  readonly place?: ast.Node;
  evaluate(evaluator: BodyEvaluator): {
    readonly value: SymbolicValue;
    readonly context: ConditionContext;
    readonly given?: Term;
  };
}

function argumentClaims(program: TypedProgram, call: ast.Call, scope: Scope): RangeClaim[] {
  const callee = program.calleeOf(call, scope);
  if (!callee) return [];
  const { contracts } = program;
  const body = callee.function?.scope;
  const parameters = callee.function?.node.parameters ?? [];
  const contractOf = (name: string): Contract | undefined => {
    if (!body) return callee.class && contracts.ofAttribute(callee.class, name);
    const parameter = parameters.find((each) => each.name.text === name)!;
    return contracts.ofParameter(parameter, body);
  };
  const claim = (name: string, argument: ast.Expression | undefined, contract: Contract | undefined): RangeClaim[] => {
    if (!contract) return [];
    const evaluate = (evaluator: BodyEvaluator): ReturnType<RangeClaim["evaluate"]> => {
      const context = evaluator.callContext(callee, evaluator.timeline.at(call));
      const given = and(...call.args.map(({ value }) => evaluator.value(value).given));
      return { value: argument ? evaluator.value(argument) : context.named(name)!, context, given };
    };
    return [{ contract, subject: `\`${name}\``, span: argument ?? call, place: call, evaluate }];
  };
  // A default is checked where it is written, unless its condition depends on the other arguments.
  const left = parameters.filter(
    ({ name, default: fallback }) => fallback && !callee.args.has(name.text) && isDependent(contractOf(name.text)),
  );
  return [
    ...[...callee.args].flatMap(([name, argument]) => claim(name, argument, contractOf(name))),
    ...callee.surplus.flatMap(([parameter, argument]) =>
      claim(parameter.name.text, argument, contracts.ofParameter(parameter, body!)),
    ),
    ...left.flatMap(({ name }) => claim(name.text, undefined, contractOf(name.text))),
  ];
}

function isDependent(contract: Contract | undefined): boolean {
  const conditions = contract?.alternatives.flatMap((each) => each.conditions) ?? [];
  const isOtherName = (node: ast.Node): boolean => node.kind === "Name" && node.id !== "_";
  return conditions.some((each) => each.kind === "where" && someNode(each.expression, isOtherName));
}

/** A class body may give a new value to an attribute that a base declares. */
function inheritedContract(
  { contracts, declarations }: TypedProgram,
  name: string,
  scope: Scope,
): Contract | undefined {
  const info = scope.kind === "class" ? declarations.classOf(scope) : undefined;
  const member = info?.memberAfter(info, name);
  return member?.kind === "declared" ? contracts.ofAttribute(member.owner, name) : undefined;
}

function storeClaims(program: TypedProgram, target: ast.Expression, scope: Scope, place: ast.Node): RangeClaim[] {
  if (target.kind === "Tuple" || target.kind === "List")
    return target.items.flatMap((item) => storeClaims(program, item, scope, place));
  if (target.kind !== "Name" && target.kind !== "Attribute") return [];
  const symbol = target.kind === "Name" ? lookUp(scope, target.id) : undefined;
  const contracts =
    target.kind === "Name"
      ? [program.contracts.ofSymbol(symbol) ?? inheritedContract(program, target.id, scope)]
      : program.arrivals(target.value, scope).map((type) => {
          const owner = type.kind === "instance" ? (type.class as DeclaredClass) : undefined;
          return owner && owner.member(target.name.text)?.kind !== "property"
            ? program.contracts.ofAttribute(owner, target.name.text)
            : undefined;
        });
  const [contract] = contracts;
  if (!contract || contracts.some((other) => other !== contract)) return [];
  const evaluate = (evaluator: BodyEvaluator): ReturnType<RangeClaim["evaluate"]> => {
    const context = evaluator.ownContext(evaluator.timeline.after(place.kind === "AugAssign" ? place : target));
    const isOwn = contract.scope === evaluator.syntax.body || symbol?.scope === evaluator.syntax.body;
    return {
      value: evaluator.storedIn(target),
      context: isOwn
        ? context
        : { ...context, named: () => (symbol?.scope.kind === "function" ? unknownValue() : undefined) },
    };
  };
  return [{ contract, subject: `\`${quote(scope.module, target)}\``, span: target, place, evaluate }];
}

function defaultClaims(program: TypedProgram, node: ast.Parameter, body: Scope): RangeClaim[] {
  const { default: fallback } = node;
  const contract =
    fallback && body.node.kind === "FunctionDef" && body.node.parameters.includes(node)
      ? program.contracts.ofParameter(node, body)
      : undefined;
  if (!fallback || !contract || isDependent(contract) || (fallback.kind === "Constant" && !("value" in fallback.value)))
    return [];
  const evaluate = (evaluator: BodyEvaluator): ReturnType<RangeClaim["evaluate"]> => ({
    value: new ConditionEvaluator(program, body.parent!).value(fallback),
    context: evaluator.ownContext(START),
  });
  return [{ contract, subject: `the default of \`${node.name.text}\``, span: fallback, evaluate }];
}

export function rangeClaims(program: TypedProgram, node: ast.Node, scope: Scope): RangeClaim[] {
  switch (node.kind) {
    case "Call":
      return argumentClaims(program, node, scope);
    case "Parameter":
      return defaultClaims(program, node, scope);
    case "Assign":
      return node.targets.flatMap((target) => storeClaims(program, target, scope, node));
    case "AnnAssign":
    case "AugAssign":
    case "NamedExpr":
      return node.value ? storeClaims(program, node.target, scope, node) : [];
    case "For":
      return storeClaims(program, node.target, scope, node);
    case "Return": {
      const { value } = node;
      const contract = program.contracts.ofResult(scope);
      if (!contract || !value) return [];
      const evaluate = (evaluator: BodyEvaluator): ReturnType<RangeClaim["evaluate"]> => ({
        value: evaluator.value(value),
        context: evaluator.ownContext(evaluator.timeline.leaving(node)),
      });
      return [{ contract, subject: "the result", span: value, place: node, evaluate }];
    }
    default:
      return [];
  }
}

export function proveRange(prover: Prover, evaluator: BodyEvaluator, claim: RangeClaim): Promise<Verdict> {
  const { contract, subject, span, place } = claim;
  const { scope, annotation } = contract;
  const reached = place ? evaluator.at(place) : TRUE;
  const { value, context, given = TRUE } = claim.evaluate(evaluator);
  const fails = and(reached, given, value.given, not(meetsContract(evaluator.program, contract, value, context)));
  const violation = place ? evaluator.obstacles.narrowed(fails, place) : fails;
  return decide(prover, violation, (model) => {
    const example = new Counterexample(evaluator, model, violation);
    const path = place ? example.path(place) : [];
    const declared = { module: scope.module, span: annotation, message: "the range is declared here" };
    return {
      rule: "out-of-range",
      message: `${example.inputs()}${subject} is ${example.show(value)}, which is not in \`${quote(declared.module, declared.span)}\``,
      module: evaluator.syntax.body.module,
      span,
      related: [...path, declared],
      stepsBefore: path.length,
    };
  });
}
