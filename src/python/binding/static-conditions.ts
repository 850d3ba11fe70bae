// Decides the tests whose outcome is known without running the program.

import type { PythonTarget } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import { conditionOf, type PlatformTest, type StaticCondition, type VersionTest } from "./conditions.js";

/** The outcome of `test`, or undefined if it may go either way. Tests of the version or platform need a target. */
export function staticOutcome(test: ast.Expression, target: PythonTarget | undefined): boolean | undefined {
  return outcomeOf(conditionOf(test), target);
}

function outcomeOf(condition: StaticCondition, target: PythonTarget | undefined): boolean | undefined {
  switch (condition.kind) {
    case "constant":
      return condition.value;
    case "not": {
      const outcome = outcomeOf(condition.operand, target);
      return outcome === undefined ? undefined : !outcome;
    }
    case "and":
    case "or": {
      const decisive = condition.kind === "or";
      const outcomes = condition.operands.map((operand) => outcomeOf(operand, target));
      if (outcomes.includes(decisive)) return decisive;
      return outcomes.includes(undefined) ? undefined : !decisive;
    }
    case "flag":
      return target && condition.major ? condition.major === target.version[0] : undefined;
    case "version":
      return target && versionOutcome(condition, target);
    case "platform":
      return target && platformOutcome(condition, target);
    case "other":
      return undefined;
  }
}

function versionOutcome(test: VersionTest, target: PythonTarget): boolean | undefined {
  const order = versionOrder(test, target);
  if (order === undefined) return undefined;
  if (test.operator === "!=") return order !== 0;
  // Each other operator contains the signs that it accepts: `<=` has both `<` and `=`.
  return test.operator.includes(order < 0 ? "<" : order > 0 ? ">" : "=");
}

/** Compares as Python does two tuples: negative if the target's version is less, zero if equal. */
function versionOrder({ start, end, numbers }: VersionTest, { version }: PythonTarget): number | undefined {
  for (const [index, number] of numbers.entries()) {
    if (start + index >= end) return -1;
    const own = version[start + index];
    // The target names no micro version, so it stands for the latest one.
    if (own === undefined) return 1;
    if (own !== number) return number === undefined ? undefined : own - number;
  }
  return end - start > numbers.length ? 1 : 0;
}

function platformOutcome({ variable, operator, texts }: PlatformTest, { platform }: PythonTarget): boolean {
  const value = variable === "sys.platform" ? platform : platform === "win32" ? "nt" : "posix";
  if (operator === "startswith") return texts.some((text) => value.startsWith(text));
  return texts.includes(value) === (operator === "==");
}
