// Infers tagged unions: objects whose tag, such as `event.kind`, decides which other attributes they have.

import { remember } from "../../../common/maps.js";
import type { Scope, ScopedNode } from "../../../python/binding/model.js";
import type { SourceClass } from "../../../python/declarations/classes.js";
import type * as ast from "../../../python/syntax/tree.js";
import { walk } from "../../../python/syntax/walk.js";
import { ConditionEvaluator } from "../../symbolic/expressions.js";
import { and, integerVariable, isConstant, not, or, type Term, TRUE } from "../../symbolic/logic/terms.js";
import { bodyAround, type TypedProgram } from "../../symbolic/program.js";
import { isUnmodelled, type Prover } from "../../symbolic/prover.js";
import { syntaxIndexOf } from "../../symbolic/syntax-index.js";
import { sourcesOf, unknownTruth, type SymbolicValue } from "../../symbolic/values.js";
import { type Family, mayVary, presenceOf, storesThroughSelf } from "./families.js";
import { ALL_TAGS, intersect, isBounded, overlap, project, subtract, type TagSet, unite } from "./sets.js";
import { type ClassTag, type Construction, constructionsOf, isMutable, looseStores, tagOfClass } from "./sources.js";
import { TagEvaluator, type TagSort, termOfTag } from "./tag-evaluator.js";

/** The tags with which an object may get an attribute, and those with which it may go without. */
interface AttributeTags {
  readonly has: TagSet;
  readonly lacks: TagSet;
}

/** One way in which objects come to be: a call of a class, or a class whose tag is fixed. */
export interface Build extends ScopedNode {
  readonly class: SourceClass;
  readonly tags: TagSet;
  /** Those of `tags` that the build is known to use. */
  readonly knownTags: TagSet;
  readonly attributeTags: ReadonlyMap<string, AttributeTags>;
}

const ALWAYS: AttributeTags = { has: ALL_TAGS, lacks: [] };
const NEVER: AttributeTags = { has: [], lacks: ALL_TAGS };

export class TaggedUnion {
  readonly builds: Build[] = [];
  /** The tag guard of each attribute that only some tags give: the tags with which it exists. */
  readonly guards = new Map<string, TagSet>();
  /** Attributes that are also set on existing objects, so a build may leave them out. */
  readonly setLater = new Set<string>();
  private readonly evaluators = new Map<Scope, TagEvaluator>();
  private readonly built = new Map<unknown, ast.Expression>();
  private readonly classAttributeTags = new Map<string, Promise<AttributeTags>>();

  private constructor(
    readonly program: TypedProgram,
    readonly prover: Prover,
    readonly family: Family,
    readonly sort: TagSort,
    readonly constructions: readonly Construction[],
  ) {
    for (const { node, holder, source } of constructions)
      if (source) this.built.set(holder?.declarations.length === 1 ? holder : node, source);
    for (const { statement, scope } of family.classes.flatMap((info) => storesThroughSelf(info, family.tag)))
      if (statement?.value) this.built.set([...scope.symbols.values()][0], statement.value);
  }

  /** Undefined for a family in which the tag decides nothing. */
  static async infer(program: TypedProgram, prover: Prover, family: Family): Promise<TaggedUnion | undefined> {
    const tags = new Map(
      family.classes.flatMap((info) => {
        const own = tagOfClass(program, info, family.tag);
        return own ? [[info, own] as const] : [];
      }),
    );
    const constructions = constructionsOf(program, family, tags);
    const varying = varyingNames(program, family, constructions);
    if (varying.length === 0 && family.classes.length === 1) return undefined;
    const sort = sortOf(program, family, tags, constructions);
    if (!sort || isMutable(program, family, constructions)) return undefined;
    const union = new TaggedUnion(program, prover, family, sort, constructions);
    await union.findGuards(tags, varying);
    return union.isMostlyDisjoint() ? union : undefined;
  }

  evaluatorOf(scope: Scope): TagEvaluator {
    const body = bodyAround(scope);
    const { program, family, sort, built } = this;
    return remember(this.evaluators, body, () => new TagEvaluator(program, body, family.tag, sort, built));
  }

  /** The builds that can use one of `tags` and leave the attribute out. */
  buildsWithout(name: string, tags: TagSet): Build[] {
    return this.builds.filter(({ attributeTags }) => overlap(attributeTags.get(name)!.lacks, tags));
  }

