// The state that every propagation rule shares.

import { remember } from "../../common/maps.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { Member } from "../../python/declarations/members.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { depthOf, isLiteral } from "../../python/types/algebra.js";
import { instance, UNKNOWN } from "../../python/types/factory.js";
import type { CellType, ClassInfo, FunctionInfo, InstanceType, Type } from "../../python/types/model.js";
import type { Boundary } from "../constraints/boundary.js";
import type { Body, ConstraintSystem, ResemblanceKind, Origin, SlotDeclaration, Usage } from "../constraints/model.js";
import { NumberMap } from "../facts/rows.js";
import { FactStore, type Subscription } from "../facts/store.js";
import type { Activation } from "./activation.js";
import type { Actual, SignatureBinding } from "./arguments.js";
import { CAPS } from "./caps.js";
import type { KeyedItems } from "./keyed-items.js";
import { type Fact, type FactSet, type Listener, type Python, Variable } from "./model.js";
import type { Failure, OperationSite } from "./operation-site.js";
import { PiecePorts } from "./piece-ports.js";
import { isOutOfScope } from "./shapes.js";
import { SiteRecords } from "./site-records.js";
import { arrive, Slot } from "./slots.js";

/** What the code does with the value of a slot. */
export type Demand =
  | { readonly kind: "member"; readonly name: string }
  /** `passes` is false where the code only reads the value once the test has failed. */
  | { readonly kind: "tested"; readonly type: Type; readonly passes: boolean }
  | { readonly kind: "probed"; readonly name: string; readonly passes: boolean }
  | { readonly kind: "expected" | "operand"; readonly type: Type }
  | { readonly kind: "indexed"; readonly type: Type }
  | { readonly kind: "escapes" }
  /** It is passed to an overloaded function, so the `expected` type at this origin is only one of several. */
  | { readonly kind: "overloaded" }
  | { readonly kind: "passed"; readonly to: Slot }
  | { readonly kind: "called"; readonly arity: number | undefined }
  | { readonly kind: "unpacked"; readonly count: number }
  | { readonly kind: "usage"; readonly usage: Usage }
  | { readonly kind: "resembles"; readonly type: Type; readonly resemblance: ResemblanceKind };

export interface RecordedDemand {
  readonly slot: Slot;
  readonly demand: Demand;
  readonly premise: Fact;
  readonly origin: Origin;
}

/** One mutable container is in two slots. `sides` are the slots of its contents in each, which must be equal. */
export interface SharedContainer {
  readonly sides: readonly [from: Slot, to: Slot];
  readonly premise: Fact;
  readonly origin: Origin;
}

/** Takes each value of one variable into another. */
class Flow implements Subscription<Python> {
  next: Subscription<Python> | undefined;

  constructor(
    readonly owner: Body | undefined,
    private readonly to: Variable,
    private readonly origin: Origin,
    /** The fact that the one variable flows into the other. */
    private readonly edge: Fact,
  ) {}

  notify(propagation: Propagation, fact: Fact): void {
    propagation.add(this.to, propagation.valueIn(fact)!, fact, this.origin, this.edge);
  }
}

export interface SeenCall {
  readonly origin: Origin;
  readonly premise: Fact;
  readonly args: readonly Actual[];
  readonly binding: SignatureBinding;
}

export class Propagation extends FactStore<Python> {
  readonly variables: Variable[] = [];
  readonly slots: Slot[] = [];
  readonly activations: Activation[] = [];
  readonly general = new Map<Body, Activation>();
  /** By variable of the constraints, its cell in the general activation of its body. */
  readonly generalCells: (CellType | undefined)[];
  readonly ports: PiecePorts;
  readonly records = new SiteRecords();
  /** The sites that are parts of another. */
  readonly parts: OperationSite[] = [];
  readonly failures: Failure[] = [];
  /** Uses of members that exist, but that a checker does not see. They put no constraint on types. */
  readonly unseenByCheckers: Failure[] = [];
  /** Operators between `None` and an unknown value. They put no constraint on types, but may have a witness. */
  readonly noneOperands: Failure[] = [];
  readonly sharedContainers: SharedContainer[] = [];
  readonly demands: RecordedDemand[] = [];
  /** Results that must not stay empty, as an empty one would pass for unreachable code. */
  readonly results: CellType[] = [];
  /** The premise of the Unknown that fills an empty result. It always holds, but does not show that a value arrives. */
  readonly unreached = this.derive(this.fact(), this.always);
  /** The premise of the options that `check` assumes. It holds for `check` alone. */
  readonly assumed = this.fact();
  /** True while only the values that the program itself supplies are spreading. */
  isObserving = true;
  /** False until the program's own values, and the types that `check` assumes, have spread. */
  isGuessing = false;
  readonly keyedItems = new Map<Type, KeyedItems>();
  /** Call statements that are known to give `None`, and so drop nothing. */
  readonly procedureCalls = new Set<Origin["node"]>();
  /** By `functools.partial` object. */
  readonly partials = new Map<Type, { readonly callee: Type; readonly bound: readonly Actual[] }>();
  /** For each function, a call that takes its result. */
  readonly resultUses = new Map<FunctionInfo, Origin>();
  /** The calls of each of the program's functions that need no guess. */
  readonly calls = new Map<FunctionInfo, SeenCall[]>();
  /** By name, the constant attributes that some test has told classes apart by. */
  readonly testedTags = new Map<string, Set<Member>>();
  private readonly edges = new NumberMap();
  private readonly untilGuessing: (() => void)[] = [];
  private readonly fields = new Map<ClassInfo, readonly Type[]>();
  private readonly declaredSlots = new Map<number, Slot>();

