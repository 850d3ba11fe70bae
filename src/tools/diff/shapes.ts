// A shape is a declaration as its users see it. Two spellings that mean the same give the same shape.

import { firstAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { qualifiersOf } from "../../python/declarations/annotations.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { calleeOf } from "../../python/declarations/decorators.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Definition } from "../../python/imports/model.js";
import { takesPosition } from "../../python/syntax/argument-binding.js";
import type * as ast from "../../python/syntax/tree.js";
import { mapSignature, rewrite, typeVariablesIn } from "../../python/types/algebra.js";
import { callable, NONE, selfInstance, UNKNOWN } from "../../python/types/factory.js";
import type { Signature, SignatureParameter, Type, TypeVariable } from "../../python/types/model.js";
import type { GenericSignature } from "../../python/types/subtype.js";
import { isSpecial } from "./exports.js";
import { unpackedKeywords } from "./typed-dict-keys.js";

export interface Overload extends GenericSignature {
  readonly guard?: DeclaredFunction["typeGuard"];
}

export interface FunctionShape {
  readonly kind: "function";
  readonly signatures: readonly Overload[];
  /** Absent outside a class. */
  readonly receives?: DeclaredFunction["receives"];
  readonly isFinal?: boolean;
  readonly isAbstract?: boolean;
}

export interface AttributeShape {
  readonly kind: "attribute";
  readonly form: "variable" | "attribute" | "class variable" | "property" | "enum member" | "key";
  readonly read: Type;
  /** Absent where it cannot be assigned. */
  readonly write: Type | undefined;
  readonly isAbstract?: boolean;
  /** For a property that subclasses may not override. */
  readonly isFinal?: boolean;
  /** For a property that `del` works on. */
  readonly isDeletable?: boolean;
  /** For a key of a typed dict. */
  readonly isRequired?: boolean;
}

export type Shape =
  | FunctionShape
  | AttributeShape
  | { readonly kind: "class"; readonly info: DeclaredClass }
  | { readonly kind: "alias"; readonly type: Type }
  | { readonly kind: "module"; readonly name: string };

export const CONTEXT_MANAGERS = new Map([
  ["contextlib.contextmanager", "contextlib._GeneratorContextManager"],
  ["contextlib.asynccontextmanager", "contextlib._AsyncGeneratorContextManager"],
]);
/** Python itself calls the other special methods, and by position. */
const CALLED_BY_KEYWORD = new Set(["__init__", "__new__", "__call__", "__init_subclass__"]);

export function mapShape(shape: Shape, map: (type: Type) => Type): Shape {
  switch (shape.kind) {
    case "function":
      return { ...shape, signatures: shape.signatures.map((signature) => mapOverload(signature, map)) };
    case "attribute":
      return { ...shape, read: map(shape.read), write: shape.write && map(shape.write) };
    case "alias":
      return { kind: "alias", type: map(shape.type) };
    default:
      return shape;
  }
}

export function mapOverload(overload: Overload, map: (type: Type) => Type): Overload {
  return {
    ...mapSignature(overload, map),
    variables: overload.variables?.map(map).filter((type): type is TypeVariable => type.kind === "typeVariable"),
    guard: overload.guard && { ...overload.guard, type: map(overload.guard.type) },
  };
}

export function shapeOfDefinition(declarations: Declarations, definition: Definition | undefined): Shape {
  if (!definition) return { kind: "attribute", form: "variable", read: UNKNOWN, write: UNKNOWN };
  if (definition.kind === "module") return { kind: "module", name: definition.module.importName };
  const { symbol } = definition;
  const info = declarations.classOfSymbol(symbol);
  if (info) return { kind: "class", info };
  const functions = declarations.functionsOfSymbol(symbol);
  if (functions.length > 0) return { kind: "function", signatures: overloadsOf(declarations, functions) };
  const aliased = declarations.annotations.alias(symbol);
  const isBareAlias = firstAssignment(symbol)?.kind === "Assign" && !["unknown", "none"].includes(aliased.kind);
  const isAlias = declarations.annotations.isTypeExpression(symbol) || (isBareAlias && !constantIn(symbol));
  return isAlias ? { kind: "alias", type: aliased } : variableShape(declarations, symbol);
}

