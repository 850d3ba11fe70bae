// Fingerprints the parts of a declaration whose behaviour is not known. Equal fingerprints are taken to behave alike.

import { firstAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol, Scope, ScopedNode } from "../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { argumentsOf, calleeOf, unknownClassDecorators } from "../../python/declarations/decorators.js";
import { listedFields } from "../../python/declarations/records/calls.js";
import { acceptedType } from "../../python/declarations/records/constructors.js";
import { aliasedSpecifiers } from "../../python/declarations/records/fields.js";
import {
  laterDefaults,
  mentionsRecordDecorator,
  mentionsSpecifier,
  recordMakingHook,
  referencedNodes,
} from "../../python/declarations/records/indirect.js";
import { isModelBase } from "../../python/declarations/records/pydantic.js";
import { wrappingOf } from "../../python/declarations/wrappers.js";
import { isStarred, keywordArgument, positionals } from "../../python/syntax/argument-binding.js";
import { lastName } from "../../python/syntax/names.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type * as ast from "../../python/syntax/tree.js";
import { code } from "./model.js";
import { CONTEXT_MANAGERS } from "./shapes.js";

const OFFSETS = new Set(["start", "end", "parametersEnd"]);
const PLAIN_METACLASS = /^(abc\.ABCMeta|enum\.Enum(Meta|Type)|builtins\.type|typing\._\w+)$/;
const CLASS_MAKER = /^(make_dataclass|make_class|create_model|namedtuple|NamedTuple|TypedDict|(Int|Str)?(Enum|Flag))$/;
/** Keywords that change a record's interface, and that are understood only as constants, or not at all. */
const RECORD_KEYWORDS = /^(init|kw_only|frozen|on_setattr|field_transformer)$/;

/** From the words for a part, such as "the decorator `x`", to the fingerprint of its arguments. */
export type Fingerprints = ReadonlyMap<string, string>;

export interface SourceSymbol {
  readonly declarations: Declarations;
  readonly symbol: NameSymbol;
}

function isDocstring(part: unknown): boolean {
  const node = part as Partial<ast.Statement> | null | undefined;
  return node?.kind === "Expr" && node.value?.kind === "Constant";
}

/** The same for two trees that differ in layout, quotes and docstrings alone. */
export function fingerprint(value: unknown): string {
  return JSON.stringify(value ?? null, (key, part: unknown) => {
    if (OFFSETS.has(key)) return undefined;
    if (Array.isArray(part)) return (part as unknown[]).filter((each) => !isDocstring(each));
    return typeof part === "bigint" ? `${part}n` : part;
  });
}

export function decoratorSubject(decorator: ast.Expression): string {
  return `the decorator ${code(lastName(calleeOf(decorator)) || "...")}`;
}

/** Also covers the values of the variables that the nodes mention, and any helper functions that describe a record. */
function deepFingerprint(declarations: Declarations, nodes: readonly ast.Node[], scope: Scope): string {
  const referenced = nodes.flatMap((node) => referencedNodes(declarations, node, scope));
  const describesRecord = (each: ScopedNode): boolean =>
    mentionsRecordDecorator(declarations, each) || mentionsSpecifier(declarations, each);
  const relevant = referenced.filter((each) => each.node.kind !== "FunctionDef" || describesRecord(each));
  return fingerprint(relevant.map(({ node }) => node));
}

function decoratorFingerprints(
  decorators: readonly ast.Expression[],
  print: (decorator: ast.Expression) => string,
): Map<string, string> {
  const prints = new Map<string, string>();
  for (const each of decorators) {
    const subject = decoratorSubject(each);
    prints.set(subject, (prints.get(subject) ?? "") + print(each));
  }
  return prints;
}

/** A `@dataclass_transform` affects classes that users write, which the comparison cannot see. */
function transformDecorators(node: ast.ClassDef | ast.FunctionDef | ast.Lambda | undefined): ast.Expression[] {
  const decorators = node && node.kind !== "Lambda" ? node.decorators : [];
  return decorators.filter((each) => lastName(calleeOf(each)) === "dataclass_transform");
}

