// The side effects of each operation. It may do anything, unless the code that it runs is found and shown to do less.

import { remember } from "../../../common/maps.js";
import { lookUp } from "../../../python/binding/lookup.js";
import type { Scope } from "../../../python/binding/model.js";
import { SourceClass } from "../../../python/declarations/classes.js";
import type { DeclaredFunction } from "../../../python/declarations/functions.js";
import { wrappingOf } from "../../../python/declarations/wrappers.js";
import { placeholderKind } from "../../../python/preanalysis/reachability.js";
import type * as ast from "../../../python/syntax/tree.js";
import type { Type } from "../../../python/types/model.js";
import { TooDeep } from "../expressions.js";
import type { TypedProgram } from "../program.js";
import { CallEffects } from "./calls.js";
import { Confinement } from "./confinement.js";
import { Dispatch } from "./dispatch.js";
import { ANYTHING, changing, type Effect, NO_EFFECT, MAY_RAISE, STATE, combined, UNKNOWN_CODE } from "./model.js";
import { Operands } from "./operands.js";
import { Operators } from "./operators.js";
import { statementsOf, stepsOf } from "./order.js";
import { EQUALITY, PLAIN_DECORATORS, SHOWING, TRUTH } from "./standard.js";

/** How many calls deep a function's side effects are followed. */
const MAX_NESTING = 24;

export class Effects {
  readonly operands: Operands;
  readonly dispatch: Dispatch;
  readonly calls: CallEffects;
  readonly confinement: Confinement;
  readonly operators: Operators;
  private readonly operations = new Map<ast.Node, Effect>();
  private readonly functions = new Map<DeclaredFunction, Effect>();
  private nesting = 0;

  constructor(private readonly program: TypedProgram) {
    this.operands = new Operands(program);
    this.dispatch = new Dispatch(program, this);
    this.calls = new CallEffects(program, this);
    this.confinement = new Confinement(program, this);
    this.operators = new Operators(program, this);
  }

  /** What the node itself does, once its parts have run. For a loop, that is to take an item. */
  ofOperation(node: ast.Node, scope: Scope): Effect {
    return remember(this.operations, node, () =>
      combined([unknownIfTooDeep(() => this.operation(node, scope)), this.confinement.ofOperation(node, scope)]),
    );
  }

  /** What the node's parent does with its value straight away: tests it, formats it, compares it or enters it. */
  ofUse(node: ast.Node, scope: Scope): Effect {
    const parent = this.program.syntaxOf(scope).parentOf(node);
    const value = node as ast.Expression;
    return unknownIfTooDeep(() => {
      if (parent?.kind === "FormatString") return this.dispatch.deep(this.operands.typesOf(value, scope), SHOWING);
      if (parent?.kind === "Compare") return this.operators.comparing(parent, value, scope);
      if (parent?.kind === "WithItem" && parent.manager === node) return this.managing(value, scope);
      const isTested = node.kind !== "BoolOp" && this.isTested(node, scope);
      return isTested ? this.dispatch.special(this.operands.typesOf(value, scope), TRUTH) : NO_EFFECT;
    });
  }

  isTested(node: ast.Node, scope: Scope): boolean {
    const parent = this.program.syntaxOf(scope).parentOf(node);
    if (parent?.kind === "BoolOp") return parent.values.at(-1) !== node || this.isTested(parent, scope);
    if (parent?.kind === "UnaryOp") return parent.operator === "not";
    if (parent?.kind === "ForClause") return parent.conditions.includes(node as ast.Expression);
    if (parent?.kind === "MatchCase") return parent.guard === node;
    return parent !== undefined && "test" in parent && parent.test === node;
  }

  /** Whether the node is in a generator expression that may run at any later time. */
  isDeferred(node: ast.Node, scope: Scope): boolean {
    const syntax = this.program.syntaxOf(scope);
    return [...syntax.around(node)].some((each) => this.isLazy(each, syntax.scopeOf(each)));
  }

  isLazy(node: ast.Node, scope: Scope): boolean {
    return node.kind === "Comprehension" && node.form === "generator" && !this.calls.isConsumedAtOnce(node, scope);
  }

