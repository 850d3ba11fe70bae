// Checks each use of a variant against its tag guard, and the tag guards against each other.

import type { ScopedNode } from "../../../python/binding/model.js";
import type { SourceModule } from "../../../python/project/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { membersOf } from "../../../python/types/factory.js";
import { printType } from "../../../python/types/print.js";
import type { Conflict, LabelledSpan } from "../../conflicts/model.js";
import { classOfAtom } from "../../symbolic/classes.js";
import { and } from "../../symbolic/logic/terms.js";
import type { TypedProgram } from "../../symbolic/program.js";
import { isUnmodelled } from "../../symbolic/prover.js";
import { syntaxIndexOf } from "../../symbolic/syntax-index.js";
import { type Case, single } from "../../symbolic/values.js";
import { castOperands } from "../casts.js";
import { Counterexample } from "../counterexamples.js";
import type { Verdict } from "../verdicts.js";
import { describeTags } from "./describe.js";
import { classesAt, isInConstructor, isThroughSelf } from "./families.js";
import { intersect, isIn, overlap, project, subtract, type TagSet, unite } from "./sets.js";
import { isStore } from "./sources.js";
import { tagAtom } from "./tag-evaluator.js";
import { mentions, TagTracer } from "./tag-tracer.js";
import type { Build, TaggedUnion } from "./tagged-union.js";

/** An attribute that is read, or a cast to a subclass. */
interface Use extends ScopedNode {
  readonly receiver: ast.Expression;
  readonly guard: TagSet;
  /** The tags of the objects that may be here. */
  readonly among: TagSet;
  /** The builds that can have one of `tags` but are not of the variant that this use needs. */
  others(tags: TagSet): Build[];
}

export interface TagVerdicts {
  readonly verdicts: readonly Verdict[];
  /** For the casts that a tag decides. */
  readonly casts: ReadonlyMap<ast.Node, Verdict>;
}

const MAX_BUILDS_SHOWN = 2;

function placeOf({ node, scope }: ScopedNode, message: string): LabelledSpan {
  return { module: scope.module, span: node.kind === "ClassDef" ? node.name : node, message };
}

/** Under `try` or `with suppress(...)`, a read may be how the code finds out whether the attribute exists. */
function isProbe(program: TypedProgram, { node, scope }: ScopedNode): boolean {
  const { text } = scope.module;
  const catches = (part: ast.Node | undefined): boolean =>
    !part || /\b(AttributeError|(Base)?Exception)\b/.test(text.slice(part.start, part.end));
  return [...program.syntaxOf(scope).around(node)].some(
    (outer) =>
      (outer.kind === "Try" &&
        node.end <= outer.body.at(-1)!.end &&
        outer.handlers.some(({ type }) => catches(type))) ||
      (outer.kind === "With" && outer.items.some(({ manager }) => catches(manager))),
  );
}

function readsOf(union: TaggedUnion, name: string): Use[] {
  const { program, family, builds, guards } = union;
  const isShared = program.propagation.survey.definers.get(name)?.some((info) => !family.classes.includes(info));
  return (syntaxIndexOf(program.declarations).attributes.get(name) ?? []).flatMap((site): Use[] => {
    const { node, scope } = site;
    if (isStore(program, site) || isProbe(program, site) || (isInConstructor(site) && isThroughSelf(program, site)))
      return [];
    const classes = classesAt(program, family, site);
    const possibleBuilds = builds.filter((build) => classes.includes(build.class));
    if (possibleBuilds.every(({ attributeTags }) => attributeTags.get(name)!.lacks.length === 0)) return [];
    const evaluator = union.evaluatorOf(scope);
    // An unknown object belongs to the family only if it is used as one.
    const isUnknown = program.arrivals(node.value, scope).every(({ kind }) => kind === "unknown");
    if (isUnknown && (isShared || !mentions(evaluator.at(node), evaluator.tagOf(node.value)))) return [];
    const others = (tags: TagSet): Build[] =>
      union.buildsWithout(name, tags).filter((build) => possibleBuilds.includes(build));
    const among = unite(...possibleBuilds.map(({ tags }) => tags));
    return [{ ...site, receiver: node.value, guard: guards.get(name)!, among, others }];
  });
}

function castsOf(union: TaggedUnion): Use[] {
  const { program, builds, family } = union;
  const { resolver, annotations } = program.declarations;
  return (syntaxIndexOf(program.declarations).calls.get("cast") ?? []).flatMap(({ node, scope }): Use[] => {
    const [written, receiver] = (resolver.fullNameOf(node.callee, scope) === "typing.cast" && castOperands(node)) || [];
    if (!written || !receiver) return [];
    const targets = membersOf(annotations.of(written, scope));
    const wanted = family.classes.filter((info) =>
      targets.some((type) => type.kind === "instance" && type.args.length === 0 && info.ancestor(type.class)),
    );
    const evaluator = union.evaluatorOf(scope);
    const isOfFamily = ({ atom }: Case): boolean => {
      const own = classOfAtom(program, atom);
      return (
        own?.inProgram === true &&
        [own, ...program.descendantsOf(own)].every((info) => family.classes.some((each) => each.ancestor(info)))
      );
    };
    if (
      wanted.length === 0 ||
      !evaluator.value(receiver).cases.every(isOfFamily) ||
      !mentions(evaluator.at(node), evaluator.tagOf(receiver))
    )
      return [];
    const guard = unite(...builds.filter((build) => wanted.includes(build.class)).map(({ tags }) => tags));
    const others = (tags: TagSet): Build[] =>
      builds.filter((build) => !wanted.includes(build.class) && overlap(build.tags, tags));
    const among = unite(...builds.map(({ tags }) => tags));
    return guard.length > 0 ? [{ node, scope, receiver, guard, among, others }] : [];
  });
}