  /** The builds that share a tag with `build` but have other attributes, or are of an unrelated class. */
  rivalsOf(build: Build): Build[] {
    const gives = (a: Build, b: Build, name: string): boolean =>
      overlap(
        intersect(a.attributeTags.get(name)!.has, a.knownTags),
        intersect(b.attributeTags.get(name)!.lacks, b.knownTags),
      );
    const names = [...this.guards.keys()].filter((name) => !this.setLater.has(name));
    const areKin = (other: Build): boolean =>
      other.class !== build.class && Boolean(other.class.ancestor(build.class) ?? build.class.ancestor(other.class));
    return this.builds.filter(
      (other) =>
        other !== build &&
        overlap(other.knownTags, build.knownTags) &&
        !areKin(other) &&
        names.some((name) => gives(other, build, name) || gives(build, other, name)),
    );
  }

  /** Whether tags tell the builds apart. A few may clash and are reported; if half do, this is no tagged union. */
  private isMostlyDisjoint(): boolean {
    const rivals = new Map(this.builds.map((build) => [build, new Set(this.rivalsOf(build))]));
    const kept = new Set(this.builds);
    const clashes = (build: Build): number => rivals.get(build)!.size;
    for (;;) {
      const worst = [...kept].sort((a, b) => clashes(b) - clashes(a))[0];
      if (!worst || clashes(worst) === 0) break;
      kept.delete(worst);
      for (const others of rivals.values()) others.delete(worst);
    }
    const tags = [...kept].map(({ knownTags }) => knownTags);
    const all = unite(...tags);
    const tellsApart = tags.some((each) => each.length > 0 && subtract(all, each).length > 0);
    return (
      2 * kept.size > this.builds.length && (this.guards.size > 0 || (this.family.classes.length > 1 && tellsApart))
    );
  }

  private async findGuards(classTags: ReadonlyMap<SourceClass, ClassTag>, varying: readonly string[]): Promise<void> {
    const { program, family, constructions } = this;
    for (const construction of constructions)
      await this.addBuild(construction, classTags.get(construction.class), varying, construction);
    for (const info of family.classes) {
      // A class that is never called here may be called by a user of the package, unless it is only a base.
      if (constructions.some((each) => each.class === info) || program.descendantsOf(info).length > 0) continue;
      const own = classTags.get(info);
      await this.addBuild({ node: info.node, scope: info.around, class: info }, own, varying);
    }
    const universe = unite(...this.builds.map(({ tags }) => tags));
    for (const name of varying) {
      const sets = this.builds.map(({ attributeTags }) => attributeTags.get(name)!.has);
      for (const { node, scope } of looseStores(program, family, name, constructions)) {
        const evaluator = this.evaluatorOf(scope);
        sets.push(await project(this.prover, evaluator.at(node), evaluator.tagOf(node.value), universe));
        this.setLater.add(name);
      }
      const guard = unite(...sets);
      const isDecided = this.builds.some(
        ({ tags, attributeTags }) => subtract(tags, attributeTags.get(name)!.lacks).length > 0,
      );
      if ((isDecided || this.setLater.has(name)) && guard.length > 0 && subtract(universe, guard).length > 0)
        this.guards.set(name, guard);
    }
  }

  private async addBuild(
    site: ScopedNode & { class: SourceClass },
    own: ClassTag | undefined,
    names: readonly string[],
    construction?: Construction,
  ): Promise<void> {
    const evaluator = construction && this.evaluatorOf(site.scope);
    const hasStars = construction?.node.args.some(({ form }) => form.startsWith("*")) && own?.parameter;
    const value = construction?.source ? evaluator!.value(construction.source) : hasStars ? undefined : own?.fixed;
    const tag = (value && termOfTag(this.sort, value)) ?? integerVariable("opaque");
    const isOpen = tag.operation === "variable" && isUnmodelled(tag);
    const tags =
      isConstant(tag) || isOpen
        ? [{ low: tag.low, high: tag.high }]
        : await project(this.prover, evaluator?.at(site.node) ?? TRUE, tag, ALL_TAGS);
    const attributeTags = new Map<string, AttributeTags>();
    const meant: TagSet[] = [];
    for (const name of names) {
      const byClass = await remember(this.classAttributeTags, `${site.class.id} ${name}`, () =>
        this.attributeTagsOfClass(site.class, name),
      );
      const stores = construction?.stores.map(({ node }) => node).filter((node) => node.name.text === name) ?? [];
      const here = stores.length > 0 ? await this.tagsOfStores(evaluator!, tag, stores, site.node) : NEVER;
      const has = intersect(unite(byClass.has, here.has), tags);
      if (byClass !== ALWAYS) meant.push(has);
      attributeTags.set(name, { has, lacks: intersect(intersect(byClass.lacks, here.lacks), tags) });
    }
    // Of an unbounded set of tags, only those that get attributes of their own are known to be used.
    const knownTags = isBounded(tags) && !sourcesOf(tag).some(isUnmodelled) ? tags : unite(...meant);
    this.builds.push({ node: site.node, scope: site.scope, class: site.class, tags, knownTags, attributeTags });
  }

