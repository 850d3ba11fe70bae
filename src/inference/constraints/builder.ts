// Collects constraints: `SystemBuilder` holds the whole system, and `ScopeBuilder` adds to it from one scope.

import { remember } from "../../common/maps.js";
import { soleAssignment } from "../../python/binding/lookup.js";
import type { NameSymbol, Scope } from "../../python/binding/model.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { Member } from "../../python/declarations/members.js";
import type { Definition } from "../../python/imports/model.js";
import type { Reachability } from "../../python/preanalysis/reachability.js";
import { isBareSentinel } from "../../python/preanalysis/sentinels.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { isNone } from "../../python/syntax/constants.js";
import type * as ast from "../../python/syntax/tree.js";
import { NEVER, UNKNOWN } from "../../python/types/factory.js";
import type { LiteralValue, Type } from "../../python/types/model.js";
import type {
  AttributeUse,
  Binding,
  Body,
  ConstraintSystem,
  LocalRead,
  UndefinedRead,
  Origin,
  Role,
  ConstraintRule,
  SlotDeclaration,
  VariableId,
} from "./model.js";
import { isOpaqueTest } from "./narrowings.js";

type WithoutResult<R> = R extends { to: VariableId } ? Omit<R, "to"> : never;
type SlotDetails<S = SlotDeclaration> = S extends unknown ? Omit<S, "kind" | "variable"> : never;

/** A module variable that is only ever `None` is there to be filled in from outside. */
function isInjected(symbol: NameSymbol): boolean {
  return symbol.scope.kind === "module" && isNone(soleAssignment(symbol)?.value);
}

export class SystemBuilder implements ConstraintSystem {
  readonly bodies = new Map<Scope, Body>();
  readonly owners: (Body | undefined)[] = [];
  readonly constants = new Map<VariableId, Type>();
  readonly slots: SlotDeclaration[] = [];
  readonly attributes = new Map<Member, SlotDeclaration>();
  readonly symbols = new Map<NameSymbol, VariableId>();
  readonly bindings: Binding[] = [];
  readonly attributeUses: AttributeUse[] = [];
  readonly reads: LocalRead[] = [];
  readonly undefinedReads: UndefinedRead[] = [];
  readonly brokenBodies = new Map<Body, unknown>();
  private readonly constantsByType = new Map<Type, VariableId>();
  /** The variables that stand for names defined in other pieces. */
  private readonly received = new Map<NameSymbol, VariableId>();
  private readonly boundAt = new Map<ast.Node, VariableId>();

  constructor(
    readonly declarations: Declarations,
    readonly survey: Survey,
    readonly reachability: Reachability,
  ) {}

  fresh(owner: Body | undefined): VariableId {
    return this.owners.push(owner) - 1;
  }

  constant(type: Type): VariableId {
    return remember(this.constantsByType, type, () => {
      const variable = this.fresh(undefined);
      this.constants.set(variable, type);
      return variable;
    });
  }

  slot(details: SlotDetails): SlotDeclaration {
    const slot: SlotDeclaration = { ...details, kind: "slot", variable: this.fresh(undefined) };
    this.slots.push(slot);
    return slot;
  }

  /** If `work` throws, only this body is lost: the error is recorded, and the body's result becomes unknown. */
  isolate(body: Body, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.brokenBodies.set(body, error);
      const origin: Origin = { module: body.scope.module, node: body.scope.node, role: "plumbing" };
      if (body.interface)
        body.constraints.push({ kind: "flow", from: this.constant(UNKNOWN), to: body.interface.returned, origin });
    }
  }

  /** Class bodies and comprehensions run as part of the code around them. */
  bodyOf(scope: Scope): Body {
    return this.bodies.get(scope) ?? this.bodyOf(scope.parent!);
  }

  /** The variable for what one assignment, definition or import binds. In a loop, a read may ask for it first. */
  boundVariable(node: ast.Node, scope: Scope): VariableId {
    return remember(this.boundAt, node, () => this.fresh(this.bodyOf(scope)));
  }

  symbolVariable(symbol: NameSymbol): VariableId {
    return remember(this.symbols, symbol, () => {
      const to = this.fresh(this.bodyOf(symbol.scope));
      for (const { node, scope } of symbol.declarations) {
        const origin: Origin = { module: scope.module, node, role: "plumbing" };
        this.bodyOf(scope).constraints.push({ kind: "flow", from: this.boundVariable(node, scope), to, origin });
      }
      if (isInjected(symbol)) {
        const origin: Origin = { module: symbol.scope.module, node: symbol.declarations[0]!.node, role: "plumbing" };
        this.bodyOf(symbol.scope).constraints.push({ kind: "flow", from: this.constant(UNKNOWN), to, origin });
      }
      return to;
    });
  }

  /** The variable for a definition's value without narrowing, as code in another function or module sees it. */
  valueOf(definition: Definition | undefined): VariableId {
    const known = definition ? this.declarations.valueOf(definition) : UNKNOWN;
    if (known || definition?.kind !== "symbol") return this.constant(known ?? UNKNOWN);
    const { symbol } = definition;
    if (isBareSentinel(this.declarations, symbol)) return this.constant(NEVER);
    if (this.bodies.has(this.declarations.resolver.bound(symbol.scope.module).scope))
      return this.symbolVariable(symbol);
    return remember(this.received, symbol, () => {
      const [body] = this.bodies.values();
      const origin: Origin = { module: symbol.scope.module, node: symbol.declarations[0]!.node, role: "plumbing" };
      const to = this.fresh(body);
      body!.constraints.push({ kind: "receive", port: symbol, to, origin });
      return to;
    });
  }
}

