// Finds the paths by which a value gets from where it is created to an operation, from function to function.

import type { Origin } from "../../inference/constraints/model.js";
import { walkBack } from "../../inference/facts/walks.js";
import { WALK_LIMITS } from "../../inference/propagation/caps.js";
import type { Fact } from "../../inference/propagation/model.js";
import type { Failure } from "../../inference/propagation/operation-site.js";
import type { Propagation, SeenCall } from "../../inference/propagation/propagation.js";
import { isStarred, type Slot } from "../../inference/propagation/slots.js";
import type { Scope } from "../../python/binding/model.js";
import { bodyAt, contains } from "../../python/binding/scopes.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Type } from "../../python/types/model.js";
import { Provenance } from "../conflicts/provenance.js";

export interface Hop {
  readonly origin: Origin;
  /** The function or module that the hop is in. For an argument or a default, that is the caller. */
  readonly body: Scope;
  /** For an argument or a default: the call, and the function that it enters. */
  readonly entry?: { readonly call: SeenCall; readonly callee: Scope };
  /** For a `return`: the place that gets the result, and its call. */
  readonly back?: { readonly hop: Hop; readonly call: SeenCall | undefined };
  /** For an assignment: the attribute that keeps the value for other functions. */
  readonly attribute?: Slot;
}

/** The hops from the creation of the value up to the operation, which is left out. */
export type ValuePath = readonly Hop[];

interface Cursor {
  readonly later: ValuePath;
  /** The calls whose results the value is on its way to, the innermost last. */
  readonly open: ValuePath;
  readonly attribute?: Slot;
}

export function isCrossing({ entry, back, attribute }: Hop): boolean {
  return (entry ?? back ?? attribute) !== undefined;
}

export class ValuePathFinder {
  constructor(
    private readonly propagation: Propagation,
    private readonly holds: (fact: Fact) => boolean,
    /** Also follows values that are only declared possible, as is needed to rule a failure out. */
    private readonly includesPossible = false,
  ) {}

  /** The paths to a failure, the shortest first. `isComplete` says that the value can come in no other way. */
  to({ premise }: Failure, type: Type): { paths: ValuePath[]; isComplete: boolean } {
    const { propagation, holds } = this;
    const provenance = new Provenance(propagation, holds, type);
    const initial: Cursor = { later: [], open: [] };
    const walk = walkBack(propagation, provenance.carriersIn(premise), {
      holds,
      initial,
      limit: WALK_LIMITS.valuePathFacts,
    });
    const paths: ValuePath[] = [];
    let isComplete = true;
    for (const { fact, state: cursor, isPastLimit, derivations, follow } of walk) {
      const slot = propagation.optionOf(fact)?.slot;
      // The contents of containers are often mixed on purpose.
      const isLeft =
        (slot && (slot.depth > 0 || isStarred(slot))) || isPastLimit || paths.length >= WALK_LIMITS.valuePaths;
      isComplete &&= !isLeft;
      const attribute = slot ? (slot.declaration.place === "attribute" ? slot : undefined) : cursor.attribute;
      for (const { carrier, origin } of isLeft ? [] : derivations()) {
        const earlier = provenance.carriersIn(carrier);
        const isCreation = origin !== undefined && (earlier.length === 0 || origin.role === "default");
        const ways = (origin ? this.passing(origin, { ...cursor, attribute }) : [{ ...cursor, attribute }]).filter(
          ({ later }) =>
            later.filter(isCrossing).length <= WALK_LIMITS.valuePathCrossings &&
            (!isCreation || this.includesPossible || isMadeAt(origin, type)),
        );
        isComplete &&= ways.length > 0;
        if (isCreation) paths.push(...ways.map(({ later }) => later));
        for (const before of isCreation ? [] : earlier) {
          const isNew = ways[0] !== undefined && follow(before, ways[0]);
          isComplete &&= isNew && ways.length === 1;
        }
      }
    }
    return {
      paths: paths.slice(0, WALK_LIMITS.valuePaths),
      isComplete: isComplete && paths.length <= WALK_LIMITS.valuePaths,
    };
  }

  private passing(origin: Origin, cursor: Cursor): Cursor[] {
    const { role, node, module, isComparison } = origin;
    const isStored = role === "item" || role === "yield" || (role === "assignment" && node.kind === "Subscript");
    if (isComparison || isStored || role === "override" || role === "assumption") return [];
    const bound = this.propagation.declarations.resolver.bound(module);
    const around = bodyAt(bound, node);
    // A `def` node stands for the function's implicit `return`, unless it is the last statement of another function.
    const isOwnEnd =
      role === "return" && node.kind === "FunctionDef" && (around.kind !== "function" || around.node.end > node.end);
    const body = isOwnEnd ? bound.scopes.get(node)! : around;
    const { later, open, attribute } = cursor;
    const after = (hop: Hop, calls = open): Cursor => ({ later: [hop, ...later], open: calls });
    if (role === "argument" || role === "default")
      return this.callsBy(origin, cursor).map((hop) => after(hop, open.slice(0, -1)));
    if (role === "return") {
      const back = later.find((hop) => hop.origin.role === "operation");
      const { calls, declarations } = this.propagation;
      const call = calls.get(declarations.functionOf(body))?.find((each) => each.origin.node === back?.origin.node);
      return back ? [after({ origin, body, back: { hop: back, call } }, [...open, back])] : [];
    }
    return [attribute ? after({ origin, body, attribute }, []) : after({ origin, body })];
  }

  /** A value that came out of a call went in by the same one. What a library hands back is not followed. */
  private callsBy(origin: Origin, { later: [next], open }: Cursor): Hop[] {
    const { declarations, calls } = this.propagation;
    const parameter = next?.origin.node;
    if (parameter?.kind !== "Parameter") return [];
    const callee = next!.body;
    const definition = declarations.functionOf(callee);
    const index = definition.node.parameters.indexOf(parameter);
    const supplies = ({ args, binding }: SeenCall): boolean =>
      origin.role === "default"
        ? binding.omitted.includes(index)
        : args.some((arg) => arg.origin?.node === origin.node);
    const byPlace = new Map<ast.Node, Hop>();
    for (const call of calls.get(definition) ?? []) {
      const { node, module, isTolerant } = call.origin;
      const isWritten = origin.role === "default" || (module === origin.module && contains(node, origin.node.start));
      if (isTolerant || !isWritten || !supplies(call) || !this.holds(call.premise)) continue;
      if (open.length > 0 && open.at(-1)!.origin.node !== node) continue;
      const body = bodyAt(declarations.resolver.bound(module), node);
      if (byPlace.set(node, { origin, body, entry: { call, callee } }).size >= WALK_LIMITS.valuePaths) break;
    }
    return [...byPlace.values()];
  }
}

/** Whether the origin surely creates the value. A library's `None`, like a declared one, is only possible. */
function isMadeAt({ role, node }: Origin, type: Type): boolean {
  if (role === "operation")
    return type.kind === "instance" && node.kind === "Call" && lastName(node.callee) === type.class.name;
  if (role === "default") return node.kind === "Constant";
  return (
    role !== "plumbing" || node.kind === "IfExp" || node.kind === "BoolOp" || testedAt({ role, node }) !== undefined
  );
}

/** In `isinstance(x, (list, tuple))`, the `x`. Code that lists several classes expects a value of each. */
export function testedAt({ role, node }: Pick<Origin, "role" | "node">): ast.Expression | undefined {
  const isChoice = role === "plumbing" && node.kind === "Call" && node.args[1]?.value.kind === "Tuple";
  return isChoice ? node.args[0]!.value : undefined;
}
