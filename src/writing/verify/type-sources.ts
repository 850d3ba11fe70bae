// Weighs the annotations that a checker may take the type of an expression from. Inference gives the links to them.

import { append } from "../../common/maps.js";
import type { Answer, Dependency } from "../../inference/answers/model.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import type { BoundProgram } from "../../python/imports/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { forEachChild } from "../../python/syntax/walk.js";
import { type Cure, cure, likeliestFirst, scaled } from "./cures.js";

export interface LinkedProgram extends BoundProgram {
  readonly dependencies: readonly Dependency[];
}

const MAX_STEPS = 6;
const MAX_CURES = 6;
/** How many definitions of one attribute are considered, among a class's bases or a union's members. */
const MAX_DEFINITIONS = 4;

/** Whether the value is `None` or an empty container, from which a checker infers no useful type. */
function isBlank(value: ast.Node): boolean {
  if (value.kind === "Constant") return value.value.type === "None";
  if (value.kind === "Dict") return value.entries.length === 0;
  return "items" in value && value.items.length === 0;
}

export class TypeSources {
  private readonly answers: ReadonlyMap<ast.Node, Answer>;
  private readonly dependencies = new Map<ast.Node, Dependency[]>();

  constructor(
    readonly program: LinkedProgram,
    answers: readonly Answer[],
  ) {
    this.answers = new Map(answers.map((answer) => [answer.node, answer]));
    for (const each of program.dependencies) append(this.dependencies, each.node, each);
  }

  at(...nodes: readonly ast.Node[]): Answer[] {
    return nodes.flatMap((node) => this.answers.get(node) ?? []);
  }

  signatureOf(node: ast.Node): Answer[] {
    return node.kind === "FunctionDef" ? this.at(node, ...node.parameters) : [];
  }

  linkedTo(kind: Dependency["kind"], node: ast.Node): Dependency["on"][] {
    const links = (this.dependencies.get(node) ?? []).filter((each) => each.kind === kind);
    return [...new Map(links.map(({ on }) => [on.node, on])).values()];
  }

  /** The cures that would leave the checker without a type for `node`. */
  of(node: ast.Node, scope: Scope, steps = MAX_STEPS): Cure[] {
    return steps < 0 ? [] : likeliestFirst(this.ofParts(node, scope, steps)).slice(0, MAX_CURES);
  }

  /** Without its annotation a variable has the type of its first value, unless nothing checks that assignment. */
  ofDefinition({ node, scope }: Dependency["on"], steps = MAX_STEPS): Cure[] {
    if (node.kind === "ImportAlias") return this.ofDefinitions(node, steps);
    const own = this.at(node);
    if (node.kind !== "Name" && node.kind !== "Attribute") return cure(own, 1);
    const [value] = this.linkedTo("value", node);
    const sources = value ? this.of(value.node, value.scope, steps) : [];
    const unchecked = node.kind === "Attribute" ? this.signatureOf(scope.node) : [];
    const isAloneEnough = node.kind === "Attribute" && unchecked.length === 0;
    return [
      ...cure(own, isAloneEnough ? 0.95 : value && isBlank(value.node) ? 0.02 : sources.length > 0 ? 0.4 : 0.7),
      ...sources.map(({ answers, chance }) => ({ answers: [...new Set([...own, ...answers])], chance: 0.9 * chance })),
      ...(unchecked.length > 0 ? cure([...own, ...unchecked], 0.95) : []),
    ];
  }

  private ofDefinitions(reference: ast.Node, steps: number): Cure[] {
    const definitions = this.linkedTo("definition", reference).slice(0, MAX_DEFINITIONS);
    return definitions.flatMap((each, rank) => scaled(this.ofDefinition(each, steps), 0.6 ** rank));
  }

  private ofParts(node: ast.Node, scope: Scope, steps: number): Cure[] {
    switch (node.kind) {
      case "Name":
        return this.ofDefinition(lookUp(scope, node.id)?.declarations[0] ?? { node, scope }, steps - 1);
      case "Attribute":
        return [...this.ofDefinitions(node, steps - 1), ...scaled(this.of(node.value, scope, steps - 1), 0.9)];
      case "Subscript":
        return this.of(node.value, scope, steps);
      case "Call": {
        const given = node.args.flatMap((each) => this.of(each, scope, steps - 1));
        return [...this.of(node.callee, scope, steps), ...scaled(given, 0.4)];
      }
      default: {
        const parts: Cure[][] = [];
        forEachChild(node, (child) => {
          if (steps > 0 && !(node.kind === "IfExp" && child === node.test))
            parts.push(this.of(child, scope, steps - Number("value" in node ? 0 : 1)));
        });
        const known = parts.filter((cures) => cures.length > 0);
        if (known.length < 2) return known.flat();
        const together = new Set(known.flatMap(([best]) => best!.answers));
        return [...scaled(known.flat(), 0.7), ...cure([...together], 0.85)];
      }
    }
  }
}
