// Subtyping between declared types, with variance, protocols and generic signatures.
// Invariant: the relation is reflexive. Unknown fits everything both ways, so it is transitive only without Unknown.

import { isStarred } from "../syntax/argument-binding.js";
import { asAncestor, isInstanceOf, isLiteral, isPromoted, widen } from "./algebra.js";
import { literal, membersOf, union } from "./factory.js";
import { solveVariables } from "./instantiate.js";
import type { ClassInfo, InstanceType, LiteralValue, Signature, Type, TypeVariable } from "./model.js";
import { matchParameters, type ParameterPair } from "./parameter-match.js";

/** A signature without its receiver. */
export interface GenericSignature extends Signature {
  /** The type variables that are solved afresh for each call. */
  readonly variables?: readonly TypeVariable[];
}

export type MemberType =
  | { readonly kind: "function"; readonly signatures: readonly GenericSignature[] }
  /** `write` is absent where it cannot be assigned. */
  | {
      readonly kind: "attribute";
      readonly read: Type;
      readonly write: Type | undefined;
      readonly isRequired?: boolean;
    };

/** What subtyping has to ask of the declarations. */
export interface ClassQueries {
  standard(name: string, ...args: Type[]): InstanceType;
  /** A member's type, with the class's type arguments filled in and `Self` replaced by `self`. */
  memberOf(type: InstanceType, name: string, self: Type): MemberType | undefined;
  /** Every value of `bool` or of an enum. */
  valuesOf(info: ClassInfo): readonly LiteralValue[] | undefined;
  /** The keys of a typed dict, or undefined for any other class. `memberOf` gives the type of each key. */
  keysOf(info: ClassInfo): readonly string[] | undefined;
  /** For `class C[T]`, whose variance is not declared: the members that decide it. */
  varianceMembers(info: ClassInfo): readonly string[] | undefined;
}

/** A protocol whose members mention ever larger instances of it would be unfolded without end. */
const MAX_STRUCTURAL_DEPTH = 6;

export class Subtyping {
  private readonly assumed = new Set<string>();
  private readonly cache = new Map<string, boolean>();

  constructor(private readonly classes: ClassQueries) {}

  isSubtype(sub: Type, base: Type): boolean {
    if (sub === base || sub.kind === "never" || sub.kind === "unknown" || base.kind === "unknown") return true;
    if (isInstanceOf(base, "builtins.object") && widen(base) === base) return true;
    if (sub.kind === "union") return sub.members.every((member) => this.isSubtype(member, base));
    if (base.kind === "union" && base.members.some((member) => this.isSubtype(sub, member))) return true;
    if (sub.kind === "typeVariable") return this.isSubtype(this.upperBound(sub), base);
    if (this.coversEveryValue(sub, base)) return true;
    switch (base.kind) {
      case "instance":
        return this.fitsInstance(sub, base);
      case "tuple":
        return this.fitsTuple(sub, base.items);
      case "class":
        if (sub.kind === "class") return this.isSubtype(sub.instance, base.instance);
        return base.instance.kind === "unknown" && this.isSubtype(sub, this.classes.standard("type"));
      case "callable":
        return this.signaturesOf(sub)?.some((signature) => this.isSubsignature(signature, base)) ?? false;
      default:
        return false;
    }
  }

  isEquivalent(a: Type, b: Type): boolean {
    return this.isSubtype(a, b) && this.isSubtype(b, a);
  }

  /** Whether `sub` takes every call that `base` takes, and gives a result that `base` could give. */
  isSubsignature(sub: GenericSignature, base: GenericSignature): boolean {
    const { pairs, faults } =
      takesAnything(sub) || takesAnything(base)
        ? { pairs: [], faults: [] }
        : matchParameters(base.parameters!, sub.parameters!);
    if (faults.length > 0) return false;
    const solved = this.instantiate(sub, base, pairs);
    return (
      pairs.every(([expected, offered]) => this.isSubtype(expected.type, solved(offered.type))) &&
      this.isSubtype(solved(sub.returns), base.returns)
    );
  }

  /** Solves the type variables of `offered` for the arguments that a caller of `expected` would pass. */
  instantiate(offered: GenericSignature, expected: Signature, pairs: readonly ParameterPair[]): (type: Type) => Type {
    const args = pairs.map(([given, pattern]) => [given.type, pattern.type] as const);
    return solveVariables(this, offered.variables ?? [], args, [expected.returns, offered.returns]);
  }

  /** The instance whose class supplies a value's members. */
  asInstance(type: Type): InstanceType | undefined {
    switch (type.kind) {
      case "instance":
        return type;
      case "none":
        return this.classes.standard("types.NoneType");
      case "tuple":
        return this.classes.standard("tuple", union(type.items));
      case "class":
        return this.classes.standard("type");
      default:
        return undefined;
    }
  }

  /** The ways to call a value; undefined if there is none. */
  signaturesOf(type: Type): readonly GenericSignature[] | undefined {
    if (type.kind === "callable") return [type];
    if (type.kind === "unknown") return [{ parameters: undefined, returns: type }];
    if (type.kind === "class") {
      const made = type.instance;
      const constructor = made.kind === "instance" ? this.classes.memberOf(made, "__init__", made) : undefined;
      const signatures = constructor?.kind === "function" ? constructor.signatures : [{ parameters: undefined }];
      return signatures.map((signature) => ({ ...signature, returns: made }));
    }
    const call = type.kind === "instance" ? this.classes.memberOf(type, "__call__", type) : undefined;
    if (call?.kind !== "attribute") return call?.signatures;
    return call.read.kind === "instance" ? undefined : this.signaturesOf(call.read);
  }

