// Builds the survey: an index of the whole program's classes, functions and overrides, made before any constraint.

import { inOrderOfName } from "../../common/lists.js";
import { append } from "../../common/maps.js";
import type { Scope } from "../binding/model.js";
import { nameOfScope } from "../binding/scopes.js";
import type { DeclaredClass, SourceClass } from "../declarations/classes.js";
import type { Declarations } from "../declarations/declarations.js";
import { unknownClassDecorators } from "../declarations/decorators.js";
import type { DeclaredFunction } from "../declarations/functions.js";
import type { Member } from "../declarations/members.js";
import type { SourceModule } from "../project/model.js";
import { mentionsIn } from "../syntax/mentions.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { findImportGaps, type ImportGaps } from "./import-gaps.js";
import { isSentinelClass } from "./sentinels.js";

export interface Override {
  readonly member: Member;
  readonly overridden: Member;
}

export interface Survey extends ImportGaps {
  /** What is being inferred: the whole program, or one piece of it. */
  readonly modules: readonly SourceModule[];
  /** Classes and functions are sorted by name in each scope, so that no answer depends on the order of definitions. */
  readonly classes: readonly SourceClass[];
  readonly functions: readonly DeclaredFunction[];
  /** All descendants in the program, for each class that has any. */
  readonly subclasses: ReadonlyMap<DeclaredClass, readonly SourceClass[]>;
  /** For each member name, the classes of the program that define it themselves. */
  readonly definers: ReadonlyMap<string, readonly SourceClass[]>;
  readonly overrides: readonly Override[];
  /** Methods that match one of the program's protocols without deriving from it. */
  readonly implementations: readonly Override[];
  readonly overriddenFunctions: ReadonlySet<unknown>;
  /** Attribute names that some code sets on an object other than its own `self`. */
  readonly namesSetFromOutside: ReadonlySet<string>;
  /** Whether some code sets attributes without naming them, by a computed `setattr` or by assigning `__class__`. */
  readonly setsUnknownNames: boolean;
  /** Strings used as a dict key or as a second argument, which may name attributes, as in `hasattr(x, "name")`. */
  readonly quotedNames: ReadonlySet<string>;
  /** Classes that set attributes by computed names, so that none of theirs is known to be missing. */
  readonly dynamicClasses: ReadonlySet<DeclaredClass>;
  readonly sentinels: ReadonlySet<DeclaredClass>;
  /** The names on the right of `is` and `is not`, such as `MISSING` in `x is MISSING`. */
  readonly markerNames: ReadonlySet<string>;
  /** How often each name stands after a dot. */
  readonly attributeUses: ReadonlyMap<string, number>;
}

/** Constructors may differ freely from those of the base. */
const NOT_OVERRIDDEN = new Set(["__init__", "__new__", "__init_subclass__", "__post_init__", "__slots__"]);

export function surveyProgram(declarations: Declarations): Survey {
  const classes: SourceClass[] = [];
  const functions: DeclaredFunction[] = [];
  const visit = (scope: Scope): void => {
    if (scope.kind === "class") classes.push(declarations.classOf(scope) as SourceClass);
    if (scope.kind === "function" || scope.kind === "lambda") functions.push(declarations.functionOf(scope));
    inOrderOfName(scope.children, nameOfScope).forEach(visit);
  };
  for (const module of declarations.project.modules) visit(declarations.resolver.bound(module).scope);

  const subclasses = new Map<DeclaredClass, SourceClass[]>();
  const definers = new Map<string, SourceClass[]>();
  for (const info of classes) {
    for (const ancestor of info.lineage.slice(1)) append(subclasses, ancestor, info);
    for (const name of info.ownMemberNames) if (info.ownMember(name)) append(definers, name, info);
  }
  const overrides = classes.flatMap(overridesOf);
  return {
    modules: declarations.project.modules,
    classes,
    functions,
    subclasses,
    definers,
    overrides,
    implementations: classes
      .filter((info) => info.isProtocol)
      .flatMap((protocol) => implementationsOf(protocol, definers)),
    overriddenFunctions: new Set(overrides.map(({ overridden }) => functionOfMember(overridden))),
    dynamicClasses: new Set(classes.filter(setsAttributesDynamically)),
    sentinels: new Set(classes.filter((info) => !subclasses.has(info) && isSentinelClass(info))),
    ...gatherMentions(declarations.project.modules),
    ...findImportGaps(declarations.project),
  };
}

export function functionOfMember(member: Member): DeclaredFunction | undefined {
  if (member.kind === "property") return member.getter;
  return (member.kind === "method" || member.kind === "decorated") && "scope" in member.function
    ? (member.function as DeclaredFunction)
    : undefined;
}

