// Classes: their type parameters, ancestors and members.

import { firstAssignment } from "../binding/lookup.js";
import type { Scope } from "../binding/model.js";
import { ownerOf } from "../binding/scopes.js";
import { keywordArgument } from "../syntax/argument-binding.js";
import { isNone, stringOf } from "../syntax/constants.js";
import type * as ast from "../syntax/tree.js";
import { walk } from "../syntax/walk.js";
import { substitute } from "../types/algebra.js";
import { instance, nextId, NONE, union, UNKNOWN } from "../types/factory.js";
import { linearize } from "../types/linearize.js";
import type { ClassInfo, InstanceType, Type, TypeVariable } from "../types/model.js";
import type { Declarations } from "./declarations.js";
import { addsMetaclass, argumentsOf } from "./decorators.js";
import { isEnumMember } from "./enums.js";
import { frameworkOf } from "./frameworks/frameworks.js";
import { generatedMember } from "./generated-members.js";
import { instanceAttributes, type InstanceAttribute, type Member, ownMember } from "./members.js";
import { fieldsOfCall, listedFields } from "./records/calls.js";
import { allFields, fieldsOfClass } from "./records/fields.js";
import { plainStyle, type RecordField, type RecordKind, type RecordStyle } from "./records/model.js";
import { recordStyleOf } from "./records/styles.js";
import { qualifiedNameIn } from "./resolver.js";

const NOT_PROTOCOL_MEMBERS = new Set([
  "__slots__",
  "__init__",
  "__new__",
  "__doc__",
  "__class_getitem__",
  "__init_subclass__",
]);

interface Ancestry {
  readonly mro: readonly InstanceType[];
  readonly lineage: readonly DeclaredClass[];
  readonly byClass: ReadonlyMap<ClassInfo, InstanceType>;
  readonly hasUnknownBase: boolean;
  readonly tupleItems: readonly Type[] | undefined;
}

/** Every `ClassInfo` of a run is one of these. */
export abstract class DeclaredClass implements ClassInfo {
  readonly id = nextId();
  built: ClassInfo["built"];
  readonly qualifiedName: string;
  readonly moduleName: string;
  readonly fullName: string;
  readonly inProgram: boolean;
  abstract readonly node: ast.ClassDef | undefined;
  abstract readonly typeParameters: readonly TypeVariable[];
  abstract readonly isProtocol: boolean;
  abstract readonly record: RecordStyle | undefined;
  abstract readonly ownFields: readonly RecordField[];
  abstract readonly ownMemberNames: readonly string[];
  private cachedAncestry: Ancestry | undefined;
  private cachedProtocolMembers: readonly string[] | undefined;
  /** In both caches, `null` marks a name that is known to be missing. */
  private readonly ownMembers = new Map<string, Member | null>();
  private readonly members = new Map<string, Member | null>();

  constructor(
    readonly declarations: Declarations,
    readonly name: string,
    readonly around: Scope,
  ) {
    this.qualifiedName = qualifiedNameIn(around, name);
    this.moduleName = around.module.name;
    this.fullName = `${this.moduleName}.${this.qualifiedName}`;
    this.inProgram = around.module.role !== "library";
  }

  protected abstract baseTypes(): readonly Type[];
  protected abstract findOwnMember(name: string): Member | undefined;

  private get ancestry(): Ancestry {
    if (this.cachedAncestry) return this.cachedAncestry;
    const self = instance(this, this.typeParameters);
    // A placeholder, in case reading the bases leads back to this class.
    this.cachedAncestry = {
      mro: [self],
      lineage: [this],
      byClass: new Map([[this, self]]),
      hasUnknownBase: true,
      tupleItems: undefined,
    };
    const written = this.baseTypes();
    const bases = written.flatMap((base) => this.baseInstance(base));
    // An untyped package or a framework may add members at run time, so such a class counts as having an unknown base.
    const isOpen = this.around.module.isUntyped ?? frameworkOf(this.moduleName)?.openClasses?.includes(this.fullName);
    const hasUnknownBase =
      isOpen === true || bases.length < written.length || bases.some((base) => base.class.hasUnknownBase);
    if (bases.length === 0 && this.fullName !== "builtins.object") bases.push(this.declarations.standard("object"));
    const byClass = new Map<ClassInfo, InstanceType>([[this, self]]);
    for (const base of bases) {
      for (const ancestor of base.class.mro) {
        if (byClass.has(ancestor.class)) continue;
        byClass.set(ancestor.class, substitute(ancestor, base.class.typeParameters, base.args) as InstanceType);
      }
    }
    const order = linearize(bases.map((base) => base.class.mro.map((ancestor) => ancestor.class)));
    const mro = [self, ...order.filter((info) => info !== this).map((info) => byClass.get(info)!)];
    const tupleItems =
      written.find((base) => base.kind === "tuple")?.items ??
      bases.find((base) => base.class.tupleItems)?.class.tupleItems;
    const lineage = mro.map((ancestor) => ancestor.class as DeclaredClass);
    return (this.cachedAncestry = { mro, lineage, byClass, hasUnknownBase, tupleItems });
  }

