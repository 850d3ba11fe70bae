// Compares what two classes say in their headers: bases, type parameters and kind.

import type { DeclaredClass } from "../declarations/classes.js";
import { isInstanceOf, rewrite } from "../types/algebra.js";
import { instance, selfInstance, UNKNOWN } from "../types/factory.js";
import type { InstanceType, Type, TypeVariable } from "../types/model.js";
import type { Subtyping } from "../types/subtype.js";
import type { Bridge } from "./bridge.js";
import { movementOf, typeFindings } from "./compare-types.js";
import { breaking, code, type Finding, safe } from "./model.js";
import { nearest, typeCode } from "./print.js";
import { decoratorsOf } from "./shapes.js";

/** Puts the types inside both classes in the same terms: type parameters match by position. */
export interface Alignment {
  readonly old: (type: Type) => Type;
  readonly new: (type: Type) => Type;
}

export function align(bridge: Bridge, old: DeclaredClass, now: DeclaredClass): Alignment {
  const added = now.typeParameters.slice(old.typeParameters.length);
  return {
    old: (type) =>
      bridge.carry(type, (part) => {
        if (part === selfInstance(old)) return selfInstance(now);
        const index = part.kind === "typeVariable" ? old.typeParameters.indexOf(part) : -1;
        return index < 0 ? undefined : (now.typeParameters[index] ?? UNKNOWN);
      }),
    // Code written for the old class gives no argument for an added parameter.
    new: (type) =>
      rewrite(type, (part) =>
        part.kind === "typeVariable" && added.includes(part) ? (part.default ?? UNKNOWN) : undefined,
      ),
  };
}

export interface HeaderContext {
  readonly bridge: Bridge;
  readonly subtyping: Subtyping;
  /** Whether users can name the class. */
  isVisible(info: DeclaredClass): boolean;
}

export function compareHeaders(context: HeaderContext, old: DeclaredClass, now: DeclaredClass): Finding[] {
  return [...compareBases(context, old, now), ...compareParameters(context, old, now), ...compareKinds(old, now)];
}

function compareBases(context: HeaderContext, old: DeclaredClass, now: DeclaredClass): Finding[] {
  const { bridge, subtyping } = context;
  const aligned = align(bridge, old, now);
  const visible = (info: DeclaredClass): InstanceType[] =>
    info.mro
      .slice(1)
      .filter((base) => context.isVisible(base.class as DeclaredClass) && !isInstanceOf(base, "abc.ABC"));
  const before = visible(old).map((base) => aligned.old(base) as InstanceType);
  const after = visible(now).map((base) => aligned.new(base) as InstanceType);
  const findings: Finding[] = [];

  const self = aligned.new(instance(now, now.typeParameters));
  for (const base of nearest(before.filter((each) => !now.ancestor(each.class)))) {
    const text = `it no longer derives from ${typeCode(base)}`;
    if (now.hasUnknownBase && !old.hasUnknownBase)
      findings.push({ impact: "unknown", text: `its base ${typeCode(base)} became unknown` });
    else findings.push(subtyping.isSubtype(self, base) ? safe(`${text}, but still fits it`) : breaking(text));
  }
  for (const base of nearest(after.filter((each) => !before.some((other) => other.class === each.class))))
    findings.push(safe(`it now derives from ${typeCode(base)}`));
  for (const base of nearest(before.filter((each) => now.ancestor(each.class)))) {
    const kept = aligned.new(now.ancestor(base.class)!);
    findings.push(...typeFindings("its base", "reads", movementOf(subtyping, base, kept)));
  }
  return findings;
}

function compareParameters({ bridge, subtyping }: HeaderContext, old: DeclaredClass, now: DeclaredClass): Finding[] {
  const [before, after] = [old.typeParameters, now.typeParameters];
  if (before.length !== after.length) {
    const text = `the number of its type parameters went from ${before.length} to ${after.length}`;
    const isOptional = after.length > before.length && after.slice(before.length).every((each) => each.default);
    return [before.length === 0 || isOptional ? safe(text) : breaking(text)];
  }
  const isDeclared = !old.node?.typeParameters.length && !now.node?.typeParameters.length;
  return after.flatMap((parameter, index) => {
    const earlier = bridge.carry(before[index]!) as TypeVariable;
    const subject = `type parameter ${code(parameter.name)}`;
    const bounds = movementOf(subtyping, subtyping.upperBound(earlier), subtyping.upperBound(parameter));
    const findings = typeFindings(`the bound of ${subject}`, "supplies", bounds);
    if (!isDeclared || earlier.variance === parameter.variance) return findings;
    const text = `${subject} was ${earlier.variance} and is now ${parameter.variance}`;
    return [...findings, earlier.variance === "invariant" ? safe(text) : breaking(text)];
  });
}

interface Trait {
  readonly words: string;
  readonly holds: (info: DeclaredClass) => boolean;
  readonly breaksWhen: "gained" | "lost" | "either";
}

function isDecorated({ declarations, node, around }: DeclaredClass, name: string): boolean {
  return node !== undefined && decoratorsOf(declarations, node, around).includes(name);
}

const TRAITS: readonly Trait[] = [
  { words: "a protocol", holds: (info) => info.isProtocol, breaksWhen: "either" },
  { words: "a typed dict", holds: (info) => info.recordKind === "typedDict", breaksWhen: "either" },
  { words: "a dataclass", holds: (info) => info.recordKind === "dataclass", breaksWhen: "lost" },
  { words: "final", holds: (info) => isDecorated(info, "typing.final"), breaksWhen: "gained" },
  { words: "runtime-checkable", holds: (info) => isDecorated(info, "typing.runtime_checkable"), breaksWhen: "lost" },
];

function compareKinds(old: DeclaredClass, now: DeclaredClass): Finding[] {
  return TRAITS.filter(({ holds }) => holds(old) !== holds(now)).map(({ words, holds, breaksWhen }) => {
    const text = `it is ${holds(now) ? "now" : "no longer"} ${words}`;
    return breaksWhen === (holds(now) ? "lost" : "gained") ? safe(text) : breaking(text);
  });
}
