// Compares what two classes say in their headers: bases, type parameters and kind.

import type { DeclaredClass } from "../../python/declarations/classes.js";
import { decoratorNames } from "../../python/declarations/decorators.js";
import { asAncestor, isInstanceOf, rewrite } from "../../python/types/algebra.js";
import { instance, nextId, selfInstance, UNKNOWN } from "../../python/types/factory.js";
import type { InstanceType, Type, TypeVariable, Variance } from "../../python/types/model.js";
import type { Subtyping } from "../../python/types/subtype.js";
import { mustBeDefined } from "./compare-members.js";
import { compareTypes, relationOf } from "./compare-types.js";
import { ownNames } from "./members.js";
import { breaking, code, type Difference, safe, undecided } from "./model.js";
import { nearest, typeCode } from "./print.js";
import type { TypeTranslator } from "./type-translator.js";

/** Rewrites the types inside the two classes into common terms. Type parameters are matched by position. */
export interface Alignment {
  readonly old: (type: Type) => Type;
  readonly new: (type: Type) => Type;
}

/** Any substitution rebuilds a generic class's `Self` as a plain instance, so a variable stands in for it. */
function stableSelf(info: DeclaredClass): Type {
  const { typeParameters } = info;
  if (!typeParameters[0]) return selfInstance(info);
  return {
    ...typeParameters[0],
    id: nextId(),
    built: undefined,
    name: "Self",
    form: "TypeVar",
    bound: instance(info, typeParameters),
    constraints: [],
    default: undefined,
  };
}

export function align(translator: TypeTranslator, old: DeclaredClass, now: DeclaredClass): Alignment {
  const added = now.typeParameters.slice(old.typeParameters.length);
  const self = stableSelf(now);
  return {
    old: (type) =>
      translator.translate(type, (part) => {
        if (part === selfInstance(old)) return self;
        const index = part.kind === "typeVariable" ? old.typeParameters.indexOf(part) : -1;
        return index < 0 ? undefined : (now.typeParameters[index] ?? UNKNOWN);
      }),
    // Code written for the old class gives no argument for an added parameter.
    new: (type) =>
      rewrite(type, (part) => {
        if (part === selfInstance(now)) return self;
        return part.kind === "typeVariable" && added.includes(part) ? (part.default ?? UNKNOWN) : undefined;
      }),
  };
}

export interface HeaderContext {
  readonly translator: TypeTranslator;
  readonly subtyping: Subtyping;
  /** The subtype relation among the old side's own classes, without translation. */
  readonly oldSubtyping: Subtyping;
  /** Whether users can name the class. */
  isVisible(info: DeclaredClass): boolean;
}

export function compareHeaders(context: HeaderContext, old: DeclaredClass, now: DeclaredClass): Difference[] {
  return [
    ...compareBases(context, old, now),
    ...compareParameters(context, old, now),
    ...compareKinds(old, now),
    ...compareUnpacking(context, old, now),
    ...compareAbstractness(old, now),
    ...compareEquality(old, now),
    ...compareSlots(old, now),
  ];
}

function compareBases(context: HeaderContext, old: DeclaredClass, now: DeclaredClass): Difference[] {
  const { translator, subtyping } = context;
  const aligned = align(translator, old, now);
  const visible = (info: DeclaredClass): InstanceType[] =>
    info.mro
      .slice(1)
      .filter((base) => context.isVisible(base.class as DeclaredClass) && !isInstanceOf(base, "abc.ABC"));
  const before = visible(old).map((base) => aligned.old(base) as InstanceType);
  const after = visible(now).map((base) => aligned.new(base) as InstanceType);
  const differences: Difference[] = [];

  const self = aligned.new(instance(now, now.typeParameters));
  for (const base of nearest(before.filter((each) => !now.ancestor(each.class)))) {
    const text = `it no longer derives from ${typeCode(base)}`;
    if (now.hasUnknownBase && !old.hasUnknownBase)
      differences.push(undecided(`its base ${typeCode(base)} became unknown`));
    else differences.push(subtyping.isSubtype(self, base) ? safe(`${text}, but still fits it`) : breaking(text));
  }
  for (const base of nearest(after.filter((each) => !before.some((other) => other.class === each.class))))
    differences.push(safe(`it now derives from ${typeCode(base)}`));
  for (const base of nearest(before.filter((each) => now.ancestor(each.class)))) {
    const kept = aligned.new(now.ancestor(base.class)!);
    differences.push(...compareTypes("its base", "reads", relationOf(subtyping, base, kept)));
  }
  return differences;
}

/** Python enforces `@abstractmethod` only under `ABCMeta`, so gaining that metaclass can break instantiation. */
function compareAbstractness(old: DeclaredClass, now: DeclaredClass): Difference[] {
  const isEnforced = ({ lineage }: DeclaredClass): boolean =>
    lineage.some(
      ({ metaclass, isProtocol }) =>
        isProtocol || (metaclass?.class as DeclaredClass | undefined)?.derivesFrom("abc.ABCMeta"),
    );
  if (old.hasUnknownBase || isEnforced(old) || !isEnforced(now)) return [];
  const name = old.lineage.flatMap(ownNames).find((each) => mustBeDefined(old, each) && mustBeDefined(now, each));
  return name ? [breaking(`it can no longer be instantiated without ${code(name)}`)] : [];
}

function compareEquality(old: DeclaredClass, now: DeclaredClass): Difference[] {
  const isKept = now.lineage.some(
    ({ record, inProgram, ownMemberNames }) => record?.equality || (inProgram && ownMemberNames.includes("__eq__")),
  );
  return old.record?.equality && now.record && !isKept ? [breaking("`==` no longer compares its fields")] : [];
}

