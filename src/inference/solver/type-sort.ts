// The `Type` datatype of one instance: a constructor for each shape that its slots can take.
// A slot's value is a union, written as a list of its members in a fixed order, so equal types are equal terms.

import { remember } from "../../common/maps.js";
import { partsOf, withoutParts } from "../../python/types/algebra.js";
import type { Type } from "../../python/types/model.js";
import { compareTypes } from "../../python/types/order.js";
import type { Option, Slot } from "../propagation/slots.js";
import type { Equation } from "./formula.js";
import { plainText, type SExpression } from "./sexpr.js";

function constructorOf(type: Type): string {
  switch (type.kind) {
    case "instance":
      return `${type.isSelf ? "Self." : "class."}${type.class.fullName}`;
    case "class":
      return `type.${constructorOf(type.instance)}`;
    case "tuple":
      return `Tuple${type.items.length}`;
    case "callable":
      return `Callable${type.parameters?.length ?? type.parameterSpec?.name ?? ""}`;
    case "typeVariable":
      return `variable.${type.name}`;
    default:
      return type.kind === "none" ? "None" : "Any";
  }
}

function childrenOf({ slot, type }: Option): Slot[] {
  const children = [...slot.children.values()];
  return type.kind === "class"
    ? []
    : partsOf(type).flatMap((part) => children.find(({ variable }) => variable.cell === part) ?? []);
}

export class TypeSort {
  private readonly arities = new Map<string, number>();
  private readonly names = new Map<Option, string>();

  constructor(slots: readonly Slot[]) {
    const byShape = new Map<Type, Map<number, string>>();
    for (const option of slots.flatMap(({ options }) => [...options.values()])) {
      const arity = childrenOf(option).length;
      // Beyond the depth limit a class has no slots for its arguments, so one class can need two constructors.
      const shape = arity > 0 ? withoutParts(option.type) : option.type;
      const byArity = remember(byShape, shape, () => new Map<number, string>());
      const name = remember(byArity, arity, () => this.addConstructor(option.type, arity));
      this.names.set(option, name);
    }
  }

  /** Returns a name that no other constructor has, as distinct classes can share a name. */
  private addConstructor(type: Type, arity: number): string {
    const base = plainText(constructorOf(type)).replace(/[^\w.]/g, "_");
    let name = base;
    for (let copy = 2; this.arities.has(name); copy++) name = `${base}-${copy}`;
    this.arities.set(name, arity);
    return name;
  }

  /** The equation in SMT-LIB. A type variable must come first in both unions; undefined if another could precede it. */
  equation({ sides, variable }: Equation, nameOf: (slot: Slot) => string): string | undefined {
    if (!variable) return `(= ${sides.map(nameOf).join(" ")})`;
    const isFirst = ({ options }: Slot): boolean => [...options.keys()].sort(compareTypes)[0] === variable;
    if (!sides.every(isFirst)) return undefined;
    const name = this.names.get(sides[0].options.get(variable)!)!;
    const startsWithIt = (term: string): string => `(= ${term} (Union ${name} (rest ${term})))`;
    return `(= ${sides.map(nameOf).map(startsWithIt).join(" ")})`;
  }

  declaration(): string {
    const constructors = [...this.arities].map(
      ([name, arity]) => `(${name}${Array.from({ length: arity }, (_, index) => ` (${name}/${index} Type)`).join("")})`,
    );
    return `(declare-datatype Type ((Unknown) (Union (member Type) (rest Type))\n  ${constructors.join("\n  ")}))`;
  }

  /** The slot's value in terms of its selectors and of its children's values. */
  term(slot: Slot, selector: (option: Option) => string, nameOf: (slot: Slot) => string): string {
    let opening = "(let ((u Unknown)) ";
    for (const option of [...slot.options.values()].sort((a, b) => compareTypes(b.type, a.type))) {
      const chosen = selector(option);
      if (chosen === "false") continue;
      const fields = childrenOf(option).map(nameOf);
      const member = fields.length === 0 ? this.names.get(option)! : `(${this.names.get(option)!} ${fields.join(" ")})`;
      opening += `(let ((u (ite ${chosen} (Union ${member} u) u))) `;
    }
    return `${opening}u${")".repeat(opening.split("(let ").length - 1)}`;
  }

  /** Adds to `chosen` the options that a value from Z3's model stands for. */
  read(slot: Slot, value: SExpression, chosen: Set<Option>): void {
    for (let rest = value; Array.isArray(rest); rest = rest[2]!) {
      const [name, ...fields] = typeof rest[1] === "string" ? [rest[1]] : rest[1]!;
      const option = [...slot.options.values()].find((each) => this.names.get(each) === name)!;
      chosen.add(option);
      for (const [index, child] of childrenOf(option).entries()) this.read(child, fields[index]!, chosen);
    }
  }
}
