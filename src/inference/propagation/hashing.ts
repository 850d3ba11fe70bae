// The values that have to be hashable, which no signature says.

import { isInstanceOf } from "../../python/types/algebra.js";
import type { Type } from "../../python/types/model.js";
import { classOf } from "./assignability.js";
import type { PendingCall } from "./calls.js";
import type { Fact } from "./model.js";
import type { OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";
import type { Callee } from "./signatures.js";

const HASHES_FIRST_ARGUMENT =
  /^(\.hash|builtins\.(set\.add|(frozen)?set\.__contains__|dict\.(get|pop|setdefault))|typing\.(MutableMapping\.setdefault|Mapping\.__contains__))$/;

export function requireHashable(propagation: Propagation, value: Type, premise: Fact, site: OperationSite): void {
  // A class that only defines `__eq__` may leave the hash to its subclasses.
  const heirs =
    value.kind === "instance" && value.class.inProgram ? propagation.survey.subclasses.get(classOf(value)) : [];
  if (value.kind === "instance" && ![value.class, ...(heirs ?? [])].some((each) => each.has("__hash__")))
    return site.fail(premise, { kind: "unsupported", receiver: value, method: "__hash__" });
  site.pass(premise);
  if (value.kind !== "tuple" || propagation.isGuessing) return;
  for (const [index, item] of value.items.entries()) {
    const part = site.part(["item", index]);
    part.eachOnce(["hashed", item.id], item, premise, (each, fact) => requireHashable(propagation, each, fact, part));
  }
}

export function requireHashableKey(
  propagation: Propagation,
  { owner, name, receiver }: Callee,
  call: PendingCall,
): void {
  const [key] = call.args;
  if (key?.form !== "positional" || !key.origin || !HASHES_FIRST_ARGUMENT.test(`${owner?.fullName ?? ""}.${name}`))
    return;
  if (owner && (!receiver || (owner.moduleName === "typing" && !isInstanceOf(receiver, "builtins.dict")))) return;
  const site = call.site.part("key", key.origin);
  propagation.each(key.type, call.premise, (value, fact) => {
    // A set is looked for as the frozen set of its items.
    if (name === "__contains__" && owner!.moduleName === "builtins" && isInstanceOf(value, "builtins.set"))
      site.pass(fact);
    else requireHashable(propagation, value, fact, site);
  });
}
