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
import { indented, type StubEnv } from "./model.js";
import { docstringLines, simpleValue } from "./values.js";

export function isDecorated(env: StubEnv, node: ast.FunctionDef | ast.ClassDef, fullName: string): boolean {
  return node.decorators.some((each) => decoratorName(env, each) === fullName);
}

/** The built-in wrapper that the class body applies by a call, as in `f = staticmethod(f)`. */
function wrapperOf({ program, scope }: StubEnv, node: ast.FunctionDef, name: string): string | undefined {
  const { declarations } = program;
  const symbol = scope.kind === "class" && node.name.text !== "__new__" ? scope.symbols.get(name) : undefined;
  if (!symbol) return undefined;
  return wrappingOf(declarations, symbol)?.wrapper ?? wrapperOfFunction(declarations, scope, node.name.text);
}

/** The decorators applied later by `f = decorate(f)`, outermost first. `wrapperOf` handles the built-in ones. */
function laterDecorators(env: StubEnv, { name, end }: ast.FunctionDef): ast.Expression[] {
  return (env.scope.symbols.get(name.text)?.declarations ?? []).toReversed().flatMap((each) => {
    const value = each.kind === "variable" && each.node.start >= end ? each.statement?.value : undefined;
    const [only, second] = value?.kind === "Call" ? value.args : [];
    if (value?.kind !== "Call" || second || only?.value.kind !== "Name" || only.value.id !== name.text) return [];
    return WRAPPERS.test(decoratorName(env, value.callee)) ? [] : [value.callee];
  });
}

export function receiverOf(env: StubEnv, node: ast.FunctionDef, name = node.name.text): ast.Parameter | undefined {
  const [first] = node.parameters;
  const isStatic =
    isDecorated(env, node, "abc.abstractstaticmethod") ||
    wrapperOf(env, node, name) === "builtins.staticmethod" ||
    (node.name.text !== "__new__" && isDecorated(env, node, "builtins.staticmethod"));
  const isPositional = first?.form === "standard" || first?.form === "positionalOnly";
  return env.scope.kind === "class" && isPositional && !isStatic ? first : undefined;
}

/** The type variables that occur twice or more, as checkers reject others. `P.args` and `P.kwargs` count as one. */
function linkingVariables({ program }: StubEnv, slots: readonly (ast.Parameter | ast.FunctionDef)[]): TypeVariable[] {
  const mentions = slots.flatMap((slot) => {
    const isKeywordHalf = (variable: TypeVariable): boolean =>
      variable.form === "ParamSpec" && slot.kind === "Parameter" && slot.form === "**";
    return inferredVariablesIn(program.types.get(slot) ?? UNKNOWN).filter((each) => !isKeywordHalf(each));
  });
  return mentions.filter((variable, index) => mentions.lastIndexOf(variable) !== index);
}

function signatureOf(
  outer: StubEnv,
  node: ast.FunctionDef,
  body: Scope | undefined,
  receiver: ast.Parameter | undefined,
): { parameters: string[]; returns: string } {
  const open = node.parameters.filter((each) => each !== receiver && !each.annotation);
  const isInitialiser = receiver !== undefined && node.name.text === "__init__";
  const slots = node.returns || isInitialiser ? open : [...open, node];
  // A function written `def f[T]` may not use other type variables.
  const linked = withVariables(outer, node.typeParameters.length > 0 ? [] : linkingVariables(outer, slots));
  const env = { ...linked, scope: body?.parent ?? outer.scope };
  const { types } = env.program;
  const parameters = node.parameters.flatMap((parameter, index) => {
    const { form, name, annotation, default: fallback } = parameter;
    const stars = form === "*" || form === "**" ? form : undefined;
    const inferred = (): string => {
      const type = types.get(parameter);
      return inferredText(env, type === NEVER ? UNKNOWN : type, body, stars);
    };
    const type = annotation ? typeText(env, annotation) : parameter === receiver ? undefined : inferred();
    const value = fallback ? (type ? " = " : "=") + (simpleValue(fallback, env.scope.module) ?? "...") : "";
    const [before, after] = [node.parameters[index - 1]?.form, node.parameters[index + 1]?.form];
    return [
      ...(form === "keywordOnly" && before !== "keywordOnly" && before !== "*" ? ["*"] : []),
      `${stars ?? ""}${name.text}${type ? `: ${type}` : ""}${value}`,
      ...(form === "positionalOnly" && after !== "positionalOnly" ? ["/"] : []),
    ];
  });
  const result = isInitialiser ? NONE : types.get(node);
  return { parameters, returns: node.returns ? typeText(env, node.returns) : inferredText(env, result, body) };
}

function definitionLines(env: StubEnv, node: ast.FunctionDef, name: string): string[] {
  const { program, scope } = env;
  const body = program.imports.bodyOf(node, scope.module);
  const { parameters, returns } = signatureOf(env, node, body, receiverOf(env, node, name));
  const wrapper = wrapperOf(env, node, name);
  // Without a body to hold the `yield`, `async def` would declare a coroutine.
  const keyword = node.isAsync && !body?.yields.length ? "async def" : "def";
  const generic = typeParametersText({ ...env, scope: body?.parent ?? scope }, node.typeParameters);
  const docstring = program.style.docstrings ? docstringLines(node.body) : [];
  const close = `) -> ${returns}:${docstring.length > 0 ? "" : " ..."}`;
  return [
    ...(wrapper ? [`@${standardName(env, wrapper)}`] : []),
    ...decoratorLines(env, { name: node.name, decorators: [...laterDecorators(env, node), ...node.decorators] }),
    ...bracketed(`${keyword} ${name}${generic}(`, parameters, close, scope.kind === "class" ? 1 : 0),
    ...indented(docstring),
  ];
}

/** `nodes` are the definitions of one name. Of an overloaded function, the implementation is left out. */
export function functionLines(env: StubEnv, name: string, nodes: readonly ast.FunctionDef[]): string[] {
  const overloads = nodes.filter((node) => isDecorated(env, node, "typing.overload"));
  if (overloads.length === 0) return nodes.flatMap((node) => definitionLines(env, node, name));
  // `@dataclass_transform` on the implementation applies to all overloads, so it moves to the first.
  const implementation = nodes.find((node) => !overloads.includes(node));
  const decorators =
    implementation?.decorators.filter((each) => decoratorName(env, each) === "typing.dataclass_transform") ?? [];
  return [
    ...decoratorLines(env, { decorators, name: overloads[0]!.name }),
    ...overloads.flatMap((node) => definitionLines(env, node, name)),
  ];
}
