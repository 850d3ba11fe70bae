// Translates the old side's types into the new side's classes, so that one subtype relation can compare the two.

import { remember } from "../../common/maps.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { Definition } from "../../python/imports/model.js";
import type { SourceModule } from "../../python/project/model.js";
import { rewrite } from "../../python/types/algebra.js";
import { classObject, instance, literal, nextId, selfInstance, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, InstanceType, LiteralValue, Type, TypeVariable } from "../../python/types/model.js";
import type { ClassQueries, MemberType } from "../../python/types/subtype.js";
import { type Interface, isPublic } from "./exports.js";
import { CONSTRUCTOR, memberShape } from "./members.js";
import { mapShape } from "./shapes.js";

export class TypeTranslator implements ClassQueries {
  /** The classes of the old program that translated types have mentioned so far. */
  readonly mentioned = new Set<DeclaredClass>();
  private readonly successors = new Map<ClassInfo, DeclaredClass | undefined>();
  private readonly standIns = new Map<ClassInfo, ClassInfo>();
  private readonly originals = new Map<ClassInfo, DeclaredClass>();
  private readonly variables = new Map<TypeVariable, TypeVariable>();
  private readonly declarations: Declarations;

  constructor(
    private readonly before: Interface,
    private readonly after: Interface,
  ) {
    this.declarations = after.declarations;
  }

  /** Records that one name leads to `old` before and to `successor` after. The first pairing of a class is kept. */
  pair(old: DeclaredClass, successor: DeclaredClass): void {
    if (old.inProgram && !this.successors.has(old)) this.successors.set(old, successor);
  }

  successorOf(old: DeclaredClass): DeclaredClass | undefined {
    return remember(this.successors, old, () => this.withSameName(old) ?? this.movedPrivately(old));
  }

  /** The name of an old class's module, as the comparison knows it. */
  moduleNameOf(old: DeclaredClass): string {
    return [...this.before.modules].find(([, module]) => module === old.around.module)?.[0] ?? old.moduleName;
  }

  private withSameName(old: DeclaredClass): DeclaredClass | undefined {
    const { resolver, project } = this.declarations;
    const module = old.inProgram ? this.after.modules.get(this.moduleNameOf(old)) : project.moduleNamed(old.moduleName);
    if (old.around.kind === "class") {
      const outer = this.successorOf(old.declarations.classOf(old.around));
      const shape = outer && memberShape(instance(outer), old.name, UNKNOWN)?.shape;
      return shape?.kind === "class" ? shape.info : undefined;
    }
    const found = module && (resolver.moduleMember(module, old.name) ?? this.throughPrivateAlias(module, old.name));
    return found?.kind === "symbol" ? this.declarations.classOfSymbol(found.symbol) : undefined;
  }

  /** Follows `_Old = New` in the source. That line keeps a renamed class the same, but the stub leaves it out. */
  private throughPrivateAlias(stub: SourceModule, name: string): Definition | undefined {
    const source = this.after.sources.get(stub);
    const found = source?.declarations.resolver.moduleMember(source.module, name);
    if (found?.kind !== "symbol") return undefined;
    const [home] = [...this.after.sources].find(([, { module }]) => module === found.symbol.scope.module) ?? [];
    return home && this.declarations.resolver.moduleMember(home, found.symbol.name);
  }

  /** A class that no user can import is the same class in whichever module it now lives. */
  private movedPrivately(old: DeclaredClass): DeclaredClass | undefined {
    if (!old.inProgram || old.fullName.split(".").every((part) => isPublic(part, false))) return undefined;
    const found = [...this.after.modules.values()].flatMap((module) => {
      const symbol = this.declarations.resolver.bound(module).scope.symbols.get(old.qualifiedName);
      return (symbol && this.declarations.classOfSymbol(symbol)) ?? [];
    });
    return found.length === 1 ? found[0] : undefined;
  }

