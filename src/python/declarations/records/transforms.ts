// Finds the `dataclass_transform` that applies to a class: on its decorator, a base or a metaclass.

import type { Scope } from "../../binding/model.js";
import type * as ast from "../../syntax/tree.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import { argumentsOf, calleeOf } from "../decorators.js";
import type { DefinitionResolver } from "../resolver.js";
import type { RecordStyle } from "./model.js";
import { RecordOptions } from "./options.js";

export interface Transform extends Pick<RecordStyle, "specifiers"> {
  readonly defaults: RecordOptions;
}

function transformAmong(
  resolver: DefinitionResolver,
  decorators: readonly ast.Expression[],
  scope: Scope,
): Transform | undefined {
  // Before Python 3.11, a library's `typing` may lack the name that its stub imports.
  const marker = decorators.find((each) =>
    resolver.namesOf(calleeOf(each), scope).includes("typing.dataclass_transform"),
  );
  if (!marker) return undefined;
  const defaults = new RecordOptions(argumentsOf(marker));
  const listed = defaults.value("field_specifiers");
  const items = listed?.kind === "Tuple" ? listed.items : [];
  return { defaults, specifiers: items.flatMap((item) => resolver.namesOf(item, scope)) };
}

/** `@dataclass_transform` may be on any one of the decorator's overloads. */
export function transformOfDecorator(
  { declarations: { resolver }, around }: SourceClass,
  callee: ast.Expression,
): Transform | undefined {
  const found = resolver.expression(callee, around);
  if (found?.kind !== "symbol") return undefined;
  const { declarations, scope } = found.symbol;
  const decorators = declarations.flatMap((each) => (each.kind === "function" ? each.node.decorators : []));
  return transformAmong(resolver, decorators, scope);
}

/** The transform of a base or metaclass. The class that has `@dataclass_transform` is not a record itself. */
export function inheritedTransform(info: SourceClass): Transform | undefined {
  const metaclasses = info.lineage.flatMap(({ metaclass }) => (metaclass?.class as DeclaredClass)?.lineage ?? []);
  if (info.derivesFrom("builtins.type")) return undefined;
  for (const { node, around } of [...info.lineage.slice(1), ...metaclasses]) {
    const transform = node && transformAmong(info.declarations.resolver, node.decorators, around);
    if (transform) return transform;
  }
  return undefined;
}