async function decideUse(union: TaggedUnion, use: Use): Promise<Verdict> {
  const { node, scope, receiver, guard } = use;
  const evaluator = union.evaluatorOf(scope);
  const admitted = await project(union.prover, evaluator.at(node), evaluator.tagOf(receiver), use.among);
  if (use.others(admitted).length === 0) return evaluator.mayBeReplaced(receiver) ? "undecided" : "proved";
  const stray = intersect(subtract(admitted, guard), (await new TagTracer(union).at(node, receiver, scope)).tags);
  if (stray.length === 0) return "undecided";
  const tag = evaluator.tagOf(receiver);
  const violation = and(evaluator.at(node), isIn(tag, stray));
  const model = await union.prover.satisfy(violation);
  if (typeof model === "string") return "undecided";
  const example = new Counterexample(evaluator, model, violation);
  const others = use.others(stray);
  const what =
    node.kind === "Attribute"
      ? `\`${node.name.text}\` exists`
      : `the cast to \`${printType(union.program.declarations.annotations.of(castOperands(node as ast.Call)![0], scope))}\` is right`;
  const related = [
    ...others
      .slice(0, MAX_BUILDS_SHOWN)
      .map((build) => placeOf(build, `this has \`${describeTags(union, intersect(build.tags, stray))}\``)),
    ...example.path(node),
  ];
  return {
    rule: node.kind === "Attribute" ? "unguarded-access" : "unsafe-cast",
    ...placeOf(
      use,
      `${what} only where \`${describeTags(union, guard)}\`, but \`${union.family.tag}\` can be ${example.show(single(tagAtom(union.sort, tag)))} here`,
    ),
    related,
    stepsBefore: related.length,
    clashes: others.length,
  };
}

/** A build is to blame if its tag gets it past a test to an attribute that it has left out. */
async function blameBuild(
  union: TaggedUnion,
  build: Build,
  tested: ReadonlyMap<Use, TagSet>,
): Promise<Conflict | undefined> {
  const rivals = union.rivalsOf(build);
  for (const [use, admitted] of tested) {
    const name = (use.node as ast.Attribute).name.text;
    const { has, lacks } = build.attributeTags.get(name)!;
    const tags = intersect(intersect(admitted, build.knownTags), subtract(lacks, has));
    const owner = rivals.find(({ attributeTags, knownTags }) =>
      overlap(intersect(attributeTags.get(name)!.has, knownTags), tags),
    );
    if (!owner || union.setLater.has(name) || !use.others(tags).includes(build)) continue;
    const shared = describeTags(union, intersect(tags, use.guard));
    return {
      rule: "overlapping-guards",
      ...placeOf(build, `this has \`${shared}\` but no \`${name}\`, which that tag promises`),
      related: [placeOf(owner, `this has the same tag, and \`${name}\``), placeOf(use, `\`${name}\` is read here`)],
      clashes: rivals.length,
    };
  }
  return undefined;
}

export async function decideTagClaims(union: TaggedUnion, modules: ReadonlySet<SourceModule>): Promise<TagVerdicts> {
  const isOwn = ({ scope }: ScopedNode): boolean => modules.has(scope.module);
  const casts = new Map<ast.Node, Verdict>();
  for (const use of castsOf(union).filter(isOwn)) casts.set(use.node, await decideUse(union, use));
  const reads = [...union.guards.keys()].flatMap((name) => readsOf(union, name));
  const tested = new Map<Use, TagSet>();
  for (const use of reads) {
    const evaluator = union.evaluatorOf(use.scope);
    const tag = evaluator.tagOf(use.receiver);
    if (mentions(evaluator.at(use.node), tag))
      tested.set(use, await project(union.prover, evaluator.at(use.node), tag, use.among, isUnmodelled));
  }
  const verdicts: Verdict[] = [];
  // Where no code tests the tag before it reads, the attributes only happen to go with it.
  if (tested.size === 0) return { verdicts, casts };
  for (const use of reads.filter(isOwn)) verdicts.push(await decideUse(union, use));
  for (const build of union.builds.filter(isOwn)) {
    const conflict = await blameBuild(union, build, tested);
    if (conflict) verdicts.push(conflict);
  }
  return { verdicts, casts };
}
