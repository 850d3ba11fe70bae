// Turns what the source and the stubs declare into types, lazily and one symbol at a time.

import { remember } from "../../common/maps.js";
import { firstAssignment, soleAssignment } from "../binding/lookup.js";
import type { NameSymbol, Scope } from "../binding/model.js";
import type { Definition } from "../imports/model.js";
import type { Project } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import { classObject, functionValue, instance, moduleValue, NEVER, NONE, UNKNOWN } from "../types/factory.js";
import type { InstanceType, Type } from "../types/model.js";
import { Annotations } from "./annotations.js";
import { type DeclaredClass, classFromCall, SourceClass } from "./classes.js";
import { Frameworks } from "./frameworks/frameworks.js";
import { DeclaredFunction } from "./functions.js";
import type { InferredParameter } from "./inferred-parameters.js";
import { refinedNameOf } from "./refinements.js";
import { DefinitionResolver, fullNameOfSymbol } from "./resolver.js";

export class Declarations {
  readonly annotations = new Annotations(this);
  private readonly classes = new Map<ast.Node, DeclaredClass | undefined>();
  private readonly functions = new Map<ast.Node | NameSymbol, DeclaredFunction>();
  private readonly standardClasses = new Map<string, DeclaredClass>();
  private readonly annotated = new Map<NameSymbol, Type | undefined>();
  private readonly values = new Map<NameSymbol, Type | undefined>();
  private cachedFrameworks: Frameworks | undefined;

  constructor(
    readonly project: Project,
    readonly inferredParameters: readonly InferredParameter[] = [],
    readonly resolver: DefinitionResolver = new DefinitionResolver(project),
  ) {}

  get frameworks(): Frameworks {
    return (this.cachedFrameworks ??= new Frameworks(this));
  }

  /** A class of the standard library, by its dotted name. A name without a dot is a built-in. */
  standardClass(name: string): DeclaredClass {
    return this.standardClasses.get(name) ?? this.findStandardClass(name);
  }

  private findStandardClass(name: string): DeclaredClass {
    const symbol = this.resolver.standard(name.includes(".") ? name : `builtins.${name}`);
    const found = symbol && this.classOfSymbol(symbol);
    if (!found) throw new Error(`the bundled typeshed has no class ${name}; run the build again`);
    this.standardClasses.set(name, found);
    return found;
  }

  standard(name: string, ...args: Type[]): InstanceType {
    return instance(this.standardClass(name), args);
  }

  /** An instance of a third-party class, or undefined if its package is not installed. */
  installed(fullName: string, args: readonly Type[] = []): InstanceType | undefined {
    const symbol = this.resolver.standard(fullName);
    const info = symbol && this.classOfSymbol(symbol);
    return info && instance(info, args);
  }

  typeOfConstant({ type }: ast.ConstantValue): Type {
    return type === "None" ? NONE : type === "Ellipsis" ? UNKNOWN : this.standard(type);
  }

  classOf(body: Scope): DeclaredClass {
    return remember(this.classes, body.node, () => {
      const refined = body.module.isStub ? refinedNameOf(body.node) : undefined;
      const original = refined === undefined ? undefined : this.resolver.standard(refined);
      return (original && this.classOfSymbol(original)) ?? new SourceClass(this, body);
    })!;
  }

  classOfSymbol(symbol: NameSymbol): DeclaredClass | undefined {
    const declaration = symbol.declarations[0];
    if (declaration?.kind === "class") {
      const body = this.resolver.bodyScope(declaration.node, declaration.scope);
      return body && this.classOf(body);
    }
    const value = soleAssignment(symbol)?.value;
    return value?.kind === "Call" ? this.classOfCall(value, symbol.scope) : undefined;
  }

  /** The class that `namedtuple(...)` and its like make. */
  classOfCall(call: ast.Call, scope: Scope): DeclaredClass | undefined {
    return remember(this.classes, call, () => classFromCall(this, call, scope));
  }

  functionOf(body: Scope): DeclaredFunction {
    return remember(this.functions, body.node, () => new DeclaredFunction(this, body));
  }

  functionsOfSymbol(symbol: NameSymbol): DeclaredFunction[] {
    return symbol.declarations.flatMap(({ kind, node, scope }) => {
      const body = kind === "function" ? this.resolver.bodyScope(node, scope) : undefined;
      return body ? [this.functionOf(body)] : [];
    });
  }

