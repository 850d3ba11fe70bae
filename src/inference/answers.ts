// Turns Z3's choices into an answer for each place in the source.

import { lookUp } from "../binding/lookup.js";
import type { NameSymbol, Scope } from "../binding/model.js";
import { CAPS } from "../candidates/caps.js";
import type { Fact } from "../candidates/model.js";
import type { Propagation } from "../candidates/propagation.js";
import { TypeReader } from "../candidates/reading.js";
import { constantOfMember } from "../candidates/tags.js";
import { DEFAULT_MIN_CONFIDENCE } from "../common/default-confidence.js";
import { portOf } from "../constraints/boundary.js";
import { literalOf } from "../constraints/calls.js";
import type { Body, Port, SlotDeclaration } from "../constraints/model.js";
import { isNone } from "../constraints/tests.js";
import type { SourceClass } from "../declarations/classes.js";
import type { DeclaredFunction } from "../declarations/functions.js";
import type { Member } from "../declarations/members.js";
import type { Reachability } from "../preanalysis/reachability.js";
import { isBareSentinel } from "../preanalysis/sentinels.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import { contains, typeVariablesIn, widen, withoutParts } from "../types/algebra.js";
import { literal, membersOf, NEVER, NONE, union, UNKNOWN } from "../types/factory.js";
import type { Type } from "../types/model.js";
import { Confidence, type Form } from "./confidence.js";
import type { Answer, InferenceOptions } from "./model.js";
import type { Outcome } from "./outcome.js";
import { Reasons } from "./reasons.js";
import { sampleOf } from "./samples.js";

type Finding = Pick<Answer, "type" | "basis" | "confidence" | "plainer" | "gap" | "explain" | "sample">;

/** For what is read off the facts rather than chosen, and so has no fitted confidence. */
const SURENESS = {
  derived: 0.9,
  /** Unknown values come as well. */
  sample: 0.4,
} as const;

function because(message: string): Answer["explain"] {
  return () => ({ evidence: [{ message }] });
}

export class AnswerWriter {
  private answers: Answer[] = [];
  private readonly propagation: Propagation;
  private readonly confidence: Confidence;
  private readonly reader: TypeReader;
  private readonly reasons: Reasons;
  private readonly observedReader: TypeReader;
  /** Counting those in branches for other versions and platforms, which a second annotation would clash with. */
  private readonly firstBindings = new Map<NameSymbol | undefined, ast.Node>();
  private readonly boundAt: ReadonlyMap<ast.Node, Type>;

  constructor(
    private readonly outcome: Outcome,
    private readonly reachability: Reachability,
  ) {
    const { propagation, observed } = outcome.hints;
    this.propagation = propagation;
    this.reader = new TypeReader(propagation, outcome.holding);
    this.reasons = new Reasons(outcome, this.reader);
    this.confidence = new Confidence(outcome);
    this.observedReader = new TypeReader(propagation, observed);
    for (const { node, scope } of propagation.system.bindings.toSorted((a, b) => b.node.start - a.node.start))
      if (node.kind === "Name") this.firstBindings.set(lookUp(scope, node.id), node);
    this.boundAt = new Map(propagation.system.bindings.map(({ node, variable }) => [node, this.typeOf(variable)]));
  }

  private typeOf(variable: number): Type {
    return this.propagation.activations[0]!.typeOf(variable);
  }

  write(variables: InferenceOptions["variables"]): Answer[] {
    this.answers = [];
    const { system } = this.propagation;
    for (const body of system.bodies.values()) this.signature(body);
    if (variables === "bindings") {
      for (const { node, scope } of system.bindings)
        this.add(
          scope,
          node.kind === "Attribute" || scope.kind === "class" ? "attribute" : "variable",
          node,
          this.bound(this.boundAt.get(node)!),
        );
    } else if (variables === "interface") {
      this.interfaceVariables();
    } else if (variables !== "none") {
      for (const slot of system.attributes.values()) this.attribute(slot);
      for (const { scope } of system.bodies.values())
        for (const symbol of scope.symbols.values())
          this.variable(symbol, variables === "all" || scope.kind === "module");
    }
    return this.answers;
  }

  /** The types that other pieces may build on. A guess is no evidence for another, and a type variable means nothing there. */
  *likelyTypes(): Generator<readonly [Port, Type]> {
    for (const slot of this.propagation.system.slots) {
      const { type, confidence } = this.chosen(slot);
      if (confidence >= DEFAULT_MIN_CONFIDENCE && typeVariablesIn(type).length === 0) yield [portOf(slot), type];
    }
  }

