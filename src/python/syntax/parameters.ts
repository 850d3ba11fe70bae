// Parameters of functions and lambdas, and type parameters.

import type { ConcreteTree, ConcreteNode } from "./concrete.js";
import { buildOptional } from "./expressions.js";
import { buildIdentifier } from "./names.js";
import type { Parameter, ParameterForm, TypeParameter } from "./tree.js";

export function buildParameters(tree: ConcreteTree, list: ConcreteNode): Parameter[] {
  let parameters: Parameter[] = [];
  let afterSlash = false;
  let afterStar = false;
  let bareStar: ConcreteNode | undefined;
  for (const node of tree.children(list)) {
    if (tree.type(node) !== "Param") continue;
    const children = tree.children(node);
    const lead = tree.type(children[0]!);
    const previous = parameters.at(-1);
    if (previous?.form === "**") throw tree.error(node, "no parameter can follow a `**` parameter");
    if (lead === "/") {
      if (!previous || afterSlash || afterStar) {
        throw tree.error(node, "`/` can appear once, after a parameter and before any `*`");
      }
      afterSlash = true;
      parameters = parameters.map((parameter) => ({ ...parameter, form: "positionalOnly" }));
      continue;
    }
    if (lead === "*") {
      if (afterStar) throw tree.error(node, "`*` can appear only once among the parameters");
      afterStar = true;
      if (children.length === 1) {
        bareStar = node;
        continue;
      }
    }
    const form = lead === "*" || lead === "**" ? lead : afterStar ? "keywordOnly" : "standard";
    const parameter = buildParameter(tree, node, children, form);
    if (form === "standard" && previous?.default && !parameter.default) {
      throw tree.error(node, "a parameter without a default follows one with a default");
    }
    if (form === "keywordOnly") bareStar = undefined;
    parameters.push(parameter);
  }
  if (bareStar !== undefined) throw tree.error(bareStar, "a bare `*` must be followed by a named parameter");
  return parameters;
}

function buildParameter(
  tree: ConcreteTree,
  node: ConcreteNode,
  children: readonly ConcreteNode[],
  form: ParameterForm,
): Parameter {
  const isVariadic = form === "*" || form === "**";
  const name = buildIdentifier(tree, children[isVariadic ? 1 : 0]!);
  const annotation = buildOptional(tree, tree.after(children, ":"));
  const value = buildOptional(tree, tree.after(children, "="));
  if (value && isVariadic) throw tree.error(node, `a \`${form}\` parameter cannot have a default`);
  if (annotation?.kind === "Starred" && form !== "*") {
    throw tree.error(node, "only a `*` parameter can have a starred annotation");
  }
  return { kind: "Parameter", start: tree.start(node), end: tree.end(node), form, name, annotation, default: value };
}

export function buildTypeParameters(tree: ConcreteTree, list: ConcreteNode | undefined): TypeParameter[] {
  if (list === undefined) return [];
  return tree
    .children(list)
    .filter((node) => tree.type(node) === "TypeParam")
    .map((node) => buildTypeParameter(tree, node));
}

function buildTypeParameter(tree: ConcreteTree, node: ConcreteNode): TypeParameter {
  const children = tree.children(node);
  const lead = tree.type(children[0]!);
  const form = lead === "*" ? "TypeVarTuple" : lead === "**" ? "ParamSpec" : "TypeVar";
  const name = buildIdentifier(tree, children[form === "TypeVar" ? 0 : 1]!);
  const bound = buildOptional(tree, tree.after(children, ":"));
  const value = buildOptional(tree, tree.after(children, "="));
  if (bound && form !== "TypeVar") throw tree.error(node, `a ${form} cannot have a bound`);
  if (value?.kind === "Starred" && form !== "TypeVarTuple") {
    throw tree.error(node, `a ${form} cannot have a starred default`);
  }
  return { kind: "TypeParameter", start: tree.start(node), end: tree.end(node), form, name, bound, default: value };
}
