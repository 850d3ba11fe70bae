// Builds the scopes, symbols and flow graph of one module.

import type { PythonTarget, SourceModule } from "../project/model.js";
import { Binder } from "./binder.js";
import { firstNameOf, lookUp } from "./lookup.js";
import type { BoundModule } from "./model.js";
import { bindBlock } from "./statements.js";
import { preferTaken } from "./symbols.js";

/** A stub gets scopes and symbols, but no flow graph. */
export function bindModule(source: SourceModule, target: PythonTarget): BoundModule {
  const binder = new Binder(source, target);
  binder.within(binder.scope, () => bindBlock(binder, source.tree.body));
  binder.symbols.finish();
  for (const [assignment, scope] of binder.flow.assignments) {
    assignment.symbol = lookUp(scope, firstNameOf(assignment.key));
  }
  return {
    source,
    scope: binder.scope,
    scopes: binder.scopes,
    flowAt: binder.flowAt,
    starImports: preferTaken(binder.starImports),
    exports: binder.exports.result,
  };
}
