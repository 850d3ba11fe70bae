// Lists and sets that are given a value which has no base but `object` in common with their others.

import type { Origin } from "../../inference/constraints/model.js";
import type { Fact, FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { Type } from "../../python/types/model.js";
import { Wording } from "./messages.js";
import type { Conflict } from "./model.js";

/** The topmost base below `object`; the numbers share one. Undefined for a value that may mix with any other. */
function familyOf(type: Type): unknown {
  if (type.kind === "tuple") return "builtins.tuple";
  if (type.kind !== "instance" || type.class.hasUnknownBase) return undefined;
  const lineage = type.class.mro
    .map((each) => each.class)
    .filter(({ moduleName, name }) => name !== "object" && !/^(typing|abc)$/.test(moduleName));
  return lineage.at(-1)?.fullName.replace(/^builtins\.(float|complex)$/, "builtins.int");
}

export function findMixedContainers(propagation: Propagation, observed: FactSet): Conflict[] {
  const wording = new Wording(propagation, (fact) => observed.has(fact));
  const arrivalOf = (fact: Fact): { type: Type; origin: Origin }[] => {
    const origin = propagation.derivationsOf(fact).find(({ carrier }) => observed.has(carrier))?.origin;
    const type = propagation.valueIn(fact)!;
    return origin && observed.has(fact) && familyOf(type) !== undefined ? [{ type, origin }] : [];
  };
  return [...propagation.general].flatMap(([body, activation]) =>
    body.constraints.flatMap((rule): Conflict[] => {
      if (rule.kind !== "build" || !/^(list|set)$/.test(rule.class?.name ?? "")) return [];
      const items = activation.typeOf(rule.parts[0]!);
      const [first, ...rest] =
        items.kind === "cell" ? propagation.heldBy(propagation.variableOf(items)).flatMap(arrivalOf) : [];
      // The items of one display (`[1, "a"]`) and the values of one expression are mixed on purpose.
      const odd = rest.find(
        ({ type, origin }) =>
          familyOf(type) !== familyOf(first!.type) && origin.role !== "item" && origin.node !== first!.origin.node,
      );
      if (odd?.origin.module.role !== "target") return [];
      const related = [{ module: first!.origin.module, span: first!.origin.node, message: wording.step(first!) }];
      const message = `a ${rule.class!.name} that holds ${wording.spell(first!.type)} also gets ${wording.spell(odd.type)}`;
      const { module, node } = odd.origin;
      return [{ rule: "mixed-container", certainty: "possible", message, module, span: node, related }];
    }),
  );
}
