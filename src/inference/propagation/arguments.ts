// The arguments of a call with their types, and the words for a call that does not match a signature.

import { type ArgumentBinding, bindArguments, takesPosition } from "../../python/syntax/argument-binding.js";
import type { Signature, SignatureParameter, Type } from "../../python/types/model.js";
import type { ConstraintArgument, Origin } from "../constraints/model.js";

export interface Actual extends Pick<ConstraintArgument, "form" | "name" | "slice"> {
  /** A constant keeps its literal type here. */
  readonly type: Type;
  /** Absent for an argument that the source does not spell, such as `self`. */
  readonly origin?: Origin;
}

export type SignatureBinding = ArgumentBinding<SignatureParameter>;

export function positional(type: Type, origin?: Origin): Actual {
  return { form: "positional", type, origin };
}

/** Returns a message if the arguments do not match. `Callable[..., T]` takes any, and binds none to a parameter. */
export function bindToSignature(
  { parameters }: Signature,
  args: readonly Actual[],
  hasReceiver = false,
): SignatureBinding | string {
  const binding = bindArguments(parameters ?? [], args, hasReceiver);
  const { mismatch } = binding;
  if (!parameters || !mismatch) return binding;
  switch (mismatch.kind) {
    case "tooMany": {
      const taken = Math.max(0, parameters.filter(takesPosition).length - Number(hasReceiver));
      const given = args.filter(({ form }) => form === "positional").length - Number(hasReceiver);
      return `takes ${taken} positional argument${taken === 1 ? "" : "s"}, but is given ${given}`;
    }
    case "givenTwice":
      return `is given \`${mismatch.name}\` twice`;
    case "unexpected":
      return `has no parameter \`${mismatch.name}\``;
    case "missing":
      return mismatch.name ? `is missing its argument \`${mismatch.name}\`` : "is missing an argument";
  }
}
