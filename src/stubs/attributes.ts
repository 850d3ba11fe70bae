// Writes the attributes of a class, which mean something else in each kind of class.

import type { Scope } from "../binding/model.js";
import { nameOfScope, ownerOf } from "../binding/scopes.js";
import { stringOf } from "../binding/static-conditions.js";
import { isConstant, keywordArgument } from "../declarations/type-variables.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import type { ClassInfo } from "../types/model.js";
import { incomplete, referenceText, standardName } from "./expressions.js";
import { functionLines, receiverOf } from "./functions.js";
import { inferredText } from "./inferred.js";
import { bracketed } from "./layout.js";
import { fullNameAt, type Place } from "./model.js";
import { type Entry, type EntryOf, UNCONDITIONAL } from "./outline.js";
import { literalValue, simpleValue } from "./values.js";
import { aliasLines, typeOfVariable, variableLines } from "./variables.js";

/** A `record` takes the parameters of its constructor from its annotated attributes. */
export type ClassKind = "plain" | "enum" | "record" | "namedTuple" | "typedDict";

const FIELD_MAKER = /^(dataclasses\.field|attrs?\.(\w+\.)?(field|ib|attrib))$/;
const FIELD_DEFAULTS = ["default", "default_factory", "factory"];
const FIELD_OPTIONS = ["init", "kw_only", "alias"];

export function isFieldCall(place: Place, value: ast.Expression | undefined): value is ast.Call {
  return value?.kind === "Call" && FIELD_MAKER.test(fullNameAt(place, value.callee));
}

/** What is assigned to `self` or to the finished class, and what `__slots__` lists, unless it is declared already. */
export function assignedAttributes(place: Place, info: ClassInfo, body: readonly Entry[]): EntryOf<"variable">[] {
  const { program, scope } = place;
  const found = new Map<string, EntryOf<"variable">>();
  const isInherited = (name: string): boolean => info.mro.slice(1).some((base) => base.class.has(name));
  const collect = (code: Scope | undefined, owner: string | undefined): void => {
    for (const { target, statement } of code?.memberAssignments ?? []) {
      const name = target.name.text;
      const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
      if (lastName(target.value) !== owner || (!annotation && (found.has(name) || isInherited(name)))) continue;
      found.set(name, { ...UNCONDITIONAL, kind: "variable", name, node: target, annotation });
    }
  };
  for (const method of body.flatMap((entry) => (entry.kind === "function" ? entry.nodes : [])))
    collect(program.tracer.bodyOf(method, scope.module), receiverOf(place, method)?.name.text);
  collect(ownerOf(scope), info.name);
  const slots = body.find((entry) => entry.name === "__slots__");
  if (slots?.kind === "variable" && (slots.value?.kind === "Tuple" || slots.value?.kind === "List"))
    for (const item of slots.value.items) {
      const name = stringOf(item);
      if (name === undefined || !/^(?!__)[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name)) continue;
      const node = { kind: "Name", id: name, start: item.start, end: item.end } as const;
      if (!found.has(name) && !isInherited(name)) found.set(name, { ...UNCONDITIONAL, kind: "variable", name, node });
    }
  return [...found.values()].filter(
    ({ name }) => !/^__\w+__$/.test(name) && !body.some((entry) => entry.name === name),
  );
}

function fieldDefault(place: Place, value: ast.Expression | undefined): string {
  const shown = (node: ast.Expression): string => simpleValue(node, place.scope.module) ?? "...";
  if (!isFieldCall(place, value)) return value ? ` = ${shown(value)}` : "";
  const call: ast.Call = value;
  const given = FIELD_DEFAULTS.find((name) => keywordArgument(call.args, name));
  const written = given === "default" ? shown(keywordArgument(call.args, given)!) : given && "...";
  const fallback = isConstant(keywordArgument(call.args, "init"), false) ? undefined : written;
  const options = FIELD_OPTIONS.flatMap((name) => {
    const option = keywordArgument(call.args, name);
    return option ? [`${name}=${shown(option)}`] : [];
  });
  const isNeeded = options.length > 0 || !fullNameAt(place, call.callee).startsWith("dataclasses.");
  if (!isNeeded) return fallback ? ` = ${fallback}` : "";
  // As an argument, `...` is a value like any other.
  const excuse = fallback === "..." ? "  # type: ignore" : "";
  return ` = ${referenceText(place, call.callee)}(${[...(fallback ? [`default=${fallback}`] : []), ...options].join(", ")})${excuse}`;
}