  /** The effect of searching a container for a key, which hashes and compares. */
  lookingUp(containers: readonly Type[], keys: readonly Type[]): Effect {
    const stored = containers.flatMap((type) =>
      this.operands.contentsOf(
        type.kind === "instance" && type.class.has("keys") ? { ...type, args: type.args.slice(0, 1) } : type,
      ),
    );
    return this.dispatch.deep([...stored, ...keys], EQUALITY);
  }

  isUndecorated({ node, scope, accessor }: DeclaredFunction): boolean {
    const { resolver } = this.program.declarations;
    return (node.kind === "Lambda" ? [] : node.decorators).every(
      (each) =>
        PLAIN_DECORATORS.has(resolver.fullNameOf(each, scope.parent!) ?? "") ||
        (each.kind === "Attribute" && each.name.text === accessor),
    );
  }

  /** Whether the body is what a call runs. A method with no real body only stands for its overrides. */
  isReadable(callee: DeclaredFunction): boolean {
    const { module } = callee.scope;
    const isHook = callee.owner !== undefined && !callee.name.startsWith("__") && placeholderKind(callee) !== undefined;
    return (
      module.role !== "library" && !module.isStub && !isHook && this.isUndecorated(callee) && this.isSettled(callee)
    );
  }

  /** Whether the class is sure to hold this method: no test decides on it, and nothing but a wrapper rebinds its name. */
  private isSettled({ owner, node, name }: DeclaredFunction): boolean {
    const symbol = owner instanceof SourceClass ? owner.scope.symbols.get(name) : undefined;
    if (!symbol || node.kind === "Lambda") return true;
    const wrapped = wrappingOf(this.program.declarations, symbol)?.wrapped;
    const bindings =
      wrapped?.kind === "Name" && wrapped.id === name ? symbol.declarations.slice(0, -1) : symbol.declarations;
    return bindings.every((each) => each.kind === "function" && owner!.node!.body.includes(each.node));
  }

  /** What running the body may do, as its caller sees it. */
  ofFunction(callee: DeclaredFunction): Effect {
    const known = this.functions.get(callee);
    if (known) return known;
    if (!this.isReadable(callee)) return callee.accessor && !callee.owner?.inProgram ? UNKNOWN_CODE : ANYTHING;
    if (this.nesting >= MAX_NESTING) return ANYTHING;
    // A placeholder for recursive calls, while the body is read.
    this.functions.set(callee, ANYTHING);
    this.nesting++;
    try {
      const effect = this.ofBody(callee.scope);
      this.functions.set(callee, effect);
      return effect;
    } finally {
      this.nesting--;
    }
  }

  private ofBody(body: Scope): Effect {
    const syntax = this.program.syntaxOf(body);
    // A function that declares the ranges of its arguments is not taken to validate them by a failing subscript.
    const { parameters } = body.node as ast.FunctionDef;
    const declaresRanges = parameters.some((each) => this.program.contracts.ofParameter(each, body));
    let whole: Effect = { ...NO_EFFECT, runsCode: true };
    for (const pending = [...statementsOf(body.node)]; pending.length > 0 && !(whole.changesAll && whole.mayRaise);) {
      const node = pending.pop()!;
      const scope = syntax.scopeOf(node);
      for (const step of stepsOf(node)) pending.push(step);
      // What runs between the items of a generator is its consumer's own code.
      const own = node.kind === "Yield" ? NO_EFFECT : this.ofOperation(node, scope);
      // A `while` may never end.
      const raises =
        /^(Raise|Assert|While)$/.test(node.kind) || (!declaresRanges && this.operators.isPartial(node, scope));
      whole = combined([whole, own, this.ofUse(node, scope), raises ? MAY_RAISE : NO_EFFECT]);
    }
    return { ...whole, changes: new Set([...whole.changes].filter((storage) => typeof storage !== "object")) };
  }

  private managing(manager: ast.Expression, scope: Scope): Effect {
    const types = this.operands.typesOf(manager, scope);
    const isSynchronous = types.every((type) =>
      this.dispatch.familyOf(type)?.every((info) => info.has("__enter__") && !info.has("__aenter__")),
    );
    return isSynchronous ? this.dispatch.special(types, ["__enter__", "__exit__"]) : UNKNOWN_CODE;
  }

