// Hints from the types that published packages give to the same name. `--without` calls this source `habits`.

import { remember } from "../../common/maps.js";
import { callable, classObject, NONE, UNKNOWN } from "../../python/types/factory.js";
import type { Type } from "../../python/types/model.js";
import { isStarred, type Slot } from "../propagation/slots.js";
import { NAME_COUNTS } from "./fitted/names.js";
import { type HintKind, HINTS } from "./hint-kinds.js";
import type { Hints } from "./hints.js";

/** For each kind of hint, the least percentage of packages that must give the name that type. */
const STRENGTHS: readonly (readonly [number, HintKind])[] = [
  [70, "firmHabit"],
  [45, "habit"],
  [25, "faintHabit"],
];
const MODULES: Readonly<Record<string, string>> = {
  Iterable: "typing",
  Iterator: "typing",
  Sequence: "typing",
  Mapping: "typing",
  datetime: "datetime",
  date: "datetime",
  timedelta: "datetime",
  tzinfo: "datetime",
  Path: "pathlib",
};

/** Percentages by the name of an outer type, the largest first. */
export type TypeShares = ReadonlyMap<string, number>;

interface Row {
  readonly shares: TypeShares;
  /** The percentage of packages that annotate the name as `Any`, `object` or a type variable. */
  readonly anyShare: number;
}

let table: ReadonlyMap<string, Row> | undefined;
const rows = new WeakMap<Slot["declaration"], Row | undefined>();

function readRow(line: string): [string, Row] {
  const shares = new Map([...line.matchAll(/ (\w+) (\d+)/g)].map(([, type, share]) => [type!, Number(share)]));
  const anyShare = shares.get("Any") ?? 0;
  shares.delete("Any");
  return [line.split(" ", 1)[0]!, { shares, anyShare }];
}

export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .toLowerCase()
    .split("_")
    .filter(Boolean);
}

export function topShareOf(shares: TypeShares | undefined): number {
  return Math.max(0, ...(shares?.values() ?? []));
}

/** For the whole name, or else for whichever of its last and first words says more. */
function rowOf(slot: Slot): Row | undefined {
  const { place, name } = slot.declaration;
  if (slot.depth > 0 || isStarred(slot)) return undefined;
  return remember(rows, slot.declaration, () => findRow(place, name));
}

function findRow(place: Slot["declaration"]["place"], name: string): Row | undefined {
  if (/^__.*__$/.test(name)) return undefined;
  const counts = (table ??= new Map(NAME_COUNTS.trim().split("\n").map(readRow)));
  const lookUp = (key: string): Row | undefined => counts.get(place === "return" ? `${key}()` : key);
  const words = wordsOf(name);
  const whole = lookUp(words.join("_"));
  if (whole || words.length < 2) return whole;
  const [last, first] = [lookUp(`*_${words.at(-1)}`), lookUp(`${words[0]}_*`)];
  return topShareOf(first?.shares) > topShareOf(last?.shares) ? first : (last ?? first);
}

export function usualTypes(slot: Slot): TypeShares | undefined {
  return rowOf(slot)?.shares;
}

export function anyShareOf(slot: Slot): number {
  return rowOf(slot)?.anyShare ?? 0;
}

/** Whether a fair share of packages give the slot's name the type `str`. */
export function isNamedLikeStr(slot: Slot): boolean {
  return (usualTypes(slot)?.get("str") ?? 0) >= STRENGTHS.at(-1)![0];
}

/** The name under which the table counts this outer type. Undefined for a type that it does not count. */
export function countedNameOf(type: Type): string | undefined {
  if (type.kind === "instance") {
    const { name, moduleName } = type.class;
    return moduleName === "builtins" || MODULES[name] === moduleName ? name : undefined;
  }
  if (type.kind === "callable") return "Callable";
  return type.kind === "class" ? "type" : type.kind === "tuple" ? "tuple" : undefined;
}

function typeNamed({ propagation }: Hints, name: string): Type {
  if (name === "Callable") return callable({ parameters: undefined, returns: UNKNOWN });
  return name === "type" ? classObject(UNKNOWN) : propagation.standard(`${MODULES[name] ?? "builtins"}.${name}`);
}

export function suggestByNameStatistics(hints: Hints, slot: Slot): void {
  for (const [name, share] of usualTypes(slot) ?? []) {
    const kind = STRENGTHS.find(([least]) => share >= least)?.[1];
    // A name does not say how many parameters a function has, nor which class is meant.
    const shaped = [...slot.options.keys()].filter((type) => type.kind !== "instance" && countedNameOf(type) === name);
    if (kind && shaped.length > 0) for (const shape of shaped) hints.propose(slot, shape, { kind });
    else if (kind) hints.suggest(slot, typeNamed(hints, name), { kind, addsNothing: kind === "faintHabit" });
  }
}

/** Once a call shows how many parameters a callable has, the hints from its name move there from `Callable[..., T]`. */
export function moveNameHintsToCalledShape(hints: Hints, slot: Slot): void {
  const callables = [...slot.options.values()].filter(({ type }) => type.kind === "callable");
  const byName = callables.find((option) => hints.kindsFor(option).every((kind) => HINTS[kind].source === "habits"));
  if (!byName || callables.length !== 2 || hints.propagation.isDerived(byName.fact)) return;
  const called = callables.find((option) => option !== byName)!;
  for (const kind of hints.kindsFor(byName)) hints.propose(slot, called.type, { kind });
  hints.withdrawAll(byName);
}

/** Suggests `str` for a mapping's keys, or for a choice such as `AnyStr`, where there is no other option. */
export function suggestStrAsFallback(hints: Hints, slot: Slot): void {
  const isTextual = slot.role === "key" || slot.boundedBy?.constraints.includes(hints.propagation.standard("str"));
  if (isTextual && [...slot.options.keys()].every((type) => type === NONE))
    hints.suggest(slot, hints.propagation.standard("str"), { kind: "habit" });
}
