// Writes a test of the version or platform in one of the few forms that every checker understands.

import { referenceKey } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import { stringOf } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ImportTracer } from "../spelling/import-tracer.js";
import { simpleValue } from "./values.js";

/** How many flags such as `IS_WINDOWS` are followed; it also ends a circle of them. */
const MAX_DEPTH = 8;

function comparison({ left, operators: [operator], comparators }: ast.Compare, scope: Scope): string | undefined {
  const [right] = comparators;
  const value = right && comparators.length === 1 ? simpleValue(right, scope.module) : undefined;
  if (!right || !value) return undefined;
  const isSliced = left.kind === "Subscript" && left.index.kind === "Slice" && !left.index.lower;
  const key = referenceKey(isSliced ? left.value : left)?.replace(/^_/, "");
  if (operator === "==" || operator === "!=") {
    if (key === "os.name" && stringOf(right) === "nt") return `sys.platform ${operator} "win32"`;
    if (key === "sys.platform" && !isSliced && stringOf(right)) return `sys.platform ${operator} ${value}`;
  }
  const minor = /^\(3, (\d+)\)$/.exec(value)?.[1];
  if (key === "sys.version_info" && minor !== undefined) {
    if (operator === ">=" || operator === "<") return `sys.version_info ${operator} ${value}`;
    // A whole `version_info` is longer than the pair, and so never equal to it.
    const bound = `(3, ${Number(minor) + Number(isSliced)})`;
    if (operator === ">" || operator === "<=") return `sys.version_info ${operator === ">" ? ">=" : "<"} ${bound}`;
  }
  return undefined;
}

/** `undefined` for any other test. */
export function targetCondition(
  tracer: ImportTracer,
  test: ast.Expression,
  scope: Scope,
  depth = 0,
): string | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const operand = (node: ast.Expression): string | undefined => {
    const text = targetCondition(tracer, node, scope, depth + 1);
    return text && / (and|or) /.test(text) ? `(${text})` : text;
  };
  switch (test.kind) {
    case "Compare":
      return comparison(test, scope);
    case "BoolOp": {
      const parts = [...new Set(test.values.map(operand))];
      return parts.includes(undefined) ? undefined : parts.join(` ${test.operator} `);
    }
    case "UnaryOp": {
      const text = test.operator === "not" ? operand(test.operand) : undefined;
      return text && `not ${text}`;
    }
    case "Call": {
      const prefix = test.args.length === 1 ? stringOf(test.args[0]!.value) : undefined;
      if (referenceKey(test.callee) !== "sys.platform.startswith" || !prefix || !/^\w+$/.test(prefix)) return undefined;
      return prefix === "win" ? 'sys.platform == "win32"' : `sys.platform.startswith("${prefix}")`;
    }
    default: {
      const flag = tracer.expression(test, scope);
      const [only, ...others] = flag?.kind === "symbol" ? flag.symbol.declarations : [];
      const value = only?.kind === "variable" && others.length === 0 ? only.statement?.value : undefined;
      return only && value && targetCondition(tracer, value, only.scope, depth + 1);
    }
  }
}