  protected baseInstance(base: Type): InstanceType[] {
    if (base.kind === "tuple") return [this.declarations.standard("tuple", union(base.items))];
    if (base.kind === "class") return [this.declarations.standard("type")];
    return base.kind === "instance" ? [base] : [];
  }

  get mro(): readonly InstanceType[] {
    return this.ancestry.mro;
  }

  /** The classes of `mro`. */
  get lineage(): readonly DeclaredClass[] {
    return this.ancestry.lineage;
  }

  get hasUnknownBase(): boolean {
    return this.ancestry.hasUnknownBase;
  }

  get tupleItems(): readonly Type[] | undefined {
    return this.ancestry.tupleItems;
  }

  get writtenMetaclass(): ast.Expression | undefined {
    return undefined;
  }

  get metaclass(): InstanceType | undefined {
    return undefined;
  }

  /** For each direct base that cannot be resolved, the name by which it is imported, or else "". */
  get unknownBases(): readonly string[] {
    return [];
  }

  get recordKind(): RecordKind | undefined {
    return this.record?.kind;
  }

  ancestor(other: ClassInfo): InstanceType | undefined {
    return this.ancestry.byClass.get(other);
  }

  derivesFrom(fullName: string): boolean {
    return this.lineage.some((info) => info.fullName === fullName);
  }

  get isEnum(): boolean {
    return this.derivesFrom("enum.Enum");
  }

  get enumMembers(): readonly string[] {
    return [];
  }

  /** The type of `.value`, for an enum whose members are all constants of one type. */
  get enumValue(): Type {
    const values = (this.node?.body ?? []).flatMap((statement) => {
      if (statement.kind !== "Assign") return [];
      const { targets, value } = statement;
      return targets[0]!.kind === "Tuple" && value.kind === "Tuple" ? value.items : [value];
    });
    const types = new Set(
      values.map((value) => (value.kind === "Constant" ? this.declarations.typeOfConstant(value.value) : UNKNOWN)),
    );
    return types.size === 1 ? [...types][0]! : UNKNOWN;
  }

  get protocolMembers(): readonly string[] {
    if (!this.isProtocol) return [];
    return (this.cachedProtocolMembers ??= [
      ...new Set(this.lineage.flatMap((info) => (info.isProtocol ? info.ownMemberNames : []))),
    ].filter((name) => !NOT_PROTOCOL_MEMBERS.has(name)));
  }

  /** The fields of a record, inherited ones first. */
  get fields(): readonly RecordField[] {
    return allFields(this);
  }

  /** The class that declares one of `fields`. */
  ownerOfField(field: RecordField): DeclaredClass {
    return this.lineage.find(({ ownFields }) => ownFields.includes(field))!;
  }

  /** The attributes that the positional parts of a class pattern stand for. */
  get matchArguments(): readonly string[] {
    return this.findInMro((owner) => owner.ownMatchArguments) ?? [];
  }

  protected get ownMatchArguments(): readonly string[] | undefined {
    const fields = this.record?.matchArgs ? this.fields : undefined;
    return fields?.filter(({ inConstructor }) => inConstructor === "standard").map(({ name }) => name);
  }

  ownMember(name: string): Member | undefined {
    const known = this.ownMembers.get(name);
    if (known !== undefined) return known ?? undefined;
    // A placeholder, in case reading the member leads back to it.
    this.ownMembers.set(name, null);
    const isReplaced = name === "__init__" && this.record?.init === "always";
    const member = (isReplaced ? undefined : this.findOwnMember(name)) ?? generatedMember(this, name);
    if (member) this.ownMembers.set(name, member);
    return member;
  }

  member(name: string): Member | undefined {
    const known = this.members.get(name);
    if (known !== undefined) return known ?? undefined;
    const member = this.ownMember(name) ?? this.memberAfter(this, name) ?? this.addedMember(name);
    this.members.set(name, member ?? null);
    return member;
  }

  private addedMember(name: string): Member | undefined {
    const mayHave = this.inProgram || frameworkOf(this.moduleName)?.addedMember;
    const type = mayHave ? this.declarations.frameworks.addedMember(this, name) : undefined;
    return type && { kind: "declared", owner: this, name, type, onClass: false, acceptsOtherTypes: true };
  }

