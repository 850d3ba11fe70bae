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

/** What the source does at an origin, for messages. `plumbing` is an internal flow that the user did not write. */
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
  /** The surrounding code handles a failure here, as under `except TypeError`. */
  readonly isTolerant?: boolean;
  /** The node is a call whose result is neither discarded nor directly returned. */
  readonly usesResult?: boolean;
  /** The node is in a branch or after an early exit, so some calls of its function do not reach it. */
  readonly isConditional?: boolean;
  /** The node is under a test such as `if kind == "a"`, so other values may have a type that depends on that tag. */
  readonly isTagged?: boolean;
  /** A test here filters values in a way that their types do not show. */
  readonly isSelective?: boolean;
  /** The flow only matches a value's type arguments with those of a slot, and stores nothing. */
  readonly isComparison?: boolean;
}

export interface ConstraintArgument {
  readonly form: ast.Argument["form"];
  readonly name?: string;
  readonly value: VariableId;
  /** The argument's value if it is a constant, which can select an overload or an item of a tuple. */
  readonly literal?: LiteralValue;
  /** The bounds of a slice, where both are constants or absent. */
  readonly slice?: readonly [number | undefined, number | undefined];
  readonly origin: Origin;
}

export type NarrowingTest =
  | { readonly kind: "none" | "truthy" | "callable" }
  /** `isinstance` or `issubclass`. Unknown among `types` stands for classes that are only known at run time. */
  | { readonly kind: "instance" | "subclass"; readonly types: readonly Type[] }
  /** `x is True` or `x is False`. */
  | { readonly kind: "flag" }
  | { readonly kind: "member"; readonly name: string }
  /** The attribute `name` equals one of these `Literal` types, as in `x.kind == "a"`. */
  | { readonly kind: "tag"; readonly name: string; readonly values: readonly Type[] }
  /** A test that may narrow the type in a way that we cannot follow, such as `is_valid(x)`. */
  | { readonly kind: "opaque" };

export type Usage = "condition" | "inspected" | "text" | "raised" | "sliceBound";
/** Why two values are likely to have the same type: `a == b`, `a or b`, or a parameter that is assigned again. */
export type ResemblanceKind = "compared" | "alternative" | "reassigned";

/** The names that `getattr` may be given. */
export interface NamePattern {
  readonly prefix: string;
  /** Absent where `prefix` is the whole name. */
  readonly suffix: string | undefined;
  /** The computed text is the name of a class, as in a visitor. */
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
      readonly keyedItems?: ReadonlyMap<LiteralValue, VariableId>;
      readonly to: VariableId;
    }
  | { readonly kind: "closure"; readonly function: DeclaredFunction; readonly to: VariableId }
  /** Reads an attribute. For `super().name`, the lookup starts after the class `after` in the MRO. */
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
  /** `star` is the index of the starred target, or -1. That target's variable gets the items, not their list. */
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
      readonly test: NarrowingTest;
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
  | {
      readonly kind: "resemble";
      readonly from: VariableId;
      readonly other: VariableId;
      readonly resemblance: ResemblanceKind;
    };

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
  /** The variable for one argument, as the body sees it. */
  readonly received: VariableId;
  /** The variable for the parameter's name: for a starred parameter, the tuple or dict of all its arguments. */
  readonly bound: VariableId;
  /** What callers must pass: a slot or the declared type, or neither for a lambda. `self` counts as declared. */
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
  /** The expression that its value is, or is taken out of. */
  readonly source: ast.Expression | undefined;
}

/** A read or an assignment. A read has no constraint where the flow already shows its value. */
export interface AttributeUse {
  readonly node: ast.Attribute;
  readonly receiver: VariableId;
  /** The class that `super()` stands in. */
  readonly after?: ClassInfo;
}

export interface LocalRead {
  readonly name: ast.Name;
  readonly symbol: NameSymbol;
  readonly flow: FlowNode;
  /** The surrounding code handles a failure of the read. */
  readonly isTolerant: boolean;
}

export interface UndefinedRead {
  readonly name: ast.Name;
  readonly scope: Scope;
  readonly isConditional: boolean;
}

export interface ConstraintSystem {
  readonly bodies: ReadonlyMap<Scope, Body>;
  /** For each variable, the body that it belongs to. Constants and slots belong to none. */
  readonly owners: readonly (Body | undefined)[];
  readonly constants: ReadonlyMap<VariableId, Type>;
  readonly slots: readonly SlotDeclaration[];
  readonly attributes: ReadonlyMap<Member, SlotDeclaration>;
  /** The variable for every value ever assigned to a name. Every module and class variable has one. */
  readonly symbols: ReadonlyMap<NameSymbol, VariableId>;
  readonly bindings: readonly Binding[];
  readonly attributeUses: readonly AttributeUse[];
  /** Where a function reads one of its own variables. */
  readonly reads: readonly LocalRead[];
  /** Where code reads a name that no scope binds, and does not handle the failure. */
  readonly undefinedReads: readonly UndefinedRead[];
  /** The bodies whose constraints are incomplete because of an internal error, with that error. */
  readonly brokenBodies: ReadonlyMap<Body, unknown>;
}
