// Truth, length and comparison of one case of a value.

import { remember } from "../common/maps.js";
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
  type Term,
  TRUE,
  truthVariable,
} from "./logic/terms.js";
import type * as ast from "../syntax/tree.js";
import { compareNumbers } from "./arithmetic.js";
import { classOfAtom, isNone } from "./classes.js";
import type { Program } from "./program.js";
import { type Atom, numberOf, type Thing, unknownTruth } from "./values.js";

const NATURAL = { low: 0n, high: Infinity };
const IMMUTABLE = /^builtins\.(tuple|bytes|frozenset|range)$/;
const SIZED = /^(builtins\.(tuple|bytes|frozenset|range|list|dict|set|bytearray)|typing\.(Sequence|Mapping))$/;

function trait(object: Thing, name: string, epoch: string, make: (freedom: "free" | "opaque") => Term): Term {
  const isInput = object.freedom === "free" && epoch === "0";
  return remember(object.traits, `${name} ${epoch}`, () => make(isInput ? "free" : "opaque"));
}

const textLengths = new WeakMap<Term, Term>();

export function lengthOf(program: Program, atom: Atom, epoch: string): Term {
  if (atom.kind === "symbol" && atom.class.fullName === "builtins.str") {
    if (isConstant(atom.term))
      return integer([...(JSON.parse(program.symbols.spell(atom.term.low as bigint)!) as string)].length);
    if (!textLengths.has(atom.term)) textLengths.set(atom.term, integerVariable("opaque", { low: 1n, high: Infinity }));
    return ite(equal(atom.term, integer(0)), integer(0), textLengths.get(atom.term)!);
  }
  if (atom.kind !== "thing") return integerVariable("opaque", NATURAL);
  const { type, madeBy } = atom;
  if (type.kind === "tuple") return integer(type.items.length);
  const isSteady = IMMUTABLE.test(classOfAtom(program, atom)?.fullName ?? "") || atom.isSteady?.() === true;
  const items = madeBy?.kind === "List" || madeBy?.kind === "Tuple" ? madeBy.items : undefined;
  if (isSteady && items?.every(({ kind }) => kind !== "Starred")) return integer(items.length);
  return trait(atom, "len", isSteady ? "0" : epoch, (freedom) => integerVariable(freedom, NATURAL));
}

export function truthOf(program: Program, atom: Atom, epoch: string): Term {
  if (atom.kind === "none") return FALSE;
  if (atom.kind === "bool") return atom.term;
  if (atom.kind === "symbol" && atom.class.fullName !== "builtins.str") return unknownTruth();
  if (atom.kind !== "thing") return not(equal(atom.term, integer(0)));
  const own = classOfAtom(program, atom);
  if (own && SIZED.test(own.fullName)) return less(integer(0), lengthOf(program, atom, epoch));
  const isPlain =
    own?.inProgram &&
    [own, ...program.descendantsOf(own)].every(
      (each) => !each.hasUnknownBase && !each.isProtocol && !each.has("__bool__") && !each.has("__len__"),
    );
  return isPlain ? TRUE : and(not(isNone(program, atom)), trait(atom, "truth", epoch, truthVariable));
}

export type PlainComparison = Exclude<ast.CompareOperator, "!=" | "is not" | "in" | "not in">;

export function compareAtoms(program: Program, operator: PlainComparison, left: Atom, right: Atom): Term {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a && b && operator !== "is") return compareNumbers(operator, a, b);
  if (operator !== "==" && operator !== "is") return unknownTruth();
  if (a && b) return left.kind === "bool" && right.kind === "bool" ? equal(a, b) : and(equal(a, b), unknownTruth());
  const isObject = left.kind === "thing" || right.kind === "thing";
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
