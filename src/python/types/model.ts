// The vocabulary of types. Build them with `factory.ts`: types are interned, so `===` compares them.

import type { ClassDef, ParameterForm } from "../syntax/tree.js";

export type Variance = "invariant" | "covariant" | "contravariant";

/** Anything that a type can be built from: another type, a class or a function. */
export interface TypeComponent {
  readonly id: number;
  /** Private to `interning.ts`: the types whose newest component this is. A copy of the object must not share it. */
  built?: Map<number | string, Type> | { readonly key: number | string; readonly type: Type };
}

export interface ClassInfo extends TypeComponent {
  readonly name: string;
  /** The path inside its module, as in `__qualname__`: `Outer.Inner`, `make.<locals>.Local`. */
  readonly qualifiedName: string;
  readonly moduleName: string;
  /** `moduleName` and `qualifiedName`, dotted. */
  readonly fullName: string;
  /** Absent for a class made by a call, such as `namedtuple` or `NewType`. */
  readonly node: ClassDef | undefined;
  /** Whether it is defined in the program's own source, rather than in a library or stub. */
  readonly inProgram: boolean;
  readonly typeParameters: readonly TypeVariable[];
  /** Itself and its ancestors in C3 order, with arguments in terms of `typeParameters`. */
  readonly mro: readonly InstanceType[];
  /** The fields of a named tuple, or the items of a `tuple[...]` base. */
  readonly tupleItems: readonly Type[] | undefined;
  readonly isProtocol: boolean;
  readonly hasUnknownBase: boolean;
  /** What a class needs in order to satisfy this one; empty unless it is a protocol. */
  readonly protocolMembers: readonly string[];
  /** Whether its instances have the member, inherited or not. */
  has(name: string): boolean;
  /** The entry of `mro` for an ancestor, or for itself. */
  ancestor(other: ClassInfo): InstanceType | undefined;
}

export interface UnknownType extends TypeComponent {
  readonly kind: "unknown";
  /** The constraint variable whose unknown value this is. Never present in an answer. */
  readonly source?: number;
}

export interface NeverType extends TypeComponent {
  readonly kind: "never";
}

export interface NoneType extends TypeComponent {
  readonly kind: "none";
}

export type LiteralValue = string | bigint | boolean;

/** `tuple[X, ...]` is an instance of `tuple`; a tuple of known length is a `TupleType`. */
export interface InstanceType extends TypeComponent {
  readonly kind: "instance";
  readonly class: ClassInfo;
  readonly args: readonly Type[];
  /** Makes it `Literal[...]`. For an enum this is the member's name. */
  readonly literal?: LiteralValue;
  /** Makes it `Self`, as seen from inside `class`. */
  readonly isSelf?: true;
}

export interface TupleType extends TypeComponent {
  readonly kind: "tuple";
  readonly items: readonly Type[];
}

/** `type[instance]`. */
export interface ClassObjectType extends TypeComponent {
  readonly kind: "class";
  readonly instance: Type;
}

export interface SignatureParameter {
  readonly name: string;
  readonly form: ParameterForm;
  /** For a starred parameter, the type of one argument. */
  readonly type: Type;
  readonly optional: boolean;
}

export interface Signature {
  /** Absent for `...` and for a `ParamSpec`. */
  readonly parameters: readonly SignatureParameter[] | undefined;
  readonly parameterSpec?: TypeVariable;
  readonly returns: Type;
}

/** `Callable[...]`: a shape, with no definition behind it. */
export interface CallableType extends TypeComponent, Signature {
  readonly kind: "callable";
}

/** What is needed to call a definition; later stages know more about it. */
export interface FunctionInfo extends TypeComponent {
  readonly name: string;
  /** The class whose body defines it. */
  readonly owner: ClassInfo | undefined;
  /** More than one when it is overloaded. */
  readonly signatures: readonly Signature[];
  /** Whether it converts its arguments, so that an argument of another type may still work at run time. */
  readonly converts?: boolean;
}

/** One particular function as a value. Never present in an answer. */
export interface FunctionType extends TypeComponent {
  readonly kind: "function";
  readonly function: FunctionInfo;
  /** The first argument of a bound method. */
  readonly receiver?: Type;
  /** The activation of the enclosing function that a closure captured. */
  readonly closure?: number;
  /** The return type that a decorator substituted for the function's own. */
  readonly returns?: Type;
  /** Set if a wrapper changes its arguments or a computed name picks it; `byClass` if by its argument's class. */
  readonly dispatch?: "byName" | "byClass";
}

/** One particular module as a value. Never present in an answer. */
export interface ModuleType extends TypeComponent {
  readonly kind: "module";
  readonly name: string;
}

export interface TypeVariable extends TypeComponent {
  readonly kind: "typeVariable";
  readonly name: string;
  readonly form: "TypeVar" | "ParamSpec" | "TypeVarTuple";
  /** The module that declares it. Absent for an inferred one, which has yet to be declared. */
  readonly moduleName: string | undefined;
  readonly variance: Variance;
  readonly bound: Type | undefined;
  readonly constraints: readonly Type[];
  readonly default: Type | undefined;
}

export interface UnionType extends TypeComponent {
  readonly kind: "union";
  /** Two or more, none of them a union, in a fixed order with `None` last. */
  readonly members: readonly Type[];
}

/** A reference to whatever a constraint variable holds, such as the item type of `[]`. Never present in an answer. */
export interface CellType extends TypeComponent {
  readonly kind: "cell";
  readonly variable: number;
}

export type Type =
  | UnknownType
  | NeverType
  | NoneType
  | InstanceType
  | TupleType
  | ClassObjectType
  | CallableType
  | FunctionType
  | ModuleType
  | TypeVariable
  | UnionType
  | CellType;
