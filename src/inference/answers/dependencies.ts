// What the type at one place in the source depends on elsewhere, for a checker that reads the chosen types.
// Invariant: a dependency holds only syntax and scopes, so it can outlive the propagation that it was read from.

import type { NameSymbol } from "../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Definition } from "../../python/imports/model.js";
import { functionOfMember } from "../../python/preanalysis/survey.js";
import { bindArguments, mayTake, RECEIVER } from "../../python/syntax/argument-binding.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { membersOf } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { AttributeUse, VariableId } from "../constraints/model.js";
import { asInstance, classOf } from "../propagation/assignability.js";
import type { Propagation } from "../propagation/propagation.js";
import type { Answer, Dependency } from "./model.js";
import type { Outcome } from "./outcome.js";

type End = Dependency["on"];

function firstDeclaration({ declarations: [first] }: NameSymbol): End[] {
  return first && first.scope.module.role !== "library" ? [first] : [];
}

function definitionOf(definition: Definition | undefined): End[] {
  const ends = definition?.kind === "symbol" ? firstDeclaration(definition.symbol) : [];
  return ends.filter(({ node }) => node.kind !== "ImportAlias");
}

/** The first in the body of the class, or else the first through `self`, as an annotation would stand there. */
function definitionsIn(owner: DeclaredClass, name: string): End[] {
  if (!(owner instanceof SourceClass) || !owner.inProgram) return [];
  const symbol = owner.scope.symbols.get(name);
  const [first] = owner.attributes.get(name) ?? [];
  return symbol ? firstDeclaration(symbol) : first ? [{ node: first.target, scope: first.scope }] : [];
}

/** `declared` are the answers for the attributes that get a line of their own. */
function attributesOf(propagation: Propagation, receiver: Type, use: AttributeUse, declared: readonly Answer[]): End[] {
  const { project, resolver } = propagation.declarations;
  const name = use.node.name.text;
  const module = receiver.kind === "module" && project.moduleNamed(receiver.name);
  if (module) return definitionOf(resolver.moduleMember(module, name));
  const self = asInstance(propagation, receiver.kind === "class" ? receiver.instance : receiver);
  const lineage = self ? classOf(self).lineage : [];
  return lineage
    .slice(lineage.findIndex((each) => each === use.after) + 1)
    .flatMap((owner) => [
      ...definitionsIn(owner, name),
      ...declared.filter(({ scope, node }) => scope.node === owner.node && lastName(node as ast.Attribute) === name),
    ])
    .map(({ node, scope }) => ({ node, scope }));
}

/** The parameter that each argument goes to. */
function parametersOf(callee: Type, call: ast.Call): [ast.Argument, End][] {
  const made = callee.kind === "class" && callee.instance.kind === "instance" ? classOf(callee.instance) : undefined;
  const constructors = ["__init__", "__new__"].flatMap((name) => made?.member(name) ?? []).map(functionOfMember);
  const isBound = callee.kind !== "function" || callee.receiver !== undefined;
  const args = isBound ? [RECEIVER, ...call.args] : call.args;
  return (callee.kind === "function" ? [callee.function] : constructors).flatMap((definition) => {
    if (!(definition instanceof DeclaredFunction) || definition.scope.module.role === "library") return [];
    const { parameters, parameterOf, unplaced, maybeFilled } = bindArguments(definition.node.parameters, args, isBound);
    return call.args.flatMap((argument): [ast.Argument, End][] => {
      const position = args.indexOf(argument);
      const mayFill = unplaced.includes(position) ? maybeFilled.map((index) => parameters[index]!) : [];
      const node = mayFill.find((each) => mayTake(each, argument)) ?? parameters[parameterOf[position]!];
      return node ? [[argument, { node, scope: definition.scope }]] : [];
    });
  });
}

export function findDependencies(
  { hints: { propagation }, holding }: Outcome,
  answers: readonly Answer[],
): Dependency[] {
  const { system, survey, declarations } = propagation;
  const found: Dependency[] = [];
  const add = (kind: Dependency["kind"], node: ast.Node, ends: readonly End[]): void => {
    for (const on of ends) found.push({ kind, node, on });
  };
  const typesOf = (variable: VariableId): readonly Type[] => {
    const type = propagation.activations[0]!.typeOf(variable);
    if (type.kind !== "cell") return membersOf(type);
    const chosen = propagation.typesIn(type, holding);
    // Behind an empty slot a checker may still infer a type, or a later pass write one, so every candidate counts.
    return chosen.some(({ kind }) => kind === "unknown")
      ? [...new Set([...chosen, ...propagation.typesIn(type)])]
      : chosen;
  };

  const declared = answers.filter(({ kind, isDeclaration }) => isDeclaration && kind === "attribute");
  for (const use of system.attributeUses)
    for (const receiver of typesOf(use.receiver))
      add("definition", use.node, attributesOf(propagation, receiver, use, declared));
  for (const { node, scope, source } of system.bindings) if (source) add("value", node, [{ node: source, scope }]);
  for (const { scope, constraints } of system.bodies.values()) {
    for (const symbol of scope.symbols.values()) {
      const [first] = symbol.declarations;
      if (first?.kind === "import") add("definition", first.node, definitionOf(declarations.resolver.follow(symbol)));
    }
    for (const rule of constraints) {
      const { node } = rule.origin;
      if (rule.kind !== "call" || node.kind !== "Call") continue;
      for (const callee of typesOf(rule.from))
        for (const [argument, parameter] of parametersOf(callee, node)) add("parameter", argument, [parameter]);
    }
  }
  for (const owner of survey.classes) {
    for (const name of owner.ownMemberNames) {
      const inherited = owner.lineage.slice(1).flatMap((base) => definitionsIn(base, name));
      for (const { node } of definitionsIn(owner, name)) add("overridden", node, inherited);
    }
  }
  return found;
}
