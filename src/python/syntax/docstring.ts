import type { Statement } from "./tree.js";

/** The docstring of a module, class or function body, with escapes decoded and indentation kept. */
export function docstringOf(body: readonly Statement[]): string | undefined {
  const first = body[0];
  if (first?.kind !== "Expr" || first.value.kind !== "Constant") return undefined;
  const constant = first.value.value;
  return constant.type === "str" ? constant.value : undefined;
}
