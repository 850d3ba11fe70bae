// What changed under something whose effect is not known: a decorator, a base, a metaclass or a computed option.
// A stub leaves those out, so they are read from the source where a side has it.

import type { NameSymbol } from "../binding/model.js";
import { qualifiersOf } from "../declarations/annotations.js";
import { type DeclaredClass, SourceClass } from "../declarations/classes.js";
import type { Declarations } from "../declarations/declarations.js";
import { argumentsOf, calleeOf, unknownClassDecorators } from "../declarations/decorators.js";
import { acceptedType, hasKnownFields } from "../declarations/records/constructors.js";
import { isModelBase } from "../declarations/records/pydantic.js";
import { qualifiedNameIn } from "../declarations/resolver.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import type { Interface } from "./exports.js";
import { code, type Finding, undecided } from "./model.js";
import { CONTEXT_MANAGERS, statementOf } from "./shapes.js";

const PLAIN_METACLASS = /^(abc\.ABCMeta|enum\.Enum(Meta|Type)|builtins\.type|typing\._\w+)$/;
const CLASS_MAKER = /^(make_dataclass|make_class|create_model|namedtuple|NamedTuple|TypedDict)$/;

/** What each subject, such as a decorator, is given. */
type Prints = ReadonlyMap<string, string>;

/** The same for two trees that differ in layout and quotes alone. */
function printOf(value: unknown): string {
  return JSON.stringify(value ?? null, (key, part: unknown) =>
    key === "start" || key === "end" ? undefined : typeof part === "bigint" ? `${part}n` : part,
  );
}

function decoratorSubject(decorator: ast.Expression): string {
  return `the decorator ${code(lastName(calleeOf(decorator)) || "...")}`;
}

function decoratorPrints(decorators: readonly ast.Expression[]): Map<string, string> {
  const prints = new Map<string, string>();
  for (const each of decorators) {
    const subject = decoratorSubject(each);
    prints.set(subject, (prints.get(subject) ?? "") + printOf(argumentsOf(each)));
  }
  return prints;
}

/** They shape the classes of users, which cannot be seen. */
function transformMarks(node: ast.ClassDef | ast.FunctionDef | ast.Lambda | undefined): ast.Expression[] {
  const decorators = node && node.kind !== "Lambda" ? node.decorators : [];
  return decorators.filter((each) => lastName(calleeOf(each)) === "dataclass_transform");
}

function differences(old: Prints, now: Prints): Finding[] {
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((subject) => {
    if (old.get(subject) === now.get(subject)) return [];
    const verb = !old.has(subject) ? "is new" : now.has(subject) ? "changed" : "is gone";
    return undecided(`${subject} ${verb}, and its effect is not known`);
  });
}

/** The statements of the class and of its bases in the program that may declare fields, by name. */
function possibleFields({ lineage, declarations }: DeclaredClass): Map<string, string> {
  const fields = new Map<string, string>();
  for (const info of lineage.toReversed()) {
    if (!(info instanceof SourceClass && info.inProgram)) continue;
    for (const symbol of info.scope.symbols.values()) {
      const statement = statementOf(symbol);
      const call = statement?.value?.kind === "Call" ? statement.value : undefined;
      const isField =
        statement?.kind === "AnnAssign"
          ? !qualifiersOf(declarations, statement.annotation, info.scope).includes("typing.ClassVar")
          : call && info.ownMember(symbol.name)?.kind !== "property" && info.ownMember(symbol.name)?.kind !== "method";
      if (isField) fields.set(symbol.name, printOf(call?.args ?? statement?.value !== undefined));
    }
  }
  return fields;
}

function hasUnknownMetaclass({ writtenMetaclass, metaclass }: DeclaredClass): boolean {
  return writtenMetaclass !== undefined && !PLAIN_METACLASS.test(metaclass?.class.fullName ?? "");
}

/** What may build the class from its fields, in a way that cannot be seen. */
function unknownMaker(info: DeclaredClass): string | undefined {
  const [decorator] = unknownClassDecorators(info);
  if (decorator) return decoratorSubject(decorator);
  const { record, lineage } = info;
  if (record?.kind === "pydantic" && !record.init) return "a constructor that does not name them";
  if (record ? !hasKnownFields(info) : info.hasUnknownBase) return "a base that is not known";
  return !record && !info.isEnum && lineage.some(hasUnknownMetaclass) ? "its metaclass" : undefined;
}

