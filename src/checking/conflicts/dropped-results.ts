// Finds functions that compute their result but forget to `return` it.

import { literalOf } from "../../inference/constraints/calls.js";
import type { Body, Constraint } from "../../inference/constraints/model.js";
import { classOf } from "../../inference/propagation/assignability.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import { isEllipsis, isNone } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Conflict, LabelledSpan } from "./model.js";
import { isDroppedResult } from "./suspect-operations.js";

export const RETURN_FIX = "if this value is the function's result, `return` it";

const RAISE_FIX = "this exception is made but never raised; put `raise` before it";

const PURE_SYNTAX = /^(Name|BinOp|UnaryOp|Compare|FormatString|Tuple|List|Dict|Set|Lambda)$/;
const PURE_BUILTINS = /^(str|repr|bool|len|sorted|min|max|sum|any|all|isinstance|hash|abs|bytes|frozenset)$/;
/** These methods return a value, but are called for their side effect. */
const EFFECTFUL_METHODS = /^(write|pop|send|setdefault|seek|read|wait)/;

export function findDroppedResults(propagation: Propagation, observed: FactSet): Conflict[] {
  return [...propagation.system.bodies.values()].flatMap((body): Conflict[] => {
    const definition = body.interface?.function;
    if (!definition || body.scope.module.role !== "target" || definition.isGenerator || definition.name === "__init__")
      return [];
    const expectation = expectationOfResult(propagation, body);
    const ends = new Set(
      body.constraints.filter(({ origin }) => isDroppedResult(propagation, origin)).map(({ origin }) => origin.node),
    );
    return body.constraints.flatMap((rule) => {
      const { node, isTolerant } = rule.origin;
      if (rule.kind !== "discarded" || !rule.endsBlock || node.kind !== "Expr") return [];
      // Under `try`, a bare name or a conversion may be there to see whether it raises.
      const isPointless = isPure(propagation, node.value) && (!isTolerant || node.value.kind === "Constant");
      const isDropped = isPointless
        ? expectation !== undefined || ends.has(node)
        : expectation !== undefined &&
          ends.has(node) &&
          !isTolerant &&
          givesValue(propagation, observed, body, rule, node.value);
      if (!isDropped) return [];
      const message = `\`${definition.name}\` drops this value instead of returning it`;
      const hint = isException(propagation, body, rule) ? RAISE_FIX : RETURN_FIX;
      const related = expectation ? [expectation] : [];
      return [{ rule: "missing-return", message, hint, module: body.scope.module, span: node, related }];
    });
  });
}

function isException(propagation: Propagation, body: Body, { from }: { from: number }): boolean {
  const type = propagation.general.get(body)!.typeOf(from);
  const values = type.kind === "cell" ? propagation.typesIn(type) : [type];
  return values.some((value) => value.kind === "instance" && classOf(value).derivesFrom("builtins.BaseException"));
}

/** Whether the expression can have no purpose but its value. A string does not count, as it may be a comment. */
function isPure(propagation: Propagation, value: ast.Expression): boolean {
  if (value.kind === "Constant") return /^(bool|int|float)$/.test(value.value.type);
  // `a << b` and its like are how some libraries spell an action, and `1 / 0` is there to raise.
  if (value.kind === "BinOp") return /^[-+*/%]+$/.test(value.operator) && literalOf(value.right) !== 0n;
  if (value.kind === "Compare" && value.left.kind === "Call") return isPure(propagation, value.left);
  if (value.kind === "Comprehension") return isPure(propagation, value.element);
  if (value.kind !== "Call") return PURE_SYNTAX.test(value.kind);
  const { callee } = value;
  if (callee.kind !== "Attribute")
    return callee.kind === "Name" && PURE_BUILTINS.test(callee.id) && !isTranscoding(callee.id, value);
  const isText =
    callee.value.kind === "Constant" || (callee.value.kind === "Call" && isPure(propagation, callee.value));
  // The excluded methods may be called to see whether they raise.
  return (
    isText &&
    !/^(encode|r?index|format)$/.test(callee.name.text) &&
    propagation.standard("str").class.has(callee.name.text)
  );
}

/** `str(data, encoding)` may be called to see whether it raises. */
function isTranscoding(callee: string, { args }: ast.Call): boolean {
  return (callee === "str" || callee === "bytes") && args.length > 1;
}

function givesValue(
  propagation: Propagation,
  observed: FactSet,
  body: Body,
  { from }: Constraint & { from: number },
  value: ast.Expression,
): boolean {
  // `ready and act()` and `[act(x) for x in xs]` stand for statements.
  if (value.kind === "Comprehension") return value.element.kind !== "Call" && value.element.kind !== "Tuple";
  if (value.kind === "BoolOp" && value.operator === "and" && value.values.at(-1)!.kind === "Call") return false;
  if (value.kind === "BinOp" && literalOf(value.right) === 0n) return false;
  if (value.kind !== "Call") return !isEllipsis(value) && !isNone(value);
  if (value.callee.kind === "Attribute" && EFFECTFUL_METHODS.test(value.callee.name.text)) return false;
  const type = propagation.general.get(body)!.typeOf(from);
  if (type.kind !== "cell") return type.kind !== "unknown";
  return propagation.typesIn(type, observed).some(({ kind }) => kind !== "unknown");
}

/** Where the program shows that it expects a result: another `return`, or a caller that takes one. */
function expectationOfResult(
  propagation: Propagation,
  { scope, interface: signature }: Body,
): LabelledSpan | undefined {
  const other = scope.returns.find(({ value }) => value && !isNone(value));
  if (other) return { module: scope.module, span: other, message: "on this path it returns a value" };
  const { function: definition } = signature!;
  const use = propagation.resultUses.get(definition);
  if (use) return { module: use.module, span: use.node, message: "this caller uses the result" };
  const isAsked =
    definition.accessor === "getter" || /^__(str|repr|len|iter|bool|eq|hash|getitem|contains)__$/.test(definition.name);
  return isAsked && scope.node.kind === "FunctionDef"
    ? { module: scope.module, span: scope.node.name, message: "Python uses the result of this method" }
    : undefined;
}
