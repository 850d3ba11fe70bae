// The side effects of operators, subscripts, attributes, unpacking and patterns.

import { METHODS } from "../../../inference/propagation/operators.js";
import { lookUp } from "../../../python/binding/lookup.js";
import type { Scope } from "../../../python/binding/model.js";
import type { DeclaredClass } from "../../../python/declarations/classes.js";
import type * as ast from "../../../python/syntax/tree.js";
import { walk } from "../../../python/syntax/walk.js";
import type { Type } from "../../../python/types/model.js";
import type { TypedProgram } from "../program.js";
import type { Effects } from "./effects.js";
import { changing, type Effect, NO_EFFECT, MAY_RAISE, STATE, combined, UNKNOWN_CODE } from "./model.js";
import { isNumber, isScalar, isWritten } from "./operands.js";
import { EQUALITY, IMMUTABLE, ORDER, SEQUENCES, SHOWING } from "./standard.js";

function mayBeNumber(type: Type): boolean {
  return type.kind === "unknown" || isNumber(type);
}

export class Operators {
  constructor(
    private readonly program: TypedProgram,
    private readonly effects: Effects,
  ) {}

  private typesOf(node: ast.Expression, scope: Scope): readonly Type[] {
    return this.effects.operands.typesOf(node, scope);
  }

  private classesOf(types: readonly Type[]): DeclaredClass[] {
    return types.flatMap((type) => this.effects.dispatch.familyOf(type) ?? []);
  }

  /** `int | None` and `list[int]` make types. */
  private isType(node: ast.Expression, scope: Scope): boolean {
    if (node.kind === "BinOp")
      return node.operator === "|" && this.isType(node.right, scope) && this.isType(node.left, scope);
    if (node.kind === "Constant") return node.value.type === "None";
    const { declarations } = this.program;
    const found = declarations.resolver.expression(node.kind === "Subscript" ? node.value : node, scope);
    if (found?.kind !== "symbol") return false;
    const info = declarations.classOfSymbol(found.symbol);
    if (!info) return found.symbol.scope.module.name === "typing";
    return !info.lineage.some((each) => each.inProgram && (each.metaclass ?? each.ownMember("__class_getitem__")));
  }

  /** Whether the node is a subscript, division, shift or unpacking, which raise for some values of the right types. */
  isPartial(node: ast.Node, scope: Scope): boolean {
    const syntax = this.program.syntaxOf(scope);
    if (node.kind === "Subscript") {
      if (node.index.kind === "Slice") return node.index.step !== undefined && !isWritten(node.index.step);
      const isRead = !syntax.isTarget(node) || syntax.parentOf(node)?.kind === "AugAssign";
      const needsItem = isRead || this.isDeleted(node, scope) || this.replacesItem(node, scope);
      return needsItem && !this.isType(node, scope);
    }
    if (node.kind === "Tuple" || node.kind === "List")
      return syntax.isTarget(node) && !/^(Tuple|List)$/.test(syntax.sourceOf(node)?.kind ?? "Tuple");
    if (node.kind !== "BinOp" && node.kind !== "AugAssign") return false;
    const [left, right] = node.kind === "BinOp" ? [node.left, node.right] : [node.target, node.value];
    return (
      /^(\/|\/\/|%|<<|>>)$/.test(node.operator) &&
      right.kind !== "Constant" &&
      this.typesOf(left, scope).some(mayBeNumber)
    );
  }

  combining(operator: ast.BinaryOperator, left: ast.Expression, right: ast.Expression, scope: Scope): Effect {
    const { dispatch } = this.effects;
    if (operator === "|" && this.isType(right, scope) && this.isType(left, scope)) return NO_EFFECT;
    const [first, second] = [this.typesOf(left, scope), this.typesOf(right, scope)];
    const both = [...first, ...second];
    const name = METHODS[operator];
    const own = dispatch.special(both, [`__${name}__`, `__r${name}__`, `__i${name}__`, "__index__"]);
    if (both.every(isScalar) || operator === "*") return own;
    const hashes = (types: readonly Type[]): boolean =>
      this.classesOf(types).some((info) => info.has("isdisjoint") || info.has("keys"));
    if (operator !== "%") return combined([own, hashes(both) ? this.computing(both) : NO_EFFECT]);
    if (first.every(isNumber)) return own;
    return combined([own, hashes(second) ? UNKNOWN_CODE : dispatch.deep(second, [...SHOWING, "__int__", "__float__"])]);
  }

