// Follows an expression back to the annotations that a checker takes its type from.
// Members are found by name, where only types could say more.

import { append, remember } from "../../common/maps.js";
import { wordsOf } from "../../common/words.js";
import type { Answer } from "../../inference/answers/model.js";
import { lookUp } from "../../python/binding/lookup.js";
import type { Scope } from "../../python/binding/model.js";
import { nameOfScope, outwardsFrom, ownerOf } from "../../python/binding/scopes.js";
import type { BoundProgram } from "../../python/imports/model.js";
import type { SourceModule } from "../../python/project/model.js";
import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { forEachChild, walk } from "../../python/syntax/walk.js";
import { printType } from "../../python/types/print.js";
import { type Cure, cure, likeliestFirst, scaled } from "./cures.js";

/** A function or variable of a class or module. */
interface Member {
  readonly node: ast.FunctionDef | ast.Name | ast.Attribute;
  readonly home: Scope;
  /** A function's body, or where the assignment stands. */
  readonly scope: Scope;
}

export interface NodePath {
  /** From the module down. */
  readonly path: readonly ast.Node[];
  readonly scope: Scope;
}

const MAX_STEPS = 6;
const MAX_CURES = 6;
/** Of the members with one name, when nothing says which is meant. */
const MAX_NAMESAKES = 4;

/** A checker learns nothing from these, and asks for an annotation or infers a useless type. */
function isBlank(value: ast.Expression): boolean {
  if (value.kind === "Constant") return value.value.type === "None";
  return "items" in value ? value.items.length === 0 : value.kind === "Dict" && value.entries.length === 0;
}

function classAround(scope: Scope): Scope | undefined {
  return [...outwardsFrom(scope)].find(({ kind }) => kind === "class");
}

export function isOwnObject(expression: ast.Expression): boolean {
  const name = lastName(expression.kind === "Call" ? expression.callee : expression);
  return expression.kind !== "Attribute" && ["self", "cls", "super"].includes(name);
}

export class Origins {
  private readonly answers: ReadonlyMap<ast.Node, Answer>;
  private readonly members = new Map<string, Member[]>();
  private readonly classes = new Map<string, Scope[]>();
  private readonly values = new Map<SourceModule, Map<ast.Node, ast.Expression>>();

  constructor(
    private readonly program: BoundProgram,
    answers: readonly Answer[],
  ) {
    this.answers = new Map(answers.map((answer) => [answer.node, answer]));
    for (const module of program.project.modules) this.index(program.bound(module).scope);
    for (const { node, scope, isDeclaration } of answers)
      if (isDeclaration && node.kind === "Attribute")
        append(this.members, node.name.text, { node, home: scope, scope });
  }

  /** A place just after a node counts as in it, as that is where its annotation went. */
  spotAt(module: SourceModule, offset: number): NodePath {
    const path: ast.Node[] = [];
    walk(module.tree, (node) => {
      const start = "decorators" in node ? (node.decorators[0]?.start ?? node.start) : node.start;
      const isAround = node === module.tree || (start <= offset && offset <= node.end);
      if (isAround) path.push(node);
      return isAround;
    });
    const bound = this.program.bound(module);
    const scopes: ReadonlyMap<ast.Node, Scope> = bound.scopes;
    return { path, scope: path.flatMap((node) => scopes.get(node) ?? []).at(-1) ?? bound.scope };
  }

  at(...nodes: readonly ast.Node[]): Answer[] {
    return nodes.flatMap((node) => this.answers.get(node) ?? []);
  }

  signatureOf({ node }: Scope): Answer[] {
    return node.kind === "FunctionDef" ? this.at(node, ...node.parameters) : [];
  }

  defines(name: string): boolean {
    return this.members.has(name) || this.classes.has(name);
  }

  /** The bodies of the functions that a call may run. `hints` are names that the class may have. */
  calleesOf({ callee }: ast.Call, scope: Scope, hints: ReadonlySet<string> = new Set()): Scope[] {
    const local = callee.kind === "Name" ? lookUp(scope, callee.id)?.declarations[0] : undefined;
    if (local?.kind === "function") return [this.program.bound(scope.module).scopes.get(local.node) ?? []].flat();
    const constructors = (this.classes.get(lastName(callee)) ?? []).flatMap((made) =>
      ["__init__", "__new__"].flatMap((name) => this.inherited(made, name).slice(0, 1)),
    );
    const named = callee.kind === "Name" || callee.kind === "Attribute" ? this.membersFor(callee, scope, hints) : [];
    return [...constructors, ...named].filter(({ node }) => node.kind === "FunctionDef").map((each) => each.scope);
  }

  /** What the bases of the class around `scope` have under that name. */
  overridden(name: string, scope: Scope): Member[] {
    const owner = classAround(scope);
    return owner ? this.inherited(owner, name).filter(({ home }) => home !== owner) : [];
  }

  /** Ways to leave the checker without a type for `node`. */
  of(node: ast.Node, scope: Scope, steps = MAX_STEPS): Cure[] {
    return steps < 0 ? [] : likeliestFirst(this.follow(node, scope, steps)).slice(0, MAX_CURES);
  }

