// What `isinstance` and slices need of their operands, which their signatures are too loose to say.

import type { Scope } from "../binding/model.js";
import { contains } from "../binding/scopes.js";
import type { FactSet } from "../candidates/model.js";
import type { Propagation } from "../candidates/propagation.js";
import type { Body, Constraint } from "../constraints/model.js";
import { lookUp } from "../binding/lookup.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import { isInstanceOf } from "../types/algebra.js";
import type { Conflict } from "./model.js";

type Finding = Pick<Conflict, "rule" | "message" | "hint" | "span">;

export function findMisusedBuiltins(propagation: Propagation, observed: FactSet): Conflict[] {
  return [...propagation.system.bodies.values()].flatMap((body) => {
    const { module } = body.scope;
    return (module.role === "target" ? body.constraints : []).flatMap((rule) => {
      const { node, isTolerant } = rule.origin;
      if (rule.kind !== "usage" || isTolerant) return [];
      const found =
        rule.usage === "inspected" && node.kind === "Call"
          ? ofInstanceTest(propagation, body, node)
          : rule.usage === "sliceBound" && ofSliceBound(propagation, observed, body, rule);
      return found ? [{ ...found, module, related: [] }] : [];
    });
  });
}

function ofInstanceTest({ declarations }: Propagation, { scope }: Body, call: ast.Call): Finding | undefined {
  const { resolver } = declarations;
  const [value, classes] = call.args.map((arg) => (arg.form === "positional" ? arg.value : undefined));
  if (!value || !classes || resolver.fullNameOf(call.callee, scope) !== "builtins.isinstance") return undefined;
  const isClass = (node: ast.Expression): boolean => {
    if (node.kind === "Tuple") return node.items.length > 0 && node.items.every(isClass);
    const found = resolver.expression(node, scope);
    return found !== undefined && declarations.valueOf(found)?.kind === "class" && !isBoundWithin(call, node, scope);
  };
  const message = "`isinstance` needs a class or a tuple of classes as its second argument";
  if (["Constant", "List", "Set", "Dict"].includes(classes.kind))
    return { rule: "type-mismatch", message, span: classes };
  // A class is tested against a metaclass, which has a name at the top of some module.
  const root = classes.kind === "Attribute" ? classes.value : classes;
  const symbol = root.kind === "Name" ? lookUp(scope, root.id) : undefined;
  const isLocal = isBoundWithin(call, root, scope) || (symbol?.scope.kind === "function" && !isClass(classes));
  const hint = "the value comes first, and then the class";
  return isClass(value) && isLocal && !/meta|cls|class|type/i.test(lastName(classes))
    ? { rule: "type-mismatch", message, hint, span: call }
    : undefined;
}

/** A comprehension's variable may have the name of a class, as `type` and `list` often do. */
function isBoundWithin(call: ast.Call, node: ast.Expression, scope: Scope): boolean {
  return (
    node.kind === "Name" &&
    scope.children.some(
      (child) => contains(child.node, call.start) && (child.symbols.has(node.id) || isBoundWithin(call, node, child)),
    )
  );
}

function ofSliceBound(
  propagation: Propagation,
  observed: FactSet,
  body: Body,
  { from, origin }: Extract<Constraint, { kind: "usage" }>,
): Finding | undefined {
  const always = (variable: number, names: readonly string[]): string | undefined => {
    const type = propagation.general.get(body)!.typeOf(variable);
    const values = type.kind === "cell" ? propagation.typesIn(type, observed) : [type];
    const kinds = values.map((value) => names.find((name) => isInstanceOf(value, `builtins.${name}`)));
    return kinds.includes(undefined) ? undefined : kinds[0];
  };
  const given = always(from, ["str", "float"]);
  if (!given) return undefined;
  const sliced = body.constraints.find(
    (rule) =>
      rule.kind === "special" &&
      rule.args[0]?.origin.node.kind === "Slice" &&
      contains(rule.args[0].origin.node, origin.node.start),
  );
  // Arrays and tables are sliced by labels too.
  if (sliced?.kind !== "special" || !always(sliced.from, ["str", "bytes", "list", "tuple"])) return undefined;
  const hint = given === "float" ? "`/` always gives a `float`; `//` or `int(...)` gives an `int`" : undefined;
  return { rule: "bad-index", message: `\`${given}\` cannot be a bound of this slice`, hint, span: origin.node };
}