  private computing(types: readonly Type[]): Effect {
    return this.effects.dispatch.areInert(types) ? NO_EFFECT : UNKNOWN_CODE;
  }

  negating(operand: ast.Expression, scope: Scope): Effect {
    return this.effects.dispatch.special(this.typesOf(operand, scope), ["__neg__", "__pos__", "__invert__"]);
  }

  updating({ target, operator, value }: ast.AugAssign, scope: Scope): Effect {
    const { calls, confinement } = this.effects;
    const types = this.typesOf(target, scope);
    const isInPlace = this.classesOf(types).some(
      (info) => !info.lineage.some(({ fullName }) => IMMUTABLE.has(fullName)) && info.has("__len__"),
    );
    const items = isInPlace && operator !== "*" ? calls.iterating(value, scope) : NO_EFFECT;
    const store =
      target.kind === "Attribute" || target.kind === "Subscript" ? this.storing(target, scope) : changing(STATE);
    const isLocal = target.kind === "Name" && this.effects.ofOperation(target, scope) === NO_EFFECT;
    return combined([
      this.combining(operator, target, value, scope),
      items,
      isInPlace ? confinement.resizing(target, scope) : NO_EFFECT,
      isLocal ? NO_EFFECT : store,
    ]);
  }

  /** The effect of the one comparison in a chain that has `right` as its right operand. */
  comparing({ left, operators, comparators }: ast.Compare, right: ast.Expression, scope: Scope): Effect {
    const { dispatch } = this.effects;
    const index = comparators.indexOf(right);
    const operator = operators[index];
    if (!operator || operator.startsWith("is")) return NO_EFFECT;
    const [first, second] = [this.typesOf(comparators[index - 1] ?? left, scope), this.typesOf(right, scope)];
    if (operator === "==" || operator === "!=") return dispatch.deep([...first, ...second], EQUALITY);
    if (!operator.endsWith("in")) return dispatch.deep([...first, ...second], [...EQUALITY, ...ORDER]);
    const isSearched = this.classesOf(second).some((info) => !info.has("__contains__"));
    return combined([
      dispatch.special(second, ["__contains__"]),
      this.effects.lookingUp(second, first),
      isSearched ? UNKNOWN_CODE : NO_EFFECT,
    ]);
  }

  accessing(node: ast.Attribute | ast.Subscript, scope: Scope): Effect {
    const { dispatch, confinement } = this.effects;
    const syntax = this.program.syntaxOf(scope);
    if (syntax.isTarget(node) && syntax.parentOf(node)?.kind !== "AugAssign") return this.storing(node, scope);
    if (node.kind === "Attribute") {
      const { resolver } = this.program.declarations;
      const isOfModule = resolver.expression(node.value, scope)?.kind === "module" && resolver.expression(node, scope);
      const isOfSuper = node.value.kind === "Call" && this.effects.calls.nameOf(node.value, scope) === "builtins.super";
      const parent = syntax.parentOf(node);
      const isMethod = isOfSuper && parent?.kind === "Call" && parent.callee === node;
      return isOfModule || isMethod ? NO_EFFECT : dispatch.read(this.typesOf(node.value, scope), node.name.text);
    }
    if (this.isType(node, scope)) return NO_EFFECT;
    const types = this.typesOf(node.value, scope);
    // What is declared as a dictionary may be a `defaultdict`.
    const isFresh = node.value.kind === "Name" && confinement.isFresh(lookUp(scope, node.value.id));
    const mayFill =
      !isFresh &&
      this.classesOf(types).some((info) => info.has("keys") && !info.member("__getitem__")?.owner.inProgram);
    return combined([dispatch.special(types, ["__getitem__"]), mayFill ? UNKNOWN_CODE : this.indexing(node, scope)]);
  }

  private indexing({ value, index }: ast.Subscript, scope: Scope): Effect {
    const [types, keys] = [this.typesOf(value, scope), this.typesOf(index, scope)];
    const isMapping = this.classesOf(types).some((info) => info.has("keys"));
    return isMapping ? this.effects.lookingUp(types, keys) : this.effects.dispatch.special(keys, ["__index__"]);
  }