function classPrints(info: DeclaredClass): Prints {
  const { record, node, writtenMetaclass } = info;
  const prints = decoratorPrints([...unknownClassDecorators(info), ...transformMarks(node)]);
  for (const base of info.unknownBases) if (!isModelBase(base)) prints.set(`the base ${code(base || "...")}`, "");
  if (record?.unread.length) prints.set("a computed option", printOf(record.unread));
  if (!record && hasUnknownMetaclass(info))
    prints.set(`the metaclass ${code(lastName(writtenMetaclass!) || "...")}`, "");
  for (const { name, value } of record ? [] : (node?.args ?? []))
    if (name && name.text !== "metaclass") prints.set(`the class keyword ${code(name.text)}`, printOf(value));
  for (const field of info.ownFields) {
    const { name, converter, keyword, specifier } = field;
    if (converter && acceptedType(info, field).kind === "unknown")
      prints.set(`the converter of ${code(name)}`, printOf(converter));
    const aliases = specifier?.args.filter((each) => each.name?.text.endsWith("alias"));
    if (keyword === undefined && aliases?.length) prints.set(`the alias of ${code(name)}`, printOf(aliases));
  }
  return prints;
}

interface Written {
  readonly declarations: Declarations;
  readonly symbol: NameSymbol;
}

/** For a function, or for a class that a call makes from fields which are not read. */
function valuePrints({ declarations, symbol }: Written): Prints {
  const decorators = declarations
    .functionsOfSymbol(symbol)
    .flatMap(({ unknownDecorators, node }) => [...unknownDecorators, ...transformMarks(node)])
    .filter((each) => !CONTEXT_MANAGERS.has(declarations.resolver.fullNameOf(each, symbol.scope) ?? ""));
  const prints = decoratorPrints([...new Set(decorators)]);
  const value = statementOf(symbol)?.value;
  if (value?.kind === "Call" && CLASS_MAKER.test(lastName(value.callee)) && !declarations.classOfSymbol(symbol))
    prints.set(`the call of ${code(lastName(value.callee))}`, printOf(value.args));
  return prints;
}

/** A stub's symbol as the source has it. */
function written(side: Interface, symbol: NameSymbol): Written {
  const source = side.sources.get(symbol.scope.module);
  const { declarations } = source ?? side;
  const [first, ...path] = qualifiedNameIn(symbol.scope, symbol.name).split(".");
  let found = source && declarations.resolver.bound(source.module).scope.symbols.get(first!);
  for (const name of path) {
    const owner = found && declarations.classOfSymbol(found);
    found = owner instanceof SourceClass ? owner.scope.symbols.get(name) : undefined;
  }
  return found ? { declarations, symbol: found } : { declarations: side.declarations, symbol };
}

function writtenClass(side: Interface, info: DeclaredClass): DeclaredClass {
  const stub = info.around.symbols.get(info.name);
  const found = stub && written(side, stub);
  return found?.declarations.classOfSymbol(found.symbol) ?? info;
}

export class Doubts {
  constructor(
    private readonly before: Interface,
    private readonly after: Interface,
  ) {}

  ofValue(old: NameSymbol | undefined, now: NameSymbol | undefined): Finding[] {
    if (!old || !now) return [];
    const [was, is] = [written(this.before, old), written(this.after, now)];
    if (was.symbol.scope.module.isStub !== is.symbol.scope.module.isStub) return [];
    return differences(valuePrints(was), valuePrints(is));
  }

  /** Source cannot be held against a stub here, as every decorator would look new. */
  ofClass(old: DeclaredClass, now: DeclaredClass): Finding[] {
    const [was, is] = [writtenClass(this.before, old), writtenClass(this.after, now)];
    if (was.around.module.isStub !== is.around.module.isStub) return [];
    const findings = differences(classPrints(was), classPrints(is));
    const maker = unknownMaker(is);
    if (!maker || printOf([...possibleFields(was)]) === printOf([...possibleFields(is)])) return findings;
    return [...findings, undecided(`its fields changed under ${maker}`)];
  }

  ofNewAttribute(now: DeclaredClass, name: string): Finding | undefined {
    const info = writtenClass(this.after, now);
    const maker = unknownMaker(info);
    return maker && possibleFields(info).has(name)
      ? undecided(`the attribute is new, and may be a required field under ${maker}`)
      : undefined;
  }
}
