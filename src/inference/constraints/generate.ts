import { inOrderOfName } from "../../common/lists.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { Reachability } from "../../python/preanalysis/reachability.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { ScopeBuilder, SystemBuilder } from "./builder.js";
import { declareBody } from "./functions.js";
import type { ConstraintSystem } from "./model.js";
import { constrainOverride } from "./overrides.js";
import { constrainBlock } from "./statements.js";

/** The entry point of this stage: makes the constraints of every module in the survey. */
export function generateConstraints(
  declarations: Declarations,
  survey: Survey,
  reachability: Reachability,
): ConstraintSystem {
  const system = new SystemBuilder(declarations, survey, reachability);
  const scopes = survey.modules.map((module) => declarations.resolver.bound(module).scope);
  for (const scope of scopes)
    system.bodies.set(scope, { scope, parent: undefined, constraints: [], interface: undefined });
  for (const definition of survey.functions) declareBody(system, definition);
  for (const info of survey.classes) {
    for (const name of info.ownMemberNames) {
      const member = info.ownMember(name);
      if (member?.kind === "inferred") system.attributes.set(member, system.slot({ place: "attribute", name, member }));
      if (member?.kind === "decorated") system.symbolVariable(info.scope.symbols.get(name)!);
    }
  }
  for (const scope of scopes)
    system.isolate(system.bodyOf(scope), () => constrainBlock(new ScopeBuilder(system, scope), scope.module.tree.body));
  for (const override of survey.overrides) constrainOverride(system, override);
  for (const scope of [...scopes, ...survey.functions.map((definition) => definition.scope)]) {
    const symbols = [...scope.symbols.values()];
    for (const symbol of scope.kind === "module" ? inOrderOfName(symbols, ({ name }) => name) : symbols) {
      // A local with several assignments may need an annotation that covers them all.
      const [first, second] = symbol.declarations;
      if (scope.kind === "module" ? first && first.kind !== "import" : first?.kind === "variable" && second)
        system.symbolVariable(symbol);
    }
  }
  return system;
}
