// What changed under something whose effect is not known: a decorator, a base, a metaclass or a computed option.
// A stub leaves those out, so they are read from the source where a side has it.

import type { NameSymbol } from "../../python/binding/model.js";
import { qualifiersOf } from "../../python/declarations/annotations.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import { unknownClassDecorators } from "../../python/declarations/decorators.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Member } from "../../python/declarations/members.js";
import { hasKnownFields } from "../../python/declarations/records/constructors.js";
import { statementOf } from "../../python/declarations/records/fields.js";
import { makingHook } from "../../python/declarations/records/indirect.js";
import { qualifiedNameIn } from "../../python/declarations/resolver.js";
import { placeholderKind } from "../../python/preanalysis/reachability.js";
import type { Interface } from "./exports.js";
import {
  classPrints,
  decoratorSubject,
  hasUnknownMetaclass,
  printOf,
  type Prints,
  valuePrints,
  type Written,
} from "./fingerprints.js";
import { breaking, code, type Difference, undecided } from "./model.js";
import { decoratorsOf } from "./shapes.js";

function differences(old: Prints, now: Prints): Difference[] {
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
      const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
      const qualifiers = qualifiersOf(declarations, annotation, info.scope);
      const isField = annotation
        ? !qualifiers.includes("typing.ClassVar")
        : call && info.ownMember(symbol.name)?.kind !== "property" && info.ownMember(symbol.name)?.kind !== "method";
      if (isField)
        fields.set(
          symbol.name,
          printOf([qualifiers.includes("dataclasses.InitVar"), call?.args ?? statement?.value !== undefined]),
        );
    }
  }
  return fields;
}

/** What may build the class from its fields, in a way that cannot be seen. */
function unknownMaker(info: DeclaredClass): string | undefined {
  const [decorator] = unknownClassDecorators(info);
  if (decorator) return decoratorSubject(decorator);
  if (makingHook(info)) return "the `__init_subclass__` of a base";
  const { record, lineage } = info;
  if (record?.kind === "pydantic" && !record.init) return "a constructor that does not name them";
  if (record ? !hasKnownFields(info) : info.hasUnknownBase) return "a base that is not known";
  return !record && !info.isEnum && lineage.some(hasUnknownMetaclass) ? "its metaclass" : undefined;
}

/** A stub drops the cache, though callers can reach it through the function. */
function isCached({ declarations, symbol }: Written): boolean {
  return declarations
    .functionsOfSymbol(symbol)
    .some(
      ({ node, accessor }) =>
        !accessor &&
        decoratorsOf(declarations, node, symbol.scope).some((name) => /^functools\.(lru_)?cache$/.test(name)),
    );
}

/** Whether the class itself gives the value, as `C.a` does after `a = 1`. */
function hasClassValue(info: DeclaredClass, name: string): boolean {
  const symbol = info.findInMro((owner) => (owner instanceof SourceClass ? owner.scope.symbols.get(name) : undefined));
  return (symbol?.declarations ?? []).some(
    (each) => each.kind === "variable" && (!each.statement || each.statement.value),
  );
}

/** For a method of a protocol, whether those who derive from it inherit a body. */
function hasDefaultBody(member: Member | undefined): boolean | undefined {
  const method = member?.kind === "method" ? member.function : member?.kind === "property" ? member.getter : undefined;
  return member?.owner.isProtocol && method instanceof DeclaredFunction ? !placeholderKind(method) : undefined;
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

export class StubOmissions {
  constructor(
    private readonly before: Interface,
    private readonly after: Interface,
  ) {}

  ofValue(old: NameSymbol | undefined, now: NameSymbol | undefined): Difference[] {
    if (!old || !now) return [];
    const [was, is] = [written(this.before, old), written(this.after, now)];
    if (was.symbol.scope.module.isStub !== is.symbol.scope.module.isStub) return [];
    const lost = isCached(was) && !isCached(is) ? [breaking("it no longer has `cache_clear` and `cache_info`")] : [];
    return [...differences(valuePrints(was), valuePrints(is)), ...lost];
  }

  /** Source cannot be held against a stub here, as every decorator would look new. */
  ofClass(old: DeclaredClass, now: DeclaredClass): Difference[] {
    const [was, is] = [writtenClass(this.before, old), writtenClass(this.after, now)];
    if (was.around.module.isStub !== is.around.module.isStub) return [];
    const findings = differences(classPrints(was), classPrints(is));
    const maker = unknownMaker(is);
    if (!maker || printOf([...possibleFields(was)]) === printOf([...possibleFields(is)])) return findings;
    return [...findings, undecided(`its fields changed under ${maker}`)];
  }

  /** A stub shows neither the body of a method nor where an attribute gets its value. */
  ofMember(old: DeclaredClass, now: DeclaredClass, name: string): Difference[] {
    const [was, is] = [writtenClass(this.before, old), writtenClass(this.after, now)];
    const [from, to] = [was.member(name), is.member(name)];
    if (!from || !to || [from, to].some(({ owner }) => owner.around.module.isStub)) return [];
    if (hasDefaultBody(from) && hasDefaultBody(to) === false)
      return [breaking("it lost its default body, so subclasses must define it")];
    // The default of a field is there for the constructor.
    const isData = !/^(method|property)$/.test(from.kind) && !was.fields.some((field) => field.name === name);
    const isLost = to.kind === "property" || (to.kind !== "method" && !hasClassValue(is, name));
    return isData && hasClassValue(was, name) && isLost
      ? [undecided("its value can no longer be read from the class, but only from an instance")]
      : [];
  }

  ofNewAttribute(now: DeclaredClass, name: string): Difference | undefined {
    const info = writtenClass(this.after, now);
    const maker = unknownMaker(info);
    const isHidden = !maker && classPrints(info).has(`what describes ${code(name)}`);
    if (isHidden) return undecided("the attribute is new, and may be a required field");
    return maker && possibleFields(info).has(name)
      ? undecided(`the attribute is new, and may be a required field under ${maker}`)
      : undefined;
  }
}
