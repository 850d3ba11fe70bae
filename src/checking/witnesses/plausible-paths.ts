// Heuristics for which feasible paths are witnesses. Z3 knows a path's own tests, but not the program's invariants.

import { classOf, isAbstract } from "../../inference/propagation/assignability.js";
import type { Propagation } from "../../inference/propagation/propagation.js";
import type { Slot } from "../../inference/propagation/slots.js";
import type { Scope } from "../../python/binding/model.js";
import { nameOfScope } from "../../python/binding/scopes.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { NONE } from "../../python/types/factory.js";
import { hasUnknownDecorator, isStoreBeforeCall } from "../conflicts/false-positives.js";
import type { BodySyntax } from "../symbolic/body-syntax.js";
import { and, isConstant, not, or, type Term } from "../symbolic/logic/terms.js";
import type { Prover } from "../symbolic/prover.js";
import { type BranchTest, branchTestsAt } from "./branch-tests.js";
import { fallsThroughCases } from "./fall-through.js";
import { type Frames, nextBodyOf } from "./frames.js";
import type { FailingUse } from "./uses.js";
import { type Hop, isCrossing, testedAt, type ValuePath } from "./value-paths.js";

/** Whether only the constructor sets the attribute, and its own class reads it. Other code reads chosen instances. */
function isSetOnceInConstructor(survey: Survey, { declaration }: Slot, usedIn: Scope): boolean {
  if (declaration.place !== "attribute" || survey.namesSetFromOutside.has(declaration.name)) return false;
  const owner = declaration.member.owner as SourceClass;
  const stores = [owner, ...(survey.subclasses.get(owner) ?? [])].flatMap(
    (info) => info.attributes.get(declaration.name) ?? [],
  );
  return (
    usedIn.parent === owner.scope &&
    !survey.dynamicClasses.has(owner) &&
    stores.length === 1 &&
    nameOfScope(stores[0]!.scope) === "__init__"
  );
}

/** Whether the use is directly under the `isinstance` that gives its type. An abstract class does not count. */
function isRightUnderTest({ resolver }: Declarations, { origin }: Hop, { type, node, body }: FailingUse): boolean {
  const flow = resolver.bound(body.module).flowAt.get(node);
  const last = flow && branchTestsAt(flow)[0];
  const isConcrete = type.kind === "instance" && !isAbstract(classOf(type));
  return isConcrete && last?.kind === "condition" && last.outcome && last.test === origin.node;
}

/** The heuristics that need no Z3. */
export function isPlausiblePath({ survey, declarations }: Propagation, path: ValuePath, use: FailingUse): boolean {
  const isPassed = path.some(({ entry }) => entry);
  const crossings = path.filter(isCrossing);
  // A function that passes on another's result has often made sure of it.
  if (crossings[0]?.back && crossings.length > 1) return false;
  if (testedAt(path[0]!.origin)) return crossings.length === 0 && isRightUnderTest(declarations, path[0]!, use);
  return (
    (use.type === NONE || crossings.length > 0) &&
    path.every(({ origin, body, attribute, back, entry }, index) => {
      if (origin.role === "default" && hasUnknownDecorator(declarations.functionOf(entry!.callee))) return false;
      if (origin.isSelective || (back && nameOfScope(body) === "__getattr__")) return false;
      // A subclass's method runs in place of this one.
      if (back && survey.overriddenFunctions.has(declarations.functionOf(body))) return false;
      // What an attribute or a variable of another scope starts with is a placeholder, which some call replaces in time.
      if (attribute)
        return (
          isSetOnceInConstructor(survey, attribute, nextBodyOf(path, index, use)) &&
          path.slice(0, index).some(({ entry }) => entry)
        );
      if (origin.role === "assignment" && nextBodyOf(path, index, use) !== body) return false;
      if (use.type === NONE && isStoreBeforeCall(origin, use.failure.site)) return false;
      // Which type a function gives usually goes by its arguments or its state, and its caller knows those.
      return !back || use.type === NONE || (isPassed && path[0]!.origin.role !== "return");
    })
  );
}

/**
 * Whether no test on the way may be there to keep the value out. One that is only passed down by calls has met no test
 * but those that Z3 was given. Any other may be tied to some flag, so it must get through whatever tests say.
 */
