// What a `def` or `lambda` declares: its kind, its decorators and its signatures.

import type { Scope } from "../binding/model.js";
import { ownerOf } from "../binding/scopes.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import { nextId, UNKNOWN } from "../types/factory.js";
import type { FunctionInfo, Signature, Type } from "../types/model.js";
import type { DeclaredClass } from "./classes.js";
import type { Declarations } from "./declarations.js";
import { calleeOf } from "./decorators.js";
import { frameworkOf } from "./frameworks/frameworks.js";
import { UntypedSignature } from "./untyped-signature.js";
import { wrapperOfFunction } from "./wrappers.js";

const PROPERTIES = new Set([
  "builtins.property",
  "functools.cached_property",
  "abc.abstractproperty",
  "enum.property",
  "enum._magic_enum_attr",
  "types.DynamicClassAttribute",
]);
const CLASS_METHODS = new Set(["builtins.classmethod", "abc.abstractclassmethod"]);
const STATIC_METHODS = new Set(["builtins.staticmethod", "abc.abstractstaticmethod"]);
/** Decorators that leave the signature as it is. */
const TRANSPARENT = new Set([
  ...["overload", "final", "override", "no_type_check", "type_check_only", "deprecated", "dataclass_transform"].map(
    (name) => `typing.${name}`,
  ),
  "abc.abstractmethod",
  "warnings.deprecated",
  "functools.wraps",
  "reprlib.recursive_repr",
]);
/** These keep the signature too, but add members such as `cache_clear`. */
const CACHES = new Set(["functools.lru_cache", "functools.cache"]);
const IMPLICIT_CLASS_METHODS = new Set(["__init_subclass__", "__class_getitem__"]);

export class DeclaredFunction implements FunctionInfo {
  readonly id = nextId();
  built: FunctionInfo["built"];
  readonly node: ast.FunctionDef | ast.Lambda;
  readonly name: string;
  readonly owner: DeclaredClass | undefined;
  /** What a method gets as its first argument. `__new__` is static, though its first parameter is the class. */
  readonly receives: "instance" | "class" | "nothing";
  readonly accessor: "getter" | "setter" | "deleter" | undefined;
  readonly isOverload: boolean;
  readonly isAbstract: boolean;
  /** Whether it is under `@singledispatch`, so that registered functions may run in its place. */
  readonly isDispatcher: boolean;
  readonly isFinal: boolean;
  /** The decorators whose behaviour is not known, outermost first. */
  readonly unknownDecorators: readonly ast.Expression[];
  /** The decorators that may replace the function. Empty in a stub, which declares what callers see. */
  readonly opaqueDecorators: readonly ast.Expression[];
  private cachedUntyped: UntypedSignature | undefined;
  private cachedSignatures: readonly Signature[] | undefined;

  constructor(
    readonly declarations: Declarations,
    readonly scope: Scope,
    private readonly overloads?: readonly DeclaredFunction[],
  ) {
    const node = (this.node = scope.node as ast.FunctionDef | ast.Lambda);
    const around = ownerOf(scope)!;
    this.name = node.kind === "Lambda" ? "lambda" : node.name.text;
    this.owner = node.kind === "FunctionDef" && around.kind === "class" ? declarations.classOf(around) : undefined;
    const decorators = node.kind === "Lambda" ? [] : node.decorators;
    const names = decorators.map((decorator) => this.decoratorName(decorator, around));
    const wrapper = this.owner && !scope.module.isStub && wrapperOfFunction(declarations, around, this.name);
    if (wrapper) names.push(wrapper);
    const isStatic = !this.owner || this.name === "__new__" || names.some((name) => STATIC_METHODS.has(name));
    const takesClass = IMPLICIT_CLASS_METHODS.has(this.name) || names.some((name) => CLASS_METHODS.has(name));
    this.receives = isStatic ? "nothing" : takesClass ? "class" : "instance";
    const accessor = (["getter", "setter", "deleter"] as const).find((name) => names.includes(name));
    this.accessor = accessor ?? (names.some((name) => PROPERTIES.has(name)) ? "getter" : undefined);
    this.isOverload = names.includes("typing.overload");
    this.isFinal = names.includes("typing.final");
    this.isAbstract = names.some((name) => name.startsWith("abc.abstract"));
    this.isDispatcher = names.some((name) => name.startsWith("functools.singledispatch"));
    const understood = [PROPERTIES, CLASS_METHODS, STATIC_METHODS, TRANSPARENT, CACHES];
    this.unknownDecorators = decorators.filter(
      (_, index) => names[index] !== accessor && !understood.some((set) => set.has(names[index]!)),
    );
    this.opaqueDecorators = scope.module.isStub ? [] : this.unknownDecorators;
  }

