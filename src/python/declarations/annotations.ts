// Evaluates type expressions to types. Whatever is not a valid type expression is Unknown.

import { remember } from "../../common/maps.js";
import { wordsOf } from "../../common/words.js";
import { soleAssignment } from "../binding/lookup.js";
import type { NameSymbol, Scope } from "../binding/model.js";
import { outwardsFrom } from "../binding/scopes.js";
import type { Definition } from "../imports/model.js";
import { isEllipsis } from "../syntax/constants.js";
import { lastName } from "../syntax/names.js";
import { parseExpression } from "../syntax/parse.js";
import type * as ast from "../syntax/tree.js";
import { typeCommentOfAssignment } from "../syntax/type-comments.js";
import { substitute, typeVariablesIn } from "../types/algebra.js";
import {
  callable,
  classObject,
  instance,
  literal,
  membersOf,
  NEVER,
  NONE,
  selfInstance,
  simpleCallable,
  tuple,
  union,
  UNKNOWN,
} from "../types/factory.js";
import type { ClassInfo, Type, TypeVariable } from "../types/model.js";
import type { Declarations } from "./declarations.js";
import { fullNameOfSymbol } from "./resolver.js";
import { declareTypeVariable } from "./type-variables.js";

const CLASS_ALIASES: Readonly<Record<string, string>> = {
  "typing.List": "builtins.list",
  "typing.Dict": "builtins.dict",
  "typing.Set": "builtins.set",
  "typing.FrozenSet": "builtins.frozenset",
  "typing.DefaultDict": "collections.defaultdict",
  "typing.OrderedDict": "collections.OrderedDict",
  "typing.Counter": "collections.Counter",
  "typing.Deque": "collections.deque",
  "typing.ChainMap": "collections.ChainMap",
  "typing.LiteralString": "builtins.str",
  "typing.ContextManager": "contextlib.AbstractContextManager",
  "typing.AsyncContextManager": "contextlib.AbstractAsyncContextManager",
};

const QUALIFIERS = new Set(
  ["Annotated", "ClassVar", "Final", "Required", "NotRequired", "ReadOnly"].map((name) => `typing.${name}`),
);
QUALIFIERS.add("dataclasses.InitVar");

export function subscriptArguments({ index }: ast.Subscript): readonly ast.Expression[] {
  return index.kind === "Tuple" ? index.items : [index];
}

/** The full names that wrap an annotation, such as `typing.Final`, from the outside in. */
export function qualifiersOf(
  declarations: Declarations,
  annotation: ast.Expression | undefined,
  scope: Scope,
): string[] {
  if (annotation?.kind === "Constant" && annotation.value.type === "str")
    return qualifiersOf(declarations, parseExpression(annotation.value.value), scope);
  const isApplied = annotation?.kind === "Subscript";
  const name = annotation && declarations.resolver.fullNameOf(isApplied ? annotation.value : annotation, scope);
  if (!name) return [];
  return [name, ...(isApplied ? qualifiersOf(declarations, subscriptArguments(annotation)[0], scope) : [])];
}

export class Annotations {
  private readonly aliases = new Map<NameSymbol, Type>();
  private readonly variables = new Map<NameSymbol, TypeVariable | undefined>();
  private fallback: { scope: Scope; lookUpElsewhere: (name: string) => NameSymbol | undefined } | undefined;

  constructor(private readonly declarations: Declarations) {}

  /** Undefined for a bare `Final` or `ClassVar`, which leaves the type to the value. */
  ofVariable(statement: ast.AnnAssign | ast.Assign, scope: Scope): Type | undefined {
    const { tree, text } = scope.module;
    const isCommentable = statement.kind === "Assign" && statement.targets.length === 1 && !scope.module.isStub;
    const comment = isCommentable ? typeCommentOfAssignment(tree, text, statement) : undefined;
    const annotation = statement.kind === "AnnAssign" ? statement.annotation : comment;
    if (!annotation) return undefined;
    const name = this.declarations.resolver.fullNameOf(annotation, scope);
    return name && QUALIFIERS.has(name) ? undefined : this.of(annotation, scope);
  }