/** `name = other_method`, and `name = property(getter, setter)`. */
function borrowedMethodLines(
  place: Place,
  { name, value }: EntryOf<"variable">,
  body: readonly Entry[],
): string[] | undefined {
  const methodOf = (node: ast.Expression | undefined): readonly ast.FunctionDef[] | undefined => {
    const entry = node?.kind === "Name" ? body.find((each) => each.name === node.id) : undefined;
    return entry?.kind === "function" ? entry.nodes : undefined;
  };
  const original = methodOf(value);
  if (original) return functionLines(place, name, original);
  if (value?.kind !== "Call" || fullNameAt(place, value.callee) !== "builtins.property") return undefined;
  const accessor = (index: number, keyword: string): ast.Expression | undefined =>
    value.args[index]?.form === "positional" ? value.args[index].value : keywordArgument(value.args, keyword);
  const getter = accessor(0, "fget");
  const definition = getter?.kind === "Lambda" ? getter : methodOf(getter)?.[0];
  const type = inferredText(place, definition && place.program.types.get(definition));
  const setter = [`@${name}.setter`, `def ${name}(self, value: ${type}) -> None: ...`];
  const lines = [`@${standardName(place, "builtins.property")}`, `def ${name}(self) -> ${type}: ...`];
  return accessor(1, "fset") ? [...lines, ...setter] : lines;
}

export function attributeLines(
  place: Place,
  kind: ClassKind,
  entry: EntryOf<"variable">,
  body: readonly Entry[],
): string[] {
  const { name, annotation, value } = entry;
  const { module } = place.scope;
  const classVariable = (type: string): string => `${name}: ${standardName(place, "typing.ClassVar")}[${type}]`;
  if (name === "__slots__" || name === "__match_args__") {
    const names = value && literalValue(value, module);
    const items = value?.kind === "Tuple" || value?.kind === "List" ? value.items : [];
    if (items.length < 2 || !names) return names ? [`${name} = ${names}`] : [];
    return bracketed(
      `${name} = ${names[0]}`,
      items.flatMap((item) => literalValue(item, module) ?? []),
      names.slice(-1),
      1,
    );
  }
  if (name === "__hash__" && value && simpleValue(value, module) === "None")
    return [`${classVariable("None")}  # type: ignore[assignment]`];
  const borrowed = borrowedMethodLines(place, entry, body);
  if (borrowed) return borrowed;
  if (kind === "plain") return variableLines(place, entry);
  if (kind === "enum") {
    const isMember = value !== undefined && !/^__|^_\w+_$/.test(name);
    return isMember ? [`${name} = ${simpleValue(value, module) ?? "..."}`] : variableLines(place, entry);
  }
  if (!body.includes(entry)) {
    const isOnClass = entry.node.kind === "Attribute" && lastName(entry.node.value) === nameOfScope(place.scope);
    if (isOnClass) return [classVariable(typeOfVariable(place, entry))];
    // Declared plainly, it would become a parameter of the constructor.
    return [`${name}: ${typeOfVariable(place, entry)} = ${standardName(place, "dataclasses.field")}(init=False)`];
  }
  if (annotation || isFieldCall(place, value)) {
    const type = annotation ? typeOfVariable(place, entry) : incomplete(place);
    return [`${name}: ${type}${fieldDefault(place, entry.value)}`];
  }
  return kind === "record" ? (aliasLines(place, entry) ?? [classVariable(typeOfVariable(place, entry))]) : [];
}
