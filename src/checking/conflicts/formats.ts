// Constant format strings that do not fit their arguments: for `%` and `str.format`, in f-strings and in logging calls.

import type { ConstraintArgument, Constraint, VariableId } from "../../inference/constraints/model.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { lookUp, soleAssignment } from "../../python/binding/lookup.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type * as ast from "../../python/syntax/tree.js";
import { withoutParts } from "../../python/types/algebra.js";
import type { Type } from "../../python/types/model.js";
import { printType } from "../../python/types/print.js";
import { BodyValues, isOfClass } from "./body-values.js";
import { braceFields, type Field, type Fields, percentFields } from "./format-fields.js";
import type { Conflict } from "./model.js";

const LOGGERS = /^logging(\.(Logger|LoggerAdapter))?$/;
const LOGS = /^(debug|info|warning|warn|error|exception|critical|fatal|log)$/;
const NOT_NUMBERS = /^builtins\.(str|bytes|list|dict|set|tuple)$/;
/** `%` takes a value of any other class for a mapping, if it can be indexed. */
const SCALARS = /^builtins\.(str|int|float|bool)$/;

/** What follows an expression in an f-string. */
const SPECIFICATION = /:[^{}\n]*\}/y;

const counted = (count: number): string => `${count} argument${count === 1 ? "" : "s"}`;

interface Problem {
  readonly message: string;
  readonly hint?: string;
}

export function findBadFormats(propagation: Propagation, observed: FactSet): Conflict[] {
  return [...propagation.system.bodies.values()].flatMap((body): Conflict[] => {
    const { module } = body.scope;
    if (module.role !== "target") return [];
    const formats = new Formats(propagation, observed, body);
    return body.constraints.flatMap((rule) => {
      const problem = rule.origin.isTolerant ? undefined : formats.problemOf(rule);
      return problem ? [{ rule: "bad-format", ...problem, module, span: rule.origin.node, related: [] }] : [];
    });
  });
}

class Formats extends BodyValues {
  problemOf(rule: Constraint): Problem | undefined {
    const { node } = rule.origin;
    if (rule.kind === "binary" && rule.operator === "%" && node.kind === "BinOp") {
      const format = this.constantOf(node.left);
      return format && this.ofOperand(percentFields(format.value, format.type === "bytes"), rule.right);
    }
    if (rule.kind === "usage" && rule.usage === "text") return this.ofInterpolation(node, rule.from);
    if (rule.kind !== "call" || node.kind !== "Call" || node.callee.kind !== "Attribute") return undefined;
    const name = node.callee.name.text;
    const format = name === "format" ? this.constantOf(node.callee.value) : undefined;
    if (format?.type === "str") return this.ofMethod(braceFields(format.value), rule.args);
    return LOGS.test(name) && this.isLogging(rule.from)
      ? this.ofLogging(rule.args.slice(name === "log" ? 1 : 0))
      : undefined;
  }

  /** The value of a string constant, or of a name that is bound to one once. */
  private constantOf(node: ast.Node, isNamed = false): { type: string; value: string } | undefined {
    if (node.kind === "Constant")
      return node.value.type === "str" || node.value.type === "bytes" ? node.value : undefined;
    const symbol = node.kind === "Name" && !isNamed ? lookUp(this.body.scope, node.id) : undefined;
    const assigned = soleAssignment(symbol);
    const isReplaced = symbol && this.propagation.survey.namesSetFromOutside.has(symbol.name);
    return assigned && !isReplaced ? this.constantOf(assigned.value, true) : undefined;
  }

  private isLogging(callee: VariableId): boolean {
    return !!this.ifAlways(this.typeOf(callee), (value) => {
      if (value.kind !== "function") return false;
      const { function: info } = value;
      return LOGGERS.test(info.owner?.fullName ?? (info instanceof DeclaredFunction ? info.scope.module.name : ""));
    });
  }

  private ofOperand(fields: Fields, right: ConstraintArgument): Problem | undefined {
    if (typeof fields === "string") return { message: fields };
    const type = this.typeOf(right.value);
    const { node } = right.origin;
    if (fields.some(({ key }) => typeof key === "string")) return this.ofMapping(fields, type, node);
    const values = this.valuesOf(type);
    const problems = values.map((value) => {
      const items = this.propagation.itemsOf(value);
      if (items) return this.ofPositional(fields, items);
      // Anything that can be indexed passes for a mapping, which an empty format need not use.
      const isOne =
        value.kind === "none" ||
        isOfClass(value, SCALARS) ||
        (fields.length > 0 && isOfClass(value, /^builtins\.(bytes|list|dict|set)$/));
      const problem = isOne ? this.ofPositional(fields, [value]) : undefined;
      return problem && fields.length > 1
        ? { ...problem, hint: "several arguments of `%` go in parentheses, as a tuple" }
        : problem;
    });
    return problems.every(Boolean) ? problems[0] : undefined;
  }