/** Whether surrounding code handles a failure. `expected` is inside `pytest.raises`, where calls are no evidence. */
export type Leniency = "none" | "caught" | "expected";

export class ScopeBuilder {
  readonly body: Body;
  readonly declarations: Declarations;
  leniency: Leniency = "none";
  isConditional = false;
  isTagged = false;
  /** The current statement's expression, if the statement discards or returns its value. */
  unusedValue: ast.Node | undefined;

  constructor(
    readonly system: SystemBuilder,
    readonly scope: Scope,
    /** Where `yield` and `return` send their values. */
    readonly exits?: { readonly yielded: VariableId; readonly sent: VariableId; readonly returned: VariableId },
  ) {
    this.body = system.bodyOf(scope);
    this.declarations = system.declarations;
  }

  inside(node: ast.ClassDef | ast.Comprehension): ScopeBuilder | undefined {
    const scope = this.declarations.resolver.bodyScope(node, this.scope);
    const builder = scope && new ScopeBuilder(this.system, scope, this.exits);
    if (builder) Object.assign(builder, { leniency: this.leniency, isConditional: this.isConditional });
    return builder;
  }

  origin(node: ast.Node, role: Role = "operation"): Origin {
    return {
      module: this.scope.module,
      node,
      role,
      isTolerant: this.leniency !== "none",
      isConditional: this.isConditional,
      isTagged: this.isTagged,
      usesResult: node.kind === "Call" && node !== this.unusedValue,
    };
  }

  fresh(): VariableId {
    return this.system.fresh(this.body);
  }

  constant(type: Type): VariableId {
    return this.system.constant(type);
  }

  builtin(name: string): VariableId {
    return this.constant(this.declarations.standard(name));
  }

  get unknown(): VariableId {
    return this.constant(UNKNOWN);
  }

  /** Turns `rule` itself into the constraint by adding an origin, as a copy would be slow to make and to read. */
  add(rule: ConstraintRule, node: ast.Node, role?: Role): void {
    const origin = this.origin(node, role);
    const constraint = rule as ConstraintRule & { origin: Origin };
    constraint.origin = rule.kind === "narrow" && isOpaqueTest(rule.test) ? { ...origin, isSelective: true } : origin;
    this.body.constraints.push(constraint);
  }

  /** Adds a rule that has a result, and returns the variable that holds the result. */
  derive(rule: WithoutResult<ConstraintRule>, node: ast.Node, role?: Role): VariableId {
    const whole = rule as ConstraintRule & { to: VariableId };
    whole.to = this.fresh();
    this.add(whole, node, role);
    return whole.to;
  }

  flow(from: VariableId, to: VariableId, node: ast.Node, role: Role = "plumbing"): void {
    this.add({ kind: "flow", from, to }, node, role);
  }

  merge(sources: readonly VariableId[], node: ast.Node): VariableId {
    const distinct = new Set(sources);
    if (distinct.size === 1) return sources[0]!;
    const to = this.fresh();
    for (const from of distinct) this.flow(from, to, node);
    return to;
  }

  container(
    className: string,
    parts: readonly VariableId[],
    node: ast.Node,
    keyedItems?: ReadonlyMap<LiteralValue, VariableId>,
  ): VariableId {
    return this.derive({ kind: "build", class: this.declarations.standard(className).class, parts, keyedItems }, node);
  }

  fullNameOf(expression: ast.Expression): string | undefined {
    return this.declarations.resolver.fullNameOf(expression, this.scope);
  }

  conditionally<T>(visit: () => T): T {
    const before = this.isConditional;
    this.isConditional = true;
    const result = visit();
    this.isConditional = before;
    return result;
  }

  /** Runs `visit` under another leniency. */
  leniently<T>(leniency: Leniency, visit: () => T): T {
    const before = this.leniency;
    if (leniency !== "none" && before !== "expected") this.leniency = leniency;
    const result = visit();
    this.leniency = before;
    return result;
  }
}
