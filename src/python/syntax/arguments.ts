// Builds the arguments of a call or class definition.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildComprehension, buildExpression } from "./expressions.js";
import { buildIdentifier } from "./names.js";
import type { Argument } from "./tree.js";

export function buildArguments(tree: ConcreteTree, list: ConcreteNode): Argument[] {
  const nodes = tree.children(list);
  if (nodes.length === 3 && tree.type(nodes[1]!) === "Generator") {
    // In `f(x for x in xs)`, the call's parentheses also belong to the generator.
    const span = { start: tree.start(list), end: tree.end(list) };
    const value = { ...buildComprehension(tree, nodes[1]!, "generator"), ...span };
    return [{ kind: "Argument", ...span, form: "positional", name: undefined, value }];
  }
  const args: Argument[] = [];
  let afterKeyword = false;
  let afterDoubleStar = false;
  for (let index = 1; index < nodes.length - 1; index += 2) {
    const node = nodes[index]!;
    const argument = buildArgument(tree, node);
    const { form } = argument;
    if (form === "positional" && afterKeyword)
      throw tree.error(node, "a positional argument follows a keyword argument");
    if (form === "*" && afterDoubleStar) throw tree.error(node, "a `*` argument follows a `**` argument");
    afterKeyword ||= form === "keyword" || form === "**";
    afterDoubleStar ||= form === "**";
    args.push(argument);
  }
  return args;
}

function buildArgument(tree: ConcreteTree, node: ConcreteNode): Argument {
  const type = tree.type(node);
  if (type === "Generator") throw tree.error(node, "a generator beside other arguments needs its own parentheses");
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
    start: tree.start(node),
    end: tree.end(node),
    form,
    name: form === "keyword" ? buildIdentifier(tree, tree.children(node)[0]!) : undefined,
    value: buildExpression(tree, form === "positional" ? node : tree.lastChild(node)),
  };
}
