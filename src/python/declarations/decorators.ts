// Takes decorators apart, and finds the class decorators whose behaviour is not known.

import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";
import type { DeclaredClass } from "./classes.js";

/** These decorators return the class, with nothing added but what `generated-members.ts` knows. */
const UNDERSTOOD = new RegExp(
  "^(typing\\.(final|runtime_checkable|type_check_only|dataclass_transform|deprecated|disjoint_base|no_type_check)" +
    "|warnings\\.deprecated|enum\\.(unique|verify)|functools\\.total_ordering)$",
);

export function calleeOf(decorator: ast.Expression): ast.Expression {
  return decorator.kind === "Call" ? decorator.callee : decorator;
}

export function argumentsOf(decorator: ast.Expression): readonly ast.Argument[] {
  return decorator.kind === "Call" ? decorator.args : [];
}

/** The full name of each of the class's decorators, or "" for one that cannot be resolved. */
export function decoratorNames({ declarations, node, around }: DeclaredClass): string[] {
  return (node?.decorators ?? []).map((each) => declarations.resolver.namesOf(calleeOf(each), around).at(-1) ?? "");
}

/** Whether the decorator is `six.add_metaclass` or a copy of it, by which code for Python 2 and 3 sets a metaclass. */
export function addsMetaclass(decorator: ast.Expression): boolean {
  return lastName(calleeOf(decorator)) === "add_metaclass";
}

/** The calls that decorate the class by hand after its statement, as in `C = decorate(C)`. */
function rebindings({ around, name, node }: DeclaredClass): ast.Call[] {
  return (around.symbols.get(name)?.declarations ?? []).flatMap((each) => {
    const value = each.kind === "variable" && node && each.node.start > node.start ? each.statement?.value : undefined;
    return value?.kind === "Call" && value.args.some((arg) => lastName(arg.value) === name) ? [value] : [];
  });
}

export function unknownClassDecorators(info: DeclaredClass): ast.Expression[] {
  const names = decoratorNames(info);
  const unknown = (info.node?.decorators ?? []).filter(
    (each, index) => each !== info.record?.decorator && !addsMetaclass(each) && !UNDERSTOOD.test(names[index]!),
  );
  return [...unknown, ...rebindings(info)];
}
