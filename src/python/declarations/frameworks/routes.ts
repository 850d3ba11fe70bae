// The variables of a URL rule, which Django and Flask write alike.

import { UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { ProgramView } from "./program-view.js";

/** The variables of a rule such as `/<int:id>`. `converters` maps each converter to its class; the default is `str`. */
export function routeVariables(
  view: ProgramView,
  rule: string,
  converters: Readonly<Record<string, string>>,
): [string, Type][] {
  return [...rule.matchAll(/<(?:(\w+)(?:\([^)]*\))?:)?(\w+)>/g)].map(([, converter, name]) => {
    const given = converter === undefined ? "str" : Object.hasOwn(converters, converter) && converters[converter];
    return [name!, given ? view.type(given) : UNKNOWN];
  });
}
