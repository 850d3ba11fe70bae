// What a decorator makes of a function.

import { DeclaredFunction } from "../../python/declarations/functions.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";
import { functionValue, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { positional } from "./arguments.js";
import { type PendingCall, giveResult, invoke } from "./calls.js";
import type { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";

/** A decorator that only wraps, or that we cannot follow, leaves the function as its callers know it. */
export function decorate(
  propagation: Propagation,
  decorator: Type,
  subject: Type,
  result: Type,
  site: OperationSite,
): void {
  propagation.each(subject, propagation.always, (original, premise) => {
    const produced = site.cell(["decorated", original.id]);
    const call: PendingCall = { args: [positional(original, site.origin)], result, premise, site };
    invoke(propagation, decorator, { ...call, result: produced, site: site.part("call", site.origin, "avoid") });
    propagation.each(produced, propagation.always, (value, fact) => {
      const signature =
        value.kind === "function" ? value.function.signatures[0] : value.kind === "callable" ? value : undefined;
      const forwards = signature && (signature.parameters?.some(({ form }) => form === "*") ?? true);
      if (original.kind !== "function" || !(forwards || value.kind === "unknown" || value.kind === "typeVariable"))
        return giveResult(propagation, call, value, fact);
      const changesResult = value.kind === "callable" && value.returns.kind === "instance";
      giveResult(
        propagation,
        call,
        changesResult
          ? functionValue({ ...original, returns: value.returns })
          : changesArguments(value)
            ? functionValue({ ...original, dispatch: "byName" })
            : original,
        fact,
      );
      // The decorator may still have changed the signature, so the decorated name is also Unknown.
      if (!changesResult && value !== original) giveResult(propagation, call, UNKNOWN, fact);
    });
  });
}

/** Whether a wrapper takes keywords of its own out of `**kwargs`, adds some, or has defaults of its own. */
function changesArguments(wrapper: Type): boolean {
  if (wrapper.kind !== "function" || !(wrapper.function instanceof DeclaredFunction)) return false;
  const { node } = wrapper.function;
  const name = node.parameters.find(({ form }) => form === "**")?.name.text;
  const isKeywords = (each: ast.Expression): boolean => each.kind === "Name" && each.id === name;
  const editsKeywords = (each: ast.Node): boolean =>
    each.kind === "Assign" || each.kind === "Delete"
      ? each.targets.some((target) => target.kind === "Subscript" && isKeywords(target.value))
      : each.kind === "Attribute" && isKeywords(each.value) && /^(pop|setdefault|update)$/.test(each.name.text);
  return node.parameters.some((each) => each.default) || someNode(node, editsKeywords);
}
