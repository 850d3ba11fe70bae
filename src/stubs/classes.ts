// Writes a class: its header, and the members that its stub shows.

import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import type { ClassInfo } from "../types/model.js";
import { attributeLines, type ClassKind, assignedAttributes, isFieldCall } from "./attributes.js";
import { decoratorLines, decoratorName, RECORD_DECORATOR } from "./decorators.js";
import {
  incomplete,
  referenceText,
  simpleKeywords,
  standardName,
  typeParametersText,
  typeText,
} from "./expressions.js";
import { functionLines, isDecorated } from "./functions.js";
import { withVariables } from "./inferred.js";
import { arranged, bracketed } from "./layout.js";
import { madeTypeLines } from "./made-classes.js";
import { fullNameAt, indented, isPrivate, type Place } from "./model.js";
import { type Entry, type EntryOf, outline } from "./outline.js";
import { docstringLines } from "./values.js";
import { typeStatementLines } from "./variables.js";

/** Every class has these, and a stub says nothing by repeating them. */
const IMPLIED_MEMBERS = new Set(["__str__", "__repr__", "__doc__", "__module__", "__qualname__", "__dict__"]);

function kindOf(place: Place, node: ast.ClassDef, info: ClassInfo): ClassKind {
  const ancestors = info.mro.map((base) => base.class.fullName);
  const bases = node.args.map(({ value }) => fullNameAt(place, value));
  if (ancestors.includes("enum.Enum")) return "enum";
  if (bases.includes("typing.NamedTuple")) return "namedTuple";
  if (info.mro.some((base) => base.class.node?.args.some(({ value }) => lastName(value) === "TypedDict")))
    return "typedDict";
  const isRecord =
    node.decorators.some((each) => RECORD_DECORATOR.test(decoratorName(place, each))) ||
    [...ancestors, ...bases].some((name) => name.startsWith("pydantic."));
  return isRecord ? "record" : "plain";
}

function declaresAbstract({ node }: ClassInfo, name: string): boolean {
  return (node?.body ?? []).some(
    (each) =>
      each.kind === "FunctionDef" &&
      each.name.text === name &&
      each.decorators.some((decorator) => lastName(decorator) === "abstractmethod"),
  );
}

function isShown(place: Place, kind: ClassKind, info: ClassInfo, entry: Entry): boolean {
  const { program, scope } = place;
  const method = entry.kind === "function" ? entry.nodes[0] : undefined;
  const saysMore =
    method !== undefined && (method.parameters.length > 1 || isDecorated(place, method, "abc.abstractmethod"));
  const implementsAbstract = info.mro.slice(1).some(({ class: base }) => declaresAbstract(base, entry.name));
  if (IMPLIED_MEMBERS.has(entry.name) && !saysMore && !implementsAbstract) return false;
  if (!isPrivate(entry.name) || program.style.includePrivate || info.isProtocol) return true;
  switch (entry.kind) {
    case "function":
      // A subclass has to implement it, and so has to be seen to.
      return implementsAbstract || declaresAbstract(info, entry.name);
    case "variable": {
      const symbol = scope.symbols.get(entry.name);
      if (!symbol) return false;
      const isField = kind !== "plain" && (entry.annotation !== undefined || isFieldCall(place, entry.value));
      return isField || program.declarations.annotations.isTypeExpression(symbol);
    }
    default:
      // Signatures may name a nested class or alias.
      return entry.kind !== "import";
  }
}

/** `helpers` are the classes that have to be declared before it, for bases that a call makes. */
function basesOf(place: Place, node: ast.ClassDef, generic: readonly string[]): { bases: string[]; helpers: string[] } {
  const helpers: string[] = [];
  const bases = node.args.flatMap(({ form, value }) => {
    if (form === "keyword" || form === "**" || fullNameAt(place, value) === "builtins.object") return [];
    if (value.kind !== "Call") return [form === "*" ? incomplete(place) : typeText(place, value)];
    const name = place.names.claimFirst(`_${node.name.text}Base`, `base at ${value.start}`, place.members);
    const lines = madeTypeLines(place, name, value);
    if (lines?.[0]?.startsWith("class ")) helpers.push(`@${standardName(place, "typing.type_check_only")}`);
    if (lines) helpers.push(...lines, "");
    return [lines ? name : incomplete(place)];
  });
  if (generic.length > 0) bases.push(`${standardName(place, "typing.Generic")}[${generic.join(", ")}]`);
  const given = node.args.find(({ name }) => name?.text === "metaclass");
  const metaclass = given && referenceText(place, given.value);
  const keywords = [...(metaclass ? [`metaclass=${metaclass}`] : []), ...simpleKeywords(place, node.args)];
  return { bases: [...new Set(bases), ...keywords], helpers };
}

function memberLines(place: Place, kind: ClassKind, entry: Entry, body: readonly Entry[]): string[] {
  switch (entry.kind) {
    case "function":
      return functionLines(place, entry.name, entry.nodes);
    case "class":
      return classLines(place, entry);
    case "alias":
      return typeStatementLines(place, entry.node);
    case "variable":
      return attributeLines(place, kind, entry, body);
    case "import":
      return [`${entry.name}: ${incomplete(place)}`];
  }
}

export function classLines(outer: Place, { node, isCheckOnly }: EntryOf<"class">): string[] {
  const { program, names } = outer;
  const scope = program.tracer.bodyOf(node, names.module);
  if (!scope) return [`${node.name.text}: ${incomplete(outer)}`];
  const info = program.declarations.classOf(scope);
  const kind = kindOf(outer, node, info);
  const body = outline(program, scope, node.body);
  const inside = { ...outer, scope };
  const assigned = kind === "namedTuple" || info.isProtocol ? [] : assignedAttributes(inside, info, body);
  const firstMethod = body.findIndex((entry) => entry.kind === "function");
  const shown = body
    .toSpliced(firstMethod < 0 ? body.length : firstMethod, 0, ...assigned)
    .filter((entry) => isShown(inside, kind, info, entry));

  const parameters = program.inferredGenerics.get(node)?.typeParameters ?? [];
  const place = withVariables({ ...inside, members: new Set(shown.map(({ name }) => name)) }, parameters);
  const header = { ...outer, scope: scope.parent ?? outer.scope };
  const { bases, helpers } = basesOf(
    header,
    node,
    parameters.flatMap((each) => place.variables.get(each) ?? []),
  );
  const blocks = shown.map((entry) => ({ branches: entry.branches, lines: memberLines(place, kind, entry, body) }));
  const members = arranged(blocks, () => names.standardModule("sys", place.members), false);
  const docstring = program.style.docstrings ? docstringLines(node.body) : [];
  const lines = [...docstring, ...(docstring.length > 0 && members.length > 0 ? [""] : []), ...members];

  const opening = `class ${node.name.text}${typeParametersText(header, node.typeParameters)}`;
  const colon = lines.length > 0 ? ":" : ": ...";
  const isMarked = isCheckOnly && !isDecorated(outer, node, "typing.type_check_only");
  return [
    ...helpers,
    ...(isMarked ? [`@${standardName(outer, "typing.type_check_only")}`] : []),
    ...decoratorLines(outer, node),
    ...(bases.length > 0 ? bracketed(`${opening}(`, bases, `)${colon}`, 0) : [opening + colon]),
    ...indented(lines),
  ];
}
