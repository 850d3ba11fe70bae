// Walks two interfaces side by side, and lists what was added, removed and changed.
// Invariant: a change is listed once, under the name that defines it, however many names lead to it.

import type { NameSymbol } from "../../python/binding/model.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { Definition } from "../../python/imports/model.js";
import { compareText } from "../../python/project/file-tree.js";
import { instance } from "../../python/types/factory.js";
import { Subtyping } from "../../python/types/subtype.js";
import { align, compareHeaders } from "./compare-classes.js";
import {
  compareForImplementers,
  compareHashing,
  compareUnknownConstructors,
  holdsSettings,
  memberAdded,
  memberRemoved,
  mustBeDefined,
  shapeIn,
} from "./compare-members.js";
import { compareShapes, isAbstract } from "./compare-shapes.js";
import { exportsOf, type Interface, isPublic, listedNames } from "./exports.js";
import { CONSTRUCTOR, hasTwoConstructors, ownNames } from "./members.js";
import { breaking, type Change, code, type Difference, safe, toChange, undecided } from "./model.js";
import { nounOf, printShape, typeCode } from "./print.js";
import { mapShape, ownSymbol, type Shape, shapeOfDefinition } from "./shapes.js";
import { StubOmissions } from "./stub-omissions.js";
import { TypeTranslator } from "./type-translator.js";

export interface CompareOptions {
  readonly includePrivate: boolean;
  /** Modules that one side could not read, and that would otherwise look added or removed. */
  readonly unreadable: ReadonlySet<string>;
}

interface Export {
  readonly shape: Shape;
  /** The same for every name of one definition. */
  readonly identity: NameSymbol | undefined;
  readonly isDefinedHere: boolean;
}

interface Entry {
  readonly module: string;
  readonly name: string;
  readonly old: Export | undefined;
  readonly new: Export | undefined;
}

export function compareInterfaces(before: Interface, after: Interface, options: CompareOptions): Change[] {
  return new Comparison(before, after, options).run();
}

class Comparison {
  readonly translator: TypeTranslator;
  readonly subtyping: Subtyping;
  readonly oldSubtyping: Subtyping;
  private readonly omissions: StubOmissions;
  private readonly changes: Change[] = [];
  private readonly exported = new Set<DeclaredClass>();
  private readonly compared = new Map<object, Set<object>>();

  constructor(
    private readonly before: Interface,
    private readonly after: Interface,
    private readonly options: CompareOptions,
  ) {
    this.translator = new TypeTranslator(before, after);
    this.subtyping = new Subtyping(this.translator);
    this.oldSubtyping = new Subtyping(new TypeTranslator(before, before));
    this.omissions = new StubOmissions(before, after);
  }

  run(): Change[] {
    const modules = [...new Set([...this.before.modules.keys(), ...this.after.modules.keys()])]
      .filter((name) => !this.options.unreadable.has(name) && this.isPublicModule(name))
      .sort(compareText);
    const rank = (entry: Entry): number => (entry.new?.isDefinedHere ? 0 : 2) + (entry.old?.isDefinedHere ? 0 : 1);
    const entries = modules.flatMap((module) => this.entriesOf(module)).sort((a, b) => rank(a) - rank(b));
    // The name that defined an old class is paired first, so that a re-export cannot decide its successor.
    for (const entry of entries.toSorted((a, b) => (rank(a) % 2) - (rank(b) % 2))) {
      const [old, now] = [entry.old?.shape, entry.new?.shape];
      if (old?.kind === "class" && now?.kind === "class") this.translator.pair(old.info, now.info);
    }
    for (const module of modules) this.compareModule(module);
    for (const entry of entries) this.compareEntry(entry);
    // Users hold instances of a private class that a public signature mentions. The set grows as they are compared.
    for (const old of this.translator.mentioned) {
      const now = this.compared.has(old) || this.exported.has(old) ? undefined : this.translator.successorOf(old);
      if (now) this.compareClasses(`${this.translator.moduleNameOf(old)}.${old.qualifiedName}`, old.name, old, now);
    }
    return this.changes.sort((a, b) => compareText(a.symbol, b.symbol));
  }

  isVisible(info: DeclaredClass): boolean {
    if (info.around.kind === "class")
      return this.isPublic(info.name) && this.isVisible(info.declarations.classOf(info.around));
    return info.inProgram ? this.exported.has(info) : isPublic(info.name, false);
  }

  private isPublic(name: string): boolean {
    return isPublic(name, this.options.includePrivate);
  }

  /** The user asked for the top-level package by name, so that part may start with an underscore. */
  private isPublicModule(name: string): boolean {
    return name
      .split(".")
      .slice(1)
      .every((part) => this.options.includePrivate || !part.startsWith("_"));
  }