/** Instances lack a `__dict__` only if every class in the MRO has `__slots__`. */
function compareSlots(old: DeclaredClass, now: DeclaredClass): Difference[] {
  const isSlotted = ({ lineage, inProgram }: DeclaredClass): boolean =>
    inProgram &&
    lineage.every(
      (each) => !each.inProgram || each.record?.slots === true || each.ownMemberNames.includes("__slots__"),
    );
  return isSlotted(now) && !isSlotted(old) && !old.tupleItems
    ? [undecided("it now has slots, which breaks `vars` and the setting of other attributes")]
    : [];
}

/** Compares what unpacking relies on: a tuple's length and items, and the positions in a class pattern. */
function compareUnpacking(context: HeaderContext, old: DeclaredClass, now: DeclaredClass): Difference[] {
  const { translator, subtyping } = context;
  const [before, after] = [old.tupleItems, now.tupleItems];
  if (before && before.length !== after?.length && now.derivesFrom("builtins.tuple"))
    return [breaking(`it unpacks to ${after?.length ?? "any number of"} items instead of ${before.length}`)];
  const { matchArguments } = now;
  const lost = old.matchArguments.findIndex((name, index) => matchArguments[index] !== name);
  if (lost >= 0) return [breaking(`position ${lost + 1} no longer matches ${code(old.matchArguments[lost]!)}`)];
  // The items of a named tuple are compared as its members.
  if (!before || !after || old.fields.length > 0) return [];
  const aligned = align(translator, old, now);
  return before.flatMap((item, index) =>
    compareTypes(`item ${index + 1}`, "reads", relationOf(subtyping, aligned.old(item), aligned.new(after[index]!))),
  );
}

/** The variance of `class C[T]` follows from its members and bases. `subtyping` must be that of the class's side. */
function varianceOf(subtyping: Subtyping, info: DeclaredClass, index: number): Variance {
  const { typeParameters, node, declarations, lineage } = info;
  const parameter = typeParameters[index]!;
  if (!node?.typeParameters.length) return parameter.variance;
  if (parameter.form !== "TypeVar") return "invariant";
  const lower = instance(info, typeParameters);
  const upper = instance(info, lower.args.with(index, declarations.standard("object")));
  const fits = (sub: InstanceType, base: InstanceType): boolean =>
    lineage.every((each) => subtyping.isSubtype(asAncestor(sub, each)!, asAncestor(base, each)!));
  return fits(lower, upper) ? "covariant" : fits(upper, lower) ? "contravariant" : "invariant";
}

function compareParameters(context: HeaderContext, old: DeclaredClass, now: DeclaredClass): Difference[] {
  const { translator, subtyping, oldSubtyping } = context;
  const [before, after] = [old.typeParameters, now.typeParameters];
  if (before.length !== after.length) {
    const text = `the number of its type parameters went from ${before.length} to ${after.length}`;
    const isOptional = after.length > before.length && after.slice(before.length).every((each) => each.default);
    return [before.length === 0 || isOptional ? safe(text) : breaking(text)];
  }
  return after.flatMap((parameter, index) => {
    const earlier = translator.translate(before[index]!) as TypeVariable;
    const subject = `type parameter ${code(parameter.name)}`;
    const bounds = relationOf(subtyping, subtyping.upperBound(earlier), subtyping.upperBound(parameter));
    const differences = compareTypes(`the bound of ${subject}`, "supplies", bounds);
    if (parameter.constraints.length > 0 && earlier.constraints.length === 0)
      differences.push(breaking(`${subject} now has constraints`));
    const [was, is] = [varianceOf(oldSubtyping, old, index), varianceOf(subtyping, now, index)];
    if (was === is) return differences;
    const text = `${subject} was ${was} and is now ${is}`;
    return [...differences, was === "invariant" ? safe(text) : breaking(text)];
  });
}

interface Trait {
  readonly words: string;
  readonly holds: (info: DeclaredClass) => boolean;
  readonly breaksWhen: "gained" | "lost" | "either";
}

function isDecorated(info: DeclaredClass, name: string): boolean {
  return decoratorNames(info).includes(name);
}

const TRAITS: readonly Trait[] = [
  { words: "a protocol", holds: (info) => info.isProtocol, breaksWhen: "either" },
  { words: "a typed dict", holds: (info) => info.recordKind === "typedDict", breaksWhen: "either" },
  { words: "a dataclass", holds: (info) => info.recordKind === "dataclass", breaksWhen: "lost" },
  { words: "an attrs class", holds: (info) => info.recordKind === "attrs", breaksWhen: "lost" },
  {
    words: "a model whose subclasses are models too",
    holds: ({ record }) => record?.kind === "pydantic" || (record?.kind === "transform" && !record.decorator),
    breaksWhen: "either",
  },
  // A dataclass and its subclasses must all be frozen or all not, so either change breaks a subclass.
  { words: "frozen", holds: (info) => info.record?.frozen === true && !info.tupleItems, breaksWhen: "either" },
  {
    words: "closed to other keywords",
    holds: (info) => info.record?.validation?.extra === "forbid",
    breaksWhen: "gained",
  },
  {
    words: "final",
    holds: (info) => isDecorated(info, "typing.final") || info.enumMembers.length > 0,
    breaksWhen: "gained",
  },
  { words: "runtime-checkable", holds: (info) => isDecorated(info, "typing.runtime_checkable"), breaksWhen: "lost" },
];

function compareKinds(old: DeclaredClass, now: DeclaredClass): Difference[] {
  return TRAITS.filter(({ holds }) => holds(old) !== holds(now)).map(({ words, holds, breaksWhen }) => {
    const text = `it is ${holds(now) ? "now" : "no longer"} ${words}`;
    return breaksWhen === (holds(now) ? "lost" : "gained") ? safe(text) : breaking(text);
  });
}
