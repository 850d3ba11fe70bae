// Binary operators, by Python's protocol of direct, in-place and reflected methods.

import { isInstanceOf, widen } from "../../python/types/algebra.js";
import { functionValue, instance, NONE, tuple, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { MAX_TUPLE_LENGTH } from "../constraints/displays.js";
import type { Operator } from "../constraints/model.js";
import { type Actual, positional } from "./arguments.js";
import { asInstance, classOf } from "./assignability.js";
import { type PendingCall, giveResult } from "./calls.js";
import { CAPS } from "./caps.js";
import { severityOfMissing } from "./missing-members.js";
import { milder } from "./operation-site.js";
import { acceptsArguments } from "./overloads.js";
import type { Propagation } from "./propagation.js";
import { callThroughClass } from "./special-methods.js";

export const METHODS: Readonly<Record<Operator, string>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "@": "matmul",
  "/": "truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "<<": "lshift",
  ">>": "rshift",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};
const MIRRORED: Readonly<Record<string, string>> = { lt: "gt", le: "ge", gt: "lt", ge: "le" };
/** The operators that never take `None`. Others also format text, join types or build queries, where it is valid. */
const REJECTS_NONE = /^([-+*/]|\/\/|\*\*|[<>]=?)$/;

interface Operation {
  readonly operator: Operator;
  readonly inPlace: boolean;
}

export function applyOperator(propagation: Propagation, operation: Operation, left: Type, call: PendingCall): void {
  const right = call.args[0]!;
  propagation.each(left, call.premise, (a, first) => {
    propagation.each(right.type, first, (b, premise) => {
      const pair: PendingCall = { ...call, args: [{ ...right, type: b }], premise };
      if (call.site.count("pairs") > CAPS.operandPairs) {
        call.site.pass(premise);
        giveResult(propagation, pair, UNKNOWN);
      } else if (a.kind === "unknown" || b.kind === "unknown") withUnknown(propagation, operation, a, b, pair);
      else if (holdsItems(a) && holdsItems(b)) propagation.postpone(() => combine(propagation, operation, a, b, pair));
      else combine(propagation, operation, a, b, pair);
    });
  });
}

function holdsItems(type: Type): boolean {
  return type.kind === "instance" && type.args.length > 0;
}

function combine(
  propagation: Propagation,
  { operator, inPlace }: Operation,
  left: Type,
  right: Type,
  call: PendingCall,
): void {
  const name = METHODS[operator];
  const [a, b] = [asInstance(propagation, left), asInstance(propagation, right)];
  const joined = operator === "+" ? joinTuples(propagation, left, right) : undefined;
  if (left.kind === "typeVariable" && left === right && left.constraints.length > 0) {
    call.site.pass(call.premise);
    return giveResult(propagation, call, name in MIRRORED || operator === "/" ? UNKNOWN : left);
  }
  if (joined || !a || !b || (operator === "|" && (left.kind === "class" || right.kind === "class"))) {
    call.site.pass(call.premise);
    return giveResult(propagation, call, joined ?? UNKNOWN);
  }
  const mirrored: readonly Actual[] = [positional(left, call.args[0]!.origin)];
  if (inPlace && tryMethod(propagation, left, `__i${name}__`, call)) return;
  if (
    tryMethod(propagation, left, `__${name}__`, call) ||
    tryMethod(propagation, right, `__${MIRRORED[name] ?? `r${name}`}__`, { ...call, args: mirrored })
  )
    return;
  const severities = [
    severityOfMissing(propagation, left, a, `__${name}__`),
    severityOfMissing(propagation, right, b, `__r${name}__`),
  ];
  // A decorator may add comparisons, and containers of different items still combine at run time.
  const isUnsure =
    (name in MIRRORED && a.class.inProgram && a.class === b.class && !classOf(a).record?.decorator) ||
    (holdsItems(a) && a.class === b.class && a.class.has(`__${name}__`));
  call.site.fail(
    call.premise,
    { kind: "operands", operator, left, right },
    severities.reduce(milder, isUnsure ? "avoid" : "report"),
  );
  if (left !== NONE && right !== NONE) giveResult(propagation, call, UNKNOWN);
}

