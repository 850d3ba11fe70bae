// Declared type variables, in both the `TypeVar(...)` and the `def f[T]` spelling.

import type { NameSymbol, Scope } from "../binding/model.js";
import type * as ast from "../syntax/tree.js";
import { nextId } from "../types/factory.js";
import type { Type, TypeVariable } from "../types/model.js";
import type { Declarations } from "./declarations.js";

interface Spelling extends Pick<TypeVariable, "form" | "variance"> {
  readonly bound: ast.Expression | undefined;
  readonly constraints: readonly ast.Expression[];
  readonly default: ast.Expression | undefined;
}

export function keywordArgument(args: readonly ast.Argument[], name: string): ast.Expression | undefined {
  return args.find((arg) => arg.name?.text === name)?.value;
}

export function isConstant(expression: ast.Expression | undefined, value: boolean): boolean {
  return expression?.kind === "Constant" && expression.value.type === "bool" && expression.value.value === value;
}

export function declareTypeVariable(declarations: Declarations, symbol: NameSymbol): TypeVariable | undefined {
  const first = symbol.declarations[0];
  let spelling: Spelling | undefined;
  if (first?.kind === "typeParameter") {
    const { form, bound, default: fallback } = first.node;
    const constraints = bound?.kind === "Tuple" ? bound.items : [];
    // Such a parameter's variance is inferred by checkers; covariance is the reading that rejects least.
    spelling = {
      form,
      variance: "covariant",
      bound: constraints.length > 0 ? undefined : bound,
      constraints,
      default: fallback,
    };
  } else if (first?.kind === "variable" && first.statement?.value?.kind === "Call") {
    spelling = spellingOfCall(declarations, first.statement.value, first.scope);
  }
  return spelling && lazyTypeVariable(declarations, symbol, spelling);
}

function spellingOfCall(declarations: Declarations, { callee, args }: ast.Call, scope: Scope): Spelling | undefined {
  if (args[0]?.value.kind !== "Constant") return undefined;
  const calleeName = declarations.resolver.fullNameOf(callee, scope);
  const form = (["TypeVar", "ParamSpec", "TypeVarTuple"] as const).find((name) => calleeName === `typing.${name}`);
  const variance = (["covariant", "contravariant"] as const).find((name) =>
    isConstant(keywordArgument(args, name), true),
  );
  return (
    form && {
      form,
      variance: variance ?? "invariant",
      bound: keywordArgument(args, "bound"),
      constraints: args.slice(1).flatMap((arg) => (arg.form === "positional" ? [arg.value] : [])),
      default: keywordArgument(args, "default"),
    }
  );
}

/** A bound may name a class that is generic in this very variable, so it is read on first use. */
function lazyTypeVariable(declarations: Declarations, { name, scope }: NameSymbol, spelling: Spelling): TypeVariable {
  const read = (expression: ast.Expression): Type => declarations.annotations.of(expression, scope);
  let bound: Type | undefined;
  let constraints: Type[] | undefined;
  let fallback: Type | undefined;
  return {
    kind: "typeVariable",
    id: nextId(),
    name,
    form: spelling.form,
    moduleName: scope.module.name,
    variance: spelling.variance,
    get bound(): Type | undefined {
      return (bound ??= spelling.bound && read(spelling.bound));
    },
    get constraints(): Type[] {
      return (constraints ??= spelling.constraints.map(read));
    },
    get default(): Type | undefined {
      return (fallback ??= spelling.default && read(spelling.default));
    },
  };
}
