// Reading and writing attributes.

import type { NameSymbol } from "../../python/binding/model.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Member } from "../../python/declarations/members.js";
import { asAncestor, rewrite } from "../../python/types/algebra.js";
import { classObject, functionValue, instance, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, InstanceType, Type } from "../../python/types/model.js";
import { positional } from "./arguments.js";
import { assign } from "./assign.js";
import { asInstance, classOf } from "./assignability.js";
import { invoke } from "./calls.js";
import { CAPS } from "./caps.js";
import { particularInstance, seenFromInstance } from "./instance-arguments.js";
import { severityOfMissing } from "./missing-members.js";
import type { Fact, Listener } from "./model.js";
import type { Severity, OperationSite } from "./operation-site.js";
import type { Propagation } from "./propagation.js";

interface Access {
  /** The value whose attribute it is. */
  readonly receiver: Type;
  /** The instance whose class has the member. For a member of a class object's own class, that class's instance. */
  readonly self: InstanceType;
  readonly isOnClass: boolean;
  readonly premise: Fact;
  readonly site: OperationSite;
}

/** `found` gets the member's type, which may be a cell or a union. */
export function readMember(
  propagation: Propagation,
  receiver: Type,
  name: string,
  premise: Fact,
  site: OperationSite,
  found: Listener,
  after?: ClassInfo,
): void {
  const self = asInstance(propagation, receiver);
  const inModule = receiver.kind === "module" ? moduleMember(propagation, receiver.name, name) : undefined;
  const lookUp = (type: InstanceType): Member | undefined =>
    after ? classOf(type).memberAfter(after, name) : classOf(type).member(name);
  const own = receiver.kind === "class" && receiver.instance.kind === "instance" ? receiver.instance : undefined;
  const onClass = own && lookUp(own);
  const isMetaclassData = /^__(name|qualname|doc|module|dict|class|mro|bases)__$/.test(name);
  const member = onClass && !isMetaclassData ? onClass : self && lookUp(self);
  const isLast = member?.owner.fullName === "builtins.object";
  // Past the last known base, `super()` goes to whatever class this one is mixed with.
  const isCooperative =
    after !== undefined && (!member || isLast) && (name === "__init__" || name === "__init_subclass__" || !member);
  // Where only a class's metaclass is known, its `__init__` and `__new__` are unknown, not those of the metaclass.
  const isOfUnknownClass =
    !own && !after && /^__(new|init)__$/.test(name) && self !== undefined && classOf(self).derivesFrom("builtins.type");
  if (inModule || !self || isOfUnknownClass || isCooperative || (isLast && classOf(own ?? self).hasUnknownBase)) {
    propagation.demand(receiver, { kind: "member", name }, premise, site.origin);
    if (self) site.pass(premise);
    else site.passUnknown(premise);
    return found(inModule ?? UNKNOWN, premise);
  }
  if (
    member?.kind === "inferred" &&
    member === onClass &&
    !member.onClass &&
    !propagation.survey.dynamicClasses.has(member.owner)
  ) {
    site.fail(
      premise,
      { kind: "member", receiver, name },
      propagation.survey.namesSetFromOutside.has(name) || own!.isSelf || member.owner.has("__slots__")
        ? "avoid"
        : "report",
    );
    return found(UNKNOWN, premise);
  }
  if (member?.owner.moduleName === "enum" && name === "value" && member !== onClass) {
    site.pass(premise);
    return found(classOf(self).enumValue, premise);
  }
  if (member) {
    site.pass(premise);
    noteIfUnseen(propagation, member, receiver, premise, site);
    const isOnClass = member === onClass && !isMetaclassData;
    return typeOfMember(
      propagation,
      member,
      { receiver, self: isOnClass ? own! : self, isOnClass, premise, site },
      found,
    );
  }
  const fallback =
    receiver.kind === "module" || own?.class.hasUnknownBase
      ? undefined
      : (classOf(self).member("__getattr__") ?? classOf(self).member("__getattribute__"));
  if (fallback?.kind === "method" && fallback.owner.fullName !== "builtins.object") {
    site.pass(premise);
    // A class that this one is mixed with may have the name, and `__getattr__` is then never asked.
    if (self.isSelf && propagation.survey.definers.has(name)) found(UNKNOWN, premise);
    return callMethod(
      propagation,
      functionValue({ function: fallback.function, receiver }),
      [propagation.standard("str")],
      premise,
      site,
      found,
    );
  }
  // A proxy class may bind `__getattr__` by an assignment rather than by `def`.
  const isProxy = fallback !== undefined && fallback.owner.fullName !== "builtins.object";
  const severity = isProxy ? "avoid" : severityOfMissing(propagation, receiver, own ?? self, name);
  site.fail(premise, { kind: "member", receiver, name }, severity);
  // A mixin finds the member in the classes that include it.
  const hosts =
    self.isSelf && receiver === self
      ? (propagation.survey.subclasses.get(classOf(self)) ?? []).filter((host) => host.has(name))
      : [];
  // Reading a missing member of `None` raises, and so gives no value.
  if (receiver !== NONE && (hosts.length === 0 || hosts.length > CAPS.hostsOfMixin)) found(UNKNOWN, premise);
  for (const host of hosts.slice(0, CAPS.hostsOfMixin))
    readMember(propagation, instance(host), name, premise, site.part("host", site.origin, "ignore"), found);
}

