// The decorators that a stub repeats: those that checkers understand. Any other is taken to keep the signature.

import { calleeOf } from "../../python/declarations/decorators.js";
import { keywordArgument } from "../../python/syntax/argument-binding.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { referenceText, simpleKeywords, standardName } from "./expressions.js";
import type { StubScope } from "./model.js";
import { literalValue } from "./values.js";

/** `lru_cache` is left out, as a checker forgets the parameters of what it wraps. */
const UNDERSTOOD = new RegExp(
  "^(builtins\\.(property|staticmethod|classmethod)|abc\\.abstract\\w+|enum\\.(unique|property|member)" +
    "|typing\\.(overload|final|override|runtime_checkable|type_check_only|dataclass_transform|deprecated)" +
    "|warnings\\.deprecated|contextlib\\.(async)?contextmanager" +
    "|functools\\.(cached_property|total_ordering|singledispatch|singledispatchmethod))$",
);

/** The target version may be older than the source needs, so that only the import names it. */
export function decoratorName({ program, scope }: StubScope, decorator: ast.Expression): string {
  return program.declarations.resolver.namesOf(calleeOf(decorator), scope).at(-1) ?? "";
}

/** A class of the program that derives from `property`, or another with that word in its name. */
function actsAsProperty(place: StubScope, decorator: ast.Expression): boolean {
  const { resolver } = place.program.declarations;
  const definition = resolver.expression(decorator, place.scope);
  const info = definition?.kind === "symbol" ? place.program.declarations.classOfSymbol(definition.symbol) : undefined;
  if (info?.derivesFrom("builtins.property")) return true;
  return !info?.inProgram && lastName(decorator).endsWith("property");
}

/** The one argument of `dataclass_transform` that is no constant. */
function specifiersText(place: StubScope, { args }: ast.Call): string[] {
  const listed = keywordArgument(args, "field_specifiers");
  const names = listed?.kind === "Tuple" ? listed.items.flatMap((item) => referenceText(place, item) ?? []) : [];
  return names.length === 0 ? [] : [`field_specifiers=(${names.join(", ")}${names.length === 1 ? "," : ""})`];
}

/** `maker` is the decorator that makes the class a record. */
export function decoratorLines(
  place: StubScope,
  { decorators, name }: Pick<ast.FunctionDef, "decorators" | "name">,
  maker?: ast.Expression,
): string[] {
  return decorators.flatMap((decorator) => {
    const isAccessor = decorator.kind === "Attribute" && /^(setter|deleter|getter)$/.test(decorator.name.text);
    if (isAccessor && decorator.value.kind === "Name" && decorator.value.id === name.text)
      return [`@${name.text}.${decorator.name.text}`];
    const fullName = decoratorName(place, decorator);
    // Checkers know these only as the two decorators that replaced them.
    const [, binding] = /^abc\.abstract(staticmethod|classmethod)$/.exec(fullName) ?? [];
    if (binding) return [`builtins.${binding}`, "abc.abstractmethod"].map((each) => `@${standardName(place, each)}`);
    if (!UNDERSTOOD.test(fullName) && decorator !== maker)
      return isAccessor || actsAsProperty(place, decorator) ? [`@${standardName(place, "builtins.property")}`] : [];
    const callee = referenceText(place, calleeOf(decorator));
    if (callee === undefined) return [];
    if (decorator.kind !== "Call") return [`@${callee}`];
    const positional = decorator.args.flatMap(({ form, value }) =>
      form === "positional"
        ? [literalValue(value, place.scope.module) ?? (/deprecated$/.test(fullName) ? '""' : "None")]
        : [],
    );
    const all = [...positional, ...simpleKeywords(place, decorator.args), ...specifiersText(place, decorator)];
    return [`@${callee}(${all.join(", ")})`];
  });
}
