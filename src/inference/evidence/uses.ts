// Hints from what the code does with a slot's value.

import { isInstanceOf, rewrite } from "../../python/types/algebra.js";
import { callable, membersOf, NONE, simpleCallable, tuple, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Origin } from "../constraints/model.js";
import type { Demand, RecordedDemand } from "../propagation/propagation.js";
import { noteTest } from "./branches.js";
import { isConversion } from "./conversions.js";
import { allowsAnyType } from "./generic-classes.js";
import type { Hints } from "./hints.js";
import type { MemberDemands, NumericUse } from "./members.js";
import { moveNameHintsToCalledShape } from "./name-statistics.js";
import { holdsConverter } from "./widening.js";

/** Protocols that nearly always mean one class. */
const USUAL_CLASS: Readonly<Record<string, string>> = {
  SupportsIndex: "int",
  Buffer: "bytes",
  PathLike: "str",
};

export function hintFromUse(
  hints: Hints,
  members: MemberDemands,
  { slot, demand, premise, origin }: RecordedDemand,
): void {
  const { propagation } = hints;
  const context = { premise, origin };
  const isOrdering = demand.kind === "operand" && demand.type.kind === "unknown" && origin.node.kind === "Compare";
  if (!allowsAnyType(demand) && !isOrdering && !(demand.kind === "usage" && demand.usage === "inspected"))
    hints.constrained.add(slot);
  if (demand.kind === "operand" || demand.kind === "expected" || demand.kind === "usage")
    members.noteNumericUse(slot, numericUseOf(demand, origin));
  switch (demand.kind) {
    case "member":
      return members.add(slot, demand.name);
    case "indexed":
      return members.addIndex(slot, demand.type);
    case "expected":
      return expected(hints, members, { slot, demand, premise, origin }, demand.type);
    case "tested":
    case "probed":
      return noteTest(hints, { slot, demand, premise, origin });
    case "operand": {
      // Numerical code writes `2 * x` for a fraction too.
      const isAnyNumber =
        demand.type === propagation.standard("int") &&
        numericUseOf(demand, origin) !== "whole" &&
        /^(\*\*?|\/)$/.test("operator" in origin.node ? origin.node.operator : "") &&
        propagation.declarations.frameworks.isNumerical(origin.module);
      const type = isAnyNumber ? propagation.standard("float") : demand.type;
      return hints.suggest(slot, type, { ...context, kind: "operand" });
    }
    case "resembles":
      if (isConversion(propagation.declarations, slot, origin.node)) hints.converted.add(slot);
      return hints.suggest(slot, demand.type, { ...context, kind: demand.resemblance, withoutNone: true });
    case "passed":
      return hints.suggest(slot, demand.to.variable.cell, { ...context, kind: "passedOn", withoutNone: true });
    case "called": {
      const shape =
        demand.arity === undefined
          ? callable({ parameters: undefined, returns: UNKNOWN })
          : simpleCallable(Array<Type>(demand.arity).fill(UNKNOWN), UNKNOWN);
      members.add(slot, "__call__");
      const kinds = new Set([...slot.arrivals.keys()].map(({ kind }) => kind));
      if (kinds.has("class") && !kinds.has("function") && !holdsConverter(hints, slot)) return;
      hints.suggest(slot, shape, { ...context, kind: "called" });
      return moveNameHintsToCalledShape(hints, slot);
    }
    case "unpacked": {
      // Any iterable can be unpacked, though an item of a collection is nearly always a tuple.
      const isAnySequence = slot.depth === 0 && hints.observedIn(slot).every(({ type }) => type.kind !== "tuple");
      if (isAnySequence) hints.suggest(slot, propagation.standard("typing.Sequence"), { ...context, kind: "unpacked" });
      const shape = tuple(Array<Type>(demand.count).fill(UNKNOWN));
      return hints.suggest(slot, shape, { ...context, kind: "expected", addsNothing: isAnySequence });
    }
    case "escapes":
    case "overloaded":
      return;
    case "usage":
      if (demand.usage === "inspected") return;
      if (demand.usage === "condition") return members.addCondition(slot, premise);
      if (demand.usage === "text")
        return hints.suggest(slot, propagation.standard("str"), { ...context, kind: "formatted" });
      if (demand.usage === "raised")
        return hints.suggest(slot, propagation.standard("BaseException"), { ...context, kind: "compared" });
      return hints.suggest(slot, propagation.standard("int"), { ...context, kind: "expected" });
  }
}

function numericUseOf(demand: Demand, { node }: Origin): NumericUse | undefined {
  if (demand.kind === "usage") return demand.usage === "sliceBound" ? "whole" : undefined;
  if (!("type" in demand)) return undefined;
  const operator = demand.kind === "operand" && "operator" in node ? node.operator : "";
  if (/^(\/\/|<<|>>|[&|^])$/.test(operator)) return "whole";
  const names = membersOf(demand.type).map((type) => (type.kind === "instance" ? type.class.name : ""));
  if (operator === "/" || names.some((name) => name === "float" || name === "SupportsFloat")) return "fractional";
  return demand.kind === "expected" && names.some((name) => name === "int" || name === "SupportsIndex")
    ? "whole"
    : undefined;
}

function expected(hints: Hints, members: MemberDemands, { slot, premise, origin }: RecordedDemand, type: Type): void {
  const { propagation } = hints;
  const alternatives = membersOf(type).filter((member) => member !== NONE && member.kind !== "cell");
  // A library's union lists all that works, and people annotate the usual member. The program's own unions are copied
  // whole.
  const isOwn = alternatives.some((member) => member.kind === "instance" && member.class.inProgram);
  const takesArrays = alternatives.some((member) => member.kind === "instance" && member.class.has("__array__"));
  const array = takesArrays ? propagation.declarations.installed("numpy.ndarray") : undefined;
  const usual = array ?? alternatives.find((member) => isInstanceOf(member, "builtins.str")) ?? alternatives[0];
  const isOneOfSeveral =
    alternatives.length > 1 ||
    hints.demandsOf(slot).some((other) => other.demand.kind === "overloaded" && other.origin.node === origin.node);
  const acceptsAnything =
    alternatives.length > 3 &&
    !isOwn &&
    !array &&
    alternatives.some(
      (member) => member.kind === "instance" && member.class.isProtocol && member.class.name.startsWith("Supports"),
    );
  for (const wanted of isOwn ? alternatives : usual ? [usual] : []) {
    const name = wanted.kind === "instance" ? wanted.class.name : "";
    if (name === "object") continue;
    if (wanted.kind === "instance" && wanted.class.isProtocol && !wanted.class.inProgram && !(name in USUAL_CLASS)) {
      if (alternatives.length === 1) for (const member of wanted.class.protocolMembers) members.add(slot, member);
      if (!/^(Iterable|Iterator|Collection|AsyncIterable)$/.test(name)) continue;
    }
    const plain =
      name in USUAL_CLASS
        ? propagation.standard(USUAL_CLASS[name]!)
        : rewrite(wanted, (part) => (part.kind === "cell" && !propagation.variableOf(part).slot ? UNKNOWN : undefined));
    const looseKind = acceptsAnything || name === "Iterable" ? "formatted" : isOneOfSeveral ? "accepted" : "expected";
    const kind = isOwn && alternatives.length > 1 ? "declaredUnion" : looseKind;
    hints.suggest(slot, plain, { premise, origin, kind });
  }
}