  of(expression: ast.Expression, scope: Scope): Type {
    switch (expression.kind) {
      case "Constant": {
        const { value } = expression;
        const quoted = value.type === "str" ? parseExpression(value.value) : undefined;
        return quoted ? this.of(quoted, scope) : value.type === "None" ? NONE : UNKNOWN;
      }
      case "BinOp":
        return expression.operator === "|"
          ? union([this.of(expression.left, scope), this.of(expression.right, scope)])
          : UNKNOWN;
      case "Name":
      case "Attribute":
        return this.named(expression, undefined, scope);
      case "Subscript":
        return this.named(expression.value, subscriptArguments(expression), scope);
      default:
        return UNKNOWN;
    }
  }

  /** For types written in prose, where `lookUpElsewhere` finds the names that the scope lacks. */
  ofProse(expression: ast.Expression, scope: Scope, lookUpElsewhere: (name: string) => NameSymbol | undefined): Type {
    this.fallback = { scope, lookUpElsewhere };
    const type = this.of(expression, scope);
    this.fallback = undefined;
    return type;
  }

  private definitionOf(head: ast.Expression, scope: Scope): Definition | undefined {
    const found = this.declarations.resolver.expression(head, scope);
    const name = lastName(head);
    const symbol = !found && name && this.fallback?.scope === scope ? this.fallback.lookUpElsewhere(name) : undefined;
    return symbol ? { kind: "symbol", symbol } : found;
  }

  typeVariable(symbol: NameSymbol): TypeVariable | undefined {
    return remember(this.variables, symbol, () => declareTypeVariable(this.declarations, symbol));
  }

  /** Whether the name stands for a type variable or a composite alias, rather than for a value. */
  isTypeExpression(symbol: NameSymbol): boolean {
    if (symbol.declarations[0]?.kind === "typeAlias" || this.typeVariable(symbol)) return true;
    const assigned = soleAssignment(symbol);
    if (!assigned || symbol.scope.kind === "function") return false;
    const { resolver } = this.declarations;
    const { statement, scope } = assigned;
    if (statement.kind === "AnnAssign") return resolver.fullNameOf(statement.annotation, scope) === "typing.TypeAlias";
    let head = assigned.value;
    if (head.kind !== "BinOp" && head.kind !== "Subscript") return false;
    while (head.kind === "BinOp" && head.operator === "|") head = head.left;
    const found = resolver.expression(head.kind === "Subscript" ? head.value : head, scope);
    if (found?.kind !== "symbol" || found.symbol === symbol) return false;
    const asClass = this.declarations.classOfSymbol(found.symbol);
    return asClass ? !asClass.isEnum : fullNameOfSymbol(found.symbol).startsWith("typing.");
  }

  private named(head: ast.Expression, args: readonly ast.Expression[] | undefined, scope: Scope): Type {
    const definition = this.definitionOf(head, scope);
    if (definition?.kind !== "symbol") return UNKNOWN;
    const fullName = fullNameOfSymbol(definition.symbol);
    const special = this.specialForm(fullName, args, scope);
    if (special) return special;
    const given = (args ?? []).map((arg) => this.of(arg, scope));
    const aliased = CLASS_ALIASES[fullName];
    const info = aliased
      ? this.declarations.standardClass(aliased)
      : this.declarations.classOfSymbol(definition.symbol);
    if (info) return applyArguments(info, given);
    const variable = this.typeVariable(definition.symbol);
    if (variable) return variable;
    const alias = this.alias(definition.symbol);
    const parameters = this.parametersOfAlias(definition.symbol, alias);
    const values = parameters.map((_, index) => given[index] ?? UNKNOWN);
    return substitute(alias, parameters, values);
  }

  /** The alias's type variables in source order. The type cannot give that order, as a union sorts its members. */
  private parametersOfAlias({ declarations: [first] }: NameSymbol, alias: Type): readonly TypeVariable[] {
    const variables = typeVariablesIn(alias);
    if (variables.length < 2 || !first || !("statement" in first) || !first.statement) return variables;
    const { start, end } = first.statement;
    const words = wordsOf(first.scope.module.text.slice(start, end));
    return variables.toSorted((a, b) => words.indexOf(a.name) - words.indexOf(b.name));
  }

