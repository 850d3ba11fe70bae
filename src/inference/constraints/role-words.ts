import type { Role } from "./model.js";

/** How a message says that a value gets to a place, as in "`int` is passed here". */
export const ARRIVAL_PHRASES: Readonly<Record<Role, string>> = {
  argument: "is passed here",
  default: "is the default",
  assignment: "is assigned here",
  item: "is stored here",
  return: "is returned here",
  yield: "is yielded here",
  override: "comes by way of an override",
  assumption: "is what the docstring, name or members show this to be",
  operation: "is the result here",
  plumbing: "passes here",
};
