// Hints from Python's own conventions: special methods, overrides, generators and visitors.

import { groupBy, remember } from "../../common/maps.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { functionOfMember } from "../../python/preanalysis/survey.js";
import { classObject, instance, NONE, selfInstance, union, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { overridePairs } from "../constraints/overrides.js";
import type { Slot } from "../propagation/slots.js";
import type { ClassNames } from "./class-names.js";
import type { Hints } from "./hints.js";

const RESULTS: readonly (readonly [RegExp, string])[] = [
  [/^__(str|repr|format|fspath)__$/, "str"],
  [/^__(len|hash|int|index|length_hint|sizeof)__$/, "int"],
  [/^__(bool|contains|eq|ne|lt|le|gt|ge)__$/, "bool"],
  [/^__bytes__$/, "bytes"],
  [/^__float__$/, "float"],
  [/^__(iter|reversed)__$/, "typing.Iterator"],
  [/^__aiter__$/, "typing.AsyncIterator"],
];

function parameterOfSpecialMethod(
  hints: Hints,
  { name, owner, node }: DeclaredFunction,
  index: number,
): Type | undefined {
  const standard = (className: string): Type => hints.propagation.standard(className);
  const { form } = node.parameters[index]!;
  if (form.startsWith("*")) return form === "*" && /^__a?exit__$/.test(name) ? standard("object") : undefined;
  if (/^__a?exit__$/.test(name)) {
    const type = [classObject(standard("BaseException")), standard("BaseException"), standard("types.TracebackType")][
      index - 1
    ];
    return type && union([type, NONE]);
  }
  if (/^__((get|set|del)attr|getattribute|format)__$/.test(name)) return index === 1 ? standard("str") : undefined;
  if (name === "__set_name__") return index === 1 ? classObject(UNKNOWN) : standard("str");
  if (name === "__deepcopy__") return hints.propagation.standard("dict", standard("int"), UNKNOWN);
  return /^__(lt|le|gt|ge)__$/.test(name) ? instance(owner!) : undefined;
}

export function suggestByConvention(hints: Hints, names: ClassNames, slot: Slot): void {
  const { declaration } = slot;
  if (declaration.place === "attribute") return;
  const { propagation } = hints;
  const definition = declaration.function;
  if (declaration.place === "return") {
    const convention = { kind: "convention", mayJoinUnion: false } as const;
    const result = definition.owner && RESULTS.find(([pattern]) => pattern.test(definition.name))?.[1];
    const returnsItself = definition.owner?.has("__next__") && definition.name === "__iter__";
    if (result && !returnsItself) hints.suggest(slot, propagation.standard(result), { kind: "specialMethod" });
    if (definition.owner && definition.name === "__new__" && hints.observedIn(slot).length === 0)
      hints.suggest(slot, selfInstance(definition.owner), convention);
    for (const { type } of definition.name.startsWith("_") ? [] : slot.arrivals.values()) {
      const isPrivate =
        type.kind === "instance" && type.class.inProgram && type.class.name.startsWith("_") && !type.isSelf;
      const base = isPrivate
        ? type.class.mro.find((ancestor) => ancestor.class.inProgram && !ancestor.class.name.startsWith("_"))
        : undefined;
      if (base) hints.suggest(slot, base, convention);
    }
    const isPlainGenerator = definition.isGenerator && definition.scope.returns.every(({ value }) => !value);
    const iterator = definition.isAsync ? "typing.AsyncIterator" : "typing.Iterator";
    if (isPlainGenerator) hints.suggest(slot, propagation.standard(iterator), convention);
    return;
  }
  const index = definition.node.parameters.indexOf(declaration.node);
  const special = definition.owner && parameterOfSpecialMethod(hints, definition, index);
  if (special)
    hints.suggest(slot, special, {
      kind: special.kind === "instance" && special.class === definition.owner ? "operand" : "specialMethod",
    });
  if (index === (definition.hasReceiver ? 1 : 0)) suggestVisited(hints, names, slot, definition);
}

/** As with `ast.NodeVisitor`, `visit_Name` is handed a `Name`. A method under several names is handed each class. */
function suggestVisited(hints: Hints, names: ClassNames, slot: Slot, definition: DeclaredFunction): void {
  const { owner, name } = definition;
  const aliases = owner ? aliasesOf(owner).get(definition) : undefined;
  const classes = (aliases ?? [name]).map((each) => {
    const [, verb = "", written] = /^(_?[a-z]+_)?(\w+)$/.exec(each) ?? [];
    const isVisit =
      /^[A-Z]/.test(written ?? "") ||
      (/^_?(visit|leave|depart)_$/.test(verb) && definition.node.parameters.length <= 2);
    return isVisit && (verb || owner) ? names.visitedClass(written!, slot) : undefined;
  });
  const known = classes.filter((each) => each !== undefined);
  if (known.length === classes.length) for (const type of known) hints.suggest(slot, type, { kind: "visited" });
}

const methodNames = new WeakMap<DeclaredClass, Map<unknown, string[]>>();

function aliasesOf(info: DeclaredClass): ReadonlyMap<unknown, readonly string[]> {
  return remember(methodNames, info, () => {
    const names = info.ownMemberNames.filter((name) => info.ownMember(name));
    return groupBy(names, (name) => functionOfMember(info.ownMember(name)!));
  });
}

/** An override usually repeats the signature that it overrides. */
export function suggestByOverrides(hints: Hints): void {
  const { propagation } = hints;
  for (const override of [...propagation.survey.overrides, ...propagation.survey.implementations]) {
    for (const { own, inherited, isParameter } of overridePairs(propagation.system, override)) {
      if (!own || !inherited) continue;
      const isPromised = !isParameter && inherited.kind !== "slot" && override.overridden.owner.inProgram;
      if (own.kind === "slot") {
        // The annotation of the overridden method outranks conventions, such as `Iterator` for a generator.
        if (isPromised) hints.withdraw(propagation.slotOf(own), ["convention"]);
        const kind = isParameter ? "overridden" : isPromised ? "promised" : "overriding";
        hints.suggest(propagation.slotOf(own), propagation.typeOfSide(inherited), { kind });
      }
      if (inherited.kind === "slot" && isParameter)
        hints.suggest(propagation.slotOf(inherited), propagation.typeOfSide(own), { kind: "overriding" });
    }
  }
}

/** A property's setter usually takes the type that its getter returns. */
export function suggestByAccessors(hints: Hints): void {
  const { propagation } = hints;
  for (const info of propagation.survey.classes) {
    for (const member of info.ownMemberNames.map((name) => info.ownMember(name))) {
      if (member?.kind !== "property" || !member.setter) continue;
      const read = propagation.system.bodies.get(member.getter.scope)?.interface!.returns;
      const written = propagation.system.bodies.get(member.setter.scope)?.interface!.parameters[1]?.accepts;
      if (read && written?.kind === "slot")
        hints.suggest(propagation.slotOf(written), propagation.typeOfSide(read), { kind: "overridden" });
    }
  }
}