  upperBound({ bound, constraints }: TypeVariable): Type {
    // A bound that is itself a type variable is ignored, as such bounds could form a cycle.
    if (bound && !membersOf(bound).some(({ kind }) => kind === "typeVariable")) return bound;
    return constraints.length > 0 ? union(constraints) : this.classes.standard("object");
  }

  /** `bool` fits `Literal[True, False]`. */
  private coversEveryValue(sub: Type, base: Type): boolean {
    if (sub.kind !== "instance" || sub.literal !== undefined) return false;
    const members = membersOf(base);
    if (!members.some(isLiteral)) return false;
    const values = this.classes.valuesOf(sub.class) ?? [];
    return values.length > 0 && values.every((value) => members.includes(literal(sub.class, value)));
  }

  private fitsTuple(sub: Type, items: readonly Type[]): boolean {
    if (isInstanceOf(sub, "builtins.tuple")) return this.asInstance(sub)!.args[0]!.kind === "unknown";
    const own = sub.kind === "tuple" ? sub.items : sub.kind === "instance" ? sub.class.tupleItems : undefined;
    return own?.length === items.length && own.every((item, index) => this.isSubtype(item, items[index]!));
  }

  private fitsInstance(sub: Type, base: InstanceType): boolean {
    if (base.literal !== undefined || base.isSelf) return false;
    const value = sub.kind === "callable" ? this.classes.standard("object") : this.asInstance(sub);
    if (!value) return false;
    const keys = this.classes.keysOf(base.class);
    if (this.classes.keysOf(value.class) && value.class !== base.class) {
      // A typed dict is not a subtype of `dict`, which would allow its keys to be deleted.
      const mapping = this.classes.standard(
        "typing.Mapping",
        this.classes.standard("str"),
        this.classes.standard("object"),
      );
      return keys ? this.membersFit(sub, value, base, keys) : this.isSubtype(mapping, base);
    }
    const inherited = asAncestor(value, base.class);
    if (inherited) return this.argumentsFit(inherited, base);
    if (isPromoted(value.class, base.class)) return true;
    const { isProtocol, protocolMembers } = base.class;
    if (!isProtocol || (sub.kind !== "callable" && !protocolMembers.every((name) => value.class.has(name))))
      return false;
    return this.membersFit(sub, value, base, protocolMembers);
  }

  private argumentsFit(sub: InstanceType, base: InstanceType): boolean {
    if (sub.args.every((arg, index) => arg === base.args[index])) return true;
    const deciding = this.classes.varianceMembers(base.class);
    if (deciding && !this.membersFit(sub, sub, base, deciding)) return false;
    return base.class.typeParameters.every(({ variance }, index) => {
      const [own, wanted] = [sub.args[index]!, base.args[index]!];
      if (deciding) return this.isSubtype(own, wanted) || this.isSubtype(wanted, own);
      if (variance === "invariant") return this.isEquivalent(own, wanted);
      return variance === "covariant" ? this.isSubtype(own, wanted) : this.isSubtype(wanted, own);
    });
  }

  /** A recursive protocol is assumed to fit while its members are checked. */
  private membersFit(sub: Type, value: InstanceType, base: InstanceType, names: readonly string[]): boolean {
    const key = `${sub.id} ${base.id}`;
    const known = this.cache.get(key);
    if (known !== undefined) return known;
    if (this.assumed.has(key) || this.assumed.size >= MAX_STRUCTURAL_DEPTH) return true;
    this.assumed.add(key);
    const fits = names.every((name) => {
      const wanted = this.classes.memberOf(base, name, sub);
      const own: MemberType | undefined =
        sub.kind === "callable" && name === "__call__"
          ? { kind: "function", signatures: [sub] }
          : this.classes.memberOf(value, name, sub);
      return own !== undefined && (!wanted || this.memberFits(own, wanted));
    });
    this.assumed.delete(key);
    // A nested success may rest on an assumption that later fails, so only the outermost one is cached.
    if (!fits || this.assumed.size === 0) this.cache.set(key, fits);
    return fits;
  }

  private memberFits(own: MemberType, wanted: MemberType): boolean {
    const signatures = (member: MemberType): readonly GenericSignature[] | undefined =>
      member.kind === "function" ? member.signatures : this.signaturesOf(member.read);
    if (own.kind === "attribute" && wanted.kind === "attribute") {
      const isWritable = !wanted.write || (own.write !== undefined && this.isSubtype(wanted.write, own.write));
      const isPresent = own.isRequired === wanted.isRequired || (own.isRequired === true && !wanted.write);
      return isPresent && isWritable && this.isSubtype(own.read, wanted.read);
    }
    const offered = signatures(own) ?? [];
    return signatures(wanted)?.every((base) => offered.some((sub) => this.isSubsignature(sub, base))) ?? false;
  }
}

/** The typing specification reads `(*args: Any, **kwargs: Any)` as `...`. */
function takesAnything({ parameters }: Signature): boolean {
  if (!parameters) return true;
  return parameters.length === 2 && parameters.every((each) => isStarred(each) && each.type.kind === "unknown");
}
