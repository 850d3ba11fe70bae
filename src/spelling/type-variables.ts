// Names inferred type variables, declaring as few of them as it can.

import type { NameSymbol, Scope } from "../binding/model.js";
import { outwardsFrom } from "../binding/scopes.js";
import { UNKNOWN } from "../types/factory.js";
import type { Type, TypeVariable } from "../types/model.js";
import { dottedNameOf } from "./import-tracer.js";
import type { AddedVariable, Naming, Reference } from "./naming.js";
import type { Site } from "./own-names.js";
import { quoted, runsOnAtLeast, spell } from "./spelling.js";

/** A name that any number of functions can use for a variable of one shape. */
interface Declared {
  readonly name: string;
  refer(site: Site): Reference | undefined;
}

/** Every mention of an inferred type variable in `type`, repeats included. */
export function inferredVariablesIn(type: Type): TypeVariable[] {
  switch (type.kind) {
    case "typeVariable":
      return type.moduleName === undefined ? [type] : [];
    case "instance":
      return type.args.flatMap(inferredVariablesIn);
    case "tuple":
      return type.items.flatMap(inferredVariablesIn);
    case "union":
      return type.members.flatMap(inferredVariablesIn);
    case "class":
      return inferredVariablesIn(type.instance);
    case "callable": {
      const parts = [type.parameterSpec ?? UNKNOWN, ...(type.parameters ?? []).map((p) => p.type), type.returns];
      return parts.flatMap(inferredVariablesIn);
    }
    default:
      return [];
  }
}

function shapeOf({ form, bound, constraints }: Pick<TypeVariable, "form" | "bound" | "constraints">): string {
  return [form, bound === UNKNOWN ? "" : bound?.id, ...constraints.map((each) => each.id)].join();
}

export class TypeVariables {
  private readonly declared = new Map<string, Declared[]>();
  /** Within one outermost function or generic class, a name stands for one variable. */
  private readonly chosen = new Map<Scope, Map<TypeVariable, Declared>>();

  constructor(private readonly naming: Naming) {
    for (const symbol of naming.header.scope.symbols.values()) {
      const form = this.plainFormOf(symbol);
      if (!form) continue;
      const refer = (site: Site): Reference | undefined => naming.referDirectly(symbol, site);
      this.withShape(shapeOf({ form, bound: undefined, constraints: [] })).push({ name: symbol.name, refer });
    }
  }

  /** The body of the class around `scope` whose new `Generic` base lists the variable. */
  classDeclaring(variable: TypeVariable, scope: Scope): Scope | undefined {
    return [...outwardsFrom(scope)].find((each) => each.kind === "class" && this.chosen.get(each)?.has(variable));
  }

  /** `owner` is the outermost function around the site, or the class that has the variable for a parameter. */
  refer(variable: TypeVariable, owner: Scope, site: Site): Reference | undefined {
    const inUse = this.chosen.get(owner) ?? new Map<TypeVariable, Declared>();
    this.chosen.set(owner, inUse);
    const taken = [...outwardsFrom(owner)].flatMap((scope) => [...(this.chosen.get(scope)?.values() ?? [])]);
    // Python evaluates the bases of a class, so quotes cannot put those off.
    const isFree = (each: Declared): boolean =>
      !taken.includes(each) &&
      !this.mentions(owner, each.name) &&
      (owner.kind !== "class" || each.refer(site)?.isBound === true);
    const declared = inUse.get(variable) ?? this.withShape(shapeOf(variable)).find(isFree) ?? this.declare(variable);
    if (declared) inUse.set(variable, declared);
    return declared?.refer(site);
  }

  private withShape(shape: string): Declared[] {
    const list = this.declared.get(shape) ?? [];
    this.declared.set(shape, list);
    return list;
  }

  /** A name that the function or the header of its class mentions already has a meaning there. */
  private mentions(owner: Scope, name: string): boolean {
    const spans = [...outwardsFrom(owner)].flatMap(({ node }) => {
      if (node === owner.node) return [node];
      return node.kind === "ClassDef" ? [{ start: node.start, end: node.body[0]?.start ?? node.end }] : [];
    });
    return spans.some(({ start, end }) =>
      this.naming.module.text
        .slice(start, end)
        .split(/\P{ID_Continue}+/u)
        .includes(name),
    );
  }

  private plainFormOf({ declarations, scope }: NameSymbol): "TypeVar" | "ParamSpec" | undefined {
    const [declaration] = declarations;
    const value = declarations.length === 1 && declaration?.kind === "variable" && declaration.statement?.value;
    if (!value || value.kind !== "Call" || value.args.length !== 1) return undefined;
    const callee = this.naming.context.tracer.expression(value.callee, scope);
    const name = callee && dottedNameOf(callee).replace(/^typing(_extensions)?\./, "");
    return name === "TypeVar" || name === "ParamSpec" ? name : undefined;
  }

  private declare(variable: TypeVariable): Declared | undefined {
    const { naming } = this;
    const { form, bound, constraints } = variable;
    const isBackported = form === "ParamSpec" && !runsOnAtLeast(naming, 10);
    const factory = naming.refer(isBackported ? "typing_extensions" : "typing", form, naming.header, !isBackported);
    if (!factory) return undefined;

    const needs = [...factory.needs];
    const site = { ...naming.header, allowsSelf: () => false, inferredVariable: () => UNKNOWN };
    const args: string[] = [];
    for (const type of bound && bound !== UNKNOWN ? [bound] : constraints) {
      const spelling = spell(naming, type, site);
      if (!spelling) return undefined;
      needs.push(...spelling.needs);
      args.push((type === bound ? "bound=" : "") + (spelling.evaluates ? spelling.text : quoted(spelling.text)));
    }

    const name = naming.claimPrivate(form === "ParamSpec" ? "P" : "T", "");
    const value = `${factory.text}(${[`"${name}"`, ...args].join(", ")})`;
    const addition: AddedVariable = { kind: "typeVariable", local: name, value, isGuarded: isBackported };
    const refer = ({ offset }: Site): Reference => {
      const isBound = !isBackported && offset >= naming.layout.importsEnd;
      return { text: name, isBound, via: naming.module.name, needs: [...needs, addition] };
    };
    const declared = { name, refer };
    this.withShape(shapeOf(variable)).push(declared);
    return declared;
  }
}
