// Proves edges of the flow graph dead: past a call that never returns, or out of a `with` that swallows no exception.

import { remember } from "../../../common/maps.js";
import type { CallFlow, Scope } from "../../../python/binding/model.js";
import { DeclaredFunction } from "../../../python/declarations/functions.js";
import type { Member } from "../../../python/declarations/members.js";
import { placeholderKind, Reachability } from "../../../python/preanalysis/reachability.js";
import { booleanOf, isNone } from "../../../python/syntax/constants.js";
import type * as ast from "../../../python/syntax/tree.js";
import { someNode } from "../../../python/syntax/walk.js";
import { membersOf, NEVER } from "../../../python/types/factory.js";
import type { TypedProgram } from "../program.js";

function hasJump(block: readonly ast.Node[]): boolean {
  return block.some((statement) => someNode(statement, ({ kind }) => /^(Return|Break|Continue)$/.test(kind)));
}

/** Stricter than the base class, which goes by names and by what is usual, and so cannot support a proof. */
export class Exits extends Reachability {
  private readonly closed = new Map<ast.Node, boolean>();
  private readonly generators = new Map<DeclaredFunction, boolean>();

  constructor(private readonly program: TypedProgram) {
    super(program.declarations, program.propagation.survey);
  }

  override stops(flow: CallFlow): boolean {
    return remember(this.closed, flow.call, () => {
      if (flow.isExit) return this.passesOn(flow.call, flow.scope);
      const { effects } = this.program;
      const isQuitter = /^builtins\.(exit|quit)$/.test(effects.calls.nameOf(flow.call, flow.scope));
      const isFinal = (callee: DeclaredFunction): boolean =>
        !callee.isAsync &&
        (effects.isReadable(callee)
          ? this.neverReturns(callee)
          : callee.opaqueDecorators.length === 0 && callee.returnAnnotation === NEVER);
      return isQuitter || effects.calls.functionsOf(flow.call, flow.scope)?.every(isFinal) === true;
    });
  }

  /** Whether the context manager lets every exception of its block propagate. */
  private passesOn(manager: ast.Expression, scope: Scope): boolean {
    const { calls, dispatch, operands } = this.program.effects;
    const functions = manager.kind === "Call" ? calls.functionsOf(manager, scope) : undefined;
    if (functions?.some(({ isGenerator }) => isGenerator)) return functions.every((each) => this.yieldsBare(each));
    const propagates = (exit: Member): boolean =>
      exit.kind === "method" && exit.function instanceof DeclaredFunction && this.givesFalse(exit.function);
    return operands.typesOf(manager, scope).every((type) =>
      dispatch.familyOf(type)?.every((info) => {
        const exits = ["__exit__", "__aexit__"].flatMap((name) => info.member(name) ?? []);
        return exits.length > 0 && exits.every(propagates);
      }),
    );
  }

  private givesFalse(exit: DeclaredFunction): boolean {
    const declared = exit.opaqueDecorators.length === 0 ? exit.returnAnnotation : undefined;
    const isDeclared =
      declared &&
      membersOf(declared).every((type) => type.kind === "none" || (type.kind === "instance" && type.literal === false));
    if (isDeclared) return true;
    if (!this.program.effects.isReadable(exit) || exit.isGenerator || placeholderKind(exit) === "raises") return false;
    return exit.scope.returns.every(({ value }) => !value || isNone(value) || booleanOf(value) === false);
  }

  /** Whether a `@contextmanager` generator lets an exception propagate from its `yield`, where Python throws it in. */
  private yieldsBare(generator: DeclaredFunction): boolean {
    const { node, scope } = generator;
    const { resolver } = this.program.declarations;
    const [only, second] = generator.opaqueDecorators;
    const isManager =
      only && !second && /^contextlib\.(async)?contextmanager$/.test(resolver.fullNameOf(only, scope.parent!) ?? "");
    if (!isManager || node.kind === "Lambda" || scope.module.role === "library") return false;
    if (this.generators.has(generator)) return this.generators.get(generator)!;
    this.generators.set(generator, false);
    const syntax = this.program.syntaxOf(scope);
    const letsThrough = (outer: ast.Node): boolean => {
      if (outer.kind === "With") return outer.items.every(({ manager }) => this.passesOn(manager, scope));
      return (
        outer.kind !== "Try" ||
        (!hasJump([...outer.handlers, ...outer.finalBody]) &&
          outer.handlers.every(({ body }) => body.at(-1)!.kind === "Raise"))
      );
    };
    const isBare = scope.yields.every((each) => each.kind === "Yield" && [...syntax.around(each)].every(letsThrough));
    this.generators.set(generator, isBare);
    return isBare;
  }
}