  /** What callers see: all the overloads, or else the last definition. */
  functionOfSymbol(symbol: NameSymbol): DeclaredFunction | undefined {
    const all = this.functionsOfSymbol(symbol);
    // `LiteralString` is read as plain `str`, so the overloads for it would hide the general ones.
    const overloads = all.filter((each) => each.isOverload && !each.isForLiteralStrings);
    if (overloads.length === 0) return all.at(-1);
    return remember(this.functions, symbol, () => new DeclaredFunction(this, overloads[0]!.scope, overloads));
  }

  /** The type that a variable's or parameter's annotation gives it. */
  annotatedType(symbol: NameSymbol): Type | undefined {
    return remember(this.annotated, symbol, () => {
      const types = symbol.declarations.map((each) =>
        each.kind === "variable" && each.statement
          ? this.annotations.ofVariable(each.statement, each.scope)
          : undefined,
      );
      return types.find(Boolean);
    });
  }

  /** The value of a definition, where that needs no inference. */
  valueOf(definition: Definition): Type | undefined {
    if (definition.kind === "module") return moduleValue(definition.module.name);
    const { symbol } = definition;
    if (this.values.has(symbol)) return this.values.get(symbol);
    const isLibrary = symbol.scope.module.role === "library";
    this.values.set(symbol, UNKNOWN);
    const value = isLibrary ? this.libraryValue(symbol) : this.programValue(symbol);
    this.values.set(symbol, value);
    return value;
  }

  private programValue(symbol: NameSymbol): Type | undefined {
    if (this.annotations.isTypeExpression(symbol)) return UNKNOWN;
    const asFunction = this.functionOfSymbol(symbol);
    if (asFunction?.isOverload) return functionValue({ function: asFunction });
    if (symbol.declarations.length === 1) {
      const asClass = this.classOfSymbol(symbol);
      if (asClass) return classObject(instance(asClass));
      const isPlain = asFunction && symbol.scope.kind === "module" && asFunction.opaqueDecorators.length === 0;
      if (isPlain) return functionValue({ function: asFunction });
    }
    return this.annotatedType(symbol);
  }

  private libraryValue(symbol: NameSymbol): Type {
    const fullName = fullNameOfSymbol(symbol);
    // `return NotImplemented` hands the operation on; it is not a result.
    if (fullName === "builtins.NotImplemented") return NEVER;
    if (fullName === "typing.Any") return UNKNOWN;
    const asClass = this.classOfSymbol(symbol);
    if (asClass) return classObject(instance(asClass));
    const asFunction = this.functionOfSymbol(symbol);
    // An alias such as `open = TarFile.open` leads into a class.
    const owner = symbol.scope.kind === "class" ? this.classOf(symbol.scope) : undefined;
    if (asFunction) {
      const receiver = owner && asFunction.receives === "class" ? classObject(instance(owner)) : undefined;
      return asFunction.opaqueDecorators.length > 0 ? UNKNOWN : functionValue({ function: asFunction, receiver });
    }
    if (owner?.enumMembers.includes(symbol.name)) return instance(owner);
    if (fullName.startsWith("typing.") && fullName !== "typing.TYPE_CHECKING") return UNKNOWN;
    // In an untyped package, a class's constant is a default that subclasses replace by anything.
    const isReplaced =
      symbol.scope.module.isUntyped && (symbol.declarations.length > 1 || symbol.scope.kind === "class");
    const value = isReplaced ? undefined : firstAssignment(symbol)?.value;
    return this.annotatedType(symbol) ?? (value ? this.obviousType(value, symbol.scope) : UNKNOWN);
  }

  /** The type of a library's unannotated variable where it is plain to see, as in `x = 1` or `x = _instance.method`. */
  private obviousType(value: ast.Expression, scope: Scope): Type {
    if (value.kind === "UnaryOp") value = value.operand;
    if (value.kind === "Constant") return value.value.type === "None" ? UNKNOWN : this.typeOfConstant(value.value);
    const definition = this.resolver.expression(value, scope);
    if (definition) return this.valueOf(definition) ?? UNKNOWN;
    if (value.kind !== "Attribute") return UNKNOWN;
    const receiver = this.obviousType(value.value, scope);
    const member = receiver.kind === "instance" ? (receiver.class as DeclaredClass).member(value.name.text) : undefined;
    return member?.kind === "method" ? functionValue({ function: member.function, receiver }) : UNKNOWN;
  }
}