  /** The type that an alias stands for. Where a recursive alias refers to itself, that part is Unknown. */
  alias(symbol: NameSymbol): Type {
    const known = this.aliases.get(symbol);
    if (known) return known;
    this.aliases.set(symbol, UNKNOWN);
    const first = symbol.declarations[0];
    const assigned = soleAssignment(symbol);
    let type: Type = UNKNOWN;
    if (first?.kind === "typeAlias") {
      const scope = this.declarations.resolver.bodyScope(first.statement, first.scope) ?? first.scope;
      type = this.of(first.statement.value, scope);
    } else if (assigned) {
      type = this.of(assigned.value, assigned.scope);
    }
    this.aliases.set(symbol, type);
    return type;
  }

  private specialForm(fullName: string, args: readonly ast.Expression[] | undefined, scope: Scope): Type | undefined {
    const all = (): Type[] => (args ?? []).map((arg) => this.of(arg, scope));
    const first = (): Type => (args?.[0] ? this.of(args[0], scope) : UNKNOWN);
    if (QUALIFIERS.has(fullName)) return first();
    switch (fullName) {
      case "typing.Any":
      case "typing.Unpack":
      case "typing.TypeAlias":
        return UNKNOWN;
      case "typing.NoReturn":
      case "typing.Never":
        return NEVER;
      case "types.NoneType":
        return NONE;
      case "typing.Optional":
        return union([first(), NONE]);
      case "typing.Union":
        return args ? union(all()) : UNKNOWN;
      case "typing.TypeGuard":
      case "typing.TypeIs":
        return this.declarations.standard("bool");
      case "typing.Literal":
        return args ? union(args.map((arg) => this.literalOf(arg, scope))) : UNKNOWN;
      case "typing.Self":
        return this.selfIn(scope);
      case "typing.Type":
      case "builtins.type":
        return union(membersOf(first()).map(classObject));
      case "typing.Tuple":
      case "builtins.tuple":
        if (!args || args.some((arg) => this.isUnpacked(arg, scope))) return this.declarations.standard("tuple");
        return isEllipsis(args[1]) ? this.declarations.standard("tuple", first()) : tuple(all());
      case "typing.Callable":
        return this.callableOf(args ?? [], scope);
      default:
        return undefined;
    }
  }

  private isUnpacked(arg: ast.Expression, scope: Scope): boolean {
    return (
      arg.kind === "Starred" ||
      (arg.kind === "Subscript" && this.declarations.resolver.fullNameOf(arg.value, scope) === "typing.Unpack")
    );
  }

  private selfIn(scope: Scope): Type {
    const body = [...outwardsFrom(scope)].find(({ kind }) => kind === "class");
    return body ? selfInstance(this.declarations.classOf(body)) : UNKNOWN;
  }

  private literalOf(expression: ast.Expression, scope: Scope): Type {
    const isNegated = expression.kind === "UnaryOp" && expression.operator === "-";
    const inner = expression.kind === "UnaryOp" ? expression.operand : expression;
    if (inner.kind === "Attribute") {
      const owner = this.of(inner.value, scope);
      if (owner.kind === "instance") return literal(owner.class, inner.name.text);
    }
    if (inner.kind !== "Constant") return this.of(inner, scope);
    const { value } = inner;
    if (!("value" in value) || typeof value.value === "number") return this.declarations.typeOfConstant(value);
    const signed = isNegated && value.type === "int" ? -value.value : value.value;
    return literal(this.declarations.standard(value.type).class, signed);
  }

  private callableOf([parameters, result]: readonly ast.Expression[], scope: Scope): Type {
    const returns = result ? this.of(result, scope) : UNKNOWN;
    if (parameters?.kind === "List" && !parameters.items.some((item) => this.isUnpacked(item, scope))) {
      const types = parameters.items.map((item) => this.of(item, scope));
      return simpleCallable(types, returns);
    }
    const spec = parameters && this.of(parameters, scope);
    const parameterSpec = spec?.kind === "typeVariable" ? spec : undefined;
    return callable({ parameters: undefined, parameterSpec, returns });
  }
}

function applyArguments(info: ClassInfo, given: readonly Type[]): Type {
  const args: Type[] = [];
  for (const [index, parameter] of info.typeParameters.entries()) {
    args.push(given[index] ?? (parameter.default ? substitute(parameter.default, info.typeParameters, args) : UNKNOWN));
  }
  return instance(info, args);
}
