// A function that computes its result and then drops it, so that its callers get `None`.

import type { Fact } from "../candidates/facts.js";
import type { Propagation } from "../candidates/propagation.js";
import type { Body, Constraint } from "../constraints/model.js";
import type { Conflict, Place } from "../inference/model.js";
import { isDroppedResult } from "./suspects.js";

export const RETURN_HINT = "if this value is the function's result, `return` it";

export function findLostResults(propagation: Propagation, observed: ReadonlySet<Fact>): Conflict[] {
  return [...propagation.system.bodies.values()].flatMap((body): Conflict[] => {
    const end = body.constraints.find(
      (rule) => isDroppedResult(propagation, rule.origin) && givesValue(propagation, observed, body, rule),
    );
    if (
      !end ||
      body.scope.module.role !== "target" ||
      body.interface!.function.isGenerator ||
      body.interface!.function.name === "__init__"
    )
      return [];
    const related = expectationOfResult(propagation, body);
    const message = `\`${body.interface!.function.name}\` drops this value and returns \`None\``;
    return related
      ? [
          {
            rule: "missing-return",
            message,
            hint: RETURN_HINT,
            module: body.scope.module,
            span: end.origin.node,
            related: [related],
          },
        ]
      : [];
  });
}

/** A call may be there for its effect, unless it is known to give something and its name does not say otherwise. */
function givesValue(
  propagation: Propagation,
  observed: ReadonlySet<Fact>,
  body: Body,
  { origin }: Constraint,
): boolean {
  const value = origin.node.kind === "Expr" ? origin.node.value : undefined;
  if (value?.kind !== "Call")
    return value !== undefined && !(value.kind === "Constant" && /^(Ellipsis|None)$/.test(value.value.type));
  if (value.callee.kind === "Attribute" && /^(write|pop|send|setdefault|seek|read|wait)/.test(value.callee.name.text))
    return false;
  const discarded = body.constraints.find((rule) => rule.kind === "discarded" && rule.origin.node === value);
  const type = discarded && "from" in discarded ? propagation.general.get(body)!.typeOf(discarded.from) : undefined;
  if (type?.kind !== "cell") return type !== undefined && type.kind !== "unknown";
  return [...propagation.variableOf(type).values].some(([held, fact]) => held.kind !== "unknown" && observed.has(fact));
}

/** Where the program shows that it expects a result: another `return`, or a caller that takes one. */
function expectationOfResult(propagation: Propagation, { scope, interface: signature }: Body): Place | undefined {
  const other = scope.returns.find(({ value }) => value && !(value.kind === "Constant" && value.value.type === "None"));
  if (other) return { module: scope.module, span: other, message: "on this path it returns a value" };
  const use = propagation.resultUses.get(signature!.function);
  if (use) return { module: use.module, span: use.node, message: "this caller uses the result" };
  const isAsked =
    signature!.function.accessor === "getter" ||
    /^__(str|repr|len|iter|bool|eq|hash|getitem|contains)__$/.test(signature!.function.name);
  return isAsked
    ? {
        module: scope.module,
        span: scope.node.kind === "FunctionDef" ? scope.node.name : scope.node,
        message: "Python uses the result of this method",
      }
    : undefined;
}