  private exportsOf(side: Interface, module: string): Map<string, Export> {
    const exports = new Map<string, Export>();
    if (!side.modules.has(module)) return exports;
    const isAt = (definition: Definition | undefined, name: string): boolean =>
      definition?.kind === "symbol" &&
      definition.symbol.name === name &&
      definition.symbol.scope.module === side.modules.get(module);
    for (const [name, definition] of exportsOf(side, module, this.options.includePrivate)) {
      const shape = shapeOfDefinition(side.declarations, definition);
      if (shape.kind === "class") this.exported.add(shape.info);
      const identity = definition?.kind === "symbol" ? definition.symbol : undefined;
      exports.set(name, { shape, identity, isDefinedHere: isAt(definition, name) });
    }
    return exports;
  }

  private entriesOf(module: string): Entry[] {
    const [old, now] = [this.exportsOf(this.before, module), this.exportsOf(this.after, module)];
    if (!this.before.modules.has(module) || !this.after.modules.has(module)) return [];
    const names = [...new Set([...old.keys(), ...now.keys()])].sort(compareText);
    return names.map((name) => ({ module, name, old: old.get(name), new: now.get(name) }));
  }

  private compareModule(name: string): void {
    const [old, now] = [this.before.modules.get(name), this.after.modules.get(name)];
    const shape: Shape = { kind: "module", name };
    if (!old) return this.report(name, name, undefined, shape, [safe("the module is new")]);
    if (!now) return this.report(name, name, shape, undefined, [breaking("the module was removed")]);
    const [was, is] = [listedNames(this.before.declarations, old), listedNames(this.after.declarations, now)];
    if (!is) return;
    // A name that came or went altogether has an entry of its own.
    const only = (listed: string[], other: string[], side: Interface): string => {
      const offered = exportsOf(side, name, this.options.includePrivate);
      return listed
        .filter((each) => !other.includes(each) && offered.has(each))
        .sort()
        .map(code)
        .join(", ");
    };
    if (!was) {
      const starred = [...exportsOf(this.before, name, false).keys()].filter((each) => !each.startsWith("_"));
      const omitted = only(starred, is, this.after);
      const text = `\`__all__\` is new, so \`import *\` no longer gives ${omitted}`;
      return this.report(name, name, shape, shape, omitted ? [undecided(text)] : []);
    }
    const [lost, gained] = [only(was, is, this.after), only(is, was, this.before)];
    this.report(name, name, shape, shape, [
      ...(lost ? [breaking(`\`__all__\` no longer lists ${lost}`)] : []),
      ...(gained ? [safe(`\`__all__\` now lists ${gained}`)] : []),
    ]);
  }

  private compareEntry({ module, name, old, new: now }: Entry): void {
    const symbol = `${module}.${name}`;
    if (old && now) {
      const isClassPair = old.shape.kind === "class" && now.shape.kind === "class";
      if (!isClassPair && old.identity && now.identity && !this.isNewPair(old.identity, now.identity)) return;
      const translated = mapShape(old.shape, (type) => this.translator.translate(type));
      const omissions = this.omissions.ofValue(old.identity, now.identity);
      return this.compareDeclarations(symbol, name, [old.shape, now.shape], [translated, now.shape], omissions);
    }
    const { shape, isDefinedHere } = (old ?? now)!;
    const difference = old
      ? this.removal(module, isDefinedHere ? `the ${nounOf(shape)} was removed` : "it is no longer exported here")
      : safe(isDefinedHere ? `the ${nounOf(shape)} is new` : "it is now exported here");
    this.report(symbol, name, old?.shape, now?.shape, [difference]);
  }

  /** A removed name may still be served by the module's `__getattr__`, which is how a stub says that it is partial. */
  private removal(module: string, text: string): Difference {
    const { declarations, modules } = this.after;
    const definition = declarations.resolver.moduleMember(modules.get(module)!, "__getattr__");
    const hook = shapeOfDefinition(declarations, definition);
    if (hook.kind !== "function") return breaking(text);
    const { returns } = hook.signatures[0]!;
    const full = `${text}, and the module's \`__getattr__\` gives ${typeCode(returns)} in its place`;
    return returns.kind === "unknown" ? undecided(full) : breaking(full);
  }

  private isNewPair(old: object, now: object): boolean {
    const met = this.compared.get(old) ?? new Set();
    if (met.has(now)) return false;
    this.compared.set(old, met.add(now));
    return true;
  }