  private async attributeTagsOfClass(info: SourceClass, name: string): Promise<AttributeTags> {
    const presence = presenceOf(info, name);
    if (presence !== "conditional") return presence === "always" ? ALWAYS : NEVER;
    const stores = storesThroughSelf(info, name);
    const { scope } = stores[0]!;
    const source = storesThroughSelf(info, this.family.tag).find((each) => each.scope === scope)?.statement?.value;
    const evaluator = this.evaluatorOf(scope);
    const tag =
      source && stores.every((each) => each.scope === scope)
        ? termOfTag(this.sort, evaluator.value(source))
        : undefined;
    const targets = stores.map(({ target }) => target);
    return tag ? this.tagsOfStores(evaluator, tag, targets) : { has: ALL_TAGS, lacks: ALL_TAGS };
  }

  /** The tags of the paths that pass one of the stores, and of those that finish without. */
  private async tagsOfStores(
    evaluator: TagEvaluator,
    tag: Term,
    stores: readonly ast.Node[],
    start?: ast.Node,
  ): Promise<AttributeTags> {
    const { syntax } = evaluator;
    const blocks = (node: ast.Node): ast.Node[] =>
      [...syntax.around(node)].filter(({ kind }) => kind === "For" || kind === "While" || kind === "Try");
    const shared = start ? blocks(start) : [];
    const stored = or(
      ...stores.map((store) => and(evaluator.at(store), blocks(store).length > shared.length ? unknownTruth() : TRUE)),
    );
    const { returns, end } = syntax.body;
    const runsOff = and(evaluator.paths.reach(end), evaluator.obstacles.since(Infinity));
    const finishes = shared.length > 0 ? TRUE : or(runsOff, ...returns.map((each) => evaluator.at(each)));
    const begun = start ? evaluator.at(start) : TRUE;
    return {
      has: await project(this.prover, and(begun, stored), tag, ALL_TAGS),
      lacks: await project(this.prover, and(begun, finishes, not(stored)), tag, ALL_TAGS),
    };
  }
}

function varyingNames(program: TypedProgram, family: Family, constructions: readonly Construction[]): string[] {
  const names = new Set([
    ...family.classes.flatMap(({ ownMemberNames }) => ownMemberNames),
    ...constructions.flatMap(({ stores }) => stores.map(({ node }) => node.name.text)),
  ]);
  return [...names].filter((name) => name !== family.tag && !name.startsWith("__") && mayVary(program, family, name));
}

/** The sort of the constants that tags are set to, or else compared with. Undefined where there are several sorts. */
function sortOf(
  program: TypedProgram,
  { tag }: Family,
  tags: ReadonlyMap<SourceClass, ClassTag>,
  constructions: readonly Construction[],
): TagSort | undefined {
  const constant = (node: ast.Expression, scope: Scope): SymbolicValue =>
    new ConditionEvaluator(program, scope).value(node);
  const samples = (values: readonly SymbolicValue[]): TagSort[] =>
    values.flatMap(({ cases }) => cases.flatMap(({ atom }) => ("term" in atom ? [atom] : [])));
  const given = samples([
    ...[...tags.values()].flatMap(({ fixed }) => fixed ?? []),
    ...constructions.flatMap(({ source, scope }) => (source ? [constant(source, scope)] : [])),
  ]);
  const compared = (): SymbolicValue[] =>
    (syntaxIndexOf(program.declarations).attributes.get(tag) ?? []).flatMap(({ node, scope }) => {
      const parent = program.syntaxOf(scope).parentOf(node);
      const others: ast.Expression[] = [];
      const comparators = parent?.kind === "Compare" ? parent.comparators : [];
      for (const test of parent?.kind === "Match" ? parent.cases.map(({ pattern }) => pattern) : comparators)
        walk(test, (part) => {
          if (part.kind === "Constant" || part.kind === "Name" || part.kind === "Attribute") others.push(part);
        });
      return others.map((other) => constant(other, scope));
    });
  const all = given.length > 0 ? given : samples(compared());
  return new Set(all.map((atom) => (atom.kind === "symbol" ? atom.class : atom.kind))).size === 1 ? all[0] : undefined;
}
