// Writes a test of the version or platform in one of the few forms that every checker understands.

import {
  conditionOf,
  type PlatformTest,
  type StaticCondition,
  type VersionTest,
} from "../../python/binding/conditions.js";
import { soleAssignment } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import { stringLiteral } from "./values.js";

/** How many flags such as `IS_WINDOWS` are followed to their definitions. The limit also ends a cycle. */
const MAX_DEPTH = 8;

function versionText({ end, operator, numbers }: VersionTest): string | undefined {
  const [major, minor] = numbers;
  if (end < 2 || numbers.length !== 2 || major !== 3 || minor === undefined) return undefined;
  if (operator === "==" || operator === "!=") return undefined;
  // Only `version_info[:2]` can equal a pair. Anything longer is greater than the pair that it starts with.
  const bound = end === 2 && (operator === ">" || operator === "<=") ? minor + 1 : minor;
  return `sys.version_info ${operator.startsWith(">") ? ">=" : "<"} (3, ${bound})`;
}

function platformText({ variable, operator, texts: [text, second] }: PlatformTest): string | undefined {
  if (!text || second !== undefined) return undefined;
  if (variable === "os.name")
    return text === "nt" && operator !== "startswith" ? `sys.platform ${operator} "win32"` : undefined;
  if (operator !== "startswith") return `sys.platform ${operator} ${stringLiteral(text)}`;
  if (text === "win") return 'sys.platform == "win32"';
  return /^\w+$/.test(text) ? `sys.platform.startswith("${text}")` : undefined;
}

/** The test as a stub writes it, or undefined if it has no form that checkers understand. */
export function conditionText(
  imports: ImportResolver,
  condition: StaticCondition,
  scope: Scope,
  depth = 0,
): string | undefined {
  const operandText = (operand: StaticCondition): string | undefined => {
    const text = conditionText(imports, operand, scope, depth);
    return text && / (and|or) /.test(text) ? `(${text})` : text;
  };
  switch (condition.kind) {
    case "version":
      return versionText(condition);
    case "platform":
      return platformText(condition);
    case "and":
    case "or": {
      const parts = [...new Set(condition.operands.map(operandText))];
      return parts.includes(undefined) ? undefined : parts.join(` ${condition.kind} `);
    }
    case "not": {
      const text = operandText(condition.operand);
      return text && `not ${text}`;
    }
    case "flag": {
      const flag = depth < MAX_DEPTH ? imports.expression(condition.node, scope) : undefined;
      const assigned = flag?.kind === "symbol" ? soleAssignment(flag.symbol) : undefined;
      return assigned && conditionText(imports, conditionOf(assigned.value), assigned.scope, depth + 1);
    }
    default:
      return undefined;
  }
}