  /** The `written` shapes are printed. The `aligned` ones are the same in common terms, and are compared. */
  private compareDeclarations(
    symbol: string,
    name: string,
    written: [Shape, Shape],
    aligned: [Shape, Shape],
    others: readonly Difference[],
  ): void {
    const [old, now] = aligned;
    if (old.kind === "class" && now.kind === "class") return this.compareClasses(symbol, name, old.info, now.info);
    // `A: TypeAlias = B` says the same as `A = B`.
    const isMixed = [old.kind, now.kind].sort().join() === "alias,class";
    const asAlias = (shape: Shape, isOld: boolean): Shape => {
      if (!isMixed || shape.kind !== "class") return shape;
      return { kind: "alias", type: isOld ? this.translator.translate(instance(shape.info)) : instance(shape.info) };
    };
    const differences = compareShapes(this.subtyping, asAlias(old, true), asAlias(now, false));
    this.report(symbol, name, ...written, [...differences, ...others]);
  }

  private compareClasses(symbol: string, name: string, old: DeclaredClass, now: DeclaredClass): void {
    if (!this.isNewPair(old, now) || (!old.inProgram && old.fullName === now.fullName)) return;
    const differences = [...compareHeaders(this, old, now), ...this.omissions.ofClass(old, now)];
    this.report(symbol, name, { kind: "class", info: old }, { kind: "class", info: now }, differences);
    const own = [old, now].flatMap((info) =>
      info.lineage.filter((owner) => this.listsMembersOf(info, owner)).flatMap(ownNames),
    );
    // A new base may require members of subclasses, and may override those that the class had from elsewhere.
    const kept = old.lineage.map((owner) => this.translator.successorOf(owner));
    const brought = now.lineage
      .filter((owner) => !kept.includes(owner))
      .flatMap(ownNames)
      .filter((member) => mustBeDefined(now, member) || (old.has(member) && shapeIn(now, member)?.owner.inProgram));
    // When bases change their order, another base's member may win.
    const order = now.lineage.filter((owner) => kept.includes(owner));
    const isReordered = kept.filter((owner) => owner && order.includes(owner)).some((owner, at) => owner !== order[at]);
    const reordered = isReordered ? order.flatMap(ownNames) : [];
    const both = !old.isEnum && [old, now].every(hasTwoConstructors) ? ["__new__"] : [];
    // Calling an enum finds a member, whatever its constructor takes.
    const isLookedUp = old.enumMembers.length > 0 && now.isEnum;
    for (const member of [...new Set([...own, ...brought, ...reordered, ...both])].sort(compareText)) {
      if (holdsSettings(old, member) && holdsSettings(now, member)) continue;
      // Users cannot call a class that they cannot name.
      const isOffered = member === CONSTRUCTOR ? this.isVisible(old) && !isLookedUp : this.isPublic(member);
      if (isOffered || mustBeDefined(now, member)) this.compareMembers(`${symbol}.${member}`, member, old, now);
    }
  }

  /** Whether changes to `owner`'s members are listed under `info`. A base that users can name lists its own. */
  private listsMembersOf(info: DeclaredClass, owner: DeclaredClass): boolean {
    return owner === info || (owner.inProgram && !this.isVisible(owner));
  }

  private compareMembers(path: string, name: string, old: DeclaredClass, now: DeclaredClass): void {
    const [was, is] = [shapeIn(old, name), shapeIn(now, name)];
    const report = (differences: Difference[]): void => this.report(path, name, was?.shape, is?.shape, differences);
    if (!is) return report(was && this.listsMembersOf(old, was.owner) ? [memberRemoved(old, now, was.shape)] : []);
    if (!was) {
      const isListed = this.listsMembersOf(now, is.owner) || mustBeDefined(now, name);
      if (isListed) report([this.omissions.ofNewAttribute(now, name) ?? memberAdded(old, now, name, is.shape)]);
      return;
    }
    const isInherited = !this.listsMembersOf(old, was.owner) && !this.listsMembersOf(now, is.owner);
    if (isInherited && this.translator.successorOf(was.owner) === is.owner) return;
    if (name === "__hash__" && !isAbstract(is.shape)) return report(compareHashing(old, now));
    const unseen = name === CONSTRUCTOR ? compareUnknownConstructors(old, now) : undefined;
    if (unseen) return report(unseen);
    const aligned = align(this.translator, old, now);
    const shapes: [Shape, Shape] = [mapShape(was.shape, aligned.old), mapShape(is.shape, aligned.new)];
    const isImplemented = old.recordKind !== "typedDict" && mustBeDefined(old, name);
    const [from, to] = [was, is].map(({ owner }) => ownSymbol(owner, name));
    this.compareDeclarations(path, name, [was.shape, is.shape], shapes, [
      ...(isImplemented ? compareForImplementers(this.subtyping, ...shapes) : []),
      ...this.omissions.ofValue(from, to),
      ...this.omissions.ofMember(old, now, name),
    ]);
  }

  private report(
    symbol: string,
    name: string,
    old: Shape | undefined,
    now: Shape | undefined,
    differences: Difference[],
  ): void {
    if (differences.length === 0) return;
    const [was, is] = [old ? printShape(name, old) : null, now ? printShape(name, now) : null];
    this.changes.push(toChange(symbol, was, is, differences));
  }
}
