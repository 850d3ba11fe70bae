// Declared type variables, in both the `TypeVar(...)` and the `def f[T]` spelling.

import type { NameSymbol, Scope } from "../binding/model.js";
import { keywordArgument, positionals } from "../syntax/argument-binding.js";
import { booleanOf } from "../syntax/constants.js";
import type * as ast from "../syntax/tree.js";
import { nextId } from "../types/factory.js";
import type { Type, TypeVariable } from "../types/model.js";
import type { Declarations } from "./declarations.js";

interface TypeVariableSyntax extends Pick<TypeVariable, "form" | "variance"> {
  readonly bound: ast.Expression | undefined;
  readonly constraints: readonly ast.Expression[];
  readonly default: ast.Expression | undefined;
}

export function declareTypeVariable(declarations: Declarations, symbol: NameSymbol): TypeVariable | undefined {
  const first = symbol.declarations[0];
  let syntax: TypeVariableSyntax | undefined;
  if (first?.kind === "typeParameter") {
    const { form, bound, default: fallback } = first.node;
    const constraints = bound?.kind === "Tuple" ? bound.items : [];
    // Checkers infer the variance of `class C[T]`. Covariance is the assumption that rejects the least code.
    syntax = {
      form,
      variance: "covariant",
      bound: constraints.length > 0 ? undefined : bound,
      constraints,
      default: fallback,
    };
  } else if (first?.kind === "variable" && first.statement?.value?.kind === "Call") {
    syntax = syntaxOfCall(declarations, first.statement.value, first.scope);
  }
  return syntax && lazyTypeVariable(declarations, symbol, syntax);
}

function syntaxOfCall(declarations: Declarations, call: ast.Call, scope: Scope): TypeVariableSyntax | undefined {
  const { callee, args } = call;
  if (args[0]?.value.kind !== "Constant") return undefined;
  const calleeName = declarations.resolver.fullNameOf(callee, scope);
  const form = (["TypeVar", "ParamSpec", "TypeVarTuple"] as const).find((name) => calleeName === `typing.${name}`);
  const variance = (["covariant", "contravariant"] as const).find((name) => booleanOf(keywordArgument(args, name)));
  return (
    form && {
      form,
      variance: variance ?? "invariant",
      bound: keywordArgument(args, "bound"),
      constraints: positionals(args.slice(1)),
      default: keywordArgument(args, "default"),
    }
  );
}

/** A bound may name a class that is generic in this very variable, so it is read on first use. */
function lazyTypeVariable(declarations: Declarations, symbol: NameSymbol, syntax: TypeVariableSyntax): TypeVariable {
  const { name, scope } = symbol;
  const read = (expression: ast.Expression): Type => declarations.annotations.of(expression, scope);
  let bound: Type | undefined;
  let constraints: Type[] | undefined;
  let fallback: Type | undefined;
  return {
    kind: "typeVariable",
    id: nextId(),
    name,
    form: syntax.form,
    moduleName: scope.module.name,
    variance: syntax.variance,
    get bound(): Type | undefined {
      return (bound ??= syntax.bound && read(syntax.bound));
    },
    get constraints(): Type[] {
      return (constraints ??= syntax.constraints.map(read));
    },
    get default(): Type | undefined {
      return (fallback ??= syntax.default && read(syntax.default));
    },
  };
}