  private decoratorName(decorator: ast.Expression, scope: Scope): string {
    if (this.owner && decorator.kind === "Attribute" && /^(get|set|dele)ter$/.test(decorator.name.text))
      return decorator.name.text;
    const name = this.declarations.resolver.fullNameOf(calleeOf(decorator), scope) ?? "";
    const known = scope.module.isUntyped ? frameworkOf(scope.module.name)?.decorators : undefined;
    const written = lastName(calleeOf(decorator));
    if (known?.property.test(written)) return "builtins.property";
    if (known?.transparent.test(written)) return "functools.wraps";
    // Projects that support old Pythons carry their own `cached_property`.
    return /cached_?property$/i.test(name) ? "functools.cached_property" : name;
  }

  get isForLiteralStrings(): boolean {
    const annotation = this.node.parameters[0]?.annotation;
    return this.owner !== undefined && annotation?.kind === "Name" && annotation.id === "LiteralString";
  }

  get isAsync(): boolean {
    return this.node.kind === "FunctionDef" && this.node.isAsync;
  }

  get isGenerator(): boolean {
    return this.scope.yields.length > 0;
  }

  /** Whether the first parameter is `self` or `cls`. */
  get hasReceiver(): boolean {
    const form = this.node.parameters[0]?.form;
    const isMethod = this.receives !== "nothing" || (this.owner !== undefined && this.name === "__new__");
    return isMethod && (form === "standard" || form === "positionalOnly");
  }

  parameterAnnotation({ annotation }: ast.Parameter): Type | undefined {
    return annotation && this.declarations.annotations.of(annotation, this.scope.parent!);
  }

  get returnAnnotation(): Type | undefined {
    const annotation = this.node.kind === "FunctionDef" ? this.node.returns : undefined;
    return annotation && this.declarations.annotations.of(annotation, this.scope.parent!);
  }

  /** What a true result proves of the first argument, and whether a false one proves the opposite. */
  get typeGuard(): { readonly type: Type; readonly isExact: boolean } | undefined {
    const annotation = this.node.kind === "FunctionDef" ? this.node.returns : undefined;
    if (annotation?.kind !== "Subscript") return undefined;
    const name = this.declarations.resolver.fullNameOf(annotation.value, this.scope.parent!);
    if (name !== "typing.TypeGuard" && name !== "typing.TypeIs") return undefined;
    const type = this.declarations.annotations.of(annotation.index, this.scope.parent!);
    return { type, isExact: name === "typing.TypeIs" };
  }

  /** What a call gives, where the `def` says `-> returned`. */
  resultOfCall(returned: Type): Type {
    return this.isAsync && !this.isGenerator
      ? this.declarations.standard("typing.Coroutine", UNKNOWN, UNKNOWN, returned)
      : returned;
  }

  private get untyped(): UntypedSignature | undefined {
    return this.scope.module.isUntyped ? (this.cachedUntyped ??= new UntypedSignature(this)) : undefined;
  }

  /** Whatever is not annotated is Unknown here, unless `UntypedSignature` finds it for an untyped package. */
  get signatures(): readonly Signature[] {
    return (this.cachedSignatures ??= this.overloads?.flatMap((overload) => overload.signatures) ?? [
      {
        parameters: this.node.parameters.map((parameter) => ({
          name: parameter.name.text,
          form: parameter.form,
          type: this.parameterAnnotation(parameter) ?? this.untyped?.parameter(parameter) ?? UNKNOWN,
          optional: parameter.default !== undefined,
        })),
        returns: this.resultOfCall(this.returnAnnotation ?? this.untyped?.result ?? UNKNOWN),
      },
    ]);
  }
}