/** With several bases, a member overrides what each of them offers. */
function overridesOf(info: SourceClass): Override[] {
  const ancestors = info.lineage.slice(1);
  const bases = ancestors.filter((base) => !ancestors.some((other) => other !== base && other.ancestor(base)));
  const mayOverride = (name: string): boolean => !NOT_OVERRIDDEN.has(name) && !/^__.*[^_]$/.test(name);
  const mixedIn = mixedInOverrides(info, bases).filter(({ member }) => mayOverride(member.name));
  const own = info.ownMemberNames.flatMap((name) => {
    const member = mayOverride(name) ? info.ownMember(name) : undefined;
    if (!member) return [];
    // A library's signature constrains every descendant, whatever is inferred for the classes in between.
    const declared = info.findInMro((base) => (base.inProgram ? undefined : base.ownMember(name)), info);
    const inherited = new Set([...bases.flatMap((base) => base.member(name) ?? []), ...(declared ? [declared] : [])]);
    return [...inherited].map((overridden) => ({ member, overridden }));
  });
  return [...own, ...mixedIn];
}

/** In `class C(Mixin, Base)`, a method of `Mixin` overrides that of `Base`, though neither derives from the other. */
function mixedInOverrides(info: SourceClass, bases: readonly DeclaredClass[]): Override[] {
  return bases.slice(0, -1).flatMap((mixin, index) =>
    (mixin.inProgram ? mixin.ownMemberNames : []).flatMap((name) => {
      const member = info.member(name);
      if (member?.kind !== "method" || member.owner !== mixin) return [];
      return bases.slice(index + 1).flatMap((base) => {
        const overridden = base.member(name);
        const isForeign =
          overridden?.kind === "method" && overridden.owner.inProgram && !mixin.ancestor(overridden.owner);
        return isForeign ? [{ member, overridden }] : [];
      });
    }),
  );
}

function gatherMentions(
  modules: readonly SourceModule[],
): Pick<Survey, "attributeUses" | "markerNames" | "namesSetFromOutside" | "quotedNames" | "setsUnknownNames"> {
  const all = modules.map(mentionsIn);
  const attributeUses = new Map<string, number>();
  for (const { attributes } of all)
    attributes.forEach((count, name) => attributeUses.set(name, (attributeUses.get(name) ?? 0) + count));
  const namesSetFromOutside = new Set(all.flatMap(({ setFromOutside }) => [...setFromOutside]));
  return {
    attributeUses,
    markerNames: new Set(all.flatMap(({ markers }) => [...markers])),
    namesSetFromOutside,
    quotedNames: new Set(all.flatMap(({ quoted }) => [...quoted])),
    setsUnknownNames: all.some((each) => each.hasComputedSetattr) || namesSetFromOutside.has("__class__"),
  };
}

const SETS_BY_NAME = /\b(setattr|__setattr__|__dict__|vars|update_wrapper)\b/;
const COPIES_ATTRIBUTES = /^\w+\.__dict__(\.update\(| = )self\.__dict__(\)|\.copy\(\))$/;

function setsAttributesDynamically(info: SourceClass): boolean {
  let found = info.metaclass?.class.inProgram === true || unknownClassDecorators(info).length > 0;
  const { text } = info.around.module;
  found ||= /\.__class__ = /.test(text.slice(info.node.start, info.node.end));
  if (found || !SETS_BY_NAME.test(text)) return found;
  const isHandedToSetter = ({ callee, args: [first] }: ast.Call): boolean => {
    const isSelf = first?.value.kind === "Name" && first.value.id === "self" && callee.kind === "Name";
    const helper = isSelf ? info.around.symbols.get(callee.id)?.declarations[0] : undefined;
    return helper?.kind === "function" && /\bsetattr\(/.test(text.slice(helper.node.start, helper.node.end));
  };
  walk(info.node, (node) => {
    found ||= node.kind === "Call" && isHandedToSetter(node);
    // Copying one instance's attributes to another adds none.
    if ((node.kind === "Expr" || node.kind === "Assign") && COPIES_ATTRIBUTES.test(text.slice(node.start, node.end)))
      return false;
    const name = node.kind === "Name" ? node.id : node.kind === "Attribute" ? node.name.text : "";
    found ||= SETS_BY_NAME.test(name);
    return !found;
  });
  return found;
}

function implementationsOf(protocol: SourceClass, definers: Survey["definers"]): Override[] {
  const names = protocol.protocolMembers;
  if (names.every((name) => protocol.declarations.standardClass("builtins.dict").has(name) || name === "__call__"))
    return [];
  return names.flatMap((name) =>
    (definers.get(name) ?? [])
      .filter((info) => !info.isProtocol && !info.ancestor(protocol) && names.every((each) => info.has(each)))
      .map((info) => ({ member: info.ownMember(name)!, overridden: protocol.member(name)! })),
  );
}
