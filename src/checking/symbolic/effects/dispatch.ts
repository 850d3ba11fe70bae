// Whose code runs when an attribute or a special method of an object is used.

import { remember } from "../../../common/maps.js";
import { type DeclaredClass, SourceClass } from "../../../python/declarations/classes.js";
import { DeclaredFunction } from "../../../python/declarations/functions.js";
import type { Member } from "../../../python/declarations/members.js";
import { lastName } from "../../../python/syntax/names.js";
import type { Type } from "../../../python/types/model.js";
import type { TypedProgram } from "../program.js";
import type { Effects } from "./effects.js";
import { changing, type Effect, NO_EFFECT, MAY_RAISE, combined, UNKNOWN_CODE } from "./model.js";
import { isScalar } from "./operands.js";
import { ABSTRACT, CONCRETE, EQUALITY, NEUTRAL_BASES, ORDER, PLAIN_DECORATORS, SHOWING } from "./standard.js";

/** The methods that a dataclass and its like get without a definition that could be read. */
const GENERATED = new Set([...SHOWING, ...EQUALITY, ...ORDER]);
const SPECIAL = /^__(?!(init|post_init|slots|match_args|doc)__)\w+__$/;

export class Dispatch {
  private readonly families = new Map<DeclaredClass, readonly DeclaredClass[] | undefined>();
  private readonly knownEffects = new Map<string, Effect>();

  constructor(
    private readonly program: TypedProgram,
    private readonly effects: Effects,
  ) {}

  /** The classes that a value of the type may have. Undefined where some have members that cannot be seen. */
  familyOf(type: Type): readonly DeclaredClass[] | undefined {
    const isInstance = type.kind === "instance" || type.kind === "tuple";
    const root = isInstance ? (this.program.subtyping.asInstance(type)?.class as DeclaredClass | undefined) : undefined;
    if (!root || root.isProtocol || root.fullName === "builtins.object") return undefined;
    return remember(this.families, root, () => {
      const family = [root, ...this.program.descendantsOf(root)];
      const isSeen = (info: DeclaredClass): boolean =>
        !info.hasUnknownBase && info.lineage.every((each) => !each.inProgram || this.isAsWritten(each));
      return family.every(isSeen) ? family : undefined;
    });
  }

  /** A decorator or a metaclass may give a class any member. */
  private isAsWritten(info: DeclaredClass): boolean {
    const { node, around, metaclass } = info;
    if (around.module.isStub || info.ownMemberNames.includes("__getattribute__")) return false;
    const hasMetaclass = node?.args.some(({ name }) => name?.text === "metaclass");
    if (hasMetaclass && metaclass?.class.fullName !== "abc.ABCMeta") return false;
    return (node?.decorators ?? []).every((each) => {
      const name = this.program.declarations.resolver.fullNameOf(each.kind === "Call" ? each.callee : each, around);
      return /^(dataclasses\.dataclass|enum\.unique)$/.test(name ?? "") || PLAIN_DECORATORS.has(name ?? "");
    });
  }

  private across(types: readonly Type[], key: string, effectOf: (info: DeclaredClass) => Effect): Effect {
    return combined(
      types.map((type) => {
        if (type.kind === "none" || type.kind === "never") return NO_EFFECT;
        const family = this.familyOf(type);
        return family
          ? remember(this.knownEffects, `${family[0]!.id} ${key}`, () => combined(family.map(effectOf)))
          : UNKNOWN_CODE;
      }),
    );
  }

  /** The effect of running the named special methods of the objects themselves. */
  special(types: readonly Type[], names: readonly string[]): Effect {
    return this.across(types, names.join(), (info) => combined(names.map((name) => this.method(info, name))));
  }

  /** As `special`, but also for what the objects contain, as in comparing or printing a list. */
  deep(types: readonly Type[], names: readonly string[]): Effect {
    return this.special(this.withContents(types), names);
  }

  /** Whether nothing that is done with these objects or their contents can run other code. */
  areInert(types: readonly Type[]): boolean {
    const effect = this.across(this.withContents(types), "inert", (info) => {
      const isOwn = (each: DeclaredClass): boolean =>
        each.inProgram && (each.recordKind !== undefined || each.ownMemberNames.some((name) => SPECIAL.test(name)));
      return isStandard(info) && !info.lineage.some(isOwn) ? NO_EFFECT : UNKNOWN_CODE;
    });
    return effect === NO_EFFECT;
  }

  private withContents(types: readonly Type[]): Type[] {
    const all = new Set(types);
    for (const type of all) {
      const isContainer = !isScalar(type) && this.familyOf(type)?.[0]!.has("__contains__");
      if (isContainer) for (const part of this.effects.operands.contentsOf(type)) all.add(part);
    }
    return [...all];
  }

