import { stringOf } from "./constants.js";
import type { Statement } from "./tree.js";

/** The docstring of a module, class or function body, with escapes decoded and indentation kept. */
export function docstringOf(body: readonly Statement[]): string | undefined {
  const first = body[0];
  return first?.kind === "Expr" ? stringOf(first.value) : undefined;
}
