// Writes functions, methods, overloads and the accessors of properties.

import type { Scope } from "../../python/binding/model.js";
import { wrapperOfFunction, WRAPPERS, wrappingOf } from "../../python/declarations/wrappers.js";
import type * as ast from "../../python/syntax/tree.js";
import { NEVER, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { TypeVariable } from "../../python/types/model.js";
import { inferredVariablesIn } from "../spelling/type-variables.js";
import { decoratorLines, decoratorName } from "./decorators.js";
import { standardName, typeParametersText, typeText } from "./expressions.js";
import { inferredText, withVariables } from "./inferred.js";
import { bracketed } from "./layout.js";
import { indented, type StubScope } from "./model.js";
import { docstringLines, simpleValue } from "./values.js";

export function isDecorated(place: StubScope, node: ast.FunctionDef | ast.ClassDef, fullName: string): boolean {
  return node.decorators.some((each) => decoratorName(place, each) === fullName);
}

/** What a call in the class body makes of the function, where a decorator would have stood. */
function wrapperOf(
  { program: { declarations }, scope }: StubScope,
  node: ast.FunctionDef,
  name: string,
): string | undefined {
  const symbol = scope.kind === "class" && node.name.text !== "__new__" ? scope.symbols.get(name) : undefined;
  if (!symbol) return undefined;
  return wrappingOf(declarations, symbol)?.wrapper ?? wrapperOfFunction(declarations, scope, node.name.text);
}

/** `f = decorate(f)` after the definition, outermost first. The built-in wrappers are read with the class. */
function laterDecorators(place: StubScope, { name, end }: ast.FunctionDef): ast.Expression[] {
  return (place.scope.symbols.get(name.text)?.declarations ?? []).toReversed().flatMap((each) => {
    const value = each.kind === "variable" && each.node.start >= end ? each.statement?.value : undefined;
    const [only, second] = value?.kind === "Call" ? value.args : [];
    if (value?.kind !== "Call" || second || only?.value.kind !== "Name" || only.value.id !== name.text) return [];
    return WRAPPERS.test(decoratorName(place, value.callee)) ? [] : [value.callee];
  });
}

export function receiverOf(place: StubScope, node: ast.FunctionDef, name = node.name.text): ast.Parameter | undefined {
  const [first] = node.parameters;
  const isStatic =
    isDecorated(place, node, "abc.abstractstaticmethod") ||
    wrapperOf(place, node, name) === "builtins.staticmethod" ||
    (node.name.text !== "__new__" && isDecorated(place, node, "builtins.staticmethod"));
  const isPositional = first?.form === "standard" || first?.form === "positionalOnly";
  return place.scope.kind === "class" && isPositional && !isStatic ? first : undefined;
}

/** Checkers reject a variable that a signature mentions once. `P.args` and `P.kwargs` are one mention. */
function linkingVariables({ program }: StubScope, slots: readonly (ast.Parameter | ast.FunctionDef)[]): TypeVariable[] {
  const mentions = slots.flatMap((slot) => {
    const isKeywordHalf = (variable: TypeVariable): boolean =>
      variable.form === "ParamSpec" && slot.kind === "Parameter" && slot.form === "**";
    return inferredVariablesIn(program.types.get(slot) ?? UNKNOWN).filter((each) => !isKeywordHalf(each));
  });
  return mentions.filter((variable, index) => mentions.lastIndexOf(variable) !== index);
}

function signatureOf(
  outer: StubScope,
  node: ast.FunctionDef,
  body: Scope | undefined,
  receiver: ast.Parameter | undefined,
): { parameters: string[]; returns: string } {
  const open = node.parameters.filter((each) => each !== receiver && !each.annotation);
  const isInitialiser = receiver !== undefined && node.name.text === "__init__";
  const slots = node.returns || isInitialiser ? open : [...open, node];
  // A function with a list of type parameters may introduce no other.
  const linked = withVariables(outer, node.typeParameters.length > 0 ? [] : linkingVariables(outer, slots));
  const place = { ...linked, scope: body?.parent ?? outer.scope };
  const { types } = place.program;
  const parameters = node.parameters.flatMap((parameter, index) => {
    const { form, name, annotation, default: fallback } = parameter;
    const stars = form === "*" || form === "**" ? form : undefined;
    const inferred = (): string => {
      const type = types.get(parameter);
      return inferredText(place, type === NEVER ? UNKNOWN : type, body, stars);
    };
    const type = annotation ? typeText(place, annotation) : parameter === receiver ? undefined : inferred();
    const value = fallback ? (type ? " = " : "=") + (simpleValue(fallback, place.scope.module) ?? "...") : "";
    const [before, after] = [node.parameters[index - 1]?.form, node.parameters[index + 1]?.form];
    return [
      ...(form === "keywordOnly" && before !== "keywordOnly" && before !== "*" ? ["*"] : []),
      `${stars ?? ""}${name.text}${type ? `: ${type}` : ""}${value}`,
      ...(form === "positionalOnly" && after !== "positionalOnly" ? ["/"] : []),
    ];
  });
  const result = isInitialiser ? NONE : types.get(node);
  return { parameters, returns: node.returns ? typeText(place, node.returns) : inferredText(place, result, body) };
}

function definitionLines(place: StubScope, node: ast.FunctionDef, name: string): string[] {
  const { program, scope } = place;
  const body = program.imports.bodyOf(node, scope.module);
  const { parameters, returns } = signatureOf(place, node, body, receiverOf(place, node, name));
  const wrapper = wrapperOf(place, node, name);
  // Without a body to hold the `yield`, `async def` would declare a coroutine.
  const keyword = node.isAsync && !body?.yields.length ? "async def" : "def";
  const generic = typeParametersText({ ...place, scope: body?.parent ?? scope }, node.typeParameters);
  const docstring = program.style.docstrings ? docstringLines(node.body) : [];
  const close = `) -> ${returns}:${docstring.length > 0 ? "" : " ..."}`;
  return [
    ...(wrapper ? [`@${standardName(place, wrapper)}`] : []),
    ...decoratorLines(place, { name: node.name, decorators: [...laterDecorators(place, node), ...node.decorators] }),
    ...bracketed(`${keyword} ${name}${generic}(`, parameters, close, scope.kind === "class" ? 1 : 0),
    ...indented(docstring),
  ];
}

/** `nodes` are the definitions of one name. Of an overloaded function, the implementation is left out. */
export function functionLines(place: StubScope, name: string, nodes: readonly ast.FunctionDef[]): string[] {
  const overloads = nodes.filter((node) => isDecorated(place, node, "typing.overload"));
  if (overloads.length === 0) return nodes.flatMap((node) => definitionLines(place, node, name));
  // This mark speaks for all the overloads, even from the implementation.
  const implementation = nodes.find((node) => !overloads.includes(node));
  const decorators =
    implementation?.decorators.filter((each) => decoratorName(place, each) === "typing.dataclass_transform") ?? [];
  return [
    ...decoratorLines(place, { decorators, name: overloads[0]!.name }),
    ...overloads.flatMap((node) => definitionLines(place, node, name)),
  ];
}
