// The facts that a verdict may rest on. A witness takes decorators and metaclasses to be harmless, and a verdict does not.

import type { DeclaredClass } from "../declarations/classes.js";
import { unknownClassDecorators } from "../declarations/decorators.js";
import type { DeclaredFunction } from "../declarations/functions.js";
import type * as ast from "../syntax/tree.js";
import { Facts } from "./facts.js";
import { assuming, unknownValue, type Value } from "./values.js";

/** A decorator may put anything in the place of a class, and a metaclass decides what calling it gives. */
function mayMakeAnother(info: DeclaredClass): boolean {
  const metaclasses = info.lineage.flatMap(({ metaclass }) => (metaclass?.class as DeclaredClass | undefined) ?? []);
  return (
    info.inProgram &&
    (unknownClassDecorators(info).length > 0 || metaclasses.some((each) => each.member("__call__")?.owner.inProgram))
  );
}

export class ClaimFacts extends Facts {
  /** A decorator may check or change the arguments before the body sees them. */
  protected override takesAnyArguments({ unknownDecorators }: DeclaredFunction): boolean {
    return unknownDecorators.length === 0;
  }

  protected override lookUpValue(node: ast.Expression): Value {
    const value = super.lookUpValue(node);
    const made = node.kind === "Call" ? this.program.calleeOf(node, this.scopeOf(node))?.class : undefined;
    return made && mayMakeAnother(made) ? assuming(unknownValue(), value.given) : value;
  }
}