export async function isIndependentOfOtherTests(
  prover: Prover,
  frames: Frames,
  path: ValuePath,
  use: FailingUse,
  alike: readonly FailingUse[],
): Promise<boolean> {
  const crossings = path.filter(isCrossing);
  const creation = path[0]!;
  const isHandedDown = use.type === NONE && crossings.length > 0 && crossings.every(({ entry }) => entry);
  if (isHandedDown && creation.entry) return true;
  const taken = path.map((hop) => frames.taken(hop));
  if (fallsThroughCases(creation)) {
    const returns = or(...creation.body.returns.map((each) => frames.of(creation.body).at(each)));
    if ((await prover.satisfy(returns)) !== "unsat") return false;
  }
  const passes = async (body: Scope, node: ast.Node, goal: Term, index: number): Promise<boolean> => {
    const frame = frames.of(body);
    const testsAt = (place: ast.Node): ReturnType<typeof branchTestsAt> => {
      const flow = frame.syntax.flowOf(place);
      return flow ? branchTestsAt(flow) : [];
    };
    // In a later turn of a loop, the same test may come out otherwise.
    const shared =
      body === creation.body && creation.origin.node.start <= node.start ? testsAt(creation.origin.node) : [];
    const open = testsAt(node).filter(
      (branch) => !shared.includes(branch) && (branch.kind === "pattern" || !isConstant(frame.truth(branch.test))),
    );
    const isAside = (branch: BranchTest): boolean =>
      isAboutOtherState(frames, path, body, branch) ||
      (use.type === NONE && crossings.length === 0 && isApartFromLocal(frame.syntax, use.node, branch));
    if (open.every(isAside)) return true;
    const exits = or(frame.paths.reach(body.end), ...body.returns.map((each) => frame.at(each)));
    return (await prover.satisfy(and(...taken.slice(0, index), exits, not(goal)))) === "unsat";
  };
  for (const [index, hop] of path.entries()) {
    if (index === 0 || !isCrossing(hop)) continue;
    if (!(await passes(hop.body, hop.origin.node, taken[index]!, index))) return false;
    if (isHandedDown) return true;
  }
  const fails = or(...alike.map((each) => frames.fails(each)));
  return passes(use.body, use.failure.site.origin.node, fails, path.length);
}

/** The truth of one attribute of `self` says nothing of a result of the same class, if the method never reads it. */
function isAboutOtherState(frames: Frames, path: ValuePath, body: Scope, branch: BranchTest): boolean {
  const [crossing, second] = path.filter(isCrossing);
  if (!crossing?.back || second || crossing.body.parent !== body.parent || branch.kind !== "condition") return false;
  const { test } = branch;
  const owner = body.parent?.kind === "class" ? frames.of(body).program.declarations.classOf(body.parent) : undefined;
  return (
    test.kind === "Attribute" &&
    test.value.kind === "Name" &&
    owner?.member(test.name.text)?.kind === "inferred" &&
    !frames
      .of(crossing.body)
      .syntax.nodes.some((node) => node.kind === "Attribute" && node.name.text === test.name.text)
  );
}

function namesIn(node: ast.Node): string[] {
  const names: string[] = [];
  walk(node, (each) => {
    const isOfSelf = each.kind === "Attribute" && lastName(each.value) === "self";
    if (isOfSelf || each.kind === "Name") names.push(lastName(each));
    return !isOfSelf;
  });
  return names;
}

/** Whether a test reads no variable of the function, and nothing that decides whether the local gets another value. */
function isApartFromLocal(syntax: BodySyntax, local: ast.Expression, branch: BranchTest): boolean {
  if (local.kind !== "Name" || branch.kind !== "condition") return false;
  const targets = syntax.nodes.filter((node) => syntax.isTarget(node));
  const deciding = targets
    .filter((node) => node.kind === "Name" && node.id === local.id)
    .flatMap((target) => [...syntax.around(target)])
    .flatMap((each) => {
      if ("test" in each) return [each.test];
      if ("iterable" in each) return [each.iterable];
      if ("subject" in each) return [each.subject];
      return each.kind === "Assign" ? [each.value] : [];
    });
  const involved = new Set([...targets, ...deciding].flatMap(namesIn));
  return !namesIn(branch.test).some((name) => involved.has(name));
}
