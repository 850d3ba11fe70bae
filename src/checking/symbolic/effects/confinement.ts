// Escape analysis: finds the containers that never leave the function that makes them, so only it can resize them.

import { remember } from "../../../common/maps.js";
import { lookUp } from "../../../python/binding/lookup.js";
import type { NameSymbol, Scope } from "../../../python/binding/model.js";
import type * as ast from "../../../python/syntax/tree.js";
import { someNode } from "../../../python/syntax/walk.js";
import type { TypedProgram } from "../program.js";
import type { Effects } from "./effects.js";
import { changing, type Effect, LENGTHS, NO_EFFECT, UNKNOWN_CODE } from "./model.js";
import { CONSUMERS, LAZY_WRAPPERS, READ_ONLY_METHODS, argumentUseOf, VIEWS } from "./standard.js";

const MAKERS = /^(builtins\.(list|dict|set|sorted)|collections\.deque)$/;

/** Whether the call can reach the variables of its caller without naming them, as `locals()` and `eval` do. */
function seesLocals({ callee, args }: ast.Call): boolean {
  return callee.kind === "Name" && (args.length === 0 ? /^(locals|vars)$/ : /^(eval|exec)$/).test(callee.id);
}

export class Confinement {
  private readonly confined = new Map<NameSymbol, boolean>();

  constructor(
    private readonly program: TypedProgram,
    private readonly effects: Effects,
  ) {}

  /** Whether each value of the variable is a new container of a standard class, and of no subclass. */
  isFresh(symbol: NameSymbol | undefined): boolean {
    if (!symbol?.declarations.length) return false;
    if (symbol.scope.kind !== "function" && this.program.propagation.survey.namesSetFromOutside.has(symbol.name))
      return false;
    return symbol.declarations.every((each) => {
      const statement = each.kind === "variable" ? each.statement : undefined;
      const value = statement?.kind === "Assign" && statement.targets.length > 1 ? undefined : statement?.value;
      if (value?.kind === "Call") return MAKERS.test(this.effects.calls.nameOf(value, each.scope));
      return value?.kind === "Comprehension" ? value.form !== "generator" : /^(List|Set|Dict)$/.test(value?.kind ?? "");
    });
  }

  isConfined(symbol: NameSymbol): boolean {
    const isLocal = symbol.scope.kind === "function";
    return remember(this.confined, symbol, () => isLocal && this.isFresh(symbol) && this.staysIn(symbol, new Set()));
  }

  /** What the node does to a confined container. It goes by the syntax, so that it needs no types. */
  ofOperation(node: ast.Node, scope: Scope): Effect {
    const part = node.kind === "Call" ? node.callee : node.kind === "AugAssign" ? node.target : node;
    if ((part.kind !== "Attribute" && part.kind !== "Subscript") || part.value.kind !== "Name") return NO_EFFECT;
    const writes =
      part.kind === "Attribute"
        ? node.kind === "Call" && !READ_ONLY_METHODS.test(part.name.text)
        : this.program.syntaxOf(scope).isTarget(part) && !this.effects.operators.replacesItem(part, scope);
    const symbol = writes ? lookUp(scope, part.value.id) : undefined;
    return symbol && this.isConfined(symbol) ? changing(symbol) : NO_EFFECT;
  }

  /** What adding items to the standard container that `receiver` gives, or removing some, does to other objects. */
  resizing(receiver: ast.Expression, scope: Scope): Effect {
    const symbol = receiver.kind === "Name" ? lookUp(scope, receiver.id) : undefined;
    if (symbol && this.isConfined(symbol)) return NO_EFFECT;
    // A dictionary may be the `__dict__` of some object.
    const mayBeNamespace = this.effects.operands
      .typesOf(receiver, scope)
      .some((type) => type.kind === "instance" && type.class.has("keys"));
    return mayBeNamespace && !this.isFresh(symbol) ? UNKNOWN_CODE : changing(LENGTHS);
  }

  /** Whether the container never escapes. `lenders` are the callers' variables for it; a callee may only read it. */
  private staysIn(symbol: NameSymbol, lenders: ReadonlySet<NameSymbol>): boolean {
    if (lenders.has(symbol) || lenders.size > 3) return false;
    return !someNode(symbol.scope.node, (node) => {
      if (node.kind === "Call") return seesLocals(node);
      return node.kind === "Name" && node.id === symbol.name && !this.staysConfinedAt(node, symbol, lenders);
    });
  }

  private staysConfinedAt(name: ast.Name, symbol: NameSymbol, lenders: ReadonlySet<NameSymbol>): boolean {
    const { calls } = this.effects;
    const syntax = this.program.syntaxOf(symbol.scope);
    const parent = syntax.parentOf(name);
    const isOwner = lenders.size === 0;
    if (!parent || this.effects.isDeferred(name, symbol.scope)) return false;
    if (syntax.isTarget(name)) return parent.kind !== "AugAssign";
    const outer = syntax.parentOf(parent);
    switch (parent.kind) {
      case "Subscript":
        return parent.value === name && (isOwner || !syntax.isTarget(parent));
      case "Attribute": {
        const method = parent.name.text;
        if (outer?.kind !== "Call" || outer.callee !== parent || method.startsWith("_")) return false;
        // A view has the length of its dictionary.
        return VIEWS.test(method)
          ? /^For/.test(syntax.parentOf(outer)!.kind)
          : isOwner || READ_ONLY_METHODS.test(method);
      }
      case "Compare":
        return parent.operators.length === 1 && (parent.left === name ? /is/ : /is|in/).test(parent.operators[0]!);
      case "Return":
        return isOwner;
      case "IfExp":
        return parent.test === name;
      case "BoolOp":
        return this.effects.isTested(parent, symbol.scope);
      case "Argument": {
        if (outer?.kind !== "Call") return false;
        const scope = syntax.scopeOf(outer);
        const called = calls.nameOf(outer, scope);
        if (LAZY_WRAPPERS.has(called)) return true;
        if (CONSUMERS.has(called)) return outer.args.length === 1;
        if (/measures|tests|shows/.test(argumentUseOf(called) ?? "")) return true;
        const parameter = [...(this.program.calleeOf(outer, scope)?.args ?? [])].find(
          ([, value]) => value === name,
        )?.[0];
        const [callee, other] = calls.functionsOf(outer, scope) ?? [];
        const borrower =
          parameter && !other && callee && this.effects.isReadable(callee)
            ? callee.scope.symbols.get(parameter)
            : undefined;
        return borrower !== undefined && this.staysIn(borrower, new Set([...lenders, symbol]));
      }
      default:
        return /^(For|ForClause|If|While|Assert|UnaryOp|FormatString|Starred)$/.test(parent.kind);
    }
  }
}
