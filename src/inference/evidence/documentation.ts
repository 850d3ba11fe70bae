// Hints from types that are written down, though not as annotations: in docstrings and `# type:` comments.

import { remember } from "../../common/maps.js";
import type { DeclaredFunction } from "../../python/declarations/functions.js";
import { docstringOf } from "../../python/syntax/docstring.js";
import { documentedTypes } from "../../python/syntax/documented-types.js";
import type * as ast from "../../python/syntax/tree.js";
import { typeCommentOfFunction } from "../../python/syntax/type-comments.js";
import { UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import type { SlotDeclaration } from "../constraints/model.js";
import type { Slot } from "../propagation/slots.js";
import type { ClassNames } from "./class-names.js";
import type { Hints } from "./hints.js";
import { scopeOfSlot } from "./slot-locations.js";

type Documented = ReturnType<typeof documentedTypes>;

const parsed = new WeakMap<ast.Node, Documented>();

function documentationOf(node: ast.FunctionDef | ast.ClassDef | undefined): Documented | undefined {
  const text = node && docstringOf(node.body);
  return text ? remember(parsed, node, () => documentedTypes(text)) : undefined;
}

export function suggestByDocumentation(hints: Hints, names: ClassNames): void {
  const { propagation } = hints;
  const { declarations } = propagation;
  // A docstring may name what its module never imports.
  const read = (expression: ast.Expression, slot: Slot): Type =>
    declarations.annotations.ofProse(expression, scopeOfSlot(slot), (name) => {
      const standard = declarations.resolver.standard(`typing.${name}`);
      const usual = declarations.frameworks.usualClasses.find((type) => type.class.name === name)?.class;
      return (
        names.symbolNamed(name, slot) ??
        (usual && declarations.resolver.standard(usual.fullName)) ??
        (/^[A-Z]/.test(name) ? standard : undefined)
      );
    });
  const suggest = (
    side: SlotDeclaration | Type | undefined,
    commented: ast.Expression | undefined,
    documented: ast.Expression | undefined,
    wrap = (type: Type): Type => type,
  ): void => {
    const expression = commented ?? documented;
    if (side?.kind !== "slot" || !expression) return;
    const slot = propagation.slotOf(side);
    hints.suggest(slot, wrap(read(expression, slot)), { kind: commented ? "typeComment" : "docstring" });
  };
  for (const body of propagation.system.bodies.values()) {
    const signature = body.interface;
    if (signature?.function.node.kind !== "FunctionDef") continue;
    const { node, owner, name } = signature.function as DeclaredFunction & { node: ast.FunctionDef };
    const { tree, text } = body.scope.module;
    const comment = typeCommentOfFunction(tree, text, node);
    const own = documentationOf(node);
    const ofClass = name === "__init__" || name === "__new__" ? documentationOf(owner?.node) : undefined;
    for (const parameter of signature.parameters) {
      const label = parameter.node.name.text;
      const documented = own?.parameters.get(label) ?? ofClass?.parameters.get(label) ?? ofClass?.attributes.get(label);
      suggest(parameter.accepts, comment?.parameters.get(label), documented);
    }
    const yielded = !comment?.returns && !own?.returns && signature.function.isGenerator ? own?.yields : undefined;
    const asIterator = (type: Type): Type =>
      type === UNKNOWN || (type.kind === "instance" && type.class.moduleName === "typing")
        ? type
        : declarations.standard("typing.Iterator", type);
    if (name !== "__init__")
      suggest(signature.returns, comment?.returns, own?.returns ?? yielded, yielded && asIterator);
  }
  for (const info of propagation.survey.classes) {
    for (const [name, expression] of documentationOf(info.node)?.attributes ?? []) {
      const member = info.ownMember(name);
      suggest(member && propagation.system.attributes.get(member), undefined, expression);
    }
  }
}
