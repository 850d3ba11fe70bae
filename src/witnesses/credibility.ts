// Which feasible trails count as witnesses. Z3 knows a path's own tests, but not what else the program has made sure of.

import type { Scope } from "../binding/model.js";
import { nameOfScope } from "../binding/scopes.js";
import type { Propagation } from "../candidates/propagation.js";
import type { Slot } from "../candidates/slots.js";
import type { SourceClass } from "../declarations/classes.js";
import type { Survey } from "../preanalysis/survey.js";
import { and, isConstant, not, or, type Term } from "../proofs/logic/terms.js";
import type { Judge } from "../proofs/verdicts.js";
import type * as ast from "../syntax/tree.js";
import { NONE } from "../types/factory.js";
import { type Frames, readerOf } from "./frames.js";
import { type Guard, guardsAt } from "./guards.js";
import { isCrossing, type Trail } from "./trails.js";
import type { Use } from "./uses.js";

/** Whether only the constructor sets it, and its own class reads it. Elsewhere it is read of particular instances. */
function isKept(survey: Survey, { declaration }: Slot, reader: Scope): boolean {
  if (declaration.place !== "attribute" || survey.namesSetFromOutside.has(declaration.name)) return false;
  const owner = declaration.member.owner as SourceClass;
  const stores = [owner, ...(survey.subclasses.get(owner) ?? [])].flatMap(
    (info) => info.attributes.get(declaration.name) ?? [],
  );
  return (
    reader.parent === owner.scope &&
    !survey.dynamicClasses.has(owner) &&
    stores.length === 1 &&
    nameOfScope(stores[0]!.scope) === "__init__"
  );
}

/** What can be said without Z3. */
export function hasCredibleShape({ survey, declarations }: Propagation, trail: Trail, use: Use): boolean {
  const isPassed = trail.some(({ entry }) => entry);
  const crossings = trail.filter(isCrossing);
  // Whoever hands on a result has often made sure of it.
  if (crossings[0]?.back && crossings.length > 1) return false;
  return (
    (use.type === NONE || crossings.length > 0) &&
    trail.every(({ origin, body, attribute, back }, index) => {
      if (origin.isSelective || (back && nameOfScope(body) === "__getattr__")) return false;
      // A subclass's method runs in place of this one.
      if (back && survey.overriddenFunctions.has(declarations.functionOf(body))) return false;
      // What an attribute or a variable of another scope starts with is a placeholder, which some call replaces in time.
      if (attribute)
        return (
          isKept(survey, attribute, readerOf(trail, index, use)) && trail.slice(0, index).some(({ entry }) => entry)
        );
      if (origin.role === "assignment" && readerOf(trail, index, use) !== body) return false;
      // Which type a function gives usually goes by its arguments or its state, and its caller knows those.
      return !back || use.type === NONE || (isPassed && trail[0]!.origin.role !== "return");
    })
  );
}

/**
 * A value that is only handed down by calls has met no test but those that Z3 was given. Any other may be tied to a
 * flag or to some state, so each function on its way must hand it on whatever such tests say.
 */
export async function isUnguarded(
  judge: Judge,
  frames: Frames,
  trail: Trail,
  use: Use,
  alike: readonly Use[],
): Promise<boolean> {
  const crossings = trail.filter(isCrossing);
  if (use.type === NONE && crossings.length > 0 && crossings.every(({ entry }) => entry)) return true;
  const taken = trail.map((hop) => frames.taken(hop));
  const birth = trail[0]!;
  const passes = async (body: Scope, node: ast.Node, goal: Term, index: number): Promise<boolean> => {
    const frame = frames.of(body);
    const guardsOf = (place: ast.Node): ReturnType<typeof guardsAt> => {
      const flow = frame.outline.flowOf(place);
      return flow ? guardsAt(flow) : [];
    };
    const shared = body === birth.body ? guardsOf(birth.origin.node) : [];
    const open = guardsOf(node).filter(
      (guard) => !shared.includes(guard) && (guard.kind === "pattern" || !isConstant(frame.truth(guard.test))),
    );
    if (open.every((guard) => isAboutOtherState(frames, trail, body, guard))) return true;
    const exits = or(frame.paths.reach(body.end), ...body.returns.map((each) => frame.at(each)));
    return (await judge.satisfy(and(...taken.slice(0, index), exits, not(goal)))) === "unsat";
  };
  for (const [index, hop] of trail.entries())
    if (index > 0 && isCrossing(hop) && !(await passes(hop.body, hop.origin.node, taken[index]!, index))) return false;
  const fails = or(...alike.map((each) => frames.fails(each)));
  return passes(use.body, use.failure.site.origin.node, fails, trail.length);
}

/** The truth of one attribute of `self` says nothing of a result of the same class, if the method never reads it. */
function isAboutOtherState(frames: Frames, trail: Trail, body: Scope, guard: Guard): boolean {
  const [crossing, second] = trail.filter(isCrossing);
  if (!crossing?.back || second || crossing.body.parent !== body.parent || guard.kind !== "condition") return false;
  const { test } = guard;
  const owner = body.parent?.kind === "class" ? frames.of(body).program.declarations.classOf(body.parent) : undefined;
  return (
    test.kind === "Attribute" &&
    test.value.kind === "Name" &&
    owner?.member(test.name.text)?.kind === "inferred" &&
    !frames
      .of(crossing.body)
      .outline.nodes.some((node) => node.kind === "Attribute" && node.name.text === test.name.text)
  );
}
