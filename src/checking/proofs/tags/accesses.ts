// Holds each use of a variant against its guard, and the guards against each other.

import type { ScopedNode } from "../../../python/binding/model.js";
import type { SourceModule } from "../../../python/project/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { membersOf } from "../../../python/types/factory.js";
import { printType } from "../../../python/types/print.js";
import type { Conflict, LabelledSpan } from "../../conflicts/model.js";
import { classOfAtom } from "../../symbolic/classes.js";
import { and } from "../../symbolic/logic/terms.js";
import type { TypedProgram } from "../../symbolic/program.js";
import { sitesOf } from "../../symbolic/sites.js";
import { type Case, single } from "../../symbolic/values.js";
import { isUnmodelled, type Verdict } from "../../symbolic/verdicts.js";
import { castOperands } from "../casts.js";
import { Counterexample } from "../counterexamples.js";
import { mentions, Tracer } from "./arrivals.js";
import { describeTags } from "./describe.js";
import { classesAt, isInConstructor, isThroughSelf } from "./families.js";
import type { Build, Protocol } from "./protocol.js";
import { intersect, isIn, overlap, project, subtract, type TagSet, unite } from "./sets.js";
import { isStore } from "./sources.js";
import { tagAtom } from "./tag-facts.js";

/** An attribute that is read, or a cast to a subclass. */
interface Use extends ScopedNode {
  readonly receiver: ast.Expression;
  readonly guard: TagSet;
  /** The tags of the objects that may be here. */
  readonly among: TagSet;
  /** The builds that are of another variant for one of the tags. */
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

/** Under `try`, or `with suppress(...)`, a read may be how the code finds out. */
function isProbe(program: TypedProgram, { node, scope }: ScopedNode): boolean {
  const { text } = scope.module;
  const catches = (part: ast.Node | undefined): boolean =>
    !part || /\b(AttributeError|(Base)?Exception)\b/.test(text.slice(part.start, part.end));
  return [...program.outlineOf(scope).around(node)].some(
    (outer) =>
      (outer.kind === "Try" &&
        node.end <= outer.body.at(-1)!.end &&
        outer.handlers.some(({ type }) => catches(type))) ||
      (outer.kind === "With" && outer.items.some(({ manager }) => catches(manager))),
  );
}

function readsOf(protocol: Protocol, name: string): Use[] {
  const { program, family, builds, guards } = protocol;
  const isShared = program.propagation.survey.definers.get(name)?.some((info) => !family.classes.includes(info));
  return (sitesOf(program.declarations).attributes.get(name) ?? []).flatMap((site): Use[] => {
    const { node, scope } = site;
    if (isStore(program, site) || isProbe(program, site) || (isInConstructor(site) && isThroughSelf(program, site)))
      return [];
    const classes = classesAt(program, family, site);
    const candidates = builds.filter((build) => classes.includes(build.class));
    if (candidates.every(({ fillings }) => fillings.get(name)!.lacks.length === 0)) return [];
    const facts = protocol.factsOf(scope);
    // An unknown object belongs to the family only if it is used as one.
    const isUnknown = program.arrivals(node.value, scope).every(({ kind }) => kind === "unknown");
    if (isUnknown && (isShared || !mentions(facts.at(node), facts.tagOf(node.value)))) return [];
    const others = (tags: TagSet): Build[] =>
      protocol.buildsWithout(name, tags).filter((build) => candidates.includes(build));
    return [
      {
        ...site,
        receiver: node.value,
        guard: guards.get(name)!,
        among: unite(...candidates.map(({ tags }) => tags)),
        others,
      },
    ];
  });
}

function castsOf(protocol: Protocol): Use[] {
  const { program, builds, family } = protocol;
  const { resolver, annotations } = program.declarations;
  return (sitesOf(program.declarations).calls.get("cast") ?? []).flatMap(({ node, scope }): Use[] => {
    const [written, receiver] = (resolver.fullNameOf(node.callee, scope) === "typing.cast" && castOperands(node)) || [];
    if (!written || !receiver) return [];
    const targets = membersOf(annotations.of(written, scope));
    const wanted = family.classes.filter((info) =>
      targets.some((type) => type.kind === "instance" && type.args.length === 0 && info.ancestor(type.class)),
    );
    const facts = protocol.factsOf(scope);
    const isOfFamily = ({ atom }: Case): boolean => {
      const own = classOfAtom(program, atom);
      return (
        own?.inProgram === true &&
        [own, ...program.descendantsOf(own)].every((info) => family.classes.some((each) => each.ancestor(info)))
      );
    };
    if (
      wanted.length === 0 ||
      !facts.value(receiver).cases.every(isOfFamily) ||
      !mentions(facts.at(node), facts.tagOf(receiver))
    )
      return [];
    const guard = unite(...builds.filter((build) => wanted.includes(build.class)).map(({ tags }) => tags));
    const others = (tags: TagSet): Build[] =>
      builds.filter((build) => !wanted.includes(build.class) && overlap(build.tags, tags));
    return guard.length > 0
      ? [{ node, scope, receiver, guard, among: unite(...builds.map(({ tags }) => tags)), others }]
      : [];
  });
}

function admittedAt(protocol: Protocol, { node, scope, receiver, among }: Use): Promise<TagSet> {
  const facts = protocol.factsOf(scope);
  return project(protocol.judge, facts.at(node), facts.tagOf(receiver), among);
}

async function judgeUse(protocol: Protocol, use: Use): Promise<Verdict> {
  const { node, scope, receiver, guard } = use;
  const admitted = await admittedAt(protocol, use);
  const facts = protocol.factsOf(scope);
  if (use.others(admitted).length === 0) return facts.mayBeReplaced(receiver) ? "undecided" : "proved";
  const stray = intersect(subtract(admitted, guard), (await new Tracer(protocol).at(node, receiver, scope)).tags);
  if (stray.length === 0) return "undecided";
  const tag = facts.tagOf(receiver);
  const violation = and(facts.at(node), isIn(tag, stray));
  const model = await protocol.judge.satisfy(violation);
  if (typeof model === "string") return "undecided";
  const example = new Counterexample(facts, model, violation);
  const others = use.others(stray);
  const what =
    node.kind === "Attribute"
      ? `\`${node.name.text}\` exists`
      : `the cast to \`${printType(protocol.program.declarations.annotations.of(castOperands(node as ast.Call)![0], scope))}\` is right`;
  const related = [
    ...others
      .slice(0, MAX_BUILDS_SHOWN)
      .map((build) => placeOf(build, `this has \`${describeTags(protocol, intersect(build.tags, stray))}\``)),
    ...example.path(node),
  ];
  return {
    rule: node.kind === "Attribute" ? "unguarded-access" : "unsafe-cast",
    ...placeOf(
      use,
      `${what} only where \`${describeTags(protocol, guard)}\`, but \`${protocol.family.tag}\` can be ${example.show(single(tagAtom(protocol.sort, tag)))} here`,
    ),
    related,
    stepsBefore: related.length,
    clashes: others.length,
  };
}

/** A build is to blame if its tag gets it past a test to an attribute that it has left out. */
async function judgeBuild(
  protocol: Protocol,
  build: Build,
  tested: ReadonlyMap<Use, TagSet>,
): Promise<Conflict | undefined> {
  const rivals = protocol.rivalsOf(build);
  for (const [use, admitted] of tested) {
    const name = (use.node as ast.Attribute).name.text;
    const { has, lacks } = build.fillings.get(name)!;
    const tags = intersect(intersect(admitted, build.knownTags), subtract(lacks, has));
    const owner = rivals.find(({ fillings, knownTags }) =>
      overlap(intersect(fillings.get(name)!.has, knownTags), tags),
    );
    if (!owner || protocol.setLater.has(name) || !use.others(tags).includes(build)) continue;
    const shared = describeTags(protocol, intersect(tags, use.guard));
    return {
      rule: "overlapping-guards",
      ...placeOf(build, `this has \`${shared}\` but no \`${name}\`, which that tag promises`),
      related: [placeOf(owner, `this has the same tag, and \`${name}\``), placeOf(use, `\`${name}\` is read here`)],
      clashes: rivals.length,
    };
  }
  return undefined;
}

export async function judgeProtocol(protocol: Protocol, modules: ReadonlySet<SourceModule>): Promise<TagVerdicts> {
  const isOwn = ({ scope }: ScopedNode): boolean => modules.has(scope.module);
  const casts = new Map<ast.Node, Verdict>();
  for (const use of castsOf(protocol).filter(isOwn)) casts.set(use.node, await judgeUse(protocol, use));
  const reads = [...protocol.guards.keys()].flatMap((name) => readsOf(protocol, name));
  const tested = new Map<Use, TagSet>();
  for (const use of reads) {
    const facts = protocol.factsOf(use.scope);
    const tag = facts.tagOf(use.receiver);
    if (mentions(facts.at(use.node), tag))
      tested.set(use, await project(protocol.judge, facts.at(use.node), tag, use.among, isUnmodelled));
  }
  const verdicts: Verdict[] = [];
  // Where no code tests the tag before it reads, the attributes only happen to go with it.
  if (tested.size === 0) return { verdicts, casts };
  for (const use of reads.filter(isOwn)) verdicts.push(await judgeUse(protocol, use));
  for (const build of protocol.builds.filter(isOwn)) {
    const conflict = await judgeBuild(protocol, build, tested);
    if (conflict) verdicts.push(conflict);
  }
  return { verdicts, casts };
}