export function hasUnknownMetaclass({ writtenMetaclass, metaclass }: DeclaredClass): boolean {
  return writtenMetaclass !== undefined && !PLAIN_METACLASS.test(metaclass?.class.fullName ?? "");
}

function computedOptions(args: readonly ast.Argument[]): ast.Argument[] {
  return args.filter(
    (arg) => isStarred(arg) || (RECORD_KEYWORDS.test(arg.name?.text ?? "") && arg.value.kind !== "Constant"),
  );
}

/** The arguments of `namedtuple(...)` or a similar call that the stub does not reflect. */
function unreadArguments({ callee, args }: ast.Call): readonly ast.Node[] {
  const name = lastName(callee);
  if (!CLASS_MAKER.test(name)) return [];
  if (/^(make|create)_/.test(name) || !listedFields(args[1]?.value)) return args;
  return computedDefaults(keywordArgument(args, "defaults"));
}

function computedDefaults(defaults: ast.Expression | undefined): ast.Node[] {
  return defaults && defaults.kind !== "Tuple" && defaults.kind !== "List" ? [defaults] : [];
}

function baseFingerprints({ declarations, node, around, unknownBases }: DeclaredClass): [string, string][] {
  const bases = positionals(node?.args ?? []);
  const given = (name: string): ast.Node[] =>
    bases.flatMap((base) => {
      if (base.kind === "Call") return name === "" ? unreadArguments(base) : [];
      return base.kind === "Subscript" && declarations.resolver.namesOf(base.value, around).includes(name)
        ? base.index
        : [];
    });
  return unknownBases
    .filter((name) => !isModelBase(name))
    .map((name) => [`the base ${code(name || "...")}`, deepFingerprint(declarations, given(name), around)]);
}

/** Whether a value in a record's body may describe a field, though it is no direct call of `field` or the like. */
function mayHideSpecifier({ declarations, scope }: SourceClass, value: ast.Expression): boolean {
  const isUnresolved = value.kind === "Call" && !declarations.resolver.expression(value.callee, scope);
  if (isUnresolved && /(field|attrib|column)$/i.test(lastName(value.callee))) return true;
  return referencedNodes(declarations, value, scope).some((each) => mentionsSpecifier(declarations, each));
}

function fieldFingerprints(info: SourceClass): Map<string, string> {
  const { declarations, scope, ownFields, node } = info;
  const prints = new Map<string, string>();
  const note = (subject: string, nodes: readonly ast.Node[]): void => {
    if (nodes.length > 0) prints.set(subject, deepFingerprint(declarations, nodes, scope));
  };
  for (const field of ownFields) {
    const { name, converter, keyword, specifier } = field;
    const args = specifier?.args ?? [];
    if (converter && acceptedType(info, field).kind === "unknown")
      prints.set(`the converter of ${code(name)}`, fingerprint(converter));
    const aliases = args.filter((each) => each.name?.text.endsWith("alias"));
    if (keyword === undefined) note(`the alias of ${code(name)}`, aliases);
    const statement = firstAssignment(scope.symbols.get(name));
    const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
    const shared = aliasedSpecifiers(info, info.record!, annotation)
      .flatMap((call) => call.args)
      .filter((each) => /^((validation_)?alias|frozen)$/.test(each.name?.text ?? ""));
    if (shared.length > 0) prints.set(`the \`Field\` in the type of ${code(name)}`, fingerprint(shared));
    note(`a computed option of ${code(name)}`, computedOptions(args));
  }
  for (const statement of node.body) {
    if (statement.kind !== "Assign" && statement.kind !== "AnnAssign") continue;
    const { value } = statement;
    if (!value || ownFields.some(({ specifier }) => specifier === value) || !mayHideSpecifier(info, value)) continue;
    const target = targetsOf(statement)[0]!;
    const names = (target.kind === "Tuple" ? target.items : [target]).map((each) => code(lastName(each)));
    note(`what describes ${names.join(", ")}`, [value]);
  }
  return prints;
}

