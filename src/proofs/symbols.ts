// Numbers for strings and the members of enums, of which only equality is modelled.

import { remember } from "../common/maps.js";
import { SourceClass } from "../declarations/classes.js";
import { integer } from "./logic/terms.js";
import type { ClassInfo } from "../types/model.js";
import type { Atom } from "./values.js";

/** For each member of an enum, the first with the same value. Undefined where the members are not all the values. */
export function membersOfEnum(info: ClassInfo): ReadonlyMap<string, string> | undefined {
  if (!(info instanceof SourceClass && info.isEnum) || info.derivesFrom("enum.Flag")) return undefined;
  const members = new Map<string, string>();
  const byValue = new Map<unknown, string>();
  for (const { name, declarations } of info.scope.symbols.values()) {
    const value = declarations[0]?.kind === "variable" ? declarations[0].statement?.value : undefined;
    if (!value || name.startsWith("_")) continue;
    const isAuto =
      value.kind === "Call" && info.declarations.resolver.fullNameOf(value.callee, info.scope) === "enum.auto";
    if (!isAuto && value.kind !== "Constant") return undefined;
    const key = value.kind === "Constant" && "value" in value.value ? value.value.value : value;
    members.set(
      name,
      remember(byValue, key, () => name),
    );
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
