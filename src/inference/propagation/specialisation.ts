// Which calls get their own activation of the callee.

import { UNKNOWN } from "../../python/types/factory.js";
import type { FunctionType } from "../../python/types/model.js";
import type { Body, Constraint, VariableId } from "../constraints/model.js";
import { inputsOf, outputsOf } from "../constraints/operands.js";
import type { PendingCall } from "./calls.js";
import { CAPS } from "./caps.js";
import type { Propagation } from "./propagation.js";

const spent = new WeakMap<Body, number>();
const passThrough = new WeakMap<Body, boolean>();

export function maySpecialise(
  propagation: Propagation,
  body: Body,
  callee: FunctionType,
  { site, result }: PendingCall,
): boolean {
  const size = body.constraints.length;
  const isForwarder = size <= CAPS.specialisedSize && forwards(body);
  if (
    (result === UNKNOWN && !isForwarder) ||
    !site.activation ||
    callee.dispatch ||
    site.activation.depth >= CAPS.specialisationDepth ||
    size > CAPS.specialisedSize
  )
    return false;
  if (propagation.survey.overriddenFunctions.has(body.interface!.function) || site.activation.isInside(body))
    return false;
  if (callee.closure === undefined && !isForwarder && !passesThrough(propagation, body)) return false;
  spent.set(body, (spent.get(body) ?? 0) + size + 1);
  return spent.get(body)! <= CAPS.specialisationBudget;
}

/** Whether the type of the result can depend on the type of an argument. */
export function passesThrough(propagation: Propagation, body: Body): boolean {
  const known = passThrough.get(body);
  if (known !== undefined) return known;
  const { parameters, returned } = body.interface!;
  const dependent = new Set<VariableId>(
    parameters.filter(({ accepts }) => !accepts || accepts.kind === "slot").map(({ received }) => received),
  );
  const isWrapper = body.constraints.length <= CAPS.wrapperSize;
  for (let before = 0; dependent.size > before;) {
    before = dependent.size;
    for (const rule of body.constraints) {
      const inputs =
        rule.kind === "closure"
          ? capturedBy(propagation, rule)
          : rule.kind === "call" && !isWrapper
            ? [rule.from]
            : inputsOf(rule);
      if (
        rule.kind !== "comparison" &&
        (rule.kind !== "member" || isWrapper) &&
        inputs.some((input) => dependent.has(input))
      )
        for (const output of outputsOf(rule)) dependent.add(output);
    }
  }
  passThrough.set(body, dependent.has(returned));
  return dependent.has(returned);
}

function capturedBy(propagation: Propagation, rule: Constraint): readonly VariableId[] {
  if (rule.kind !== "closure") return inputsOf(rule);
  return propagation.system.bodies
    .get(rule.function.scope)!
    .constraints.flatMap((inner) => capturedBy(propagation, inner));
}

/** Whether it hands its starred parameters on to another call. */
function forwards({ interface: signature, constraints }: Body): boolean {
  const starred = signature!.parameters.flatMap(({ node, bound }) => (node.form.startsWith("*") ? [bound] : []));
  return (
    starred.length > 0 &&
    constraints.some(
      (rule) =>
        rule.kind === "call" && rule.args.some(({ form, value }) => form.startsWith("*") && starred.includes(value)),
    )
  );
}
