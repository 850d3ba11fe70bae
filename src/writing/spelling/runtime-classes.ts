// What a class can do when Python evaluates an annotation, which is often less than its stub says.
// When in doubt these functions say no, which only costs a pair of quotes.

import { lastName } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ClassInfo } from "../../python/types/model.js";

/** Standard modules whose generic classes take a subscript from Python 3.9 on. */
const SUBSCRIPTABLE_MODULES = new Set(["builtins", "collections", "collections.abc", "re"]);
const SUBSCRIPTABLE_BUILT_INS = new Set(["list", "dict", "set", "frozenset", "tuple", "type"]);

/** Standard modules whose classes are real ones. `threading.Lock`, for one, is a function before 3.13. */
const ORDINARY_MODULES = new Set([
  ...SUBSCRIPTABLE_MODULES,
  ..."argparse ast datetime decimal enum fractions io logging pathlib types typing uuid".split(" "),
]);

/** Class decorators that are known to return a class. */
const CLASS_PRESERVING = new Set(["dataclass", "total_ordering", "final", "unique", "runtime_checkable"]);

function calledName(node: ast.Expression): string {
  return node.kind === "Call" ? calledName(node.callee) : lastName(node);
}

function hasOwnMetaclass({ inProgram, node }: ClassInfo): boolean {
  return inProgram && !!node?.args.some((arg) => arg.name?.text === "metaclass" && calledName(arg.value) !== "ABCMeta");
}

/** Whether the class's name is sure to hold a real class at run time, which works in `X | None` and `Optional[X]`. */
export function isOrdinaryClass(info: ClassInfo, via: string): boolean {
  if (!info.inProgram) return ORDINARY_MODULES.has(via) && info.fullName !== "typing.NamedTuple";
  return (
    !info.hasUnknownBase &&
    (info.node?.decorators ?? []).every((decorator) => CLASS_PRESERVING.has(calledName(decorator))) &&
    !info.mro.some((base) => hasOwnMetaclass(base.class))
  );
}

/** `via` is the module that the name is taken from; `hasPep585` holds from Python 3.9 on. */
export function isSubscriptable(via: string, info: ClassInfo | undefined, hasPep585: boolean): boolean {
  if (info?.typeParameters.some((each) => each.form !== "TypeVar")) return false;
  if (info?.inProgram) {
    const declaresGeneric = info.node?.args.some(
      ({ value }) => value.kind === "Subscript" && ["Generic", "Protocol"].includes(calledName(value.value)),
    );
    return (!!declaresGeneric || !!info.node?.typeParameters.length) && isOrdinaryClass(info, via);
  }
  if (via === "typing") return true;
  if (via === "builtins" && info && !SUBSCRIPTABLE_BUILT_INS.has(info.name)) return false;
  return hasPep585 && SUBSCRIPTABLE_MODULES.has(via);
}
