// Symbolic evaluation with one attribute read as a tag: a value that stays the same for the life of its object.

import { remember } from "../../../common/maps.js";
import { lookUp, referenceKey } from "../../../python/binding/lookup.js";
import type { AssignmentFlow, Scope } from "../../../python/binding/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { BodyEvaluator } from "../../symbolic/body-evaluator.js";
import { type Storage, STATE } from "../../symbolic/effects/model.js";
import { equal, integer, integerVariable, ite, not, type Term } from "../../symbolic/logic/terms.js";
import type { TypedProgram } from "../../symbolic/program.js";
import { type Atom, mapCases, numberOf, single, type SymbolicValue } from "../../symbolic/values.js";

/** A sample tag, which shows whether the tags are numbers, Booleans, strings or members of an enum. */
export type TagSort = Extract<Atom, { term: Term }>;

export function tagAtom(sort: TagSort, term: Term): Atom {
  return { ...sort, term: sort.kind === "bool" ? not(equal(term, integer(0))) : term };
}

/** Undefined unless the value is of the sort in every case. */
export function termOfTag(sort: TagSort, { cases }: SymbolicValue): Term | undefined {
  const terms = cases.map(({ atom }) =>
    sort.kind !== "symbol"
      ? numberOf(atom)
      : atom.kind === "symbol" && atom.class === sort.class
        ? atom.term
        : undefined,
  );
  return terms.includes(undefined)
    ? undefined
    : cases.reduceRight((rest, { when }, index) => ite(when, terms[index]!, rest), terms.at(-1)!);
}

export class TagEvaluator extends BodyEvaluator {
  private readonly tags = new Map<unknown, Term>();
  private readonly receivers = new Map<string, SymbolicValue>();

  constructor(
    program: TypedProgram,
    body: Scope,
    private readonly tagName: string,
    private readonly sort: TagSort,
    /** What the tags of the objects that this body builds are set to, by the variable that holds each object. */
    private readonly built: ReadonlyMap<unknown, ast.Expression>,
  ) {
    super(program, body);
  }

  /** The tag of the object that `receiver` gives. */
  tagOf(receiver: ast.Expression): Term {
    const source = receiver.kind === "Name" ? this.built.get(lookUp(this.scopeOf(receiver), receiver.id)) : undefined;
    const own =
      source && this.syntax.parentOf(source) && source.end <= receiver.start
        ? termOfTag(this.sort, this.value(source))
        : undefined;
    if (own) return own;
    const tag = mapCases(this.holder(receiver), (atom) => single(tagAtom(this.sort, this.variableFor(atom))));
    return termOfTag(this.sort, tag)!;
  }

  /** A parameter that is stored as a tag gets the tags' sort, even if no call shows its type. */
  override storedIn(target: AssignmentFlow["node"]): SymbolicValue {
    const value = super.storedIn(target);
    if (target.kind !== "Parameter" || termOfTag(this.sort, value)) return value;
    const isTag = [...this.built.values()].some(
      (source) => source.kind === "Name" && source.id === target.name.text && this.syntax.parentOf(source),
    );
    return isTag ? single(tagAtom(this.sort, this.variableFor(target))) : value;
  }

  protected override attribute(node: ast.Attribute): SymbolicValue {
    return node.name.text === this.tagName ? single(tagAtom(this.sort, this.tagOf(node.value))) : super.attribute(node);
  }

  /** Whether other code may have put another object in the place of `receiver` since its tag was read. */
  mayBeReplaced(receiver: ast.Expression): boolean {
    const key = receiver.kind === "Name" ? undefined : referenceKey(receiver);
    if (key === undefined) return false;
    const storages: Storage[] = [];
    for (let part = receiver; part.kind === "Attribute" || part.kind === "Subscript"; part = part.value) {
      const isPlain = part.kind === "Attribute" && !this.program.effects.ofOperation(part, this.scopeOf(part)).runsCode;
      storages.push(isPlain ? (part as ast.Attribute).name.text : STATE);
    }
    const versionsAt = (node: ast.Node): string => storages.map(this.timeline.at(node)).join();
    return this.syntax.nodes.some(
      (node) =>
        node.kind === "Attribute" &&
        node.name.text === this.tagName &&
        node.end <= receiver.start &&
        referenceKey(node.value) === key &&
        versionsAt(node.value) !== versionsAt(receiver),
    );
  }

  /** A finding takes `self.event` to stay one object between a test of its tag and a use, unless the body assigns it. */
  private holder(receiver: ast.Expression): SymbolicValue {
    const key = receiver.kind === "Name" ? undefined : referenceKey(receiver);
    if (key === undefined) return this.value(receiver);
    const { syntax } = this;
    const isPart = (node: ast.Node): boolean => {
      const part =
        node.kind === "Name" || node.kind === "Attribute" || node.kind === "Subscript" ? referenceKey(node) : undefined;
      return part !== undefined && key.startsWith(part) && syntax.isTarget(node);
    };
    return syntax.nodes.some(isPart) ? this.value(receiver) : remember(this.receivers, key, () => this.value(receiver));
  }

  private variableFor(owner: unknown): Term {
    return remember(this.tags, owner, () =>
      integerVariable("free", this.sort.kind === "bool" ? { low: 0n, high: 1n } : undefined),
    );
  }
}
