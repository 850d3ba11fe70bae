// Walks two interfaces side by side, and lists what was added, removed and changed.
// Invariant: a change is listed once, under the name that defines it, however many names lead to it.

import type { DeclaredClass } from "../declarations/classes.js";
import type { Definition } from "../declarations/resolver.js";
import { compareText } from "../project/file-tree.js";
import { instance, selfInstance } from "../types/factory.js";
import { Subtyping } from "../types/subtype.js";
import { Bridge } from "./bridge.js";
import { align, compareHeaders } from "./compare-classes.js";
import { compareShapes, isAbstract } from "./compare-shapes.js";
import { exportsOf, type Interface, isPublic, listedNames } from "./exports.js";
import { CONSTRUCTOR, type MemberShape, memberShape, ownNames } from "./members.js";
import { breaking, type Change, code, type Finding, safe, toChange } from "./model.js";
import { nounOf, printShape, typeCode } from "./print.js";
import { mapShape, type Shape, shapeOfDefinition } from "./shapes.js";

export interface CompareOptions {
  readonly includePrivate: boolean;
  /** Modules that one side could not read, and that would otherwise look added or removed. */
  readonly unreadable: ReadonlySet<string>;
}

interface Export {
  readonly shape: Shape;
  /** The same for every name of one definition. */
  readonly identity: object | undefined;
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
  readonly bridge: Bridge;
  readonly subtyping: Subtyping;
  private readonly changes: Change[] = [];
  private readonly exported = new Set<DeclaredClass>();
  private readonly compared = new Map<object, Set<object>>();

  constructor(
    private readonly before: Interface,
    private readonly after: Interface,
    private readonly options: CompareOptions,
  ) {
    this.bridge = new Bridge(before, after);
    this.subtyping = new Subtyping(this.bridge);
  }

  run(): Change[] {
    const modules = [...new Set([...this.before.modules.keys(), ...this.after.modules.keys()])]
      .filter((name) => !this.options.unreadable.has(name) && this.isPublicModule(name))
      .sort(compareText);
    const rank = (entry: Entry): number => (entry.new?.isDefinedHere ? 0 : 2) + (entry.old?.isDefinedHere ? 0 : 1);
    const entries = modules.flatMap((module) => this.entriesOf(module)).sort((a, b) => rank(a) - rank(b));
    // The name that defined an old class has the first say on what became of it.
    for (const entry of entries.toSorted((a, b) => (rank(a) % 2) - (rank(b) % 2))) {
      const [old, now] = [entry.old?.shape, entry.new?.shape];
      if (old?.kind === "class" && now?.kind === "class") this.bridge.pair(old.info, now.info);
    }
    for (const module of modules) this.compareModule(module);
    for (const entry of entries) this.compareEntry(entry);
    // Users hold instances of a private class that a public signature mentions. The set grows as they are compared.
    for (const old of this.bridge.mentioned) {
      const now = this.compared.has(old) || this.exported.has(old) ? undefined : this.bridge.successorOf(old);
      if (now) this.compareClasses(`${this.bridge.moduleNameOf(old)}.${old.qualifiedName}`, old.name, old, now);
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

  /** The top-level name was asked for outright, so it may start with an underscore. */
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
    if (!was || !is) return;
    // A name that came or went altogether has an entry of its own.
    const only = (listed: string[], other: string[], side: Interface): string => {
      const offered = exportsOf(side, name, this.options.includePrivate);
      return listed
        .filter((each) => !other.includes(each) && offered.has(each))
        .sort()
        .map(code)
        .join(", ");
    };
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
      if (!isClassPair && old.identity && now.identity && !this.isFirstMeeting(old.identity, now.identity)) return;
      const carried = mapShape(old.shape, (type) => this.bridge.carry(type));
      return this.compareDeclarations(symbol, name, [old.shape, now.shape], [carried, now.shape]);
    }
    const { shape, isDefinedHere } = (old ?? now)!;
    const finding = old
      ? this.removal(module, isDefinedHere ? `the ${nounOf(shape)} was removed` : "it is no longer exported here")
      : safe(isDefinedHere ? `the ${nounOf(shape)} is new` : "it is now exported here");
    this.report(symbol, name, old?.shape, now?.shape, [finding]);
  }

  /** A module's `__getattr__` answers for every missing name, which is how stubs say that they are partial. */
  private removal(module: string, text: string): Finding {
    const { declarations, modules } = this.after;
    const hook = shapeOfDefinition(
      declarations,
      declarations.resolver.moduleMember(modules.get(module)!, "__getattr__"),
    );
    if (hook.kind !== "function") return breaking(text);
    const { returns } = hook.signatures[0]!;
    const full = `${text}, and the module's \`__getattr__\` gives ${typeCode(returns)} in its place`;
    return returns.kind === "unknown" ? { impact: "unknown", text: full } : breaking(full);
  }

