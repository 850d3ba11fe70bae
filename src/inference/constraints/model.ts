// Constraints over type variables.
// Invariant: nothing in this folder imports Z3 or reads a file; constraints are plain, printable data.
// Invariant: every constraint has an Origin, so any conflict leads back to source.

import type { FlowNode, NameSymbol, Scope } from "../../python/binding/model.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Member } from "../../python/declarations/members.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ClassInfo, LiteralValue, Type } from "../../python/types/model.js";

export type VariableId = number;

/** What the source does at an origin; the words for it are chosen last. */
export type Role =
  | "assignment"
  | "argument"
  | "default"
  | "return"
  | "yield"
  | "item"
  | "override"
  | "assumption"
  | "operation"
  | "plumbing";

export interface Origin {
  readonly module: SourceModule;
  readonly node: ast.Node;
  readonly role: Role;
  /** The code is ready for this to fail, as under `except TypeError`. */
  readonly isTolerant?: boolean;
  /** It is a call whose result is neither dropped nor just handed back. */
  readonly usesResult?: boolean;
  /** Some calls of its function do not get here. */
  readonly isConditional?: boolean;
  /** It is in a branch for one value of some tag, which other values may go together with. */
  readonly isTagged?: boolean;
  /** A test here lets only some values on, in a way that types do not show. */
  readonly isSelective?: boolean;
  /** It only relates the parts of a value to the parts of a slot, and stores nothing. */
  readonly isComparison?: boolean;
}

export interface ConstraintArgument {
  readonly form: ast.Argument["form"];
  readonly name?: string;
  readonly value: VariableId;
  /** Overloads and tuples tell constants apart. */
  readonly literal?: LiteralValue;
  /** The bounds of a slice, where both are constants or absent. */
  readonly slice?: readonly [number | undefined, number | undefined];
  readonly origin: Origin;
}

export type Test =
  | { readonly kind: "none" | "truthy" | "callable" }
  /** Unknown among the types stands for classes that are only known at run time. */
  | { readonly kind: "instance" | "subclass"; readonly types: readonly Type[] }
  /** That it is `True`, or that it is `False`. */
  | { readonly kind: "flag" }
  | { readonly kind: "member"; readonly name: string }
  /** That an attribute is one of these `Literal` types. */
  | { readonly kind: "tag"; readonly name: string; readonly values: readonly Type[] }
  /** A test that may single out a type in a way that we cannot follow. */
  | { readonly kind: "opaque" };

export type Usage = "condition" | "inspected" | "text" | "raised" | "sliceBound";
export type Likeness = "compared" | "alternative" | "reassigned";

/** The names that `getattr` may be given. */
export interface NamePattern {
  readonly prefix: string;
  /** Absent where `prefix` is the whole name. */
  readonly suffix: string | undefined;
  /** The rest is the name of a class, as in a visitor. */
  readonly followsClass: boolean;
}

/** A place through which values pass from one piece of a program to another. A function's node stands for its result. */
export type Port = ast.Parameter | ast.FunctionDef | ast.Lambda | Member | NameSymbol;

