// Prints of the parts of a declaration whose effect is not known. Two that are equal are taken to do the same.

import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { argumentsOf, calleeOf, unknownClassDecorators } from "../../python/declarations/decorators.js";
import { listedFields } from "../../python/declarations/records/calls.js";
import { acceptedType } from "../../python/declarations/records/constructors.js";
import { aliasedSpecifiers, statementOf } from "../../python/declarations/records/fields.js";
import {
  laterDefaults,
  leadsOf,
  makingHook,
  namesRecordDecorator,
  namesSpecifier,
} from "../../python/declarations/records/indirect.js";
import { isModelBase } from "../../python/declarations/records/pydantic.js";
import { keywordArgument } from "../../python/declarations/type-variables.js";
import { wrappingOf } from "../../python/declarations/wrappers.js";
import { lastName } from "../../python/syntax/names.js";
import { targetsOf } from "../../python/syntax/targets.js";
import type * as ast from "../../python/syntax/tree.js";
import { code } from "./model.js";
import { CONTEXT_MANAGERS } from "./shapes.js";

const OFFSETS = new Set(["start", "end", "parametersEnd"]);
const PLAIN_METACLASS = /^(abc\.ABCMeta|enum\.Enum(Meta|Type)|builtins\.type|typing\._\w+)$/;
const CLASS_MAKER = /^(make_dataclass|make_class|create_model|namedtuple|NamedTuple|TypedDict|(Int|Str)?(Enum|Flag))$/;
/** Options that shape a record, and are read only where they are constants, or not at all. */
const SHAPING = /^(init|kw_only|frozen|on_setattr|field_transformer)$/;

/** What each subject, such as a decorator, is given. */
export type Prints = ReadonlyMap<string, string>;

export interface Written {
  readonly declarations: Declarations;
  readonly symbol: NameSymbol;
}

function isDocstring(part: unknown): boolean {
  const node = part as Partial<ast.Statement> | null | undefined;
  return node?.kind === "Expr" && node.value?.kind === "Constant";
}

/** The same for two trees that differ in layout, quotes and docstrings alone. */
export function printOf(value: unknown): string {
  return JSON.stringify(value ?? null, (key, part: unknown) => {
    if (OFFSETS.has(key)) return undefined;
    if (Array.isArray(part)) return (part as unknown[]).filter((each) => !isDocstring(each));
    return typeof part === "bigint" ? `${part}n` : part;
  });
}

export function decoratorSubject(decorator: ast.Expression): string {
  return `the decorator ${code(lastName(calleeOf(decorator)) || "...")}`;
}

/** With the values of the variables that the nodes name, and the helpers through which they describe a record. */
function deepPrintOf(declarations: Declarations, nodes: readonly ast.Node[], scope: Scope): string {
  const leads = nodes.flatMap((node) => leadsOf(declarations, node, scope));
  const telling = leads.filter(
    (lead) =>
      lead.node.kind !== "FunctionDef" ||
      namesRecordDecorator(declarations, lead) ||
      namesSpecifier(declarations, lead),
  );
  return printOf(telling.map(({ node }) => node));
}