  private isFirstMeeting(old: object, now: object): boolean {
    const met = this.compared.get(old) ?? new Set();
    if (met.has(now)) return false;
    this.compared.set(old, met.add(now));
    return true;
  }

  /** `written` is for showing, and `aligned` for judging. */
  private compareDeclarations(symbol: string, name: string, written: [Shape, Shape], aligned: [Shape, Shape]): void {
    const [old, now] = aligned;
    if (old.kind === "class" && now.kind === "class") return this.compareClasses(symbol, name, old.info, now.info);
    // `A: TypeAlias = B` says the same as `A = B`.
    const isMixed = [old.kind, now.kind].sort().join() === "alias,class";
    const asAlias = (shape: Shape, isOld: boolean): Shape => {
      if (!isMixed || shape.kind !== "class") return shape;
      return { kind: "alias", type: isOld ? this.bridge.carry(instance(shape.info)) : instance(shape.info) };
    };
    this.report(symbol, name, ...written, compareShapes(this.subtyping, asAlias(old, true), asAlias(now, false)));
  }

  private compareClasses(symbol: string, name: string, old: DeclaredClass, now: DeclaredClass): void {
    if (!this.isFirstMeeting(old, now) || (!old.inProgram && old.fullName === now.fullName)) return;
    this.report(
      symbol,
      name,
      { kind: "class", info: old },
      { kind: "class", info: now },
      compareHeaders(this, old, now),
    );
    const aligned = align(this.bridge, old, now);
    // A visible base answers for its own members; those of a hidden one show here.
    const answersFor = (info: DeclaredClass, owner: DeclaredClass): boolean =>
      owner === info || (owner.inProgram && !this.isVisible(owner));
    const names = [old, now].flatMap((info) =>
      info.lineage.filter((owner) => answersFor(info, owner)).flatMap(ownNames),
    );
    for (const member of [...new Set(names)].sort(compareText)) {
      if (!this.isPublic(member) && old.recordKind !== "typedDict") continue;
      // Users cannot call a class that they cannot name.
      if (member === CONSTRUCTOR && !this.isVisible(old)) continue;
      const [was, is] = [old, now].map((info) => memberShape(selfInstance(info), member, selfInstance(info)));
      const path = `${symbol}.${member}`;
      if (!was || !is) {
        this.report(path, member, was?.shape, is?.shape, this.presenceFindings(old, now, was, is));
        continue;
      }
      const isInherited = !answersFor(old, was.owner) && !answersFor(now, is.owner);
      if (isInherited && this.bridge.successorOf(was.owner) === is.owner) continue;
      // The real constructor may be that of the base which cannot be seen.
      const isGuess = (info: DeclaredClass, { owner }: MemberShape): boolean =>
        info.hasUnknownBase && owner.fullName === "builtins.object";
      if (member === CONSTRUCTOR && (isGuess(old, was) || isGuess(now, is))) continue;
      const shapes: [Shape, Shape] = [mapShape(was.shape, aligned.old), mapShape(is.shape, aligned.new)];
      this.compareDeclarations(path, member, [was.shape, is.shape], shapes);
    }
  }

  private presenceFindings(old: DeclaredClass, now: DeclaredClass, was?: MemberShape, is?: MemberShape): Finding[] {
    if (was) {
      if (now.hasUnknownBase && !old.hasUnknownBase)
        return [{ impact: "unknown", text: "it can only come from a base class that is unknown" }];
      return [breaking(`the ${nounOf(was.shape)} was removed`)];
    }
    if (!is) return [];
    const text = `the ${nounOf(is.shape)} is new`;
    if (old.isProtocol && now.isProtocol) return [breaking(`${text}, and whatever fitted the protocol now needs it`)];
    if (isAbstract(is.shape)) return [breaking(`${text} and abstract, so subclasses must define it`)];
    return [is.shape.kind === "attribute" && is.shape.isRequired ? breaking(`${text} and required`) : safe(text)];
  }

  private report(
    symbol: string,
    name: string,
    old: Shape | undefined,
    now: Shape | undefined,
    findings: Finding[],
  ): void {
    if (findings.length === 0) return;
    this.changes.push(
      toChange(symbol, old ? printShape(name, old) : null, now ? printShape(name, now) : null, findings),
    );
  }
}
