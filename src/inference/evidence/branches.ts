// Hints from tests such as `isinstance`. Each branch shows a type that callers pass, and so does the `else` branch.

import { remember } from "../../common/maps.js";
import type { FlowNode } from "../../python/binding/model.js";
import { contains } from "../../python/binding/scopes.js";
import { isSentinel } from "../../python/preanalysis/sentinels.js";
import { isInstanceOf, isPromoted, isSubclass } from "../../python/types/algebra.js";
import { callable, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { type Narrowing, narrowingsOf } from "../constraints/narrowings.js";
import type { RecordedDemand } from "../propagation/propagation.js";
import { functionOfSlot } from "../propagation/shapes.js";
import type { Option, Slot } from "../propagation/slots.js";
import { HINTS } from "./hint-kinds.js";
import type { Hints } from "./hints.js";
import { moduleOfSlot } from "./slot-locations.js";

/** The types that `hasattr` usually tests for. The first that has the method is taken. */
const DUCK_TYPES = ["typing.Iterable", "typing.Mapping", "typing.IO", "os.PathLike"];

export function noteTest(hints: Hints, { slot, demand, premise, origin }: RecordedDemand): void {
  if (demand.kind !== "tested" && demand.kind !== "probed") return;
  const type = demand.kind === "tested" ? demand.type : duckTypeWith(hints, demand.name);
  if (!type || isSentinel(hints.propagation.survey, type)) return;
  const { declaration, depth } = slot;
  const isOwnTest =
    depth === 0 &&
    declaration.place === "parameter" &&
    origin.module === moduleOfSlot(slot) &&
    contains(declaration.function.node, origin.node.start);
  const finishesAfter = (stopsAt: (narrowing: Narrowing) => boolean): PathsToReturn =>
    pathsToReturn(hints, slot, stopsAt);
  // A branch that only raises names a type that callers must not pass.
  const isAccepted =
    isOwnTest &&
    type !== NONE &&
    (declaration.function.scope.returns.some((each) => contains(each, origin.node.start)) ||
      finishesAfter(() => false).narrowings.some(({ node, outcome }) => node === origin.node && outcome));
  if (!isAccepted && !demand.passes) return;
  hints.suggest(slot, type, { premise, origin, kind: isAccepted || type === NONE ? "tested" : "testedElsewhere" });
  const passesTest = ({ key, test, outcome }: Narrowing): boolean =>
    key === declaration.name && (test.kind === "truthy" ? !outcome : outcome && test.kind !== "opaque");
  if (type !== NONE && (hints.nonExhaustiveTests.has(slot) || !isOwnTest || finishesAfter(passesTest).reachesStart))
    remember(hints.nonExhaustiveTests, slot, () => new Set<Type>()).add(type);
}

function duckTypeWith({ propagation: { declarations } }: Hints, name: string): Type | undefined {
  if (name === "__call__") return callable({ parameters: undefined, returns: UNKNOWN });
  if (declarations.standardClass("builtins.object").has(name)) return undefined;
  const duck = DUCK_TYPES.find((each) => declarations.standardClass(each).member(name)?.kind === "method");
  return duck === undefined ? undefined : declarations.standard(duck);
}

interface PathsToReturn {
  readonly reachesStart: boolean;
  readonly narrowings: readonly Narrowing[];
}

/** Follows the flow of the slot's function back from where it returns. */
function pathsToReturn(
  { propagation: { declarations } }: Hints,
  slot: Slot,
  stopsAt: (narrowing: Narrowing) => boolean,
): PathsToReturn {
  const { scope } = functionOfSlot(slot)!;
  const { flowAt } = declarations.resolver.bound(scope.module);
  const reached = new Set<FlowNode>([scope.end, ...scope.returns.flatMap((each) => flowAt.get(each) ?? [])]);
  const narrowings: Narrowing[] = [];
  for (const node of reached) {
    if (node.kind === "start" || node.kind === "unreachable" || (node.kind === "call" && node.isExit)) continue;
    const own = node.kind === "condition" || node.kind === "pattern" ? narrowingsOf(declarations, node, scope) : [];
    narrowings.push(...own);
    if (!own.some(stopsAt))
      for (const before of node.kind === "join" ? node.antecedents : [node.antecedent]) reached.add(before);
  }
  return { reachesStart: [...reached].some(({ kind }) => kind === "start"), narrowings };
}

/** Whether every value of `type` passes the test for `tested`. */
export function passesTestFor(type: Type, tested: Type): boolean {
  if (type.kind === "tuple") return tested.kind === "instance" && tested.class.fullName === "builtins.tuple";
  if (type.kind !== "instance" || tested.kind !== "instance") return type.kind === tested.kind;
  return isSubclass(type.class, tested.class) && !isPromoted(type.class, tested.class);
}

/** A use that suits none of the tested types must be in the `else` branch, so it shows another member of the union. */
export function suggestForOtherBranches(hints: Hints): void {
  for (const [slot, tested] of hints.nonExhaustiveTests) {
    if (slot.depth > 0 || slot.declaration.place !== "parameter") continue;
    const others = [...slot.options.values()].filter(
      ({ type }) => type !== NONE && ![...tested].some((each) => passesTestFor(type, each)),
    );
    const supportOf = (option: Option): number =>
      hints
        .kindsFor(option)
        .reduce((sum, kind) => sum + (HINTS[kind].direct && HINTS[kind].fromUse ? HINTS[kind].weight : 0), 0);
    const [best] = others.filter((option) => supportOf(option) > 0).sort((a, b) => supportOf(b) - supportOf(a));
    if (best) hints.propose(slot, best.type, { kind: "otherBranch" });
    else if ([...tested].every((type) => isInstanceOf(type, "builtins.bytes")))
      hints.suggest(slot, hints.propagation.standard("str"), { kind: "otherBranch" });
  }
}
