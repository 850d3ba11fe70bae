// Which assignments get an annotation, and with what type.

import { lookUp } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import { isBareSentinel } from "../../python/preanalysis/sentinels.js";
import { isNone } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { contains } from "../../python/types/algebra.js";
import { membersOf, NONE, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { SlotDeclaration } from "../constraints/model.js";
import type { Propagation } from "../propagation/propagation.js";
import { isEmptyContainer, CheckerNeeds } from "./checker-needs.js";
import type { Answer } from "./model.js";
import type { Objection } from "./objections.js";
import type { Outcome } from "./outcome.js";

import { because, type SolvedType, type SolvedTypes, FIXED_CONFIDENCE } from "./solved-types.js";

type Placed = SolvedType & Pick<Answer, "scope" | "kind" | "node" | "statement">;

export class Assignments {
  private readonly propagation: Propagation;
  private readonly needs: CheckerNeeds;
  /** Includes bindings in branches for other versions and platforms, as a name may be annotated only once. */
  private readonly firstBindings = new Map<NameSymbol | undefined, ast.Node>();

  constructor(
    outcome: Outcome,
    private readonly solved: SolvedTypes,
    private readonly which: "minimal" | "needed" | "all",
  ) {
    this.propagation = outcome.hints.propagation;
    this.needs = new CheckerNeeds(outcome, solved.reader);
    for (const { node, scope } of this.propagation.system.bindings.toSorted((a, b) => b.node.start - a.node.start))
      if (node.kind === "Name") this.firstBindings.set(lookUp(scope, node.id), node);
  }

  answers(): Placed[] {
    const { attributes, bodies } = this.propagation.system;
    const symbols = [...bodies.values()].flatMap(({ scope }) => [...scope.symbols.values()]);
    return [
      ...[...attributes.values()].flatMap((slot) => this.attribute(slot) ?? []),
      ...symbols.flatMap((symbol) => this.variable(symbol) ?? []),
    ];
  }

  /** Without an annotation a checker takes the first value's type. Where no one type fits them all, write `Any`. */
  private orAny(answer: SolvedType, first: Type | undefined, isNeeded: boolean): SolvedType {
    if (!isNeeded && (first === undefined || this.solved.reader.read(first) === UNKNOWN)) return answer;
    const any = { type: this.propagation.standard("typing.Any"), confidence: FIXED_CONFIDENCE.derived };
    if (answer.type === UNKNOWN) return { ...answer, ...any };
    // If the type is later withheld, `Any` takes its place, as the checker's own choice is known to be wrong.
    return isNeeded ? { ...answer, plainer: [...(answer.plainer ?? []), any] } : answer;
  }

  /** `X | Any` is typeshed's spelling for a value that may be `None`, but that its users need not test. */
  private loosened(answer: SolvedType, objection: Objection | undefined): SolvedType {
    if (!objection) return answer;
    const any = this.propagation.standard("typing.Any");
    const loosen = (type: Type): Type => {
      const kept = objection.isToNone ? membersOf(type).filter((each) => each !== NONE && each !== any) : [];
      const isEnough = kept.length > 0 && kept.length < membersOf(type).length;
      return isEnough ? union([...kept, UNKNOWN]) : any;
    };
    const plainer = answer.plainer?.map((form) => ({ ...form, type: loosen(form.type) }));
    return { ...answer, type: loosen(answer.type), plainer, objections: undefined };
  }

  private attribute(declaration: SlotDeclaration): Placed | undefined {
    const isMinimal = this.which === "minimal";
    if (declaration.place !== "attribute") return;
    const owner = declaration.member.owner as SourceClass;
    const inBody = owner.scope.symbols.get(declaration.name)?.declarations[0];
    const first =
      inBody?.kind === "variable"
        ? { target: inBody.node, statement: inBody.statement, scope: inBody.scope }
        : owner.attributes.get(declaration.name)?.[0];
    if (first?.statement?.kind !== "Assign") return;
    const { target, statement, scope } = first;
    const value = this.solved.boundAt.get(target);
    const slot = this.propagation.slotOf(declaration);
    const objection = isMinimal ? this.solved.objections.to(slot) : undefined;
    const isNeeded = (): boolean =>
      this.solved.tagOf(declaration.member) !== undefined ||
      (value !== undefined && this.needs.ofAttribute(slot, owner, { target, statement, scope, value }));
    if (isMinimal && !objection && !isNeeded()) return;
    const answer = this.loosened(this.orAny(this.solved.chosen(declaration), value, isMinimal), objection);
    if (!isWorthWriting(inBody ? declaration.name : "", answer.type, statement)) return;
    return { ...answer, scope, kind: "attribute", node: target, statement };
  }

  private variable(symbol: NameSymbol): Placed | undefined {
    const { declarations, system } = this.propagation;
    const [first] = symbol.declarations;
    if (
      first?.kind !== "variable" ||
      first.statement?.kind !== "Assign" ||
      first.scope !== symbol.scope ||
      lookUp(first.scope, symbol.name) !== symbol
    )
      return;
    const place = { scope: first.scope, kind: "variable", node: first.node, statement: first.statement } as const;
    if (isImportedLate(symbol, first.statement))
      return { ...this.anyBecause("a function imports it later, and only `Any` covers a module's members"), ...place };
    const bound = this.solved.boundAt.get(first.node);
    const isDeclared =
      symbol.declarations.some((each) => each.kind !== "variable" || each.statement?.kind === "AnnAssign") ||
      declarations.annotations.isTypeExpression(symbol);
    if (!bound || isDeclared || this.firstBindings.get(symbol) !== first.node) return;
    const everything = system.symbols.has(symbol) ? this.solved.typeOf(system.symbols.get(symbol)!) : bound;
    // A sentinel stands in for any type, and only `Any` says so.
    const marksAbsence = symbol.scope.kind === "module" && isBareSentinel(declarations, symbol);
    const assignment = { target: first.node, statement: first.statement, scope: first.scope, value: bound };
    const isMinimal = this.which === "minimal";
    const objection = isMinimal ? this.solved.objections.to(symbol) : undefined;
    if (
      isMinimal &&
      !marksAbsence &&
      (objection?.isSecondHand ?? true) &&
      !this.needs.ofVariable(symbol, everything, assignment)
    )
      return;
    const isWanted = this.which !== "needed" || symbol.scope.kind === "module";
    const answer = marksAbsence
      ? this.anyBecause("it is a sentinel, which stands in for any type")
      : this.loosened(this.orAny(this.solved.derived(everything), bound, isMinimal), objection);
    const initial = this.solved.reader.read(bound);
    const isNeeded = isEmptyContainer(first.statement.value) || (initial !== UNKNOWN && answer.type !== initial);
    // A type variable means nothing outside the signature that introduces it.
    const isLoose = contains(answer.type, (part) => part.kind === "typeVariable") && symbol.scope.kind === "module";
    if (!(isWanted || isNeeded) || isLoose || !isWorthWriting(symbol.name, answer.type, first.statement)) return;
    return { ...answer, ...place };
  }

  private anyBecause(reason: string): SolvedType {
    const type = this.propagation.standard("typing.Any");
    return { type, basis: "inferred", confidence: FIXED_CONFIDENCE.derived, explain: because(reason) };
  }
}

/** As in `parser = None`, which a function later imports under `global`. A checker would take it for `None` alone. */
function isImportedLate({ declarations: [, ...later], scope }: NameSymbol, { value }: ast.Assign): boolean {
  return isNone(value) && later.length > 0 && later.every((each) => each.kind === "import" && each.scope !== scope);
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
