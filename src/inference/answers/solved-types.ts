// Reads the type of a slot or a variable off Z3's model, with its confidence and its reasons.

import type { Member } from "../../python/declarations/members.js";
import type * as ast from "../../python/syntax/tree.js";
import { contains, widen, withoutParts } from "../../python/types/algebra.js";
import { membersOf, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { SlotDeclaration } from "../constraints/model.js";
import { CAPS } from "../propagation/caps.js";
import type { Fact } from "../propagation/model.js";
import type { Propagation } from "../propagation/propagation.js";
import { constantOfMember } from "../propagation/tags.js";
import { TypeReader } from "../propagation/type-reader.js";
import { Confidence, type Form } from "./confidence.js";
import type { Answer } from "./model.js";
import { Objections } from "./objections.js";
import type { Outcome } from "./outcome.js";
import { Reasons } from "./reasons.js";
import { sampleOf } from "./training-samples.js";

export type SolvedType = Pick<
  Answer,
  "type" | "basis" | "confidence" | "plainer" | "gap" | "objections" | "isIncomplete" | "explain" | "sample"
>;

/** For types that follow from the facts rather than from a choice of Z3's, and so have no fitted confidence. */
export const FIXED_CONFIDENCE = {
  derived: 0.9,
  /** Unknown values arrive too, so the known ones are only a sample. */
  sample: 0.4,
} as const;

export function because(message: string): Answer["explain"] {
  return () => ({ evidence: [{ message }] });
}

export class SolvedTypes {
  readonly reader: TypeReader;
  readonly objections: Objections;
  /** What each target of an assignment is bound to there. */
  readonly boundAt: ReadonlyMap<ast.Node, Type>;
  private readonly propagation: Propagation;
  private readonly confidence: Confidence;
  private readonly reasons: Reasons;
  private readonly observedReader: TypeReader;

  constructor(private readonly outcome: Outcome) {
    const { propagation, observed } = outcome.hints;
    this.propagation = propagation;
    this.reader = new TypeReader(propagation, outcome.holding);
    this.reasons = new Reasons(outcome, this.reader);
    this.objections = new Objections(outcome);
    this.confidence = new Confidence(outcome);
    this.observedReader = new TypeReader(propagation, observed);
    this.boundAt = new Map(propagation.system.bindings.map(({ node, variable }) => [node, this.typeOf(variable)]));
  }

  typeOf(variable: number): Type {
    return this.propagation.activations[0]!.typeOf(variable);
  }

  /** The type at one assignment. There the result of one call is more exact than the callee's annotation for all. */
  bound(cell: Type): SolvedType {
    const answer = this.derived(cell);
    const observed = this.observedReader.isPartlyUnknown(cell) ? UNKNOWN : this.observedReader.read(cell);
    const isVague = (type: Type): boolean => contains(type, (part) => part === UNKNOWN);
    const addsNothing =
      outerShapesOf(observed) === outerShapesOf(answer.type) && (isVague(observed) || !isVague(answer.type));
    return observed === UNKNOWN || addsNothing
      ? answer
      : { ...answer, type: observed, confidence: FIXED_CONFIDENCE.derived, plainer: [] };
  }

  derived(cell: Type): SolvedType {
    const type = this.reader.read(cell);
    const facts = cell.kind === "cell" ? this.propagation.heldBy(this.propagation.variableOf(cell)) : [];
    const most = this.reader.isPartlyUnknown(cell) ? FIXED_CONFIDENCE.sample : FIXED_CONFIDENCE.derived;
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

  chosen(declaration: SlotDeclaration): SolvedType {
    const slot = this.propagation.slotOf(declaration);
    const type = this.reader.read(slot.variable.cell);
    const tag = declaration.place === "attribute" ? this.tagOf(declaration.member) : undefined;
    const [whole, ...others] = type === UNKNOWN ? [] : this.confidence.formsOf(slot);
    const objection = this.objections.to(slot);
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
      // A result has no fallback: `list[Any]` would hide what pyright infers for a function with no annotation.
      plainer:
        declaration.place === "return" ? [] : others.map((form) => ({ type: read(form), confidence: form.confidence })),
      objections: objection?.places.size,
      isIncomplete: objection && membersOf(type).every((each) => objection.probed.has(withoutParts(each))),
      gap: type === UNKNOWN ? this.reasons.gapOf(slot) : undefined,
      explain: () => this.reasons.explain(slot),
      sample: () => sampleOf(this.outcome, this.confidence.features, this.reader, slot),
    };
  }

  /** A checker narrows a union by a tag only where each class declares its own as a `Literal`. */
  tagOf(member: Member): Type | undefined {
    const tested = this.propagation.testedTags.get(member.name);
    return tested?.has(member) && tested.size > 1 ? constantOfMember(this.propagation.survey, member) : undefined;
  }
}

function outerShapesOf(type: Type): Type {
  return union(membersOf(type).map(withoutParts));
}
