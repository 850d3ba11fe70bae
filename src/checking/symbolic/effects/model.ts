// What running a piece of code may do besides giving a result.

import type { NameSymbol } from "../../../python/binding/model.js";

/** The lengths of the standard containers. As any two may be one object, they change together. */
export const LENGTHS = Symbol("lengths");
/** State that only code of the program can tell, such as an item or a global. It changes with every other place. */
export const STATE = Symbol("state");

/** A string is the attribute of that name on any object; a variable stands for a container that nothing else can reach. */
export type Storage = string | NameSymbol | typeof LENGTHS | typeof STATE;

export interface Effect {
  readonly changes: ReadonlySet<Storage>;
  /** It may change any place that other code can reach. */
  readonly changesAll: boolean;
  /** It may be there to raise for some values, or never return. */
  readonly mayRefuse: boolean;
  /** It may run more than the interpreter's own code, so its result may be anything. */
  readonly runsCode: boolean;
}

export const NOTHING: Effect = { changes: new Set(), changesAll: false, mayRefuse: false, runsCode: false };
export const REFUSAL: Effect = { ...NOTHING, mayRefuse: true };
/** For the special methods of an object that is not known. */
export const UNSEEN: Effect = { ...NOTHING, changesAll: true, runsCode: true };
/** For a call of something that is not known. */
export const ANYTHING: Effect = { ...UNSEEN, mayRefuse: true };

export function changing(place: Storage): Effect {
  return { ...NOTHING, changes: new Set([place]) };
}

export function together(effects: readonly Effect[]): Effect {
  const parts = effects.filter((each) => each !== NOTHING);
  if (parts.length < 2) return parts[0] ?? NOTHING;
  return {
    changes: new Set(parts.flatMap(({ changes }) => [...changes])),
    changesAll: parts.some(({ changesAll }) => changesAll),
    mayRefuse: parts.some(({ mayRefuse }) => mayRefuse),
    runsCode: parts.some(({ runsCode }) => runsCode),
  };
}

export function mayChange({ changes, changesAll }: Effect, place: Storage): boolean {
  if (place === STATE) return changesAll || changes.size > 0;
  return changes.has(place) || (changesAll && typeof place !== "object");
}
