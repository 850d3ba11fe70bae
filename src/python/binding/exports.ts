// Follows the module-level statements that build `__all__`. `imports/exports.ts` adds what other modules give.

import { stringOf } from "../syntax/constants.js";
import { targetsOf } from "../syntax/targets.js";
import type * as ast from "../syntax/tree.js";
import type { WrittenExports } from "./model.js";

export class ExportList {
  private names: string[] = [];
  private includes: (ast.Expression | ast.ImportFrom)[] = [];
  /** False until `__all__` is assigned, and after any change that only running the module would reveal. */
  private isKnown = false;

  get result(): WrittenExports | undefined {
    return this.isKnown ? { names: [...new Set(this.names)], includes: this.includes } : undefined;
  }

  /** A conditional statement may not run, so it can add to the list but not reset it. */
  follow(statement: ast.Statement, isConditional: boolean): void {
    if (statement.kind === "Assign" || statement.kind === "AnnAssign") {
      if (statement.value && targetsOf(statement).some(isAll)) this.assign(statement.value, isConditional);
    } else if (statement.kind === "AugAssign" && isAll(statement.target)) {
      this.extend(statement.value);
    } else if (statement.kind === "Expr" && statement.value.kind === "Call") {
      this.followCall(statement.value);
    } else if (statement.kind === "ImportFrom" && statement.names.some(importsAll)) {
      this.restart(isConditional);
      this.includes.push(statement);
    }
  }

  private assign(value: ast.Expression, isConditional: boolean): void {
    if (!partsOf(value).some(isAll)) this.restart(isConditional);
    this.extend(value);
  }

  private restart(isConditional: boolean): void {
    if (isConditional && this.isKnown) return;
    this.names = [];
    this.includes = [];
    this.isKnown = true;
  }

  private followCall({ callee, args }: ast.Call): void {
    const argument = args.at(-1)?.value;
    if (callee.kind !== "Attribute" || !isAll(callee.value) || !argument) return;
    const method = callee.name.text;
    if (method === "extend") this.extend(argument);
    else if (method === "append" || method === "insert") this.append(argument);
    else if (method === "remove") this.names = this.names.filter((name) => name !== stringOf(argument));
  }

  private extend(sequence: ast.Expression): void {
    for (const part of partsOf(sequence)) {
      if (part.kind === "List" || part.kind === "Tuple") for (const item of part.items) this.append(item);
      else if (part.kind === "Attribute" && part.name.text === "__all__") this.includes.push(part.value);
      else if (!isAll(part)) this.isKnown = false;
    }
  }

  private append(item: ast.Expression): void {
    const name = stringOf(item);
    if (name !== undefined) this.names.push(name);
    else if (item.kind === "Starred") this.extend(item.value);
    else this.isKnown = false;
  }
}

function isAll(expression: ast.Expression): boolean {
  return expression.kind === "Name" && expression.id === "__all__";
}

function importsAll({ name, asName = name }: ast.ImportAlias): boolean {
  return name === "__all__" && asName === name;
}

const COPYING_FUNCTIONS = new Set(["list", "tuple", "sorted"]);

/** The sequences that `a + list(b) + c` puts together. */
function partsOf(sequence: ast.Expression): ast.Expression[] {
  const parts: ast.Expression[] = [];
  const pending = [sequence];
  for (let part = pending.pop(); part; part = pending.pop()) {
    const isCopy = part.kind === "Call" && part.callee.kind === "Name" && COPYING_FUNCTIONS.has(part.callee.id);
    if (part.kind === "BinOp" && part.operator === "+") pending.push(part.right, part.left);
    else if (isCopy && part.kind === "Call" && part.args[0]) pending.push(part.args[0].value);
    else parts.push(part);
  }
  return parts;
}
