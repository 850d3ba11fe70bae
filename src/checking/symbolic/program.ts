// The program as symbolic evaluation sees it: inferred types, the targets of calls, side effects and declared ranges.

import { remember } from "../../common/maps.js";
import type { Body, VariableId } from "../../inference/constraints/model.js";
import type { FactSet } from "../../inference/propagation/model.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { Scope } from "../../python/binding/model.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import { DeclaredFunction } from "../../python/declarations/functions.js";
import type { Reachability } from "../../python/preanalysis/reachability.js";
import { bindArguments, isStarred, RECEIVER } from "../../python/syntax/argument-binding.js";
import type * as ast from "../../python/syntax/tree.js";
import { rewrite } from "../../python/types/algebra.js";
import { membersOf, union, UNKNOWN } from "../../python/types/factory.js";
import type { ClassInfo, FunctionInfo, Type } from "../../python/types/model.js";
import { Subtyping } from "../../python/types/subtype.js";
import { BodySyntax } from "./body-syntax.js";
import { DeclaredClassQueries } from "./class-queries.js";
import { Contracts } from "./contracts.js";
import { Effects } from "./effects/effects.js";
import { Exits } from "./effects/exits.js";
import { Symbols } from "./symbols.js";

const MENTIONS_RANGE = /\bAnnotated\b|\bLiteral( as |\s*\[[^\]]*\b(\d|True|False))/;

export interface CallTarget {
  readonly function?: DeclaredFunction;
  /** The class, where the call makes an instance. */
  readonly class?: DeclaredClass;
  /** The argument of each parameter, as far as stars leave that clear. */
  readonly args: ReadonlyMap<string, ast.Expression>;
  /** The arguments that a starred parameter takes. */
  readonly surplus: readonly (readonly [ast.Parameter, ast.Expression])[];
  readonly hasStars: boolean;
}

/** The function, lambda or module whose flow graph holds the code of `scope`. */
export function bodyAround(scope: Scope): Scope {
  return scope.kind === "function" || scope.kind === "lambda" || !scope.parent ? scope : bodyAround(scope.parent);
}

function variablesByNode({ constraints, interface: signature }: Body): Map<ast.Node, VariableId> {
  const variables = new Map<ast.Node, VariableId>(signature?.parameters.map(({ node, bound }) => [node, bound]));
  for (const constraint of constraints) {
    const { node } = constraint.origin;
    if (constraint.kind === "call" && node.kind === "Call")
      variables.set(node, constraint.to).set(node.callee, constraint.from);
    else if (constraint.kind === "member" && node.kind === "Attribute")
      variables.set(node, constraint.to).set(node.value, constraint.from);
    else if (constraint.kind === "setMember" && node.kind === "Attribute") variables.set(node.value, constraint.from);
    else if (constraint.kind === "special" && node.kind === "Subscript") variables.set(node, constraint.to);
  }
  return variables;
}

export class TypedProgram {
  readonly declarations: Declarations;
  readonly subtyping: Subtyping;
  readonly contracts: Contracts;
  /** Whether the program may declare a range anywhere. */
  readonly hasRanges: boolean;
  readonly effects: Effects;
  readonly exits: Exits;
  readonly symbols = new Symbols();
  private readonly variables = new Map<Body, Map<ast.Node, VariableId>>();
  private readonly syntaxByBody = new Map<Scope, BodySyntax>();
  private readonly callees = new Map<ast.Call, CallTarget | undefined>();
  private bindings: Map<ast.Node, VariableId> | undefined;

  constructor(
    readonly propagation: Propagation,
    private readonly observed: FactSet,
    readonly reachability: Reachability,
  ) {
    this.declarations = propagation.declarations;
    this.subtyping = new Subtyping(new DeclaredClassQueries(this.declarations));
    this.hasRanges = this.declarations.project.modules.some(({ text }) => MENTIONS_RANGE.test(text));
    this.contracts = new Contracts(this.declarations);
    this.effects = new Effects(this);
    this.exits = new Exits(this);
  }

  descendantsOf(info: ClassInfo): readonly DeclaredClass[] {
    return this.propagation.survey.subclasses.get(info as DeclaredClass) ?? [];
  }

  syntaxOf(scope: Scope): BodySyntax {
    const body = bodyAround(scope);
    return remember(this.syntaxByBody, body, () => new BodySyntax(this.declarations.resolver, body));
  }

  /** The observed types of a parameter, target, call, attribute or receiver, with Unknown if there may be more. */
  arrivals(node: ast.Node, scope: Scope): readonly Type[] {
    const { system, general } = this.propagation;
    const body = system.bodies.get(bodyAround(scope));
    this.bindings ??= new Map(system.bindings.map((each) => [each.node, each.variable]));
    const variable =
      body && (remember(this.variables, body, () => variablesByNode(body)).get(node) ?? this.bindings.get(node));
    if (variable === undefined) return [UNKNOWN];
    return this.typesIn(general.get(body!)!.typeOf(variable));
  }

  /** The members of a type, or what a cell is seen to hold. */
  typesIn(held: Type): readonly Type[] {
    if (held.kind !== "cell") return membersOf(held);
    const types = this.propagation.typesIn(held, this.observed);
    return types.length > 0 ? types : [UNKNOWN];
  }

  inferredType(node: ast.Node, scope: Scope): Type {
    const types = this.arrivals(node, scope);
    if (types.some(({ kind }) => kind === "unknown" || kind === "function" || kind === "module")) return UNKNOWN;
    return rewrite(union(types), ({ kind }) =>
      kind === "cell" || kind === "function" || kind === "unknown" ? UNKNOWN : undefined,
    );
  }

  calleeOf(call: ast.Call, scope: Scope): CallTarget | undefined {
    return remember(this.callees, call, () => {
      const definition = this.declarations.resolver.expression(call.callee, scope);
      const named = definition && this.declarations.valueOf(definition);
      const types = named ? [named] : this.arrivals(call.callee, scope);
      const [first] = types;
      if (first?.kind === "class" && first.instance.kind === "instance" && types.length === 1) {
        const info = first.instance.class as DeclaredClass;
        const member = info.member(info.recordKind === "namedTuple" ? "__new__" : "__init__");
        return { class: info, ...callTarget(call, member?.kind === "method" ? member.function : undefined, true) };
      }
      if (
        first?.kind !== "function" ||
        types.some((each) => each.kind !== "function" || each.function !== first.function)
      )
        return undefined;
      return callTarget(call, first.function, first.receiver !== undefined);
    });
  }
}

function callTarget(call: ast.Call, info: FunctionInfo | undefined, isBound: boolean): CallTarget {
  const hasStars = call.args.some(isStarred);
  const args = new Map<string, ast.Expression>();
  const surplus: [ast.Parameter, ast.Expression][] = [];
  const declared = info instanceof DeclaredFunction ? info : undefined;
  if (info?.signatures.length !== 1 || declared?.opaqueDecorators.length) return { args, surplus, hasStars };
  const given = isBound ? [RECEIVER, ...call.args] : call.args;
  const { parameters, parameterOf, unplaced } = bindArguments(info.signatures[0]!.parameters ?? [], given, isBound);
  for (const [index, { value }] of call.args.entries()) {
    const position = index + Number(isBound);
    const parameter = parameters[parameterOf[position]!];
    if (!parameter || unplaced.includes(position)) continue;
    const starred = declared?.node.parameters.find(({ form }) => form === parameter.form);
    if (!isStarred(parameter)) args.set(parameter.name, value);
    else if (starred) surplus.push([starred, value]);
  }
  return { function: declared, args, surplus, hasStars };
}
