// Whether a value is an instance of a class, or fits a type, in a world where unknown subclasses exist.

import { remember } from "../../common/maps.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import { asAncestor, contains, isPromoted, partsOf } from "../../python/types/algebra.js";
import { instance, membersOf, NONE } from "../../python/types/factory.js";
import type { ClassInfo, InstanceType, Type } from "../../python/types/model.js";
import { and, equal, FALSE, integer, not, or, type Term, TRUE, truthValue, truthVariable } from "./logic/terms.js";
import type { TypedProgram } from "./program.js";
import { syntaxIndexOf } from "./syntax-index.js";
import { type Atom, type ObjectAtom, unknownTruth } from "./values.js";

/** No class can derive from two of these, as their instances are laid out differently. */
const LAYOUTS = /^builtins\.(int|float|complex|str|bytes|bytearray|list|tuple|dict|set|frozenset|type|BaseException)$/;
/** Modules whose classes accept instances that do not derive from them. */
const REGISTRIES = /^(typing|numbers|io|_io|os|abc|collections\.abc|_collections_abc)$/;

function isFinal(info: ClassInfo): boolean {
  const { node, declarations, around } = info as DeclaredClass;
  return node?.decorators.some((each) => declarations.resolver.fullNameOf(each, around) === "typing.final") ?? false;
}

/** Whether the program uses `register` on the class or on one that derives from it, or a hook picks its subclasses. */
function hasVirtualSubclasses(info: DeclaredClass): boolean {
  const { declarations } = info;
  if (info.member("__subclasshook__")?.owner.inProgram) return true;
  return (syntaxIndexOf(declarations).attributes.get("register") ?? []).some(({ node, scope }) => {
    const found = declarations.resolver.expression(node.value, scope);
    const registry = found?.kind === "symbol" ? declarations.classOfSymbol(found.symbol) : undefined;
    return registry?.ancestor(info) && !registry.has("register");
  });
}

/** Whether `isinstance` with this class may be true of an object that does not inherit from it. */
function isVirtual(info: ClassInfo): boolean {
  const { recordKind, lineage } = info as DeclaredClass;
  if (info.isProtocol || REGISTRIES.test(info.moduleName) || recordKind === "typedDict" || recordKind === "newType")
    return true;
  if (info.inProgram && hasVirtualSubclasses(info as DeclaredClass)) return true;
  return lineage.some((each) => each.inProgram && each.metaclass?.class.inProgram === true);
}

function areDisjoint(a: ClassInfo, b: ClassInfo): boolean {
  if (a.ancestor(b) || b.ancestor(a) || [a, b].some((each) => isVirtual(each) || each.hasUnknownBase)) return false;
  const [first, second] = [a, b].map((info) => info.mro.find((each) => LAYOUTS.test(each.class.fullName))?.class);
  return isFinal(a) || isFinal(b) || (first !== undefined && second !== undefined && first !== second);
}

function isVague(type: Type): boolean {
  return contains(type, ({ kind }) => kind === "unknown" || kind === "typeVariable");
}

export function typeOfAtom({ declarations }: TypedProgram, atom: Atom): Type {
  if (atom.kind === "object") return atom.type;
  return atom.kind === "none" ? NONE : atom.kind === "symbol" ? instance(atom.class) : declarations.standard(atom.kind);
}

export function classOfAtom(program: TypedProgram, atom: Atom): ClassInfo | undefined {
  return program.subtyping.asInstance(typeOfAtom(program, atom))?.class;
}

/**
 * One variable says whether the object has `info` among its classes. The term adds that it then has the ancestors too,
 * and no class that excludes it, so every choice of the variables describes a class that could exist.
 */
function membership(program: TypedProgram, object: ObjectAtom, own: ClassInfo | undefined, info: ClassInfo): Term {
  return remember(object.classes, info, () => {
    const ancestors = info.mro.slice(1).map((each) => isInstance(program, object, each.class));
    const rivals = [...object.classes].filter(([other]) => areDisjoint(info, other)).map(([, term]) => not(term));
    // A counterexample may pick a parameter's class, but another value's only if the program has no such subclass.
    const isForeign =
      own !== undefined &&
      !isVirtual(own) &&
      !info.ancestor(own) &&
      !program.descendantsOf(own).some((each) => each.ancestor(info));
    const isKnown = own ? !own.hasUnknownBase && !isVirtual(info) : info.fullName === "types.NoneType";
    const isChosen = isKnown && (object.varKind === "free" || isForeign);
    return and(truthVariable(isChosen ? "free" : "opaque"), ...ancestors, ...rivals);
  });
}