  constructor(
    readonly declarations: Declarations,
    readonly survey: Survey,
    readonly system: ConstraintSystem,
    boundary: Boundary,
  ) {
    super();
    this.ports = new PiecePorts(this, boundary);
    this.generalCells = new Array<CellType | undefined>(system.owners.length).fill(undefined);
    for (const [body, error] of system.brokenBodies) this.internalErrors.set(body, error);
    for (const declaration of system.slots) this.declaredSlots.set(declaration.variable, new Slot(this, declaration));
  }

  variable(): Variable {
    const variable = new Variable(this.variables.length);
    this.variables.push(variable);
    return variable;
  }

  variableOf(cell: CellType): Variable {
    return this.variables[cell.variable]!;
  }

  /** The types in a cell, or only those whose facts are among these. */
  typesIn(cell: CellType, holding?: FactSet): Type[] {
    const types: Type[] = [];
    for (let fact = this.variableOf(cell).first; fact !== 0; fact = this.nextHeld(fact))
      if (!holding || holding.has(fact)) types.push(this.valueIn(fact)!);
    return types;
  }

  /** Gives a plain variable one more type, or Unknown once it is full. */
  hold(variable: Variable, type: Type, carrier: Fact, origin?: Origin, premise = this.always): void {
    const known = this.find(variable, type);
    if (known) this.derive(known, carrier, origin, premise);
    else if (variable.admits(type)) this.publish(variable, this.derive(this.fact(type), carrier, origin, premise));
    else this.hold(variable, UNKNOWN, carrier, origin, premise);
  }

  /** Visits each alternative of a type: the members of a union, and whatever a cell holds, now or later. */
  each(type: Type, premise: Fact, visit: Listener): void {
    if (type.kind === "union") for (const member of type.members) this.each(member, premise, visit);
    else if (type.kind === "cell") this.subscribe(this.variableOf(type), premise, visit);
    else if (type.kind !== "never") visit(type, premise);
  }

  /** Delays work until guesses spread. It is for flows that a checker sees but the running program does not have. */
  whenGuessing(work: () => void): void {
    if (this.isGuessing) work();
    else this.untilGuessing.push(work);
  }

  startGuessing(): void {
    this.isGuessing = true;
    for (const work of this.untilGuessing) work();
  }

  /** The items of a tuple of known length. The fields of a plain `namedtuple` hold whatever it is built from. */
  itemsOf(type: Type): readonly Type[] | undefined {
    if (type.kind !== "instance") return type.kind === "tuple" ? type.items : undefined;
    const maker =
      type.class.tupleItems &&
      type.class.mro.find((ancestor) => ancestor.class.inProgram && !ancestor.class.node)?.class;
    if (!maker) return type.class.tupleItems;
    return remember(this.fields, maker, () =>
      type.class.tupleItems!.map((item) => (item === UNKNOWN ? this.resultCell() : item)),
    );
  }

  noteTag(member: Member): void {
    remember(this.testedTags, member.name, () => new Set<Member>()).add(member);
  }

  resultCell(): CellType {
    const { cell } = this.variable();
    this.results.push(cell);
    return cell;
  }

  slotOf(declaration: Pick<SlotDeclaration, "variable">): Slot {
    return this.declaredSlots.get(declaration.variable)!;
  }

  /** The type of a parameter or a return: the cell of its slot, or its declared type. */
  typeOfSide(side: SlotDeclaration | Type): Type {
    return side.kind === "slot" ? this.slotOf(side).variable.cell : side;
  }

  /** `type` is one alternative: neither a union nor a cell. */
  add(variable: Variable, type: Type, carrier: Fact, origin: Origin, premise = this.always): void {
    if (
      isOutOfScope(type, origin) ||
      (origin.isComparison && !variable.slot && type.kind === "unknown" && this.isGuessing)
    )
      return;
    if (isLiteral(type)) type = instance(type.class);
    // A `ParamSpec` annotates the starred pair as a whole, and is not the type of any one value.
    else if (type.kind === "typeVariable" && type.form === "ParamSpec" && origin.node.kind === "Parameter")
      type = UNKNOWN;
    else if (depthOf(type) > CAPS.typeDepth && !this.find(variable, type)) type = UNKNOWN;
    if (variable.slot) arrive(this, variable.slot, type, carrier, origin, premise);
    else this.hold(variable, type, carrier, origin, premise);
  }

  /** Lets every alternative of `source` into a variable. */
  flow(source: Type, target: CellType, premise: Fact, origin: Origin): void {
    const to = this.variableOf(target);
    if (source.kind === "union") for (const member of source.members) this.flow(member, target, premise, origin);
    else if (source.kind === "cell") {
      const from = this.variableOf(source);
      if (from === to) return;
      const entry = this.edges.entry(target.variable, 0, source.variable + 1, 0);
      const known = this.edges.get(entry) as Fact;
      const edge = this.derive(known || this.fact(), premise, origin);
      if (known) return;
      this.edges.set(entry, edge);
      this.addSubscription(from, new Flow(this.current, to, origin, edge));
    } else if (source.kind !== "never") this.add(to, source, premise, origin);
  }

  /** Unknown values remember the slot that they came from, which is how demands flow back to it. */
  demand(value: Type, demand: Demand, premise: Fact, origin: Origin): void {
    const slot =
      value.kind === "unknown" && value.source !== undefined ? this.variables[value.source]!.slot : undefined;
    if (slot) this.demands.push({ slot, demand, premise, origin });
  }

  standard(name: string, ...args: Type[]): InstanceType {
    return this.declarations.standard(name, ...args);
  }
}