  ofMember({ node, scope }: Member, steps = MAX_STEPS): Cure[] {
    return node.kind === "FunctionDef" ? cure(this.at(node), 1) : this.ofVariable(node, scope, steps);
  }

  private follow(node: ast.Node, scope: Scope, steps: number): Cure[] {
    const ofMembers = (reference: ast.Name | ast.Attribute, hints?: ReadonlySet<string>): Cure[] => {
      const members = this.membersFor(reference, scope, hints).slice(0, MAX_NAMESAKES);
      return members.flatMap((member, rank) => scaled(this.ofMember(member, steps - 1), 0.6 ** rank));
    };
    switch (node.kind) {
      case "Name": {
        const first = lookUp(scope, node.id)?.declarations[0];
        if (first?.kind === "import") return ofMembers(node);
        return first?.kind === "variable"
          ? this.ofVariable(first.node, first.scope, steps - 1)
          : cure(this.at(first?.node ?? node), 1);
      }
      case "Attribute": {
        const receivers = this.of(node.value, scope, steps - 1);
        const hints = new Set(receivers.flatMap(({ answers }) => wordsOf(printType(answers[0]!.type))));
        return [...ofMembers(node, hints), ...scaled(receivers, 0.9)];
      }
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

  /** Without its annotation a variable has the type of its first value, unless nothing checks that assignment. */
  private ofVariable(target: ast.Node, scope: Scope, steps: number): Cure[] {
    const own = this.at(target);
    const value = remember(this.values, scope.module, () => valuesIn(scope.module)).get(target);
    const sources = value ? this.of(value, scope, steps) : [];
    const unchecked = target.kind === "Attribute" ? this.signatureOf(scope) : [];
    const isAloneEnough = target.kind === "Attribute" && unchecked.length === 0;
    return [
      ...cure(own, isAloneEnough ? 0.95 : value && isBlank(value) ? 0.02 : sources.length > 0 ? 0.4 : 0.7),
      ...sources.map(({ answers, chance }) => ({ answers: [...new Set([...own, ...answers])], chance: 0.9 * chance })),
      ...(unchecked.length > 0 ? cure([...own, ...unchecked], 0.95) : []),
    ];
  }

  /** The likeliest first. */
  private membersFor(
    reference: ast.Name | ast.Attribute,
    scope: Scope,
    hints: ReadonlySet<string> = new Set(),
  ): Member[] {
    const name = lastName(reference);
    const all = this.members.get(name) ?? [];
    if (reference.kind === "Name") return all.filter(({ home }) => home.kind === "module");
    const { value } = reference;
    const owner = isOwnObject(value) ? classAround(scope) : this.classes.get(lastName(value))?.[0];
    const own =
      value.kind === "Call" && owner === classAround(scope)
        ? this.overridden(name, scope)
        : owner && this.inherited(owner, name);
    if (own?.length) return own;
    const nearness = ({ home }: Member): number =>
      2 * Number(hints.has(nameOfScope(home))) + Number(home.module === scope.module);
    return all.toSorted((a, b) => nearness(b) - nearness(a));
  }

  /** The class's own comes first. */
  private inherited(owner: Scope, name: string): Member[] {
    const lineage = new Set([owner]);
    for (const { node } of lineage)
      for (const { value } of node.kind === "ClassDef" ? node.args : [])
        for (const base of this.classes.get(lastName(value)) ?? []) lineage.add(base);
    const named = this.members.get(name) ?? [];
    return [...lineage].flatMap((each) => named.filter(({ home }) => home === each));
  }

  private index(scope: Scope): void {
    const add = (name: string, member: Member): void => {
      const isFirst = this.members.get(name)?.findLast(({ home }) => home === member.home) === undefined;
      if (isFirst || this.answers.has(member.node)) append(this.members, name, member);
    };
    const home = ownerOf(scope);
    if (scope.kind === "class") append(this.classes, nameOfScope(scope), scope);
    if (scope.kind === "class" || scope.kind === "module") {
      for (const [name, { declarations }] of scope.symbols)
        for (const { kind, node } of declarations) if (kind === "variable") add(name, { node, home: scope, scope });
    } else if (scope.kind === "function" && scope.node.kind === "FunctionDef" && home && home.kind !== "function") {
      add(nameOfScope(scope), { node: scope.node, home, scope });
      for (const { target } of scope.memberAssignments)
        if (isOwnObject(target.value)) add(target.name.text, { node: target, home, scope });
    }
    for (const child of scope.children) this.index(child);
  }
}

/** For each target, the expression that its value comes from. */
function valuesIn({ tree }: SourceModule): Map<ast.Node, ast.Expression> {
  const values = new Map<ast.Node, ast.Expression>();
  const bind = (target: ast.Expression, value: ast.Expression): void => {
    values.set(target, value);
    const items = "items" in target ? target.items : [];
    for (const [index, item] of items.entries()) bind(item, (value.kind === "Tuple" && value.items[index]) || value);
  };
  walk(tree, (node) => {
    if (node.kind === "Assign") for (const target of node.targets) bind(target, node.value);
    else if (node.kind === "For" || node.kind === "ForClause") bind(node.target, node.iterable);
    else if (node.kind === "NamedExpr") bind(node.target, node.value);
    else if (node.kind === "WithItem" && node.target) bind(node.target, node.manager);
  });
  return values;
}
