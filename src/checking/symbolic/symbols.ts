// Numbers for strings and the members of enums, of which only equality is modelled.

import { remember } from "../../common/maps.js";
import { SourceClass } from "../../python/declarations/classes.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ClassInfo } from "../../python/types/model.js";
import { integer } from "./logic/terms.js";
import type { Atom } from "./values.js";

/** Methods by which an enum can change which of its members are equal. */
const VALUE_HOOKS = ["__eq__", "__ne__", "__new__", "_generate_next_value_"];

/** A key that is the same for constants that Python takes to be equal, such as `1`, `1.0` and `True`. */
function keyOf({ value }: ast.Constant): string {
  if (!("value" in value)) return value.type;
  return typeof value.value === "string"
    ? `${value.type} ${value.value}`
    : String(value.type === "bool" ? Number(value.value) : value.value);
}

/** Maps each member of an enum to the first with its value. Undefined unless the members are all of its instances. */
export function membersOfEnum(info: ClassInfo): ReadonlyMap<string, string> | undefined {
  if (!(info instanceof SourceClass && info.isEnum) || info.derivesFrom("enum.Flag")) return undefined;
  if (VALUE_HOOKS.some((name) => info.member(name)?.owner.inProgram)) return undefined;
  // A hook such as `_missing_` may make further members.
  if (info.scope.module.text.slice(info.node.start, info.node.end).includes(".__new__(")) return undefined;
  const members = new Map<string, string>();
  const byValue = new Map<string, string>();
  let counted = 0;
  for (const { name, declarations } of info.scope.symbols.values()) {
    const [first] = declarations;
    if (first?.kind !== "variable" || /^__|^_.*_$/.test(name) || (first.statement && !first.statement.value)) continue;
    const value = first.statement?.value;
    const isAuto =
      value?.kind === "Call" && info.declarations.resolver.fullNameOf(value.callee, info.scope) === "enum.auto";
    // `auto()` gives a new value, which a later constant may repeat.
    if (isAuto) counted++;
    else if (value?.kind !== "Constant" || counted > 0) return undefined;
    members.set(name, value?.kind === "Constant" ? remember(byValue, keyOf(value), () => name) : name);
  }
  return members.size > 0 ? members : undefined;
}

export class Symbols {
  /** The empty string is 0, so that a string is true where its number is. */
  private readonly spellings = ['""'];
  private readonly numbers = new Map([['""', 0]]);

  atom(info: ClassInfo, value: string): Atom {
    const isText = info.fullName === "builtins.str";
    const name = isText ? JSON.stringify(value) : (membersOfEnum(info)?.get(value) ?? value);
    const number = remember(
      this.numbers,
      isText ? name : `${info.id} ${name}`,
      () => this.spellings.push(isText ? name : `${info.name}.${name}`) - 1,
    );
    return { kind: "symbol", class: info, term: integer(number) };
  }

  spell(number: bigint): string | undefined {
    return this.spellings[Number(number)];
  }
}
