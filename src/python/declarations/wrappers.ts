// `classmethod`, `staticmethod` and `property`, where a class body calls them instead of decorating with them.

import { remember } from "../../common/maps.js";
import type { NameSymbol, Scope } from "../binding/model.js";
import { argumentsFor } from "../syntax/argument-binding.js";
import type * as ast from "../syntax/tree.js";
import type { Declarations } from "./declarations.js";
import type { DeclaredFunction } from "./functions.js";

export const WRAPPERS = /^builtins\.(classmethod|staticmethod|property)$/;

export interface Wrapping {
  /** The full name of what is called. */
  readonly wrapper: string;
  readonly wrapped: ast.Expression;
  readonly setter: ast.Expression | undefined;
}

/** Recognises a name whose last binding calls a wrapper, as in `make = classmethod(make)`. */
export function wrappingOf({ resolver }: Declarations, symbol: NameSymbol): Wrapping | undefined {
  const last = symbol.declarations.at(-1);
  const value = last?.kind === "variable" && last.statement?.kind === "Assign" ? last.statement.value : undefined;
  if (value?.kind !== "Call") return undefined;
  const wrapper = resolver.fullNameOf(value.callee, symbol.scope) ?? "";
  const [wrapped, setter] = WRAPPERS.test(wrapper) ? argumentsFor(value.args, ["fget", "fset"]) : [];
  return wrapped && { wrapper, wrapped: wrapped.value, setter: setter?.value };
}

const wrappersByBody = new WeakMap<Scope, ReadonlyMap<string, string>>();

/** The full name of the wrapper that the class body applies to this function, whatever name the result gets. */
export function wrapperOfFunction(declarations: Declarations, body: Scope, name: string): string | undefined {
  const wrappers = remember(wrappersByBody, body, () => {
    const pairs = [...body.symbols.values()].flatMap((symbol) => {
      const { wrapper, wrapped } = wrappingOf(declarations, symbol) ?? {};
      // A getter that keeps a name of its own is still an ordinary method.
      const changesIt = wrapped?.kind === "Name" && (wrapper !== "builtins.property" || wrapped.id === symbol.name);
      return changesIt ? [[wrapped.id, wrapper!] as const] : [];
    });
    return new Map(pairs);
  });
  return wrappers.get(name);
}

/** The undecorated function or the lambda that an argument of a wrapper stands for. */
export function wrappedFunction(
  declarations: Declarations,
  expression: ast.Expression | undefined,
  scope: Scope,
): DeclaredFunction | undefined {
  const { resolver } = declarations;
  if (expression?.kind === "Lambda") {
    const body = resolver.bodyScope(expression, scope);
    return body && declarations.functionOf(body);
  }
  const found = expression && resolver.expression(expression, scope);
  const definition = found?.kind === "symbol" ? declarations.functionOfSymbol(found.symbol) : undefined;
  return definition?.opaqueDecorators.length === 0 ? definition : undefined;
}
