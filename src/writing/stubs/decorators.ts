// The decorators that a stub repeats: those that checkers understand. Any other is taken to keep the signature.

import { calleeOf } from "../../python/declarations/decorators.js";
import { keywordArgument, positionals } from "../../python/syntax/argument-binding.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { referenceText, simpleKeywords, standardName } from "./expressions.js";
import type { StubEnv } from "./model.js";
import { literalValue } from "./values.js";

/** `lru_cache` is left out, as a checker forgets the parameters of what it wraps. */
const UNDERSTOOD = new RegExp(
  "^(builtins\\.(property|staticmethod|classmethod)|abc\\.abstract\\w+|enum\\.(unique|property|member)" +
    "|typing\\.(overload|final|override|runtime_checkable|type_check_only|dataclass_transform|deprecated)" +
    "|warnings\\.deprecated|contextlib\\.(async)?contextmanager" +
    "|functools\\.(cached_property|total_ordering|singledispatch|singledispatchmethod))$",
);

/** The decorator's dotted name. Where the target version of Python lacks it, the name comes from the import alone. */
export function decoratorName({ program, scope }: StubEnv, decorator: ast.Expression): string {
  return program.declarations.resolver.namesOf(calleeOf(decorator), scope).at(-1) ?? "";
}

/** Whether the decorator derives from `property`, or is from outside the program and has a name that ends so. */
function actsAsProperty(env: StubEnv, decorator: ast.Expression): boolean {
  const { resolver } = env.program.declarations;
  const definition = resolver.expression(decorator, env.scope);
  const info = definition?.kind === "symbol" ? env.program.declarations.classOfSymbol(definition.symbol) : undefined;
  if (info?.derivesFrom("builtins.property")) return true;
  return !info?.inProgram && lastName(decorator).endsWith("property");
}

/** Writes `field_specifiers`, the only argument of `dataclass_transform` that is not a constant. */
function specifiersText(env: StubEnv, { args }: ast.Call): string[] {
  const listed = keywordArgument(args, "field_specifiers");
  const names = listed?.kind === "Tuple" ? listed.items.flatMap((item) => referenceText(env, item) ?? []) : [];
  return names.length === 0 ? [] : [`field_specifiers=(${names.join(", ")}${names.length === 1 ? "," : ""})`];
}

/** `maker` is the decorator that makes the class a record. */
export function decoratorLines(
  env: StubEnv,
  { decorators, name }: Pick<ast.FunctionDef, "decorators" | "name">,
  maker?: ast.Expression,
): string[] {
  return decorators.flatMap((decorator) => {
    const isAccessor = decorator.kind === "Attribute" && /^(setter|deleter|getter)$/.test(decorator.name.text);
    if (isAccessor && decorator.value.kind === "Name" && decorator.value.id === name.text)
      return [`@${name.text}.${decorator.name.text}`];
    const fullName = decoratorName(env, decorator);
    // Checkers do not know `abstractstaticmethod` and `abstractclassmethod`, so each becomes two decorators.
    const [, binding] = /^abc\.abstract(staticmethod|classmethod)$/.exec(fullName) ?? [];
    if (binding) return [`builtins.${binding}`, "abc.abstractmethod"].map((each) => `@${standardName(env, each)}`);
    if (!UNDERSTOOD.test(fullName) && decorator !== maker)
      return isAccessor || actsAsProperty(env, decorator) ? [`@${standardName(env, "builtins.property")}`] : [];
    const callee = referenceText(env, calleeOf(decorator));
    if (callee === undefined) return [];
    if (decorator.kind !== "Call") return [`@${callee}`];
    const placeholder = /deprecated$/.test(fullName) ? '""' : "None";
    const positional = positionals(decorator.args).map((value) => literalValue(value, env.scope.module) ?? placeholder);
    const all = [...positional, ...simpleKeywords(env, decorator.args), ...specifiersText(env, decorator)];
    return [`@${callee}(${all.join(", ")})`];
  });
}
