// Recognises a body that converts its parameter, whose callers may then pass other types than the converted one.

import type { Declarations } from "../../python/declarations/declarations.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Slot } from "../propagation/slots.js";

/** Whether `target` is the parameter's name in a statement such as `size = int(size)` or `node = Node.wrap(node)`. */
export function isConversion(declarations: Declarations, { declaration }: Slot, target: ast.Node): boolean {
  if (declaration.place !== "parameter") return false;
  const { scope } = declaration.function;
  const binding = scope.symbols.get(declaration.name)?.declarations.find(({ node }) => node === target);
  const value = binding?.kind === "variable" ? binding.statement?.value : undefined;
  if (value?.kind !== "Call") return false;
  const isClass = (expression: ast.Expression): boolean => {
    const found = declarations.resolver.expression(expression, scope);
    return found?.kind === "symbol" && declarations.classOfSymbol(found.symbol) !== undefined;
  };
  const { callee, args } = value;
  return (
    args.some((arg) => arg.value.kind === "Name" && arg.value.id === declaration.name) &&
    (isClass(callee) || (callee.kind === "Attribute" && isClass(callee.value)))
  );
}