  private operation(node: ast.Node, scope: Scope): Effect {
    const { calls, dispatch, operands, operators } = this;
    const { declarations } = this.program;
    const syntax = this.program.syntaxOf(scope);
    const of = (...parts: readonly ast.Expression[]): Type[] => parts.flatMap((part) => operands.typesOf(part, scope));
    switch (node.kind) {
      case "Name":
        // Code that runs later may read the variable.
        return syntax.isTarget(node) && this.isShared(node, scope) ? changing(STATE) : NO_EFFECT;
      case "Attribute":
      case "Subscript":
        return operators.accessing(node, scope);
      case "Call":
        return calls.effectOf(node, scope);
      case "BinOp":
        return operators.combining(node.operator, node.left, node.right, scope);
      case "AugAssign":
        return operators.updating(node, scope);
      case "UnaryOp":
        return node.operator === "not" ? NO_EFFECT : operators.negating(node.operand, scope);
      case "Tuple":
      case "List":
        return syntax.isTarget(node) && syntax.parentOf(node)?.kind !== "Delete"
          ? operators.unpacking(node, scope)
          : NO_EFFECT;
      case "Set":
        return dispatch.deep(of(...node.items), EQUALITY);
      case "DictEntry":
        if (node.key) return dispatch.deep(of(node.key), EQUALITY);
        return dispatch.areInert(of(node.value)) ? NO_EFFECT : UNKNOWN_CODE;
      case "Starred":
        return syntax.isTarget(node) ? NO_EFFECT : calls.iterating(node.value, scope);
      case "Argument":
        if (node.form === "*") return calls.iterating(node.value, scope);
        return node.form === "**" ? dispatch.special(of(node.value), ["keys", "__iter__", "__getitem__"]) : NO_EFFECT;
      case "For":
      case "ForClause":
        return node.isAsync ? ANYTHING : calls.iterating(node.iterable, syntax.scopeOf(node.iterable));
      case "Comprehension": {
        const hashed = node.form === "set" ? node.element : node.key;
        if (hashed) return dispatch.deep(operands.typesOf(hashed, syntax.scopeOf(hashed)), EQUALITY);
        return this.isLazy(node, scope) ? UNKNOWN_CODE : NO_EFFECT;
      }
      case "With":
        return combined(node.items.map(({ manager }) => this.managing(manager, scope)));
      case "Raise": {
        const made = node.exception && node.exception.kind !== "Call" ? of(node.exception) : [];
        const isLibraryClass = (type: Type): boolean =>
          type.kind === "class" && type.instance.kind === "instance" && !type.instance.class.inProgram;
        return made.every((type) => type.kind === "instance" || isLibraryClass(type)) ? NO_EFFECT : UNKNOWN_CODE;
      }
      case "Delete":
        // `del x` may run a finaliser, or the `finally` of a generator.
        return dispatch.areInert(of(...node.targets.filter(({ kind }) => kind === "Name"))) ? NO_EFFECT : UNKNOWN_CODE;
      case "MatchCase":
        return operators.matching(node, scope);
      case "FunctionDef": {
        const body = declarations.resolver.bodyScope(node, scope);
        return body && this.isUndecorated(declarations.functionOf(body)) ? changing(STATE) : UNKNOWN_CODE;
      }
      case "Await":
        return ANYTHING;
      case "ClassDef":
      case "Import":
      case "ImportFrom":
      case "Yield":
      case "YieldFrom":
        return UNKNOWN_CODE;
      default:
        return NO_EFFECT;
    }
  }

  private isShared({ id }: ast.Name, scope: Scope): boolean {
    const home = lookUp(scope, id)?.scope;
    if (home?.kind === "comprehension") return false;
    return home !== scope || home.kind !== "function" || home.children.some(({ kind }) => kind !== "comprehension");
  }
}

/** An expression that nests too deeply to be typed gets an unknown effect, so that the claim can still be tried. */
function unknownIfTooDeep(work: () => Effect): Effect {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooDeep) return UNKNOWN_CODE;
    throw error;
  }
}