  /**
   * The lookup of anything that is inherited: asks each class in method resolution order, until one has an answer.
   * An answer of `null` ends the search with nothing. With `after`, it starts past that class, as `super()` does.
   */
  findInMro<T>(own: (owner: DeclaredClass) => T | null | undefined, after?: ClassInfo): T | undefined {
    const { lineage } = this;
    for (let index = lineage.indexOf(after as DeclaredClass) + 1; index < lineage.length; index++) {
      const found = own(lineage[index]!);
      if (found !== undefined) return found ?? undefined;
    }
    return undefined;
  }

  /** What `super()` finds, from inside `start`. */
  memberAfter(start: ClassInfo, name: string): Member | undefined {
    return this.findInMro((owner) => owner.ownMember(name), start);
  }

  has(name: string): boolean {
    const member = this.member(name);
    // `__hash__ = None` takes the method away.
    return member !== undefined && !(name === "__hash__" && holdsNone(member));
  }
}

export class SourceClass extends DeclaredClass {
  readonly node: ast.ClassDef;
  private cachedParameters: readonly TypeVariable[] | undefined;
  private cachedBaseNames: readonly (string | undefined)[] | undefined;
  private cachedNames: readonly string[] | undefined;
  private cachedIsProtocol: boolean | undefined;
  private cachedRecord: readonly [RecordStyle | undefined] | undefined;
  private cachedAttributes: ReadonlyMap<string, InstanceAttribute> | undefined;
  private cachedFields: readonly RecordField[] | undefined;

  constructor(
    declarations: Declarations,
    readonly scope: Scope,
  ) {
    const node = scope.node as ast.ClassDef;
    super(declarations, node.name.text, ownerOf(scope)!);
    this.node = node;
  }

  private get bases(): ast.Expression[] {
    return this.node.args.filter((arg) => arg.form !== "keyword").map((arg) => arg.value);
  }

  get baseNames(): readonly (string | undefined)[] {
    const { resolver } = this.declarations;
    return (this.cachedBaseNames ??= this.bases.map((base) =>
      resolver.fullNameOf(base.kind === "Subscript" ? base.value : base, this.scope.parent!),
    ));
  }

  /** The body of the class in `stubs/` that overrides members of this library class. See `refinements.ts`. */
  get refinement(): Scope | undefined {
    return this.declarations.resolver.refinements.ofClass(this.scope);
  }

  get isProtocol(): boolean {
    return (this.cachedIsProtocol ??= this.baseNames.includes("typing.Protocol"));
  }

  /** Found without evaluating the bases, as evaluating `class str(Sequence[str])` already needs the type parameters. */
  get typeParameters(): readonly TypeVariable[] {
    if (this.cachedParameters) return this.cachedParameters;
    const header = this.scope.parent!;
    const symbols = this.node.typeParameters.map(({ name }) => header.symbols.get(name.text));
    const refinement = this.scope.module.isUntyped ? this.refinement : undefined;
    const listing = refinement
      ? (refinement.node as ast.ClassDef).args.map(({ value }) => value)
      : this.bases.filter((base, index) => base.kind === "Subscript" && isGenericOrProtocol(this.baseNames[index]));
    const scope = listing.length > 0 ? (refinement?.parent ?? header) : header;
    for (const base of listing.length > 0 ? listing : this.bases) {
      if (base.kind !== "Subscript") continue;
      walk(base.index, (node) => {
        if (node.kind !== "Name" && node.kind !== "Attribute") return;
        const found = this.declarations.resolver.expression(node, scope);
        if (found?.kind === "symbol") symbols.push(found.symbol);
      });
    }
    const variables = symbols.flatMap((symbol) => (symbol && this.declarations.annotations.typeVariable(symbol)) ?? []);
    const inferred = this.declarations.inferredParameters.filter(({ owner }) => owner === this.node);
    return (this.cachedParameters = [...new Set(variables), ...inferred.map(({ variable }) => variable)]);
  }

  protected baseTypes(): readonly Type[] {
    return this.bases.flatMap((base, index) => this.typeOfBase(base, index));
  }

  private typeOfBase(base: ast.Expression, index: number): Type[] {
    const header = this.scope.parent!;
    const name = this.baseNames[index];
    if (isGenericOrProtocol(name)) return [];
    if (name === "typing.TypedDict")
      return [this.declarations.standard("dict", this.declarations.standard("str"), UNKNOWN)];
    if (name === "typing.NamedTuple") return [this.declarations.standard("typing.NamedTuple")];
    const made = base.kind === "Call" ? this.declarations.classOfCall(base, header) : undefined;
    return [made ? instance(made) : this.declarations.annotations.of(base, header)];
  }

  override get tupleItems(): readonly Type[] | undefined {
    return this.baseNames.includes("typing.NamedTuple") ? this.ownFields.map((field) => field.type) : super.tupleItems;
  }

  override get writtenMetaclass(): ast.Expression | undefined {
    const decorator = this.node.decorators.find(addsMetaclass);
    return keywordArgument(this.node.args, "metaclass") ?? (decorator && argumentsOf(decorator)[0]?.value);
  }