export function classFingerprints(info: DeclaredClass): Fingerprints {
  const { declarations, around, record, node, writtenMetaclass } = info;
  const deep = (nodes: readonly ast.Node[]): string => deepFingerprint(declarations, nodes, around);
  // How a decorator is imported makes no difference, so its own name is left out of the fingerprint.
  const ofDecorator = (decorator: ast.Expression): string => {
    const [, ...nodes] = referencedNodes(declarations, calleeOf(decorator), around);
    const makesRecord = nodes.some((each) => mentionsRecordDecorator(declarations, each));
    return deep(argumentsOf(decorator)) + (makesRecord ? fingerprint(nodes.map((each) => each.node)) : "");
  };
  const prints = decoratorFingerprints([...unknownClassDecorators(info), ...transformDecorators(node)], ofDecorator);
  for (const [subject, print] of baseFingerprints(info)) prints.set(subject, print);
  const options = record?.decorator ? computedOptions(argumentsOf(record.decorator)) : [];
  const unread = [...(record?.unread ?? []), ...options];
  if (unread.length > 0) prints.set("a computed option", deep(unread));
  if (!record && hasUnknownMetaclass(info))
    prints.set(`the metaclass ${code(lastName(writtenMetaclass!) || "...")}`, "");
  const hook = recordMakingHook(info);
  if (hook) prints.set("the `__init_subclass__` of a base", fingerprint(hook.node));
  for (const { name, value } of record ? [] : (node?.args ?? []))
    if (name && name.text !== "metaclass") prints.set(`the class keyword ${code(name.text)}`, deep([value]));
  if (info instanceof SourceClass) return new Map([...prints, ...(record ? fieldFingerprints(info) : [])]);
  const symbol = around.symbols.get(info.name);
  return symbol ? valueFingerprints({ declarations, symbol }) : prints;
}

/** The stub of `g = wrap(f, ...)` has no parameters, so this covers those of `f`, and which arguments are given. */
function wrapperFingerprint({ declarations, symbol }: SourceSymbol, { args }: ast.Call): string | undefined {
  const found = args[0] && declarations.resolver.expression(args[0].value, symbol.scope);
  const isOwn = found?.kind === "symbol" && found.symbol !== symbol && found.symbol.scope.module.role !== "library";
  const parameters = isOwn ? declarations.functionOfSymbol(found.symbol)?.node.parameters : undefined;
  if (!parameters) return undefined;
  const taken = parameters.map(({ name, form, default: fallback }) => [name.text, form, fallback !== undefined]);
  return fingerprint([taken, args.map(({ form, name }) => name?.text ?? form)]);
}

/** For a function's unknown decorators, or for the arguments of a call that makes a class or wraps a function. */
export function valueFingerprints(source: SourceSymbol): Fingerprints {
  const { declarations, symbol } = source;
  const decorators = declarations
    .functionsOfSymbol(symbol)
    .flatMap(({ unknownDecorators, node }) => [...unknownDecorators, ...transformDecorators(node)])
    .filter((each) => !CONTEXT_MANAGERS.has(declarations.resolver.fullNameOf(each, symbol.scope) ?? ""));
  const prints = decoratorFingerprints([...new Set(decorators)], (each) => fingerprint(argumentsOf(each)));
  const value = firstAssignment(symbol)?.value;
  if (value?.kind !== "Call" || wrappingOf(declarations, symbol)) return prints;
  const unread = [...unreadArguments(value), ...computedDefaults(laterDefaults(symbol.scope, symbol.name))];
  const print =
    unread.length > 0 ? deepFingerprint(declarations, unread, symbol.scope) : wrapperFingerprint(source, value);
  const callee = code(lastName(value.callee) || "...");
  if (print) prints.set(unread.length > 0 ? `the call of ${callee}` : `what ${callee} wraps`, print);
  return prints;
}
