// Terms for `len(x)`, `bool(x)` and comparisons, on one case of a symbolic value.

import { remember } from "../../common/maps.js";
import type * as ast from "../../python/syntax/tree.js";
import { compareNumbers } from "./arithmetic.js";
import { classOfAtom, isNone } from "./classes.js";
import { LENGTHS, STATE } from "./effects/model.js";
import { ABSTRACT, CONCRETE, IMMUTABLE } from "./effects/standard.js";
import type { Moment } from "./effects/timeline.js";
import {
  and,
  equal,
  FALSE,
  integer,
  integerVariable,
  isConstant,
  ite,
  less,
  not,
  or,
  type Term,
  TRUE,
  truthVariable,
} from "./logic/terms.js";
import type { TypedProgram } from "./program.js";
import { type Atom, numberOf, type ObjectAtom, unknownTruth } from "./values.js";

const NATURAL = { low: 0n, high: Infinity };

function rememberedTerm(
  object: ObjectAtom,
  name: string,
  version: string,
  make: (varKind: "free" | "opaque") => Term,
): Term {
  const isInput = object.varKind === "free" && version === "0";
  return remember(object.lengthAndTruth, `${name} ${version}`, () => make(isInput ? "free" : "opaque"));
}

/** The version of a method's result, which may depend on any state. A caller cannot choose it for a known class. */
function computedVersion(program: TypedProgram, object: ObjectAtom, name: string, moment: Moment): string {
  const own = classOfAtom(program, object);
  const isOpen = !own || own.isProtocol || own.fullName === "builtins.object";
  const isChosen =
    isOpen || (CONCRETE.has(own.fullName) && !program.effects.dispatch.special([object.type], [name]).runsCode);
  return `${isChosen ? "" : "computed "}${moment(STATE)}`;
}

/** The version of the object's length. Two moments with the same version see the same length. */
function lengthVersion(program: TypedProgram, object: ObjectAtom, moment: Moment): string {
  const name = classOfAtom(program, object)?.fullName ?? "";
  const isStandard = CONCRETE.has(name) || ABSTRACT.has(name);
  if (!isStandard || (!object.madeBy && program.effects.dispatch.special([object.type], ["__len__"]).runsCode))
    return computedVersion(program, object, "__len__", moment);
  if (IMMUTABLE.has(name)) return "0";
  // A dictionary from elsewhere may be the `__dict__` of an object, which grows when an attribute is stored.
  const mayBeNamespace = !object.madeBy && /^(builtins\.dict|typing\.(Mutable)?Mapping|.*\.dict_\w+)$/.test(name);
  return moment(object.confinedTo ?? (mayBeNamespace ? STATE : LENGTHS));
}

/** A display has as many items as are written, until something may have changed it. */
function writtenLength({ madeBy }: ObjectAtom): number | undefined {
  if (madeBy?.kind === "Dict") return madeBy.entries.length === 0 ? 0 : undefined;
  const items = madeBy?.kind === "List" || madeBy?.kind === "Tuple" ? madeBy.items : undefined;
  return items?.every(({ kind }) => kind !== "Starred") ? items.length : undefined;
}

const textLengths = new WeakMap<Term, Term>();

export function lengthOf(program: TypedProgram, atom: Atom, moment: Moment): Term {
  if (atom.kind === "symbol" && atom.class.fullName === "builtins.str") {
    if (isConstant(atom.term))
      return integer([...(JSON.parse(program.symbols.spell(atom.term.low as bigint)!) as string)].length);
    if (!textLengths.has(atom.term)) textLengths.set(atom.term, integerVariable("opaque", { low: 1n, high: Infinity }));
    return ite(equal(atom.term, integer(0)), integer(0), textLengths.get(atom.term)!);
  }
  if (atom.kind !== "object") return integerVariable("opaque", NATURAL);
  if (atom.type.kind === "tuple") return integer(atom.type.items.length);
  const version = lengthVersion(program, atom, moment);
  const written = writtenLength(atom);
  if (written !== undefined && atom.madeAt && lengthVersion(program, atom, atom.madeAt) === version)
    return integer(written);
  return rememberedTerm(atom, "len", version, (varKind) => integerVariable(varKind, NATURAL));
}

export function truthOf(program: TypedProgram, atom: Atom, moment: Moment): Term {
  if (atom.kind === "none") return FALSE;
  if (atom.kind === "bool") return atom.term;
  if (atom.kind === "symbol" && atom.class.fullName !== "builtins.str") return unknownTruth();
  if (atom.kind !== "object") return not(equal(atom.term, integer(0)));
  const own = classOfAtom(program, atom);
  const family = own ? [own, ...(atom.madeBy ? [] : program.descendantsOf(own))] : [];
  const isSeen = own && family.every((each) => !each.hasUnknownBase && !each.isProtocol && !each.has("__bool__"));
  if (isSeen && own.has("__len__")) return less(integer(0), lengthOf(program, atom, moment));
  if (isSeen && !family.some((each) => each.has("__len__")) && own.fullName !== "builtins.object") {
    if (own.inProgram) return TRUE;
    // A caller can always pass a truthy instance, and only a library's subclass could be falsy.
    const isChosen = rememberedTerm(atom, "truth", moment(STATE), truthVariable);
    return or(isChosen, rememberedTerm(atom, "truth", `computed ${moment(STATE)}`, truthVariable));
  }
  // Where an object has both `__bool__` and `__len__`, how the two relate is not known.
  const version = own?.has("__len__") ? `sized ${moment(STATE)}` : computedVersion(program, atom, "__bool__", moment);
  return and(not(isNone(program, atom)), rememberedTerm(atom, "truth", version, truthVariable));
}

export type PlainComparison = Exclude<ast.CompareOperator, "!=" | "is not" | "in" | "not in">;

export function compareAtoms(program: TypedProgram, operator: PlainComparison, left: Atom, right: Atom): Term {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a && b && operator !== "is") return compareNumbers(operator, a, b);
  if (operator !== "==" && operator !== "is") return unknownTruth();
  if (a && b) return left.kind === "bool" && right.kind === "bool" ? equal(a, b) : and(equal(a, b), unknownTruth());
  const isObject = left.kind === "object" || right.kind === "object";
  if ((left.kind === "none" || right.kind === "none") && (operator === "is" || !isObject))
    return isNone(program, left.kind === "none" ? right : left);
  if (isObject) return left === right && operator === "is" ? TRUE : unknownTruth();
  if (left.kind === "symbol" && right.kind === "symbol" && left.class === right.class) {
    const isTextIdentity = operator === "is" && left.class.fullName === "builtins.str";
    return and(equal(left.term, right.term), isTextIdentity ? unknownTruth() : TRUE);
  }
  // The member of an enum may equal a number or a string.
  return [left, right].some((atom) => atom.kind === "symbol" && atom.class.fullName !== "builtins.str")
    ? unknownTruth()
    : FALSE;
}
