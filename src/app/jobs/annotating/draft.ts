// Restates the annotations of all passes as answers about the first pass's text, so that any subset can be written.
// Invariant: a draft keeps no reference to a pass's propagation, whose memory the next pass needs.

import { remember } from "../../../common/maps.js";
import type { Answer } from "../../../inference/answers/model.js";
import type { Scope } from "../../../python/binding/model.js";
import { Declarations } from "../../../python/declarations/declarations.js";
import type { BoundProgram } from "../../../python/imports/model.js";
import type { SourceModule } from "../../../python/project/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { walk } from "../../../python/syntax/walk.js";
import { rewrite } from "../../../python/types/algebra.js";
import { instance, literal, selfInstance } from "../../../python/types/factory.js";
import type { ClassInfo, Type } from "../../../python/types/model.js";
import type { Rewriting } from "../../../writing/rewriting/rewrite.js";
import type { LinkedProgram } from "../../../writing/verify/type-sources.js";
import type { Proposal } from "../../../writing/verify/verification.js";
import { detached } from "../../pipeline/infer.js";
import type { Pass } from "./passes.js";

function assignmentsIn({ tree }: SourceModule): Map<ast.Node, ast.Assign> {
  const assignments = new Map<ast.Node, ast.Assign>();
  walk(tree, (node) => {
    if (node.kind === "Assign") for (const target of node.targets) assignments.set(target, node);
  });
  return assignments;
}

export class Draft implements Proposal {
  private readonly answers: Answer[] = [];
  private readonly declarations: Declarations;
  private readonly modules: ReadonlyMap<string, SourceModule>;
  private readonly assignments = new Map<SourceModule, Map<ast.Node, ast.Assign>>();

  /** Both arguments are those of the first pass. */
  constructor(
    readonly program: LinkedProgram & { readonly genericClasses: readonly ClassInfo[] },
    private readonly write: (answers: readonly Answer[]) => Rewriting,
  ) {
    this.declarations = new Declarations(program.project);
    this.modules = new Map(program.project.modules.map((module) => [module.path, module]));
  }

  record({ number, answers, rewriting, originalText }: Pass, program: BoundProgram): void {
    const annotations = rewriting.modules.flatMap((module) => module.annotations);
    const written = new Set(annotations.map(({ answer }) => answer.node));
    const bodies = new Map<ast.Node | undefined, Scope>();
    for (const module of number > 1 ? program.project.modules : [])
      for (const [node, scope] of program.bound(module).scopes) bodies.set(node, scope);
    for (const answer of answers.filter(({ node }) => written.has(node))) {
      const node = originalText.nodeOf(answer);
      if (!node) continue;
      const scope = this.ownScope(answer.scope);
      const { module } = scope;
      const statement = answer.statement && remember(this.assignments, module, () => assignmentsIn(module)).get(node);
      const type = this.ownType(answer.type, bodies);
      this.answers.push({ ...detached(answer), module, scope, node, statement, type });
    }
  }

  without(withdrawn: ReadonlySet<Answer>): Rewriting {
    // This goes by node, as spelling may return a copy of an answer.
    const nodes = new Set([...withdrawn].map(({ node }) => node));
    return this.only(({ node }) => !nodes.has(node));
  }

  only(isWanted: (answer: Answer) => boolean): Rewriting {
    return this.write(this.answers.filter(isWanted).sort((a, b) => a.node.start - b.node.start));
  }

  /** The first pass's scope for a later one. Annotations add no scopes, so positions among siblings match. */
  private ownScope(scope: Scope): Scope {
    const { parent, module } = scope;
    if (!parent) return this.program.bound(this.modules.get(module.path)!).scope;
    return this.ownScope(parent).children[parent.children.indexOf(scope)]!;
  }

  private ownType(type: Type, bodies: ReadonlyMap<ast.Node | undefined, Scope>): Type {
    return rewrite(type, (part) => {
      if (part.kind !== "instance") return undefined;
      const body = bodies.get(part.class.node);
      const own = body && this.ownScope(body);
      const generic = own && this.program.genericClasses.find(({ node }) => node === own.node);
      const info = generic ?? (own ? this.declarations.classOf(own) : part.class);
      if (part.isSelf) return selfInstance(info);
      if (part.literal !== undefined) return literal(info, part.literal);
      const args = part.args.map((each) => this.ownType(each, bodies));
      return instance(info, args);
    });
  }
}
