// Writes a class: its header, and the members that its stub shows.

import type { SourceClass } from "../../python/declarations/classes.js";
import { isMadeIndirectly } from "../../python/declarations/records/indirect.js";
import { lastName } from "../../python/syntax/names.js";
import type { ClassInfo } from "../../python/types/model.js";
import { assignedAttributes, attributeLines, disabledMethodLine } from "./attributes.js";
import { callDefinedTypeLines } from "./call-defined-types.js";
import { decoratorLines } from "./decorators.js";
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
import { fullNameAt, indented, isPrivate, type StubEnv } from "./model.js";
import { type Entry, type EntryOf, outline } from "./outline.js";
import { descriptorLines, indirectPropertyLines } from "./properties.js";
import { docstringLines } from "./values.js";
import { typeStatementLines } from "./variables.js";

/** Every class has these, and a stub says nothing by repeating them. */
const IMPLIED_MEMBERS = new Set(["__str__", "__repr__", "__doc__", "__module__", "__qualname__", "__dict__"]);

function declaresAbstract({ node }: ClassInfo, name: string): boolean {
  return (node?.body ?? []).some(
    (each) =>
      each.kind === "FunctionDef" &&
      each.name.text === name &&
      each.decorators.some((decorator) => lastName(decorator) === "abstractmethod"),
  );
}

function isShown(env: StubEnv, info: SourceClass, entry: Entry): boolean {
  const { program, scope } = env;
  // Signatures may still name a class or an alias, and an annotation outlives its value.
  const isValue = entry.kind === "function" || (entry.kind === "variable" && !entry.annotation);
  const symbol = scope.symbols.get(entry.name);
  const isType = (): boolean => symbol !== undefined && program.declarations.annotations.isTypeExpression(symbol);
  if (entry.isDeleted && isValue && !isType()) return false;
  const method = entry.kind === "function" ? entry.nodes[0] : undefined;
  const saysMore =
    method !== undefined && (method.parameters.length > 1 || isDecorated(env, method, "abc.abstractmethod"));
  const implementsAbstract = info.mro.slice(1).some(({ class: base }) => declaresAbstract(base, entry.name));
  if (IMPLIED_MEMBERS.has(entry.name) && !saysMore && !implementsAbstract) return false;
  if (!isPrivate(entry.name) || program.style.includePrivate || info.isProtocol) return true;
  switch (entry.kind) {
    case "function":
      // A private abstract method is shown, and so is its implementation, or a checker would find the class abstract.
      return implementsAbstract || declaresAbstract(info, entry.name);
    case "variable": {
      if (!symbol) return false;
      const isField = info.ownFields.some(({ name }) => name === entry.name);
      const isMarker = entry.annotation !== undefined && fullNameAt(env, entry.annotation) === "dataclasses.KW_ONLY";
      return isField || isMarker || isType();
    }
    default:
      // Signatures may name a nested class or alias.
      return entry.kind !== "import";
  }
}

/** The class's bases. `helpers` declares those that a call creates, as in `class Point(namedtuple(...))`. */
function basesOf(env: StubEnv, info: SourceClass, generic: readonly string[]): { bases: string[]; helpers: string[] } {
  const { node, writtenMetaclass } = info;
  const helpers: string[] = [];
  const bases = node.args.flatMap(({ form, value }) => {
    if (form === "keyword" || form === "**" || fullNameAt(env, value) === "builtins.object") return [];
    if (value.kind !== "Call") return [form === "*" ? incomplete(env) : typeText(env, value)];
    const name = env.names.claimFirst(`_${node.name.text}Base`, `base at ${value.start}`, env.members);
    const lines = callDefinedTypeLines(env, name, value);
    if (lines?.[0]?.startsWith("class ")) helpers.push(`@${standardName(env, "typing.type_check_only")}`);
    if (lines) helpers.push(...lines, "");
    return [lines ? name : incomplete(env)];
  });
  if (generic.length > 0) bases.push(`${standardName(env, "typing.Generic")}[${generic.join(", ")}]`);
  const metaclass = writtenMetaclass && referenceText(env, writtenMetaclass);
  const keywords = [...(metaclass ? [`metaclass=${metaclass}`] : []), ...simpleKeywords(env, node.args)];
  return { bases: [...new Set(bases), ...keywords], helpers };
}