function joinTuples(propagation: Propagation, left: Type, right: Type): Type | undefined {
  const [a, b] = [left, right].map((type) =>
    type.kind === "tuple"
      ? type.items
      : type.kind === "instance" && isInstanceOf(type, "builtins.tuple")
        ? type.args
        : undefined,
  );
  if (!a || !b) return undefined;
  const isFixed = left.kind === "tuple" && right.kind === "tuple" && a.length + b.length <= MAX_TUPLE_LENGTH;
  return isFixed ? tuple([...a, ...b]) : propagation.standard("tuple", union([...a, ...b]));
}

function tryMethod(propagation: Propagation, receiver: Type, method: string, call: PendingCall): boolean {
  const member = classOf(asInstance(propagation, receiver)!).member(method);
  if (
    !member ||
    (member.kind === "method" &&
      !acceptsArguments(propagation, functionValue({ function: member.function, receiver }), call.args))
  )
    return false;
  const isComparison = method.slice(2, -2) in MIRRORED;
  // Comparing two containers stores nothing in either.
  if (isComparison && !member.owner.inProgram) call.site.pass(call.premise);
  else callThroughClass(propagation, receiver, method, call);
  return true;
}

/** Operands usually have one type, so an unknown one is expected to be like the other. The result is mostly unknown. */
function withUnknown(
  propagation: Propagation,
  { operator, inPlace }: Operation,
  left: Type,
  right: Type,
  call: PendingCall,
): void {
  const { premise, site } = call;
  const [unknown, other] = left.kind === "unknown" ? [left, widen(right)] : [right, widen(left)];
  const isSequence =
    other.kind === "tuple" || ["str", "bytes", "list", "tuple"].some((name) => isInstanceOf(other, `builtins.${name}`));
  const int = propagation.standard("int");
  site.passUnknown(premise);
  if (other === NONE && REJECTS_NONE.test(operator) && site.severity === "report" && !propagation.isGuessing)
    propagation.noneOperands.push({
      site,
      premise,
      fault: { kind: "operands", operator, left, right },
      severity: "report",
    });
  if (operator === "%" && isSequence && unknown === right) return giveResult(propagation, call, other);
  const isArithmetic = other.kind === "unknown" && /^(\/\/|<<|>>|\*\*|[*/])$/.test(operator);
  const wanted = (operator === "*" && isSequence) || isArithmetic ? int : other;
  if (wanted.kind !== "none") {
    for (const side of other.kind === "unknown" ? [left, right] : [unknown])
      propagation.demand(side, { kind: "operand", type: wanted }, premise, site.origin);
  }
  if (left.kind === "instance" && (left.class.inProgram || (inPlace && holdsItems(left)))) {
    if (
      tryMethod(propagation, left, `__i${METHODS[operator]}__`, call) ||
      tryMethod(propagation, left, `__${METHODS[operator]}__`, call)
    )
      return;
  }
  if (isSequence && unknown === right && (operator === "+" || operator === "*"))
    return giveResult(propagation, call, other.kind === "tuple" ? propagation.standard("tuple") : other);
  for (const side of [left, right])
    if (side.kind === "unknown") giveResult(propagation, call, operator === "/" || operator === "*" ? UNKNOWN : side);
}

/** A comparison is a `bool`, except that an array gives a mask, and a column of a query gives an expression. */
export function resultOfComparison(propagation: Propagation, left: Type, right: Type): Type {
  const classes = [left, right].flatMap((type) => (type.kind === "instance" ? classOf(type) : []));
  const arrays = classes.filter((info) => !info.inProgram && info.has("__array__") && info.has("__len__"));
  const [mask] = arrays.filter(({ name }) => /^(ndarray|Series|DataFrame)$/.test(name));
  if (mask && arrays.every((info) => info === mask)) return instance(mask);
  const isOwnKind = classes.some(
    (info) => info.has("__array__") || info.has("__clause_element__") || info.has("operate"),
  );
  return right.kind === "unknown" || isOwnKind ? UNKNOWN : propagation.standard("bool");
}
