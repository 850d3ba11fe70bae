// Compares what a stub leaves out, such as unknown decorators, bases and metaclasses, caches and default bodies.
// These are read from the source where a side has it. A change whose consequence is not known is `undecided`.

import { firstAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { qualifiersOf } from "../../python/declarations/annotations.js";
import { type DeclaredClass, SourceClass } from "../../python/declarations/classes.js";
import { unknownClassDecorators } from "../../python/declarations/decorators.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Member } from "../../python/declarations/members.js";
import { hasKnownFields } from "../../python/declarations/records/constructors.js";
import { recordMakingHook } from "../../python/declarations/records/indirect.js";
import { qualifiedNameIn } from "../../python/declarations/resolver.js";
import { placeholderKind } from "../../python/preanalysis/reachability.js";
import type { Interface } from "./exports.js";
import {
  classFingerprints,
  decoratorSubject,
  fingerprint,
  type Fingerprints,
  hasUnknownMetaclass,
  type SourceSymbol,
  valueFingerprints,
} from "./fingerprints.js";
import { breaking, code, type Difference, undecided } from "./model.js";
import { decoratorsOf, ownSymbol } from "./shapes.js";

function compareFingerprints(old: Fingerprints, now: Fingerprints): Difference[] {
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((subject) => {
    if (old.get(subject) === now.get(subject)) return [];
    const verb = !old.has(subject) ? "is new" : now.has(subject) ? "changed" : "is gone";
    return undecided(`${subject} ${verb}, and its effect is not known`);
  });
}

/** By name, a fingerprint of each statement that may declare a field, in the class and its bases in the program. */
function possibleFields({ lineage, declarations }: DeclaredClass): Map<string, string> {
  const fields = new Map<string, string>();
  for (const info of lineage.toReversed()) {
    if (!(info instanceof SourceClass && info.inProgram)) continue;
    for (const symbol of info.scope.symbols.values()) {
      const statement = firstAssignment(symbol);
      const call = statement?.value?.kind === "Call" ? statement.value : undefined;
      const annotation = statement?.kind === "AnnAssign" ? statement.annotation : undefined;
      const qualifiers = qualifiersOf(declarations, annotation, info.scope);
      const isField = annotation
        ? !qualifiers.includes("typing.ClassVar")
        : call && info.ownMember(symbol.name)?.kind !== "property" && info.ownMember(symbol.name)?.kind !== "method";
      if (!isField) continue;
      const given = call?.args ?? statement?.value !== undefined;
      fields.set(symbol.name, fingerprint([qualifiers.includes("dataclasses.InitVar"), given]));
    }
  }
  return fields;
}

/** Words for whatever may build the class's constructor from its fields in a way that cannot be read. */
function unknownMaker(info: DeclaredClass): string | undefined {
  const [decorator] = unknownClassDecorators(info);
  if (decorator) return decoratorSubject(decorator);
  if (recordMakingHook(info)) return "the `__init_subclass__` of a base";
  const { record, lineage } = info;
  if (record?.kind === "pydantic" && !record.init) return "a constructor that does not name them";
  if (record ? !hasKnownFields(info) : info.hasUnknownBase) return "a base that is not known";
  return !record && !info.isEnum && lineage.some(hasUnknownMetaclass) ? "its metaclass" : undefined;
}

/** A stub drops `@lru_cache`, though callers can use the `cache_clear` and `cache_info` that it adds. */
function isCached({ declarations, symbol }: SourceSymbol): boolean {
  const functions = declarations.functionsOfSymbol(symbol).filter(({ accessor }) => !accessor);
  const decorators = functions.flatMap(({ node }) => decoratorsOf(declarations, node, symbol.scope));
  return decorators.some((name) => /^functools\.(lru_)?cache$/.test(name));
}

/** Whether the value can be read from the class itself, as `C.a` can after `a = 1` in its body. */
function hasClassValue(info: DeclaredClass, name: string): boolean {
  const symbol = info.findInMro((owner) => ownSymbol(owner, name));
  return (symbol?.declarations ?? []).some(
    (each) => each.kind === "variable" && (!each.statement || each.statement.value),
  );
}

/** For a method of a protocol, whether it has a real body for subclasses to inherit. Otherwise undefined. */
function hasDefaultBody(member: Member | undefined): boolean | undefined {
  const method = member?.kind === "method" ? member.function : member?.kind === "property" ? member.getter : undefined;
  return member?.owner.isProtocol && method instanceof DeclaredFunction ? !placeholderKind(method) : undefined;
}

/** The symbol in the source that a symbol of an inferred stub describes, or else the stub's own. */
function inSource(side: Interface, symbol: NameSymbol): SourceSymbol {
  const source = side.sources.get(symbol.scope.module);
  const { declarations } = source ?? side;
  const [first, ...path] = qualifiedNameIn(symbol.scope, symbol.name).split(".");
  let found = source && declarations.resolver.bound(source.module).scope.symbols.get(first!);
  for (const name of path) found = ownSymbol(found && declarations.classOfSymbol(found), name);
  return found ? { declarations, symbol: found } : { declarations: side.declarations, symbol };
}

function classInSource(side: Interface, info: DeclaredClass): DeclaredClass {
  const stub = info.around.symbols.get(info.name);
  const found = stub && inSource(side, stub);
  return found?.declarations.classOfSymbol(found.symbol) ?? info;
}

export class StubOmissions {
  constructor(
    private readonly before: Interface,
    private readonly after: Interface,
  ) {}

  ofValue(old: NameSymbol | undefined, now: NameSymbol | undefined): Difference[] {
    if (!old || !now) return [];
    const [was, is] = [inSource(this.before, old), inSource(this.after, now)];
    if (was.symbol.scope.module.isStub !== is.symbol.scope.module.isStub) return [];
    const lost = isCached(was) && !isCached(is) ? [breaking("it no longer has `cache_clear` and `cache_info`")] : [];
    return [...compareFingerprints(valueFingerprints(was), valueFingerprints(is)), ...lost];
  }

  /** Source is not compared with a handwritten stub, as every decorator would look new. */
  ofClass(old: DeclaredClass, now: DeclaredClass): Difference[] {
    const [was, is] = [classInSource(this.before, old), classInSource(this.after, now)];
    if (was.around.module.isStub !== is.around.module.isStub) return [];
    const differences = compareFingerprints(classFingerprints(was), classFingerprints(is));
    const maker = unknownMaker(is);
    if (!maker || fingerprint([...possibleFields(was)]) === fingerprint([...possibleFields(is)])) return differences;
    return [...differences, undecided(`its fields changed under ${maker}`)];
  }

  /** A stub shows neither the body of a method nor where an attribute gets its value. */
  ofMember(old: DeclaredClass, now: DeclaredClass, name: string): Difference[] {
    const [was, is] = [classInSource(this.before, old), classInSource(this.after, now)];
    const [from, to] = [was.member(name), is.member(name)];
    if (!from || !to || [from, to].some(({ owner }) => owner.around.module.isStub)) return [];
    if (hasDefaultBody(from) && hasDefaultBody(to) === false)
      return [breaking("it lost its default body, so subclasses must define it")];
    // A field's default is meant for the constructor, and not for reading from the class.
    const isData = !/^(method|property)$/.test(from.kind) && !was.fields.some((field) => field.name === name);
    const isLost = to.kind === "property" || (to.kind !== "method" && !hasClassValue(is, name));
    return isData && hasClassValue(was, name) && isLost
      ? [undecided("its value can no longer be read from the class, but only from an instance")]
      : [];
  }

  ofNewAttribute(now: DeclaredClass, name: string): Difference | undefined {
    const info = classInSource(this.after, now);
    const maker = unknownMaker(info);
    const isHidden = !maker && classFingerprints(info).has(`what describes ${code(name)}`);
    if (isHidden) return undecided("the attribute is new, and may be a required field");
    return maker && possibleFields(info).has(name)
      ? undecided(`the attribute is new, and may be a required field under ${maker}`)
      : undefined;
  }
}
