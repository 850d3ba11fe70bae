// Names inferred type variables, declaring as few of them as it can.

import { append, remember } from "../../common/maps.js";
import { soleAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { outwardsFrom } from "../../python/binding/scopes.js";
import { dottedNameOf } from "../../python/imports/model.js";
import { partsOf } from "../../python/types/algebra.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Type, TypeVariable } from "../../python/types/model.js";
import type { AnnotationPosition } from "./existing-names.js";
import type { AddedVariable, Addition, Naming, Reference } from "./naming.js";
import { runsOnAtLeast, spell, written } from "./spelling.js";
import { noteRoles, type MappingRole, rolesNamed, stemOf } from "./variable-names.js";

/** A declared type variable, which any function can reuse for a variable of the same shape (see `shapeOf`). */
interface Declared {
  readonly name: string;
  refer(position: AnnotationPosition): Reference | undefined;
}

/** Every mention of an inferred type variable in `type`, repeats included. */
export function inferredVariablesIn(type: Type): TypeVariable[] {
  if (type.kind === "typeVariable") return type.moduleName === undefined ? [type] : [];
  const parts = type.kind === "callable" && type.parameterSpec ? [type.parameterSpec, ...partsOf(type)] : partsOf(type);
  return parts.flatMap(inferredVariablesIn);
}

/** A key under which variables can share a name. `limits` are the bound or constraints, as written. */
function shapeOf(form: string, limits: readonly string[], role: MappingRole | undefined): string {
  return `${form} ${limits.join().replace(/["'\s]/g, "") || role}`;
}

export class TypeVariables {
  private readonly declared = new Map<string, Declared[]>();
  /** Within one outermost function or generic class, a name stands for one variable. */
  private readonly chosen = new Map<Scope, Map<TypeVariable, Declared>>();
  private readonly roles = new Map<TypeVariable, MappingRole>();
  private readonly position: AnnotationPosition;

  /** `types` are those that the module is to gain. */
  constructor(
    private readonly naming: Naming,
    types: readonly Type[],
  ) {
    this.position = { ...naming.header, offset: naming.layout.variablesStart };
    for (const type of types) noteRoles(type, this.roles);
    for (const symbol of naming.header.scope.symbols.values()) {
      const declared: Declared = { name: symbol.name, refer: (position) => naming.referDirectly(symbol, position) };
      for (const shape of this.shapesDeclaredBy(symbol)) append(this.declared, shape, declared);
    }
  }

  /** The body of the class around `scope` whose new `Generic` base lists the variable. */
  classDeclaring(variable: TypeVariable, scope: Scope): Scope | undefined {
    return [...outwardsFrom(scope)].find((each) => each.kind === "class" && this.chosen.get(each)?.has(variable));
  }

  /** `owner` is the outermost function around `position`, or the class that has the variable as a type parameter. */
  refer(variable: TypeVariable, owner: Scope, position: AnnotationPosition): Reference | undefined {
    const inUse = remember(this.chosen, owner, () => new Map<TypeVariable, Declared>());
    const taken = [...outwardsFrom(owner)].flatMap((scope) => [...(this.chosen.get(scope)?.values() ?? [])]);
    // The bases of a class are always evaluated and cannot be quoted, so there the name must be bound already.
    const isFree = (each: Declared): boolean =>
      !taken.includes(each) &&
      !this.mentions(owner, each.name) &&
      (owner.kind !== "class" || each.refer(position)?.isBound === true);
    const declared = inUse.get(variable) ?? this.findOrDeclare(variable, isFree);
    if (declared) inUse.set(variable, declared);
    return declared?.refer(position);
  }

  /** Whether the function or the header of its class uses the name already, so that it has another meaning there. */
  private mentions(owner: Scope, name: string): boolean {
    const spans = [...outwardsFrom(owner)].flatMap(({ node }) => {
      if (node === owner.node) return [node];
      return node.kind === "ClassDef" ? [{ start: node.start, end: node.body[0]?.start ?? node.end }] : [];
    });
    const texts = spans.map(({ start, end }) => this.naming.module.text.slice(start, end));
    return texts.some((text) => text.split(/\P{ID_Continue}+/u).includes(name));
  }

  private shapesDeclaredBy(symbol: NameSymbol): string[] {
    const { name, scope } = symbol;
    const value = soleAssignment(symbol)?.value;
    if (value?.kind !== "Call") return [];
    const callee = this.naming.context.imports.expression(value.callee, scope);
    const form = callee && dottedNameOf(callee).replace(/^typing(_extensions)?\./, "");
    if (form !== "TypeVar" && form !== "ParamSpec") return [];
    const limits = value.args.slice(1).map(({ start, end }) => scope.module.text.slice(start, end));
    return rolesNamed(name).map((role) => shapeOf(form, limits, role));
  }

  private findOrDeclare(variable: TypeVariable, isFree: (each: Declared) => boolean): Declared | undefined {
    const { naming } = this;
    const { form, bound, constraints } = variable;
    const position = { ...this.position, allowsSelf: () => false, inferredVariable: () => UNKNOWN };
    const [limits, needs, evaluates]: [string[], Addition[], Addition[]] = [[], [], []];
    for (const type of bound && bound !== UNKNOWN ? [bound] : constraints) {
      const spelling = spell(naming, type, position);
      if (!spelling) return undefined;
      needs.push(...spelling.needs);
      if (spelling.evaluates) evaluates.push(...spelling.needs);
      limits.push((type === bound ? "bound=" : "") + written(spelling, naming.style.quote, spelling.evaluates));
    }
    const role = this.roles.get(variable);
    const shape = shapeOf(form, limits, role);
    const known = this.declared.get(shape)?.find(isFree);
    if (known) return known;

    const isTypeOnly = form === "ParamSpec" && !runsOnAtLeast(naming, 10);
    const factory = naming.refer(isTypeOnly ? "typing_extensions" : "typing", form, this.position, !isTypeOnly);
    if (!factory) return undefined;
    const name = naming.claimPrivate(stemOf(variable, role), "");
    const { quote } = naming.style;
    const value = `${factory.text}(${[quote + name + quote, ...limits].join(", ")})`;
    const addition: AddedVariable = { kind: "typeVariable", local: name, value, evaluates, isTypeOnly };
    const refer = ({ offset }: AnnotationPosition): Reference => {
      const isBound = !isTypeOnly && offset >= this.position.offset;
      return { text: name, isBound, via: naming.module.name, needs: [...factory.needs, ...needs, addition] };
    };
    const declared = { name, refer };
    append(this.declared, shape, declared);
    return declared;
  }
}