  private add(
    scope: Scope,
    kind: Answer["kind"],
    node: Answer["node"],
    rest: Finding & Pick<Answer, "statement">,
  ): void {
    if (scope.module.role === "target") this.answers.push({ module: scope.module, scope, kind, node, ...rest });
  }

  /** What a call gave for its own arguments is more exact than the callee's annotation, which serves all calls. */
  private bound(cell: Type): Finding {
    const answer = this.derived(cell);
    const observed = this.observedReader.isPartlyUnknown(cell) ? UNKNOWN : this.observedReader.read(cell);
    const isVague = (type: Type): boolean => contains(type, (part) => part === UNKNOWN);
    const addsNothing =
      outerShapesOf(observed) === outerShapesOf(answer.type) && (isVague(observed) || !isVague(answer.type));
    return observed === UNKNOWN || addsNothing
      ? answer
      : { ...answer, type: observed, confidence: SURENESS.derived, plainer: [] };
  }

  private derived(cell: Type): Finding {
    const type = this.reader.read(cell);
    const facts = cell.kind === "cell" ? this.propagation.heldBy(this.propagation.variableOf(cell)) : [];
    const most = this.reader.isPartlyUnknown(cell) ? SURENESS.sample : SURENESS.derived;
    const confidenceOf = (depth: number): number =>
      Math.min(most, this.confidence.ofValues(this.reader.factsOf(cell, depth)));
    const isGeneric = contains(type, ({ kind }) => kind === "typeVariable");
    const outline = outerShapesOf(type);
    return {
      type,
      basis: "inferred",
      confidence: type === UNKNOWN ? 0 : confidenceOf(CAPS.slotDepth),
      plainer: outline === type || isGeneric ? [] : [{ type: outline, confidence: confidenceOf(0) }],
      explain: () => this.reasons.explainDerived(facts, type === UNKNOWN),
    };
  }

  private chosen(declaration: SlotDeclaration): Finding {
    const slot = this.propagation.slotOf(declaration);
    const type = this.reader.read(slot.variable.cell);
    const tag = declaration.place === "attribute" ? this.tagOf(declaration.member) : undefined;
    const [whole, ...others] = type === UNKNOWN ? [] : this.confidence.formsOf(slot);
    const read = ({ levels }: Form): Type => {
      const has = (fact: Fact): boolean => {
        const level = this.propagation.optionOf(fact)?.slot;
        return (level?.root !== slot || levels.includes(level)) && this.outcome.isTrue(fact);
      };
      return new TypeReader(this.propagation, { has }).read(slot.variable.cell);
    };
    return {
      type: tag && widen(tag) === type ? tag : type,
      basis: "inferred",
      confidence: whole?.confidence ?? 0,
      // An `Any` inside a result would hide from callers what pyright infers for a function without one.
      plainer:
        declaration.place === "return" ? [] : others.map((form) => ({ type: read(form), confidence: form.confidence })),
      gap: type === UNKNOWN ? this.reasons.gapOf(slot) : undefined,
      explain: () => this.reasons.explain(slot),
      sample: () => sampleOf(this.outcome, this.confidence.features, this.reader, slot),
    };
  }

  /** A checker narrows a union by a tag only where each class declares its own as a `Literal`. */
  private tagOf(member: Member): Type | undefined {
    const tested = this.propagation.testedTags.get(member.name);
    return tested?.has(member) && tested.size > 1 ? constantOfMember(this.propagation.survey, member) : undefined;
  }

  /** Without an annotation a checker goes by the first value. Where that is known not to hold throughout, `Any` says so. */
  private orAny(answer: Finding, first: Type | undefined): Finding {
    const misleads = answer.type === UNKNOWN && first !== undefined && this.reader.read(first) !== UNKNOWN;
    return misleads
      ? { ...answer, type: this.propagation.standard("typing.Any"), confidence: SURENESS.derived }
      : answer;
  }