export type ConstraintRule =
  | { readonly kind: "flow"; readonly from: VariableId; readonly to: VariableId }
  /** A container whose type arguments, or a tuple whose items, are these variables. */
  | {
      readonly kind: "build";
      readonly class: ClassInfo | undefined;
      readonly parts: readonly VariableId[];
      readonly layout?: ReadonlyMap<LiteralValue, VariableId>;
      readonly to: VariableId;
    }
  | { readonly kind: "closure"; readonly function: DeclaredFunction; readonly to: VariableId }
  /** `after` is the class that `super()` stands in. */
  | {
      readonly kind: "member";
      readonly from: VariableId;
      readonly name: string;
      readonly after?: ClassInfo;
      readonly to: VariableId;
    }
  | { readonly kind: "memberByName"; readonly from: VariableId; readonly pattern: NamePattern; readonly to: VariableId }
  /** The result of `==`, `<` and their like, where more than its truth is used. */
  | { readonly kind: "comparison"; readonly from: VariableId; readonly other: VariableId; readonly to: VariableId }
  | { readonly kind: "setMember"; readonly from: VariableId; readonly name: string; readonly value: VariableId }
  | {
      readonly kind: "call";
      readonly from: VariableId;
      readonly args: readonly ConstraintArgument[];
      readonly to: VariableId;
    }
  | { readonly kind: "decorate"; readonly from: VariableId; readonly subject: VariableId; readonly to: VariableId }
  /** Syntax that calls a special method, such as `-x`, `x[i]` and `with x`. */
  | {
      readonly kind: "special";
      readonly from: VariableId;
      readonly method: string;
      readonly args: readonly ConstraintArgument[];
      readonly to: VariableId;
    }
  | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly inPlace: boolean;
      readonly from: VariableId;
      readonly right: ConstraintArgument;
      readonly to: VariableId;
    }
  | {
      readonly kind: "iterate" | "asyncIterate" | "await" | "delegate" | "classOf" | "caught";
      readonly from: VariableId;
      readonly to: VariableId;
    }
  /** `star` is the index of the starred target, whose variable gets the items; or -1. */
  | {
      readonly kind: "unpack";
      readonly from: VariableId;
      readonly targets: readonly VariableId[];
      readonly star: number;
    }
  | { readonly kind: "entries"; readonly from: VariableId; readonly keys: VariableId; readonly values: VariableId }
  | {
      readonly kind: "narrow";
      readonly from: VariableId;
      readonly test: Test;
      readonly outcome: boolean;
      readonly to: VariableId;
    }
  | { readonly kind: "receive"; readonly port: Port; readonly to: VariableId }
  | { readonly kind: "send"; readonly from: VariableId; readonly port: Port }
  | { readonly kind: "expect"; readonly from: VariableId; readonly type: Type }
  | { readonly kind: "hashable"; readonly from: VariableId }
  | { readonly kind: "discarded"; readonly from: VariableId; readonly endsBlock: boolean }
  // The last two are soft: they say what a person would write, and reject nothing.
  | { readonly kind: "usage"; readonly from: VariableId; readonly usage: Usage }
  | { readonly kind: "resemble"; readonly from: VariableId; readonly other: VariableId; readonly likeness: Likeness };

export type Operator = ast.BinaryOperator | "<" | "<=" | ">" | ">=";
export type Constraint = ConstraintRule & { readonly origin: Origin };

/** The constraints of a module or function. A function's may be applied once more for a particular call. */
export interface Body {
  readonly scope: Scope;
  readonly parent: Body | undefined;
  readonly constraints: Constraint[];
  readonly interface: FunctionInterface | undefined;
}

export interface FunctionInterface {
  readonly function: DeclaredFunction;
  readonly parameters: readonly ParameterInterface[];
  /** All that the body returns; for a generator, the generator. */
  readonly returned: VariableId;
  /** What callers see: a slot, or the declared type. A lambda has neither. */
  readonly returns: SlotDeclaration | Type | undefined;
}

export interface ParameterInterface {
  readonly node: ast.Parameter;
  /** One argument, as the body sees it. */
  readonly received: VariableId;
  /** What its name holds: for a starred parameter, the tuple or dict of all its arguments. */
  readonly bound: VariableId;
  /** As for `returns`. The type of `self` counts as declared. */
  readonly accepts: SlotDeclaration | Type | undefined;
  readonly default: VariableId | undefined;
}

/** A place where an annotation can stand, and so a choice for Z3. */
export type SlotDeclaration = { readonly kind: "slot"; readonly variable: VariableId; readonly name: string } & (
  | { readonly place: "parameter"; readonly function: DeclaredFunction; readonly node: ast.Parameter }
  | { readonly place: "return"; readonly function: DeclaredFunction }
  | { readonly place: "attribute"; readonly member: Member }
);

export interface Binding {
  readonly node: ast.Name | ast.Attribute;
  readonly scope: Scope;
  readonly variable: VariableId;
}

export interface LocalRead {
  readonly name: ast.Name;
  readonly symbol: NameSymbol;
  readonly flow: FlowNode;
  /** The code is ready for it to fail. */
  readonly isTolerant: boolean;
}

export interface UndefinedRead {
  readonly name: ast.Name;
  readonly scope: Scope;
  readonly isConditional: boolean;
}

export interface ConstraintSystem {
  readonly bodies: ReadonlyMap<Scope, Body>;
  /** By variable: the body that it belongs to. Constants and slots belong to none. */
  readonly owners: readonly (Body | undefined)[];
  readonly constants: ReadonlyMap<VariableId, Type>;
  readonly slots: readonly SlotDeclaration[];
  readonly attributes: ReadonlyMap<Member, SlotDeclaration>;
  /** All that is ever assigned to a name. Every module and class variable has one. */
  readonly symbols: ReadonlyMap<NameSymbol, VariableId>;
  readonly bindings: readonly Binding[];
  /** Where a function reads one of its own variables. */
  readonly reads: readonly LocalRead[];
  /** Where code reads a name that no scope binds, and is not ready for that to fail. */
  readonly undefinedReads: readonly UndefinedRead[];
  /** Those whose constraints could not all be made, with the error that stopped them. */
  readonly brokenBodies: ReadonlyMap<Body, unknown>;
}