function memberLines(env: StubEnv, info: SourceClass, entry: Entry, body: readonly Entry[]): string[] {
  const property = indirectPropertyLines(env, info, entry.name);
  if (property) return property;
  switch (entry.kind) {
    case "function":
      return descriptorLines(env, info, entry.nodes[0]!) ?? functionLines(env, entry.name, entry.nodes);
    case "class":
      return classLines(env, entry);
    case "alias":
      return typeStatementLines(env, entry.node);
    case "variable":
      return attributeLines(env, info, entry, body);
    case "import":
      return [`${entry.name}: ${incomplete(env)}`];
  }
}

/** A constructor that accepts anything. With none in the stub, a checker would allow no arguments. */
function openConstructorLine(env: StubEnv): string {
  return `def __init__(self, *args: ${incomplete(env)}, **kwargs: ${incomplete(env)}) -> None: ...`;
}

export function classLines(outer: StubEnv, { node, isCheckOnly }: EntryOf<"class">): string[] {
  const { program, names } = outer;
  const scope = program.imports.bodyOf(node, names.module);
  if (!scope) return [`${node.name.text}: ${incomplete(outer)}`];
  const info = program.declarations.classOf(scope) as SourceClass;
  const body = outline(program, scope, node.body);
  const inside = { ...outer, scope };
  const assigned = info.recordKind === "namedTuple" || info.isProtocol ? [] : assignedAttributes(inside, info, body);
  const firstMethod = body.findIndex((entry) => entry.kind === "function");
  const shown = body
    .toSpliced(firstMethod < 0 ? body.length : firstMethod, 0, ...assigned)
    .filter((entry) => isShown(inside, info, entry));

  const parameters = program.inferredGenerics.get(node)?.typeParameters ?? [];
  const env = withVariables({ ...inside, members: new Set(shown.map(({ name }) => name)) }, parameters);
  const header = { ...outer, scope: scope.parent ?? outer.scope };
  const generic = parameters.flatMap((each) => env.variables.get(each) ?? []);
  const { bases, helpers } = basesOf(header, info, generic);
  const blocks = shown.map((entry) => ({ branches: entry.branches, lines: memberLines(env, info, entry, body) }));
  // A class that defines `__eq__` without `__hash__` is unhashable, but a stub has to say so explicitly.
  const losesHash = scope.symbols.has("__eq__") && !scope.symbols.has("__hash__") && !info.has("__hash__");
  if (losesHash) blocks.push({ branches: [], lines: [disabledMethodLine(env, "__hash__")] });
  if (!info.record && !scope.symbols.has("__init__") && isMadeIndirectly(info))
    blocks.push({ branches: [], lines: [openConstructorLine(env)] });
  const members = arranged(blocks, () => names.standardModule("sys", env.members), false);
  const docstring = program.style.docstrings ? docstringLines(node.body) : [];
  const lines = [...docstring, ...(docstring.length > 0 && members.length > 0 ? [""] : []), ...members];

  const opening = `class ${node.name.text}${typeParametersText(header, node.typeParameters)}`;
  const colon = lines.length > 0 ? ":" : ": ...";
  const isMarked = isCheckOnly && !isDecorated(outer, node, "typing.type_check_only");
  return [
    ...helpers,
    ...(isMarked ? [`@${standardName(outer, "typing.type_check_only")}`] : []),
    ...decoratorLines(outer, node, info.record?.decorator),
    ...(bases.length > 0 ? bracketed(`${opening}(`, bases, `)${colon}`, 0) : [opening + colon]),
    ...indented(lines),
  ];
}