  /** `replace` is asked first about each part of the type, and its result is not translated further. */
  translate(type: Type, replace?: (part: Type) => Type | undefined): Type {
    return rewrite(type, (part) => {
      const replaced = replace?.(part);
      if (replaced) return replaced;
      if (part.kind === "typeVariable") return this.translateVariable(part);
      if (part.kind !== "instance") return undefined;
      const info = this.translateClass(part.class as DeclaredClass);
      if (part.literal !== undefined) return literal(info, part.literal);
      if (part.isSelf) return selfInstance(info);
      const args = part.args.map((arg) => this.translate(arg, replace));
      return instance(info, args);
    });
  }

  private translateClass(old: DeclaredClass): ClassInfo {
    if (old.inProgram) this.mentioned.add(old);
    return this.successorOf(old) ?? remember(this.standIns, old, () => this.standInFor(old));
  }

  /** A removed class is replaced by a copy with its ancestors and members, which decide what it was a subtype of. */
  private standInFor(old: DeclaredClass): ClassInfo {
    const { name, qualifiedName, moduleName, fullName, node, inProgram, isProtocol, hasUnknownBase } = old;
    const translate = (type: Type): Type => this.translate(type);
    const standIn: ClassInfo = {
      ...{ id: nextId(), name, qualifiedName, moduleName, fullName, node, inProgram, isProtocol, hasUnknownBase },
      typeParameters: old.typeParameters.map((variable) => this.translateVariable(variable)),
      protocolMembers: old.protocolMembers,
      get mro(): InstanceType[] {
        return old.mro.map(translate) as InstanceType[];
      },
      get tupleItems(): Type[] | undefined {
        return old.tupleItems?.map(translate);
      },
      has: (member) => old.has(member),
      ancestor: (other) => standIn.mro.find((ancestor) => ancestor.class === other),
    };
    this.originals.set(standIn, old);
    return standIn;
  }

  /** A bound may refer to its own variable, so it is translated only when it is read. */
  private translateVariable(old: TypeVariable): TypeVariable {
    const translate = (type: Type): Type => this.translate(type);
    return remember(this.variables, old, () => ({
      ...old,
      id: nextId(),
      built: undefined,
      get bound(): Type | undefined {
        return old.bound && translate(old.bound);
      },
      get constraints(): Type[] {
        return old.constraints.map(translate);
      },
      get default(): Type | undefined {
        return old.default && translate(old.default);
      },
    }));
  }

  standard(name: string, ...args: Type[]): InstanceType {
    return this.declarations.standard(name, ...args);
  }

  memberOf(type: InstanceType, name: string, self: Type): MemberType | undefined {
    const old = this.originals.get(type.class);
    let shape = (old ? memberShape(selfInstance(old), name, selfInstance(old)) : memberShape(type, name, self))?.shape;
    if (old && shape) {
      const fill = (part: Type): Type | undefined => {
        if (part === selfInstance(old)) return self;
        return part.kind === "typeVariable" ? type.args[old.typeParameters.indexOf(part)] : undefined;
      };
      shape = mapShape(shape, (each) => this.translate(each, fill));
    }
    if (!shape || shape.kind === "function" || shape.kind === "attribute") return shape;
    const read = shape.kind === "class" && !old ? classObject(instance(shape.info)) : UNKNOWN;
    return { kind: "attribute", read, write: read };
  }

  valuesOf(info: ClassInfo): readonly LiteralValue[] | undefined {
    if (info.fullName === "builtins.bool") return [true, false];
    const declared = this.originals.get(info) ?? (info as DeclaredClass);
    return declared.derivesFrom("enum.Flag") ? undefined : declared.enumMembers;
  }

  keysOf(info: ClassInfo): readonly string[] | undefined {
    const declared = this.originals.get(info) ?? (info as DeclaredClass);
    return declared.recordKind === "typedDict" ? declared.fields.map(({ name }) => name) : undefined;
  }

  varianceMembers(info: ClassInfo): readonly string[] | undefined {
    if (!info.node?.typeParameters.length) return undefined;
    const { lineage } = this.originals.get(info) ?? (info as DeclaredClass);
    const names = lineage.flatMap((each) => (each.typeParameters.length > 0 ? each.ownMemberNames : []));
    return names.filter((name) => isPublic(name, false) && name !== CONSTRUCTOR && name !== "__new__");
  }
}
