// The first round of propagation, over the values that the program itself supplies.

import type { Declarations } from "../../python/declarations/declarations.js";
import type { Survey } from "../../python/preanalysis/survey.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Boundary } from "../constraints/boundary.js";
import type { ConstraintSystem } from "../constraints/model.js";
import { activateProgram } from "./activation.js";
import { Propagation } from "./propagation.js";

export function propagateValues(
  declarations: Declarations,
  survey: Survey,
  system: ConstraintSystem,
  boundary: Boundary,
): Propagation {
  const propagation = new Propagation(declarations, survey, system, boundary);
  activateProgram(propagation);
  propagation.ports.deliver();
  propagation.run();
  // In order, since filling one result usually fills those that are computed from it.
  for (const result of propagation.results) {
    const variable = propagation.variableOf(result);
    if (!variable.isEmpty) continue;
    propagation.hold(variable, UNKNOWN, propagation.unreached);
    propagation.run();
  }
  return propagation;
}
