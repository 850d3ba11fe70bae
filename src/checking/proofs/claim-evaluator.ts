// The evaluator for proofs. It trusts decorators, metaclasses and declarations less than the one for witnesses does.

import type { NameSymbol } from "../../python/binding/model.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import { unknownClassDecorators } from "../../python/declarations/decorators.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import type * as ast from "../../python/syntax/tree.js";
import { BodyEvaluator } from "../symbolic/body-evaluator.js";
import type { Moment } from "../symbolic/effects/timeline.js";
import { assuming, unknownValue, type SymbolicValue } from "../symbolic/values.js";
import { attributeMayBeNone, isGivenNone, mayEndWithoutValue, orNone } from "./implicit-none.js";

/** A decorator may put anything in the place of a class, and a metaclass decides what calling it gives. */
function mayMakeAnother(info: DeclaredClass): boolean {
  const metaclasses = info.lineage.flatMap(({ metaclass }) => (metaclass?.class as DeclaredClass | undefined) ?? []);
  return (
    info.inProgram &&
    (unknownClassDecorators(info).length > 0 || metaclasses.some((each) => each.member("__call__")?.owner.inProgram))
  );
}

export class ClaimEvaluator extends BodyEvaluator {
  /** A decorator may check or change the arguments before the body sees them. */
  protected override takesAnyArguments({ unknownDecorators }: DeclaredFunction): boolean {
    return unknownDecorators.length === 0;
  }

  protected override lookUpValue(node: ast.Expression): SymbolicValue {
    const value = super.lookUpValue(node);
    const made = node.kind === "Call" ? this.program.calleeOf(node, this.scopeOf(node))?.class : undefined;
    return made && mayMakeAnother(made) ? assuming(unknownValue(), value.given) : value;
  }

  protected override declaredValue(symbol: NameSymbol): SymbolicValue {
    const value = super.declaredValue(symbol);
    return isGivenNone(symbol) ? orNone(value) : value;
  }

  protected override freshAttribute(
    node: ast.Attribute,
    owner: DeclaredClass | undefined,
    moment: Moment,
  ): SymbolicValue {
    const value = super.freshAttribute(node, owner, moment);
    return owner && attributeMayBeNone(this.program, owner, node.name.text) ? orNone(value) : value;
  }

  protected override result(call: ast.Call, isAwaited: boolean): SymbolicValue {
    const { program } = this;
    const value = super.result(call, isAwaited);
    const callees = program.effects.calls.functionsOf(call, this.scopeOf(call));
    const mayBeNone = callees?.some((each) => each.isAsync === isAwaited && mayEndWithoutValue(program, each));
    return mayBeNone ? orNone(value) : value;
  }
}
