// The arguments of a call or class definition.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildComprehension, buildExpression } from "./expressions.js";
import { buildIdentifier } from "./names.js";
import type { Argument } from "./tree.js";

export function buildArguments(tree: ConcreteTree, list: ConcreteNode): Argument[] {
  const parts = tree.children(list);
  if (parts.length === 3 && tree.type(parts[1]!) === "Generator") {
    // The parentheses of the call are also those of its only argument.
    const span = { start: tree.start(list), end: tree.end(list) };
    const value = { ...buildComprehension(tree, parts[1]!, "generator"), ...span };
    return [{ kind: "Argument", ...span, form: "positional", name: undefined, value }];
  }
  const args: Argument[] = [];
  let afterKeyword = false;
  let afterDoubleStar = false;
  for (let index = 1; index < parts.length - 1; index += 2) {
    const part = parts[index]!;
    const argument = buildArgument(tree, part);
    const { form } = argument;
    if (form === "positional" && afterKeyword)
      throw tree.error(part, "a positional argument follows a keyword argument");
    if (form === "*" && afterDoubleStar) throw tree.error(part, "a `*` argument follows a `**` argument");
    afterKeyword ||= form === "keyword" || form === "**";
    afterDoubleStar ||= form === "**";
    args.push(argument);
  }
  return args;
}

function buildArgument(tree: ConcreteTree, part: ConcreteNode): Argument {
  const type = tree.type(part);
  if (type === "Generator") throw tree.error(part, "a generator beside other arguments needs its own parentheses");
  const form =
    type === "KeywordArgument"
      ? "keyword"
      : type === "StarredArgument"
        ? "*"
        : type === "DoubleStarredArgument"
          ? "**"
          : "positional";
  return {
    kind: "Argument",
    start: tree.start(part),
    end: tree.end(part),
    form,
    name: form === "keyword" ? buildIdentifier(tree, tree.children(part)[0]!) : undefined,
    value: buildExpression(tree, form === "positional" ? part : tree.lastChild(part)),
  };
}
