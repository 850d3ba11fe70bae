// Finds the variables and attributes that a checker gets wrong without an annotation, as it goes by the first value.

import type { NameSymbol, Scope } from "../../python/binding/model.js";
import type { SourceClass } from "../../python/declarations/classes.js";
import { isInferredGeneric } from "../../python/declarations/inferred-parameters.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { partsOf, withoutParts } from "../../python/types/algebra.js";
import { membersOf, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { Fit, fits } from "../propagation/assignability.js";
import type { Slot } from "../propagation/slots.js";
import type { TypeReader } from "../propagation/type-reader.js";
import type { Outcome } from "./outcome.js";

/** The assignment that would carry the annotation. */
export interface FirstAssignment {
  readonly target: ast.Name | ast.Attribute;
  readonly statement: ast.Assign;
  readonly scope: Scope;
  /** The assigned value. */
  readonly value: Type;
}

/** From a call of one of these, mypy works out the contents of a container that started empty. */
const FILLS = /^(append|extend|add|update)$/;

export function isEmptyContainer(value: ast.Expression): boolean {
  if (value.kind === "Call")
    return (
      value.args.every((arg) => arg.form === "keyword" || arg.value.kind === "Name") &&
      /^(list|dict|set|frozenset|deque|defaultdict|OrderedDict|Counter|Weak\w+|Queue)$/.test(lastName(value.callee)) &&
      (value.args.length === 0 || lastName(value.callee) === "defaultdict")
    );
  return (value.kind === "List" && value.items.length === 0) || (value.kind === "Dict" && value.entries.length === 0);
}

/** Whether the very next mention of a local container puts something into it. */
function isFilledAtOnce({ target, statement, scope }: FirstAssignment): boolean {
  const { value } = statement;
  if (target.kind !== "Name" || scope.node.kind !== "FunctionDef") return false;
  if (value.kind === "Call" && !/^(list|dict|set|OrderedDict)$/.test(lastName(value.callee))) return false;
  const filled = new Set<ast.Node>();
  let next: ast.Node | undefined;
  walk(scope.node, (node) => {
    const isNested = node !== scope.node && (node.kind === "FunctionDef" || node.kind === "Lambda");
    if (node.kind === "Expr" && node.value.kind === "Call" && node.value.callee.kind === "Attribute") {
      const { callee, args } = node.value;
      const mentionsIt = new RegExp(`\\b${target.id}\\b`).test(scope.module.text.slice(callee.end, node.end));
      if (FILLS.test(callee.name.text) && args.length === 1 && !mentionsIt && !isEmptyContainer(args[0]!.value))
        filled.add(callee.value);
    }
    if (node.kind === "Assign" && node.targets[0]!.kind === "Subscript" && !isEmptyContainer(node.value)) {
      const mentionsIt = new RegExp(`\\b${target.id}\\b`).test(scope.module.text.slice(node.value.start, node.end));
      if (!mentionsIt) filled.add(node.targets[0]!.value);
    }
    if (node.kind === "Name" && node.id === target.id && node.start > statement.end) next ??= node;
    if (isNested && node.start > statement.end && scope.module.text.slice(node.start, node.end).includes(target.id))
      next ??= node;
    return !next;
  });
  return next !== undefined && filled.has(next);
}

/** Each `x` for which `x.<name>` is read before the assignment ends. */
function earlierReadsOf(name: string, { target, statement, scope }: FirstAssignment): ast.Name[] {
  const owners: ast.Name[] = [];
  walk(scope.node, (node) => {
    if (node.start >= statement.end) return false;
    if (node.kind === "Attribute" && node !== target && node.name.text === name && node.value.kind === "Name")
      owners.push(node.value);
    return true;
  });
  return owners;
}

export class CheckerNeeds {
  constructor(
    private readonly outcome: Outcome,
    private readonly reader: TypeReader,
  ) {}

  ofAttribute(slot: Slot, owner: SourceClass, first: FirstAssignment): boolean {
    const { name } = slot.declaration;
    const values = [...slot.arrivals.values()].flatMap(({ type, fact }) => (this.outcome.isTrue(fact) ? type : []));
    // A checker takes the type that a base gives it, which has to suit all that a subclass assigns.
    if (owner.memberAfter(owner, name) && (first.target.kind === "Attribute" || !this.isMisjudged(first, values)))
      return false;
    return (
      isEmptyContainer(first.statement.value) ||
      this.isEmptyGeneric(first) ||
      this.isMisjudged(first, values) ||
      this.isNarrowedPastChecker(first) ||
      this.dependsOnItself(owner, name, first)
    );
  }

  /** `Stack()` tells a checker nothing of the items, once the class is declared generic. */
  private isEmptyGeneric({ statement: { value: call }, value }: FirstAssignment): boolean {
    const made = call.kind === "Call" && call.args.length === 0 ? this.reader.read(value) : UNKNOWN;
    if (call.kind !== "Call" || made.kind !== "instance" || lastName(call.callee) !== made.class.name) return false;
    return made.class.inProgram && made.args.length > 0 && !isInferredGeneric(made.class);
  }

  /** As in `self.depth = parent.depth + 1`, where a checker would need the type in order to find it. */
  private dependsOnItself(owner: SourceClass, name: string, first: FirstAssignment): boolean {
    const isOwner = (type: Type): boolean => type.kind === "instance" && type.class.ancestor(owner) !== undefined;
    const others = new Set(first.scope.kind === "function" ? earlierReadsOf(name, first).map(({ id }) => id) : []);
    return [...others].some((id) => membersOf(this.typeOfParameter(first.scope, id)).some(isOwner));
  }

  private typeOfParameter(scope: Scope, name: string): Type {
    const { propagation } = this.outcome.hints;
    const parameters = propagation.system.bodies.get(scope)?.interface?.parameters ?? [];
    const accepts = parameters.find(({ node }) => node.name.text === name)?.accepts;
    return accepts ? this.reader.read(propagation.typeOfSide(accepts)) : UNKNOWN;
  }

  /** After a test such as `hasattr`, a parameter holds something unknown, but a checker keeps its declared type. */
  private isNarrowedPastChecker({ statement, scope, value }: FirstAssignment): boolean {
    const isTyped = statement.value.kind === "Name" && this.typeOfParameter(scope, statement.value.id) !== UNKNOWN;
    return isTyped && this.valuesOf(value).some(({ kind }) => kind === "unknown");
  }

  ofVariable({ scope, declarations }: NameSymbol, everything: Type, first: FirstAssignment): boolean {
    const values = this.valuesOf(everything);
    if (this.isEmptyGeneric(first) || (isEmptyContainer(first.statement.value) && !isFilledAtOnce(first))) return true;
    // After `None`, a checker waits for the next value, as long as that is assigned in the same scope.
    const isOneScope = declarations.every((each) => each.scope === scope);
    const [second, ...rest] = values.filter((value) => value !== NONE);
    if (isOneScope && this.reader.read(first.value) === NONE)
      return second !== undefined && this.isAnyMisfit(rest, this.reader.read(second));
    return this.isMisjudged(first, values);
  }

  private valuesOf(type: Type): Type[] {
    return type.kind === "cell" ? this.outcome.hints.propagation.typesIn(type, this.outcome.holding) : [type];
  }

  private isMisjudged({ value, statement }: FirstAssignment, values: readonly Type[]): boolean {
    const firsts = this.valuesOf(value);
    if (firsts.some(({ kind }) => kind === "unknown")) return false;
    const judged = this.reader.read(value);
    if (judged === NONE) return values.some((each) => each !== NONE);
    const isBuiltHere = /^(List|Dict|Set|Call)$/.test(statement.value.kind);
    return this.isAnyMisfit(values, judged) || (isBuiltHere && firsts.some((each) => this.hasMixedContents(each)));
  }

  private isAnyMisfit(values: readonly Type[], judged: Type): boolean {
    const { propagation } = this.outcome.hints;
    return values.some((each) => fits(propagation, this.reader.read(each), judged) === Fit.No);
  }

  /** A checker joins unlike items to `object`, and goes by the first items where others are put in later. */
  private hasMixedContents(container: Type, depth = 0): boolean {
    const { propagation } = this.outcome.hints;
    return partsOf(container).some((part) => {
      // Contents that are a slot get an annotation of their own, which the checker follows.
      if (part.kind !== "cell" || propagation.variableOf(part).slot || depth > 1) return false;
      const known = this.valuesOf(part).filter(({ kind }) => kind !== "unknown");
      const shapes = [...new Set(known.map((each) => withoutParts(this.reader.read(each))))].filter(
        (each) => each !== UNKNOWN,
      );
      const isWritten = propagation
        .heldBy(propagation.variableOf(part))
        .every(
          (fact) =>
            !this.outcome.isTrue(fact) || propagation.originOf(propagation.firstDerivation(fact))?.role === "item",
        );
      const isMixed = shapes.length > 1 && !(isWritten && haveCommonBase(shapes));
      return isMixed || known.some((each) => this.hasMixedContents(each, depth + 1));
    });
  }
}

function haveCommonBase(types: readonly Type[]): boolean {
  const instances = types.map((type) => (type.kind === "class" ? type.instance : type));
  const [first] = instances;
  if (!types.every(({ kind }) => kind === types[0]!.kind) || first?.kind !== "instance") return false;
  return first.class.mro.some(
    ({ class: base }) =>
      !/^(builtins\.object|typing\.)/.test(base.fullName) &&
      instances.every((each) => each.kind === "instance" && each.class.ancestor(base)),
  );
}