  method(info: DeclaredClass, name: string): Effect {
    const member = info.member(name);
    if (GENERATED.has(name) && info.lineage.some(({ recordKind }) => recordKind && recordKind !== "newType"))
      return UNKNOWN_CODE;
    if (member?.owner.inProgram) return this.running(member);
    // Stubs leave out the special methods that `object` has too, but no others.
    if (!member && !GENERATED.has(name)) return NO_EFFECT;
    return isStandard(info) ? NO_EFFECT : UNKNOWN_CODE;
  }

  private running(member: Member): Effect {
    const isFunction = member.kind === "method" && member.function instanceof DeclaredFunction;
    return isFunction ? this.effects.ofFunction(member.function) : UNKNOWN_CODE;
  }

  read(types: readonly Type[], name: string): Effect {
    const owners = types.flatMap((type) =>
      type.kind === "class" ? [type.instance] : type.kind === "module" ? [] : [type],
    );
    return this.across(owners, `.${name}`, (info) => {
      const members = info.lineage.flatMap((each) => each.ownMember(name) ?? []);
      const isKnown = ({ owner }: Member): boolean => CONCRETE.has(owner.fullName) || (info.isEnum && !owner.inProgram);
      const getters = members.map((member) =>
        member.kind === "property" && !isKnown(member) ? this.getting(member.getter) : NO_EFFECT,
      );
      // An attribute that is declared may still be missing.
      const fallback = members.some(({ kind }) => kind === "method") ? NO_EFFECT : this.method(info, "__getattr__");
      return combined([...getters, fallback, this.descriptors(info, name)]);
    });
  }

  /** A cached property stores its result on the object. */
  private getting(getter: DeclaredFunction): Effect {
    const { node, name } = getter;
    const isCached = node.kind !== "Lambda" && node.decorators.some((each) => lastName(each) === "cached_property");
    return combined([this.effects.ofFunction(getter), isCached ? changing(name) : NO_EFFECT]);
  }

  store(types: readonly Type[], name: string, deletes: boolean): Effect {
    // `__dict__` and `__class__` stand for other attributes, and a private name has two spellings.
    if (/^_.*__|^__/.test(name)) return UNKNOWN_CODE;
    const code = this.across(types, `${name}${deletes ? "-" : "="}`, (info) => {
      const setters = info.lineage.map((each) => {
        const member = each.ownMember(name);
        if (member?.kind !== "property") return NO_EFFECT;
        return member.setter && !deletes ? this.effects.ofFunction(member.setter) : UNKNOWN_CODE;
      });
      return combined([
        ...setters,
        // What a library declares as a plain attribute may check its values.
        info.member(name)?.owner.inProgram === false ? MAY_RAISE : NO_EFFECT,
        this.method(info, deletes ? "__delattr__" : "__setattr__"),
        this.descriptors(info, name),
      ]);
    });
    return combined([code, changing(name)]);
  }

  /** The effect of a descriptor: what a class body binds to the name may have `__get__` or `__set__`. */
  private descriptors(info: DeclaredClass, name: string): Effect {
    const { resolver } = this.program.declarations;
    const isPlain = (type: Type): boolean =>
      ["none", "class", "function"].includes(type.kind) ||
      this.familyOf(type)?.every((each) => !each.has("__get__") && !each.has("__set__")) === true;
    const hasNone = (owner: DeclaredClass): boolean => {
      const member = owner.ownMember(name);
      if (!owner.inProgram)
        return member?.kind !== "declared" || !member.onClass || isScalar(member.type) || !isDescriptor(member.type);
      const bindings = owner instanceof SourceClass ? (owner.scope.symbols.get(name)?.declarations ?? []) : [];
      return bindings.every((each) => {
        if (each.kind === "function") return member?.kind === "method" || member?.kind === "property";
        if (each.kind !== "variable" || !each.statement) return each.kind === "class";
        const { value } = each.statement;
        if (!value || owner.isEnum) return true;
        const isField = value.kind === "Call" && resolver.fullNameOf(value.callee, each.scope) === "dataclasses.field";
        return isField || this.effects.operands.typesOf(value, each.scope).every(isPlain);
      });
    };
    return info.lineage.every(hasNone) ? NO_EFFECT : UNKNOWN_CODE;
  }
}

function isDescriptor(type: Type): boolean {
  return type.kind === "instance" && type.class.has("__get__");
}

/** Whether all that the class inherits from libraries is known. The mixins of an abstract base call back into the class. */
export function isStandard(info: DeclaredClass): boolean {
  const inherited = info.lineage.filter(({ inProgram }) => !inProgram).map(({ fullName }) => fullName);
  if (CONCRETE.has(info.fullName) || ABSTRACT.has(info.fullName)) return true;
  const isConcrete = inherited.some((name) => CONCRETE.has(name));
  const hasMixins = inherited.some((name) => name.startsWith("typing."));
  return (
    info.inProgram &&
    inherited.every((name) => CONCRETE.has(name) || NEUTRAL_BASES.test(name)) &&
    (isConcrete || !hasMixins)
  );
}