function constantIn(symbol: NameSymbol): ast.ConstantValue | undefined {
  const value = firstAssignment(symbol)?.value;
  const operand = value?.kind === "UnaryOp" ? value.operand : value;
  return operand?.kind === "Constant" ? operand.value : undefined;
}

export function variableShape(declarations: Declarations, symbol: NameSymbol): AttributeShape {
  const statement = firstAssignment(symbol);
  const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
  const qualifiers = qualifiersOf(declarations, annotation, symbol.scope);
  const constant = constantIn(symbol);
  const read = declarations.annotatedType(symbol) ?? (constant ? declarations.typeOfConstant(constant) : UNKNOWN);
  const inClass = qualifiers.includes("typing.ClassVar") ? "class variable" : "attribute";
  const form = symbol.scope.kind === "class" ? inClass : "variable";
  return { kind: "attribute", form, read, write: qualifiers.includes("typing.Final") ? undefined : read };
}

/** The symbol of a name in a class's own body. A class that a call makes has no body. */
export function ownSymbol(owner: DeclaredClass | undefined, name: string): NameSymbol | undefined {
  return owner instanceof SourceClass ? owner.scope.symbols.get(name) : undefined;
}

export function decoratorsOf(
  declarations: Declarations,
  node: ast.ClassDef | ast.FunctionDef | ast.Lambda,
  scope: Scope,
): string[] {
  return (node.kind === "Lambda" ? [] : node.decorators).map(
    (each) => declarations.resolver.fullNameOf(calleeOf(each), scope) ?? "",
  );
}

/** The signatures that callers see: the overloads, or else the last definition. */
export function overloadsOf(declarations: Declarations, functions: readonly DeclaredFunction[]): Overload[] {
  const overloads = functions.filter((each) => each.isOverload && !each.isForLiteralStrings);
  return (overloads.length > 0 ? overloads : functions.slice(-1)).map((each) => overloadOf(declarations, each));
}

export function overloadOf(declarations: Declarations, declared: DeclaredFunction): Overload {
  const { owner, name, hasReceiver } = declared;
  const written = declared.signatures[0]!;
  const all = written.parameters!;
  const isOperator = owner !== undefined && isSpecial(name) && !CALLED_BY_KEYWORD.has(name);
  const parameters = all.slice(hasReceiver ? 1 : 0).map((parameter): SignatureParameter => {
    // `__x` is the spelling of a positional-only parameter from before `/`.
    const isUnnamed = isOperator || (parameter.name.startsWith("__") && !isSpecial(parameter.name));
    return isUnnamed && takesPosition(parameter) ? { ...parameter, form: "positionalOnly" } : parameter;
  });
  const keywords = unpackedKeywords(declarations, declared);
  let signature: Signature = {
    parameters: keywords ? [...parameters.slice(0, -1), ...keywords] : parameters,
    returns: resultOf(declarations, declared),
  };

  // `self: T` is the spelling of `Self` from before it had a name.
  const receiver = hasReceiver ? all[0]!.type : undefined;
  const self = receiver?.kind === "class" ? receiver.instance : receiver;
  if (owner && self?.kind === "typeVariable" && !owner.typeParameters.includes(self))
    signature = mapSignature(signature, (type) =>
      rewrite(type, (part) => (part === self ? selfInstance(owner) : undefined)),
    );
  const variables = typeVariablesIn(callable(signature)).filter((each) => !owner?.typeParameters.includes(each));
  return { ...signature, variables, guard: declared.typeGuard };
}

function resultOf(declarations: Declarations, declared: DeclaredFunction): Type {
  const manager = decoratorsOf(declarations, declared.node, declared.scope.parent!)
    .map((name) => CONTEXT_MANAGERS.get(name))
    .find(Boolean);
  if (!manager) return declared.signatures[0]!.returns;
  const generator = declared.returnAnnotation;
  const yielded = generator?.kind === "instance" ? generator.args[0] : undefined;
  return declarations.standard(manager, yielded ?? UNKNOWN, NONE, NONE);
}
