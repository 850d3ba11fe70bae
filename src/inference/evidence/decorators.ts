// Hints at `ParamSpec` for a decorator whose wrapper passes on all its arguments, and so keeps the signature.

import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { callable, newTypeVariable } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { Body, FunctionInterface, SlotDeclaration } from "../constraints/model.js";
import { inferredOwners } from "../propagation/shapes.js";
import type { Option } from "../propagation/slots.js";
import type { Hints } from "./hints.js";

export function suggestParameterSpecs(hints: Hints): void {
  for (const body of hints.propagation.system.bodies.values()) {
    const [outer, wrapper] = [body.parent?.interface, body.interface];
    const wrapped = outer && wrapper && wrappedParameter(body, outer, wrapper);
    if (!wrapped || !isReturned(wrapper, outer)) continue;
    const parameterSpec = newTypeVariable("P", { form: "ParamSpec" });
    const result = newTypeVariable("R");
    for (const variable of [parameterSpec, result]) inferredOwners.set(variable, outer.function);
    const propose = (
      side: SlotDeclaration | Type | undefined,
      shape: (slot: Option["slot"]) => Type,
    ): Option | undefined => {
      const slot = side?.kind === "slot" ? hints.propagation.slotOf(side) : undefined;
      return slot && hints.propose(slot, shape(slot), { kind: "polymorphic" });
    };
    const keeping = (returns: Type): Type => callable({ parameters: undefined, parameterSpec, returns });
    // The wrapper's own result is `R` only where it returns what the wrapped function does.
    hints.tie([
      propose(wrapped.accepts, () => keeping(result)),
      propose(outer.returns, (slot) => keeping(slot.child("result").variable.cell)),
      ...wrapper.parameters.map(({ accepts }) => propose(accepts, () => parameterSpec)),
    ]);
  }
}

/** The outer function's parameter that the wrapper calls with exactly `*args, **kwargs`. */
function wrappedParameter(
  body: Body,
  outer: FunctionInterface,
  wrapper: FunctionInterface,
): FunctionInterface["parameters"][number] | undefined {
  const written = wrapper.parameters.map(({ node }) => `${node.form}${node.name.text}`);
  if (written.length !== 2 || !wrapper.parameters.every(({ node }) => node.form.startsWith("*"))) return undefined;
  let callee: string | undefined;
  walk(body.scope.node, (node) => {
    if (node.kind !== "Call" || node.callee.kind !== "Name") return;
    const passed = node.args.map(({ form, value }) => `${form}${value.kind === "Name" ? value.id : ""}`);
    if (passed.join() === written.join()) callee ??= node.callee.id;
  });
  return outer.parameters.find(({ node }) => node.name.text === callee);
}

function isReturned(wrapper: FunctionInterface, outer: FunctionInterface): boolean {
  const names = (value: ast.Expression | undefined): boolean =>
    (value?.kind === "Name" && value.id === wrapper.function.name) ||
    (value?.kind === "Call" && value.args.some((arg) => names(arg.value)));
  return outer.function.scope.returns.length > 0 && outer.function.scope.returns.every(({ value }) => names(value));
}