  override get metaclass(): InstanceType | undefined {
    const written = this.writtenMetaclass;
    const type = written && this.declarations.annotations.of(written, this.scope.parent!);
    return type?.kind === "instance" ? type : undefined;
  }

  override get unknownBases(): readonly string[] {
    if (!this.hasUnknownBase) return [];
    const { resolver } = this.declarations;
    return this.bases.flatMap((base, index) => {
      if (this.typeOfBase(base, index).every((type) => this.baseInstance(type).length > 0)) return [];
      return resolver.imports.importedName(base.kind === "Subscript" ? base.value : base, this.scope.parent!) ?? "";
    });
  }

  override get enumMembers(): readonly string[] {
    return [...this.scope.symbols.values()].filter((symbol) => isEnumMember(this, symbol)).map(({ name }) => name);
  }

  protected override get ownMatchArguments(): readonly string[] | undefined {
    const value = firstAssignment(this.scope.symbols.get("__match_args__"))?.value;
    return value?.kind === "Tuple" ? value.items.map((item) => stringOf(item) ?? "") : super.ownMatchArguments;
  }

  get record(): RecordStyle | undefined {
    if (!this.cachedRecord) {
      // A placeholder, in case reading the bases and decorators leads back to this class.
      this.cachedRecord = [undefined];
      this.cachedRecord = [recordStyleOf(this)];
    }
    return this.cachedRecord[0];
  }

  get ownFields(): readonly RecordField[] {
    if (!this.cachedFields && this.record) {
      this.cachedFields = [];
      this.cachedFields = fieldsOfClass(this, this.record);
    }
    return this.cachedFields ?? [];
  }

  get attributes(): ReadonlyMap<string, InstanceAttribute> {
    return (this.cachedAttributes ??= instanceAttributes(this));
  }

  /** Sorted, so that nothing depends on the order of definitions. */
  get ownMemberNames(): readonly string[] {
    return (this.cachedNames ??= [...new Set([...this.scope.symbols.keys(), ...this.attributes.keys()])].sort());
  }

  protected findOwnMember(name: string): Member | undefined {
    return ownMember(this, name);
  }
}

function holdsNone(member: Member): boolean {
  if (member.kind === "declared" && member.type === NONE) return true;
  const last = member.owner instanceof SourceClass && member.owner.scope.symbols.get(member.name)?.declarations.at(-1);
  return !!last && last.kind === "variable" && isNone(last.statement?.value);
}

function isGenericOrProtocol(baseName: string | undefined): boolean {
  return baseName === "typing.Generic" || baseName === "typing.Protocol";
}

/** A class made by `namedtuple`, `NamedTuple`, `TypedDict` or `NewType`. */
class CalledClass extends DeclaredClass {
  readonly node = undefined;
  readonly typeParameters = [];
  readonly isProtocol = false;
  private cachedFields: readonly RecordField[] | undefined;

  constructor(
    declarations: Declarations,
    name: string,
    around: Scope,
    readonly record: RecordStyle,
    private readonly call: ast.Call,
  ) {
    super(declarations, name, around);
  }

  get ownFields(): readonly RecordField[] {
    return (this.cachedFields ??= fieldsOfCall(this.declarations, this.call, this.around, this.record.kind));
  }

  get ownMemberNames(): readonly string[] {
    return this.recordKind === "namedTuple" ? this.ownFields.map((field) => field.name) : [];
  }

  override get tupleItems(): readonly Type[] | undefined {
    return this.recordKind === "namedTuple" ? this.ownFields.map((field) => field.type) : super.tupleItems;
  }

  protected baseTypes(): readonly Type[] {
    const { declarations } = this;
    if (this.recordKind === "namedTuple") return [declarations.standard("typing.NamedTuple")];
    if (this.recordKind === "typedDict") return [declarations.standard("dict", declarations.standard("str"), UNKNOWN)];
    return [this.ownFields[0]!.type];
  }

  protected findOwnMember(): undefined {
    return undefined;
  }
}

const CLASS_MAKERS: Readonly<Record<string, RecordKind>> = {
  "collections.namedtuple": "namedTuple",
  "typing.NamedTuple": "namedTuple",
  "typing.TypedDict": "typedDict",
  "typing.NewType": "newType",
};

export function classFromCall(declarations: Declarations, call: ast.Call, scope: Scope): DeclaredClass | undefined {
  const [name, fields] = [stringOf(call.args[0]?.value), call.args[1]?.value];
  if (name === undefined || !fields) return undefined;
  const kind = CLASS_MAKERS[declarations.resolver.fullNameOf(call.callee, scope) ?? ""];
  const isSpelledOut = kind === "newType" || listedFields(fields) !== undefined;
  return kind && isSpelledOut ? new CalledClass(declarations, name, scope, plainStyle(kind), call) : undefined;
}