  /** Whether a target stands for one item of a sequence, which leaves its length as it is. */
  replacesItem(target: ast.Subscript, scope: Scope): boolean {
    const isSequence = (type: Type): boolean => type.kind === "instance" && SEQUENCES.has(type.class.fullName);
    return (
      !this.isDeleted(target, scope) &&
      this.typesOf(target.value, scope).every(isSequence) &&
      this.typesOf(target.index, scope).every(isNumber)
    );
  }

  private isDeleted(target: ast.Node, scope: Scope): boolean {
    const around = [...this.program.syntaxOf(scope).around(target)];
    return around.find(({ kind }) => kind !== "Tuple" && kind !== "List")?.kind === "Delete";
  }

  private storing(node: ast.Attribute | ast.Subscript, scope: Scope): Effect {
    const deletes = this.isDeleted(node, scope);
    const { dispatch, confinement, calls } = this.effects;
    const types = this.typesOf(node.value, scope);
    // A class that cannot be seen may check what it is given, as a `bytearray` does.
    const mayCheck = (type: Type): boolean =>
      !/^(none|never|class|module|function)$/.test(type.kind) &&
      (dispatch.familyOf(type)?.[0]!.derivesFrom("builtins.bytearray") ?? true);
    const check = types.some(mayCheck) ? MAY_RAISE : NO_EFFECT;
    if (node.kind === "Attribute") return combined([dispatch.store(types, node.name.text, deletes), check]);
    const isItem = this.replacesItem(node, scope);
    // A slice is given the items of the value.
    const source = this.program.syntaxOf(scope).sourceOf(node);
    const isSlice = !deletes && !isItem && !this.classesOf(types).every((info) => info.has("keys"));
    return combined([
      dispatch.special(types, [deletes ? "__delitem__" : "__setitem__"]),
      check,
      this.indexing(node, scope),
      isItem ? changing(STATE) : confinement.resizing(node.value, scope),
      !isSlice ? NO_EFFECT : source ? calls.iterating(source, scope) : UNKNOWN_CODE,
    ]);
  }

  unpacking(target: ast.Tuple | ast.List, scope: Scope): Effect {
    const { calls, dispatch, operands } = this.effects;
    const syntax = this.program.syntaxOf(scope);
    const source = syntax.sourceOf(target);
    if (source) return calls.iterating(source, scope);
    const loop = syntax.parentOf(target);
    if (loop?.kind !== "For" && loop?.kind !== "ForClause") return UNKNOWN_CODE;
    const { iterable } = loop;
    const around = syntax.scopeOf(iterable);
    if (iterable.kind === "Call" && /^builtins\.(enumerate|zip)$/.test(calls.nameOf(iterable, around)))
      return NO_EFFECT;
    const types = this.typesOf(iterable, around);
    if (types.every((type) => type.kind === "instance" && type.class.name === "dict_items")) return NO_EFFECT;
    const items = types.flatMap((type) => operands.contentsOf(type));
    const areStandard =
      !dispatch.special([...types, ...items], ["__iter__"]).runsCode &&
      this.classesOf(items).every((info) => info.has("__iter__"));
    return areStandard ? NO_EFFECT : UNKNOWN_CODE;
  }

  /** The effect of trying the case's pattern. */
  matching(matchCase: ast.MatchCase, scope: Scope): Effect {
    const { calls, dispatch } = this.effects;
    const { subject } = this.program.syntaxOf(scope).parentOf(matchCase) as ast.Match;
    const types = this.typesOf(subject, scope);
    const isCapture = (pattern: ast.Pattern): boolean =>
      "name" in pattern && !("pattern" in pattern && pattern.pattern);
    const parts: Effect[] = [];
    walk(matchCase.pattern, (node) => {
      if (node.kind === "MatchOr" || node.kind === "MatchAs" || node.kind === "Name") return true;
      const isBare = node.kind === "MatchClass" && node.patterns.length + node.keywordPatterns.length === 0;
      if (isBare) parts.push(calls.classifying(node.class, scope));
      else if (node.kind === "MatchValue")
        parts.push(dispatch.deep([...types, ...this.typesOf(node.value, scope)], EQUALITY));
      else if (node.kind === "MatchSequence" && node.patterns.every(isCapture)) parts.push(this.computing(types));
      else parts.push(UNKNOWN_CODE);
      return false;
    });
    return combined(parts);
  }
}