export function isInstance(program: TypedProgram, atom: Atom, info: ClassInfo): Term {
  const own = classOfAtom(program, atom);
  if (info.fullName === "builtins.object") return TRUE;
  if (atom.kind !== "object") {
    if (own?.ancestor(info)) return TRUE;
    // What is declared `int` may be a `bool`, or a member of an enum.
    const mayBeSubclass = own && atom.kind !== "none" && info.ancestor(own);
    return isVirtual(info) || mayBeSubclass ? unknownTruth() : FALSE;
  }
  // An `int` may stand where `float` is declared.
  if (
    own &&
    !atom.madeBy &&
    /^builtins\.(float|complex)$/.test(own.fullName) &&
    /^builtins\.(int|bool|float|complex)$/.test(info.fullName)
  )
    return remember(atom.classes, info, unknownTruth);
  if (own?.ancestor(info)) return TRUE;
  if (own && (areDisjoint(own, info) || (atom.madeBy && !own.hasUnknownBase && !isVirtual(info)))) return FALSE;
  return membership(program, atom, own, info);
}

export function isNone(program: TypedProgram, atom: Atom): Term {
  if (atom.kind !== "object") return truthValue(atom.kind === "none");
  const own = classOfAtom(program, atom);
  const mayBeNone =
    atom.type.kind === "unknown" ||
    atom.type.kind === "typeVariable" ||
    own?.fullName === "builtins.object" ||
    own?.fullName === "typing.Hashable";
  return mayBeNone && !atom.madeBy
    ? membership(program, atom, own, program.declarations.standardClass("types.NoneType"))
    : FALSE;
}

function isLiteral(program: TypedProgram, atom: Atom, { class: info, literal }: InstanceType): Term {
  if (atom.kind === "int" && typeof literal === "bigint") return equal(atom.term, integer(literal));
  if (atom.kind === "bool" && typeof literal === "boolean") return literal ? atom.term : not(atom.term);
  const wanted = typeof literal === "string" ? program.symbols.atom(info, literal) : undefined;
  if (atom.kind === "symbol" && wanted?.kind === "symbol" && atom.class === info) return equal(atom.term, wanted.term);
  return and(isInstance(program, atom, info), unknownTruth());
}

/** Whether the type arguments are right, given that the class is. */
function argumentsFit(program: TypedProgram, atom: Atom, target: InstanceType): Term {
  if (target.args.every(({ kind }) => kind === "unknown")) return TRUE;
  const own = program.subtyping.asInstance(typeOfAtom(program, atom));
  if (!own || isVague(own) || isVague(target)) return unknownTruth();
  // A caller may pass exactly what is declared. Elsewhere, more may be known of the contents than their type says.
  if (own.class.ancestor(target.class))
    return atom.kind === "object" && atom.varKind !== "free" ? unknownTruth() : FALSE;
  const { typeParameters } = target.class;
  const view = target.class.ancestor(own.class);
  const isDetermined = typeParameters.every((parameter) => {
    const variance = own.class.typeParameters[view?.args.indexOf(parameter) ?? -1]?.variance;
    return variance === "invariant" || variance === parameter.variance;
  });
  return isDetermined && program.subtyping.isEquivalent(asAncestor(target, own.class)!, own) ? TRUE : unknownTruth();
}

function fitsMember(program: TypedProgram, atom: Atom, target: Type): Term {
  if (target.kind === "none") return isNone(program, atom);
  if (target.kind === "tuple")
    return and(isInstance(program, atom, program.declarations.standard("tuple").class), unknownTruth());
  if (target.kind !== "instance" || target.isSelf) return unknownTruth();
  if (target.literal !== undefined) return isLiteral(program, atom, target);
  const promoted = ["int", "float"]
    .map((name) => program.declarations.standard(name).class)
    .filter((each) => isPromoted(each, target.class));
  const isOfClass = or(...[target.class, ...promoted].map((each) => isInstance(program, atom, each)));
  return and(isOfClass, argumentsFit(program, atom, target));
}

export function fits(program: TypedProgram, atom: Atom, target: Type): Term {
  const own = typeOfAtom(program, atom);
  const isUnknown = ({ kind }: Type): boolean => kind === "unknown";
  const members = membersOf(target);
  // Unknown fits everything, which proves nothing unless the target asks nothing of that part.
  const isProof = (member: Type): boolean =>
    !isUnknown(own) && !isUnknown(member) && (!contains(own, isUnknown) || partsOf(member).every(isUnknown));
  if (members.some((member) => isProof(member) && program.subtyping.isSubtype(own, member))) return TRUE;
  return or(...members.map((member) => fitsMember(program, atom, member)), isUnknown(own) ? unknownTruth() : FALSE);
}
