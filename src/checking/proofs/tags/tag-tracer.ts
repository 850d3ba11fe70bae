// Finds the tags that are known to reach a place, by following variables, results and arguments back to the builds.

import { lookUp, soleAssignment } from "../../../python/binding/lookup.js";
import type { Declaration, Scope } from "../../../python/binding/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { type Term, variablesOf } from "../../symbolic/logic/terms.js";
import { isUnmodelled } from "../../symbolic/prover.js";
import { syntaxIndexOf } from "../../symbolic/syntax-index.js";
import { overlap, project, subtract, type TagSet, unite } from "./sets.js";
import type { TaggedUnion } from "./tagged-union.js";

interface ArrivingTags {
  readonly tags: TagSet;
  /** Objects may also come from where they cannot be followed. */
  readonly isOpen: boolean;
}

const OPEN: ArrivingTags = { tags: [], isOpen: true };
const MAX_HOPS = 60;

export function mentions(condition: Term, tag: Term): boolean {
  const own = new Set(variablesOf(tag));
  return variablesOf(condition).some((variable) => own.has(variable));
}

export class TagTracer {
  private hops = MAX_HOPS;

  constructor(private readonly union: TaggedUnion) {}

  /** The tags of `receiver` at `place`. Code that tests an untraceable object's tag is taken to get every variant. */
  async at(place: ast.Node, receiver: ast.Expression, scope: Scope): Promise<ArrivingTags> {
    const { union } = this;
    const evaluator = union.evaluatorOf(scope);
    const [reached, tag] = [evaluator.at(place), evaluator.tagOf(receiver)];
    const isTested = mentions(reached, tag);
    const { tags, isOpen } = await this.into(receiver, scope);
    if (!isTested) {
      // Any other test may stand in for one of the tag, as a flag that is passed along with the object does.
      const isSure = typeof (await union.prover.satisfyRegardless(reached, () => true)) !== "string";
      return { tags: isSure ? tags : [], isOpen };
    }
    const among = isOpen ? unite(...union.builds.map(({ knownTags }) => knownTags)) : tags;
    return { tags: await project(union.prover, reached, tag, among, isUnmodelled), isOpen: false };
  }

  private async all<T>(items: readonly T[], follow: (item: T) => Promise<ArrivingTags>): Promise<ArrivingTags> {
    const parts: ArrivingTags[] = [];
    for (const item of items) parts.push(this.hops-- > 0 ? await follow(item) : OPEN);
    return {
      tags: unite(...parts.map(({ tags }) => tags)),
      isOpen: parts.length === 0 || parts.some(({ isOpen }) => isOpen),
    };
  }

  private async into(node: ast.Expression, scope: Scope): Promise<ArrivingTags> {
    const { program, builds } = this.union;
    if (node.kind === "Name") {
      const declarations = lookUp(scope, node.id)?.declarations ?? [];
      return declarations.length === 1 ? this.all(declarations, (each) => this.bound(each)) : OPEN;
    }
    if (node.kind !== "Call") return OPEN;
    const build = builds.find((each) => each.node === node);
    if (build) return { tags: build.knownTags, isOpen: false };
    const body = program.calleeOf(node, scope)?.function?.scope;
    const returns = body?.returns.filter(({ value }) => value) ?? [];
    const { tags, isOpen } = await this.all(returns, (each) => this.at(each, each.value!, body!));
    // The arguments may decide which of several variants the call returns.
    const isOne = [...this.union.guards.values()].every(
      (guard) => !overlap(tags, guard) || subtract(tags, guard).length === 0,
    );
    return node.args.length === 0 || isOne ? { tags, isOpen } : OPEN;
  }

  private async bound({ kind, node, scope }: Declaration): Promise<ArrivingTags> {
    const { program } = this.union;
    if (kind === "parameter") {
      const own = program.declarations.functionOf(scope);
      const isReceiver = own.hasReceiver && own.node.parameters[0] === node;
      const passed = (syntaxIndexOf(program.declarations).calls.get(own.name) ?? []).flatMap((site) => {
        const callee = program.calleeOf(site.node, site.scope);
        const { callee: written } = site.node;
        const argument = isReceiver && written.kind === "Attribute" ? written.value : callee?.args.get(node.name.text);
        return callee?.function === own && argument ? [{ ...site, argument }] : [];
      });
      return this.all(passed, (site) => this.at(site.node, site.argument, site.scope));
    }
    const syntax = program.syntaxOf(scope);
    const source = syntax.sourceOf(node);
    if (source) return this.at(source, source, scope);
    const loop = syntax.parentOf(node);
    return loop?.kind === "For" || loop?.kind === "ForClause" ? this.items(loop.iterable, scope) : OPEN;
  }

  private async items(iterable: ast.Expression, scope: Scope): Promise<ArrivingTags> {
    if (iterable.kind === "Tuple" || iterable.kind === "List")
      return this.all(iterable.items, (item) => this.into(item, scope));
    const assigned = iterable.kind === "Name" ? soleAssignment(lookUp(scope, iterable.id)) : undefined;
    if (assigned?.value.kind !== "Tuple" && assigned?.value.kind !== "List") return OPEN;
    return { ...(await this.items(assigned.value, assigned.scope)), isOpen: true };
  }
}