  private signature({ scope, interface: signature }: Body): void {
    if (!signature) return;
    const side = (declared: SlotDeclaration | Type | undefined, variable: number, isWritten: boolean): Finding =>
      !declared
        ? this.derived(this.typeOf(variable))
        : declared.kind === "slot"
          ? this.chosen(declared)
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
            confidence: SURENESS.derived,
            explain: because("every path ends in `raise`, or never ends"),
          }
        : {
            ...result,
            type: result.basis === "inferred" ? this.asExitResult(signature.function, result.type) : result.type,
          },
    );
  }

  /** To a checker, an `__exit__` that returns `bool` may swallow exceptions. */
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
      if (slot) this.add(scope, "attribute", node, this.chosen(slot));
      else if (symbol?.scope.kind === "class" || (node.kind === "Attribute" && scope.kind === "module"))
        this.add(scope, "attribute", node, this.derived(this.boundAt.get(node)!));
      else if (symbol?.scope.kind === "module") {
        const everything = system.symbols.get(symbol);
        const cell = everything === undefined ? this.boundAt.get(node)! : this.typeOf(everything);
        this.add(scope, "variable", node, this.derived(cell));
      }
    }
  }

  private attribute(declaration: SlotDeclaration): void {
    if (declaration.place !== "attribute") return;
    const owner = declaration.member.owner as SourceClass;
    const inBody = owner.scope.symbols.get(declaration.name)?.declarations[0];
    const first =
      inBody?.kind === "variable"
        ? { target: inBody.node, statement: inBody.statement, scope: inBody.scope }
        : owner.attributes.get(declaration.name)?.[0];
    const answer = this.orAny(this.chosen(declaration), first && this.boundAt.get(first.target));
    if (
      first?.statement?.kind === "Assign" &&
      isWorthWriting(inBody ? declaration.name : "", answer.type, first.statement)
    )
      this.add(first.scope, "attribute", first.target, { ...answer, statement: first.statement });
  }

  private variable(symbol: NameSymbol, isWanted: boolean): void {
    const { declarations, system } = this.propagation;
    const [first] = symbol.declarations;
    if (
      first?.kind !== "variable" ||
      first.statement?.kind !== "Assign" ||
      first.scope !== symbol.scope ||
      lookUp(first.scope, symbol.name) !== symbol
    )
      return;
    const bound = this.boundAt.get(first.node);
    const isDeclared =
      symbol.declarations.some((each) => each.kind !== "variable" || each.statement?.kind === "AnnAssign") ||
      declarations.annotations.isTypeExpression(symbol);
    if (!bound || isDeclared || this.firstBindings.get(symbol) !== first.node) return;
    const everything = system.symbols.has(symbol) ? this.typeOf(system.symbols.get(symbol)!) : bound;
    // A sentinel stands in for any type, and only `Any` says so.
    const marksAbsence = symbol.scope.kind === "module" && isBareSentinel(declarations, symbol);
    const answer = marksAbsence
      ? {
          type: declarations.standard("typing.Any"),
          basis: "inferred" as const,
          confidence: SURENESS.derived,
          explain: because("it is a sentinel, which stands in for any type"),
        }
      : this.orAny(this.derived(everything), bound);
    const initial = this.reader.read(bound);
    const isNeeded = isEmptyContainer(first.statement.value) || (initial !== UNKNOWN && answer.type !== initial);
    // A type variable means nothing outside the signature that introduces it.
    const isLoose = contains(answer.type, (part) => part.kind === "typeVariable") && symbol.scope.kind === "module";
    if ((isWanted || isNeeded) && !isLoose && isWorthWriting(symbol.name, answer.type, first.statement))
      this.add(first.scope, "variable", first.node, { ...answer, statement: first.statement });
  }
}

function isEmptyContainer(value: ast.Expression): boolean {
  if (value.kind === "Call")
    return (
      value.args.every((arg) => arg.form === "keyword" || arg.value.kind === "Name") &&
      /^(list|dict|set|deque|defaultdict|OrderedDict|Counter|Weak\w+|Queue)$/.test(lastName(value.callee)) &&
      (value.args.length === 0 || lastName(value.callee) === "defaultdict")
    );
  return (value.kind === "List" && value.items.length === 0) || (value.kind === "Dict" && value.entries.length === 0);
}

/** Special names have their types already, and annotating an alias of a class or function would hide what it is. */
function isWorthWriting(name: string, type: Type, { value }: ast.Assign): boolean {
  const isDefinition = membersOf(type).every(
    (member) =>
      member.kind === "class" ||
      member.kind === "callable" ||
      (member.kind === "instance" && member.class.name === "ModuleType"),
  );
  return (
    !/^__\w+__$|^_$/.test(name) &&
    type !== NONE &&
    !(isDefinition && value.kind !== "Lambda" && type !== UNKNOWN && name !== name.toLowerCase())
  );
}

function outerShapesOf(type: Type): Type {
  return union(membersOf(type).map(withoutParts));
}