function decoratorPrints(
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

/** They shape the classes of users, which cannot be seen. */
function transformMarks(node: ast.ClassDef | ast.FunctionDef | ast.Lambda | undefined): ast.Expression[] {
  const decorators = node && node.kind !== "Lambda" ? node.decorators : [];
  return decorators.filter((each) => lastName(calleeOf(each)) === "dataclass_transform");
}

export function hasUnknownMetaclass({ writtenMetaclass, metaclass }: DeclaredClass): boolean {
  return writtenMetaclass !== undefined && !PLAIN_METACLASS.test(metaclass?.class.fullName ?? "");
}

function computedOptions(args: readonly ast.Argument[]): ast.Argument[] {
  return args.filter(
    ({ form, name, value }) => form.startsWith("*") || (SHAPING.test(name?.text ?? "") && value.kind !== "Constant"),
  );
}

/** The arguments of `namedtuple(...)` or its like that a stub does not repeat. */
function unreadArguments({ callee, args }: ast.Call): readonly ast.Node[] {
  const name = lastName(callee);
  if (!CLASS_MAKER.test(name)) return [];
  if (/^(make|create)_/.test(name) || !listedFields(args[1]?.value)) return args;
  return uncounted(keywordArgument(args, "defaults"));
}

function uncounted(defaults: ast.Expression | undefined): ast.Node[] {
  return defaults && defaults.kind !== "Tuple" && defaults.kind !== "List" ? [defaults] : [];
}

function basePrints({ declarations, node, around, unknownBases }: DeclaredClass): [string, string][] {
  const bases = (node?.args ?? []).flatMap(({ form, value }) => (form === "positional" ? value : []));
  const given = (name: string): ast.Node[] =>
    bases.flatMap((base) => {
      if (base.kind === "Call") return name === "" ? unreadArguments(base) : [];
      return base.kind === "Subscript" && declarations.resolver.namesOf(base.value, around).includes(name)
        ? base.index
        : [];
    });
  return unknownBases
    .filter((name) => !isModelBase(name))
    .map((name) => [`the base ${code(name || "...")}`, deepPrintOf(declarations, given(name), around)]);
}

/** Whether a value in the body of a record may describe a field, though it is not a plain call of `field` or its like. */
function mayHideSpecifier({ declarations, scope }: SourceClass, value: ast.Expression): boolean {
  const isUnresolved = value.kind === "Call" && !declarations.resolver.expression(value.callee, scope);
  if (isUnresolved && /(field|attrib|column)$/i.test(lastName(value.callee))) return true;
  return leadsOf(declarations, value, scope).some((lead) => namesSpecifier(declarations, lead));
}

function fieldPrints(info: SourceClass): Map<string, string> {
  const { declarations, scope, ownFields, node } = info;
  const prints = new Map<string, string>();
  const note = (subject: string, nodes: readonly ast.Node[]): void => {
    if (nodes.length > 0) prints.set(subject, deepPrintOf(declarations, nodes, scope));
  };
  for (const field of ownFields) {
    const { name, converter, keyword, specifier } = field;
    const args = specifier?.args ?? [];
    if (converter && acceptedType(info, field).kind === "unknown")
      prints.set(`the converter of ${code(name)}`, printOf(converter));
    if (keyword === undefined)
      note(
        `the alias of ${code(name)}`,
        args.filter((each) => each.name?.text.endsWith("alias")),
      );
    const statement = statementOf(scope.symbols.get(name)!);
    const shared = aliasedSpecifiers(
      info,
      info.record!,
      statement?.kind === "AnnAssign" ? statement.annotation : undefined,
    )
      .flatMap((call) => call.args)
      .filter((each) => /^((validation_)?alias|frozen)$/.test(each.name?.text ?? ""));
    if (shared.length > 0) prints.set(`the \`Field\` in the type of ${code(name)}`, printOf(shared));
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

export function classPrints(info: DeclaredClass): Prints {
  const { declarations, around, record, node, writtenMetaclass } = info;
  const deep = (nodes: readonly ast.Node[]): string => deepPrintOf(declarations, nodes, around);
  // How a decorator is imported makes no difference, so only what its name leads to is printed.
  const behind = (decorator: ast.Expression): string => {
    const [, ...leads] = leadsOf(declarations, calleeOf(decorator), around);
    const makesRecord = leads.some((lead) => namesRecordDecorator(declarations, lead));
    return deep(argumentsOf(decorator)) + (makesRecord ? printOf(leads.map((lead) => lead.node)) : "");
  };
  const prints = decoratorPrints([...unknownClassDecorators(info), ...transformMarks(node)], behind);
  for (const [subject, print] of basePrints(info)) prints.set(subject, print);
  const options = record?.decorator ? computedOptions(argumentsOf(record.decorator)) : [];
  const unread = [...(record?.unread ?? []), ...options];
  if (unread.length > 0) prints.set("a computed option", deep(unread));
  if (!record && hasUnknownMetaclass(info))
    prints.set(`the metaclass ${code(lastName(writtenMetaclass!) || "...")}`, "");
  const hook = makingHook(info);
  if (hook) prints.set("the `__init_subclass__` of a base", printOf(hook.node));
  for (const { name, value } of record ? [] : (node?.args ?? []))
    if (name && name.text !== "metaclass") prints.set(`the class keyword ${code(name.text)}`, deep([value]));
  if (info instanceof SourceClass) return new Map([...prints, ...(record ? fieldPrints(info) : [])]);
  const symbol = around.symbols.get(info.name);
  return symbol ? valuePrints({ declarations, symbol }) : prints;
}

/** For `g = wrap(f, ...)`, whose stub has no parameters: those of `f`, and which arguments are bound. */
function wrappedPrint({ declarations, symbol }: Written, { args }: ast.Call): string | undefined {
  const found = args[0] && declarations.resolver.expression(args[0].value, symbol.scope);
  const isOwn = found?.kind === "symbol" && found.symbol !== symbol && found.symbol.scope.module.role !== "library";
  const parameters = isOwn ? declarations.functionOfSymbol(found.symbol)?.node.parameters : undefined;
  if (!parameters) return undefined;
  const taken = parameters.map(({ name, form, default: fallback }) => [name.text, form, fallback !== undefined]);
  return printOf([taken, args.map(({ form, name }) => name?.text ?? form)]);
}

/** For a function, or for what a call makes from parts which are not read. */
export function valuePrints(written: Written): Prints {
  const { declarations, symbol } = written;
  const decorators = declarations
    .functionsOfSymbol(symbol)
    .flatMap(({ unknownDecorators, node }) => [...unknownDecorators, ...transformMarks(node)])
    .filter((each) => !CONTEXT_MANAGERS.has(declarations.resolver.fullNameOf(each, symbol.scope) ?? ""));
  const prints = decoratorPrints([...new Set(decorators)], (each) => printOf(argumentsOf(each)));
  const value = statementOf(symbol)?.value;
  if (value?.kind !== "Call" || wrappingOf(declarations, symbol)) return prints;
  const unread = [...unreadArguments(value), ...uncounted(laterDefaults(symbol.scope, symbol.name))];
  const print = unread.length > 0 ? deepPrintOf(declarations, unread, symbol.scope) : wrappedPrint(written, value);
  const callee = code(lastName(value.callee) || "...");
  if (print) prints.set(unread.length > 0 ? `the call of ${callee}` : `what ${callee} wraps`, print);
  return prints;
}
