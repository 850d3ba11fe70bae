// Turns Z3's choices into an answer for each place in the source.

import { DEFAULT_MIN_CONFIDENCE } from "../../common/default-confidence.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Reachability } from "../../python/preanalysis/reachability.js";
import { isNone } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { typeVariablesIn } from "../../python/types/algebra.js";
import { literal, membersOf, NEVER, union } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { portOf } from "../constraints/boundary.js";
import { literalOf } from "../constraints/calls.js";
import type { Body, Port, SlotDeclaration } from "../constraints/model.js";
import type { Propagation } from "../propagation/propagation.js";
import type { Answer, AnswerOptions } from "./model.js";
import type { Outcome } from "./outcome.js";
import { because, type SolvedType, SolvedTypes, FIXED_CONFIDENCE } from "./solved-types.js";
import { undeclaredNames } from "./undeclared-names.js";
import { Assignments } from "./variable-annotations.js";

export class AnswerBuilder {
  private answers: Answer[] = [];
  private readonly propagation: Propagation;
  private readonly solved: SolvedTypes;

  constructor(
    private readonly outcome: Outcome,
    private readonly reachability: Reachability,
  ) {
    this.propagation = outcome.hints.propagation;
    this.solved = new SolvedTypes(outcome);
  }

  write({ variables, declares }: AnswerOptions): Answer[] {
    this.answers = [];
    const { system } = this.propagation;
    for (const body of system.bodies.values()) this.signature(body);
    if (variables === "bindings") {
      for (const { node, scope } of system.bindings)
        this.add(
          scope,
          node.kind === "Attribute" || scope.kind === "class" ? "attribute" : "variable",
          node,
          this.solved.bound(this.solved.boundAt.get(node)!),
        );
    } else if (variables === "interface") {
      this.interfaceVariables();
    } else if (variables !== "none") {
      const assigned = new Assignments(this.outcome, this.solved, variables).answers();
      const undeclared = declares ? undeclaredNames(this.outcome, this.solved) : [];
      for (const { scope, kind, node, ...rest } of [...assigned, ...undeclared]) this.add(scope, kind, node, rest);
    }
    return this.answers;
  }

  /** The types that other pieces may build on: those likely enough to be written, and with no type variable. */
  *likelyTypes(): Generator<readonly [Port, Type]> {
    for (const slot of this.propagation.system.slots) {
      const { type, confidence } = this.solved.chosen(slot);
      if (confidence >= DEFAULT_MIN_CONFIDENCE && typeVariablesIn(type).length === 0) yield [portOf(slot), type];
    }
  }

  private add(
    scope: Scope,
    kind: Answer["kind"],
    node: Answer["node"],
    rest: SolvedType & Pick<Answer, "statement">,
  ): void {
    if (scope.module.role === "target") this.answers.push({ module: scope.module, scope, kind, node, ...rest });
  }

  private signature({ scope, interface: signature }: Body): void {
    if (!signature) return;
    const side = (declared: SlotDeclaration | Type | undefined, variable: number, isWritten: boolean): SolvedType =>
      !declared
        ? this.solved.derived(this.solved.typeOf(variable))
        : declared.kind === "slot"
          ? this.solved.chosen(declared)
          : {
              type: declared,
              basis: isWritten ? "declared" : "implicit",
              confidence: 1,
              explain: because(isWritten ? "it is annotated so" : "it is the method's receiver"),
            };
    for (const { node, accepts, received } of signature.parameters)
      this.add(scope, "parameter", node, side(accepts, received, node.annotation !== undefined));
    const result = side(signature.returns, signature.returned, true);
    const never =
      result.basis === "inferred" &&
      signature.function.name !== "__init__" &&
      this.reachability.neverReturns(signature.function);
    this.add(
      scope,
      "return",
      signature.function.node,
      never
        ? {
            ...result,
            type: NEVER,
            confidence: FIXED_CONFIDENCE.derived,
            explain: because("every path ends in `raise`, or never ends"),
          }
        : {
            ...result,
            type: result.basis === "inferred" ? this.asExitResult(signature.function, result.type) : result.type,
          },
    );
  }

  /** A checker assumes that an `__exit__` which returns `bool` may swallow exceptions, so write `Literal[False]`. */
  private asExitResult(definition: DeclaredFunction, type: Type): Type {
    const { survey, declarations } = this.propagation;
    const bool = declarations.standard("bool");
    const isFalse = ({ value }: ast.Return): boolean => !value || isNone(value) || literalOf(value) === false;
    const swallowsNothing =
      /^__a?exit__$/.test(definition.name) &&
      !survey.overriddenFunctions.has(definition) &&
      definition.scope.returns.every(isFalse);
    return swallowsNothing
      ? union(membersOf(type).map((each) => (each === bool ? literal(bool.class, false) : each)))
      : type;
  }

  private interfaceVariables(): void {
    const { system } = this.propagation;
    const slots = new Map<ast.Node, SlotDeclaration>();
    for (const slot of system.attributes.values()) {
      if (slot.place !== "attribute") continue;
      const owner = slot.member.owner as SourceClass;
      for (const { node } of owner.scope.symbols.get(slot.name)?.declarations ?? []) slots.set(node, slot);
      for (const { target } of owner.attributes.get(slot.name) ?? []) slots.set(target, slot);
    }
    for (const { node, scope } of system.bindings) {
      const slot = slots.get(node);
      const symbol = node.kind === "Name" ? lookUp(scope, node.id) : undefined;
      if (slot) this.add(scope, "attribute", node, this.solved.chosen(slot));
      else if (symbol?.scope.kind === "class" || (node.kind === "Attribute" && scope.kind === "module"))
        this.add(scope, "attribute", node, this.solved.derived(this.solved.boundAt.get(node)!));
      else if (symbol?.scope.kind === "module") {
        const everything = system.symbols.get(symbol);
        const cell = everything === undefined ? this.solved.boundAt.get(node)! : this.solved.typeOf(everything);
        this.add(scope, "variable", node, this.solved.derived(cell));
      }
    }
  }
}