  private ofMapping(fields: readonly Field[], type: Type, node: ast.Node): Problem | undefined {
    if (this.ifAlways(type, (value) => value.kind === "tuple" || isOfClass(value, SCALARS)))
      return { message: "the format has named fields, so it needs a mapping" };
    if (node.kind !== "Dict") return undefined;
    const keys = node.entries.map(({ key }) => key && this.constantOf(key, true)?.value);
    const lacking = keys.includes(undefined)
      ? undefined
      : fields.find(({ key }) => typeof key === "string" && !keys.includes(key));
    return lacking && { message: `the format's \`${lacking.text}\` gets no value` };
  }

  private ofPositional(fields: readonly Field[], items: readonly Type[]): Problem | undefined {
    if (fields.length !== items.length)
      return { message: `the format takes ${counted(fields.length)}, but is given ${items.length}` };
    return fields.map((field, index) => this.ofValue(field, items[index]!)).find(Boolean);
  }

  private ofValue({ needs, text }: Field, type: Type): Problem | undefined {
    const isWrong = (value: Type): boolean =>
      value.kind === "tuple" ||
      value.kind === "none" ||
      isOfClass(value, NOT_NUMBERS) ||
      (needs === "integer" && isOfClass(value, /^builtins\.float$/));
    const wrong = needs && this.ifAlways(type, isWrong);
    if (!wrong) return undefined;
    const given = printType(withoutParts(wrong));
    return {
      message: `the format's \`${text}\` needs ${needs === "number" ? "a number" : "an integer"}, but gets \`${given}\``,
    };
  }

  private ofInterpolation({ end }: ast.Node, value: VariableId): Problem | undefined {
    SPECIFICATION.lastIndex = end;
    const [rest] = SPECIFICATION.exec(this.body.scope.module.text) ?? [];
    const [field] = rest ? braceFields(`{${rest}`) : [];
    return typeof field === "object" ? this.ofValue(field, this.typeOf(value)) : undefined;
  }

  private ofMethod(fields: Fields, args: readonly ConstraintArgument[]): Problem | undefined {
    if (typeof fields === "string") return { message: fields };
    const positional = args.filter(({ form }) => form === "positional");
    const isSpread = (form: string): boolean => args.some((arg) => arg.form === form);
    for (const field of fields) {
      const { key } = field;
      if (isSpread(typeof key === "number" ? "*" : "**")) continue;
      const arg = typeof key === "number" ? positional[key] : args.find(({ name }) => name === key);
      const wanted = Math.max(...fields.map((each) => (typeof each.key === "number" ? each.key + 1 : 0)));
      const lack =
        typeof key === "number"
          ? `the format takes ${counted(wanted)}, but is given ${positional.length}`
          : `the format's \`${field.text}\` gets no value`;
      const problem = arg ? this.ofValue(field, this.typeOf(arg.value)) : { message: lack };
      if (problem) return problem;
    }
    return undefined;
  }

  /** Logging formats a message only where it has arguments, and takes a lone mapping as it is. */
  private ofLogging([message, ...rest]: readonly ConstraintArgument[]): Problem | undefined {
    const format = message?.form === "positional" ? this.constantOf(message.origin.node) : undefined;
    const args = rest.filter(({ form }) => form === "positional");
    if (format?.type !== "str" || args.length === 0 || rest.some(({ form }) => form === "*")) return undefined;
    const fields = percentFields(format.value, false);
    if (typeof fields === "string") return { message: fields };
    const types = args.map(({ value }) => this.typeOf(value));
    if (fields.some(({ key }) => typeof key === "string"))
      return args.length === 1
        ? this.ofMapping(fields, types[0]!, args[0]!.origin.node)
        : { message: "the format has named fields, so it needs a mapping" };
    const problem = this.ofPositional(fields, types);
    return problem && format.value.includes("{")
      ? { ...problem, hint: "logging fills `%s` fields, not `{}`" }
      : problem;
  }
}