/** A checker learns no attribute from `__slots__` alone. */
function noteIfUnseen(
  propagation: Propagation,
  member: Member,
  receiver: Type,
  premise: Fact,
  site: OperationSite,
): void {
  const { owner, name } = member;
  if (member.kind === "inferred" && !member.onClass && (owner as SourceClass).attributes.get(name)?.length === 0)
    propagation.unseenByCheckers.push({ site, premise, fault: { kind: "member", receiver, name }, severity: "avoid" });
}

function moduleMember(propagation: Propagation, moduleName: string, name: string): Type | undefined {
  const { declarations } = propagation;
  const module = declarations.project.moduleNamed(moduleName);
  const definition = module && declarations.resolver.moduleMember(module, name);
  if (!module || !definition) {
    const bound = module && declarations.resolver.bound(module);
    const isOpen =
      !bound ||
      module.isUntyped === true ||
      bound.scope.symbols.has(name) ||
      bound.scope.symbols.has("__getattr__") ||
      (module.role !== "library" && bound.starImports.length > 0);
    return isOpen ? UNKNOWN : undefined;
  }
  return (
    declarations.valueOf(definition) ??
    (definition.kind === "symbol" ? valueOfSymbol(propagation, definition.symbol) : UNKNOWN)
  );
}

function valueOfSymbol({ activations, system, ports }: Propagation, symbol: NameSymbol): Type {
  const variable = system.symbols.get(symbol);
  if (variable !== undefined) return activations[0]!.typeOf(variable);
  const { module } = symbol.scope;
  return ports.valueOf(symbol, { module, node: symbol.declarations[0]?.node ?? module.tree, role: "plumbing" });
}

function valueOfAttribute(propagation: Propagation, member: Member, { origin }: OperationSite): Type {
  const slot = propagation.system.attributes.get(member);
  return slot ? propagation.typeOfSide(slot) : propagation.ports.valueOf(member, origin);
}

function callMethod(
  propagation: Propagation,
  method: Type,
  args: readonly Type[],
  premise: Fact,
  site: OperationSite,
  found: Listener,
): void {
  site.once(["implicit", method.id], premise, (fact) => {
    const result = site.cell(["implicit", method.id]);
    invoke(propagation, method, {
      args: args.map((type) => positional(type)),
      result,
      premise: fact,
      site: site.part("implicit", site.origin, "ignore"),
    });
  });
  found(site.cell(["implicit", method.id]), premise);
}

function declaredTypeOf(member: Extract<Member, { kind: "declared" }>, self: InstanceType): Type {
  const inherited = asAncestor(self, member.owner);
  return rewrite(member.type, (part) => {
    if (part.kind === "typeVariable") return inherited?.args[member.owner.typeParameters.indexOf(part)] ?? UNKNOWN;
    return part.kind === "instance" && part.isSelf ? self : undefined;
  });
}

function typeOfMember(propagation: Propagation, member: Member, access: Access, found: Listener): void {
  const { receiver, self, isOnClass, premise, site } = access;
  const bind = (receives: DeclaredFunction["receives"]): Type | undefined =>
    receives === "class" ? classObject(self) : receives === "instance" && !isOnClass ? receiver : undefined;
  switch (member.kind) {
    case "method":
      return found(functionValue({ function: member.function, receiver: bind(member.receives) }), premise);
    case "property":
      if (isOnClass) return found(UNKNOWN, premise);
      return callMethod(propagation, functionValue({ function: member.getter, receiver }), [], premise, site, found);
    case "decorated": {
      const symbol = (member.owner as SourceClass).scope.symbols.get(member.name)!;
      const boundTo = bind(member.function.receives);
      return propagation.each(valueOfSymbol(propagation, symbol), premise, (value, fact) => {
        if (value.kind === "function")
          found(value.receiver || !boundTo ? value : functionValue({ ...value, receiver: boundTo }), fact);
        else
          throughDescriptor(
            propagation,
            value.kind === "instance" ? value : UNKNOWN,
            { ...access, premise: fact },
            found,
          );
      });
    }
    case "declared": {
      if (member.isField) return found(isOnClass ? UNKNOWN : member.type, premise);
      const field = member.owner.node ? -1 : member.owner.ownFields.findIndex(({ name }) => name === member.name);
      const type = propagation.itemsOf(self)?.[field] ?? declaredTypeOf(member, self);
      return member.onClass ? throughDescriptor(propagation, type, access, found) : found(type, premise);
    }
    case "inferred": {
      // Without `__get__`, an instance gives whatever `__set__` has stored on it.
      if (member.descriptor && !isOnClass && !member.descriptor.has("__get__")) return found(UNKNOWN, premise);
      const cell = valueOfAttribute(propagation, member, site);
      if (!member.onClass && member.owner.typeParameters.length === 0) return found(cell, premise);
      const particular = particularInstance(self);
      return propagation.each(cell, premise, (value, fact) => {
        if (value.kind === "typeVariable")
          found(asAncestor(self, member.owner)?.args[member.owner.typeParameters.indexOf(value)] ?? UNKNOWN, fact);
        else if (member.onClass) throughDescriptor(propagation, value, { ...access, premise: fact }, found);
        else found(particular ? seenFromInstance(propagation, value, particular, fact, site) : value, fact);
      });
    }
  }
}

function throughDescriptor(
  propagation: Propagation,
  value: Type,
  { receiver, self, isOnClass, premise, site }: Access,
  found: Listener,
): void {
  const getter = value.kind === "instance" ? classOf(value).member("__get__") : undefined;
  if (getter?.kind !== "method") return found(value, premise);
  callMethod(
    propagation,
    functionValue({ function: getter.function, receiver: value }),
    [isOnClass ? NONE : receiver, classObject(self)],
    premise,
    site,
    found,
  );
}

function severityOfStoring({ owner, acceptsOtherTypes }: Extract<Member, { kind: "declared" }>): Severity {
  return (acceptsOtherTypes ?? owner.around.module.isUntyped) ? "ignore" : owner.inProgram ? "report" : "avoid";
}

export function writeMember(
  propagation: Propagation,
  receiver: Type,
  name: string,
  value: Type,
  premise: Fact,
  site: OperationSite,
): void {
  propagation.demand(receiver, { kind: "member", name }, premise, site.origin);
  const self = receiver.kind === "class" ? receiver.instance : receiver;
  const member = self.kind === "instance" ? classOf(self).member(name) : undefined;
  const descriptor = member?.kind === "inferred" && receiver.kind !== "class" ? member.descriptor : undefined;
  const isGeneral = !site.activation?.isSpecialised;
  if (receiver.kind === "module") {
    const target = moduleMember(propagation, receiver.name, name);
    if (target?.kind === "cell") propagation.flow(value, target, premise, site.origin);
  } else if (descriptor) {
    const setter = descriptor.member("__set__");
    const args = [positional(receiver), positional(value, site.origin)];
    if (setter?.kind === "method")
      invoke(propagation, functionValue({ function: setter.function, receiver: instance(descriptor) }), {
        args,
        result: UNKNOWN,
        premise,
        site: site.part("set", site.origin, "avoid"),
      });
  } else if (member?.kind === "inferred") {
    noteIfUnseen(propagation, member, receiver, premise, site);
    const slot = propagation.system.attributes.get(member);
    const target = slot ? propagation.slotOf(slot).variable.cell : propagation.ports.outlet(member);
    if (isGeneral) propagation.flow(value, target, premise, site.origin);
  } else if (member?.kind === "declared" && self.kind === "instance") {
    const wanted = declaredTypeOf(member, self);
    const isDescriptor = wanted.kind === "instance" && wanted.class.has("__set__");
    if (!isDescriptor)
      assign(propagation, value, wanted, premise, site.part("value", site.origin, severityOfStoring(member)));
  } else if (member?.kind === "property" && member.setter && receiver.kind !== "class") {
    invoke(propagation, functionValue({ function: member.setter, receiver }), {
      args: [positional(value, site.origin)],
      result: UNKNOWN,
      premise,
      site,
    });
  } else if (
    !member &&
    (self.kind === "none" || (self.kind === "instance" && !self.class.hasUnknownBase && !self.class.has("__getattr__")))
  ) {
    return site.fail(premise, { kind: "member", receiver, name }, self.kind === "none" ? "report" : "avoid");
  }
  site.pass(premise);
}
