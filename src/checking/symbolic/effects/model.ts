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
  readonly mayRaise: boolean;
  /** It may run more than the interpreter's own code, so its result may be anything. */
  readonly runsCode: boolean;
}

export const NO_EFFECT: Effect = { changes: new Set(), changesAll: false, mayRaise: false, runsCode: false };
export const MAY_RAISE: Effect = { ...NO_EFFECT, mayRaise: true };
/** For the special methods of an object that is not known. */
export const UNKNOWN_CODE: Effect = { ...NO_EFFECT, changesAll: true, runsCode: true };
/** For a call of something that is not known. */
export const ANYTHING: Effect = { ...UNKNOWN_CODE, mayRaise: true };

export function changing(storage: Storage): Effect {
  return { ...NO_EFFECT, changes: new Set([storage]) };
}

export function combined(effects: readonly Effect[]): Effect {
  const parts = effects.filter((each) => each !== NO_EFFECT);
  if (parts.length < 2) return parts[0] ?? NO_EFFECT;
  return {
    changes: new Set(parts.flatMap(({ changes }) => [...changes])),
    changesAll: parts.some(({ changesAll }) => changesAll),
    mayRaise: parts.some(({ mayRaise }) => mayRaise),
    runsCode: parts.some(({ runsCode }) => runsCode),
  };
}

export function mayChange({ changes, changesAll }: Effect, storage: Storage): boolean {
  if (storage === STATE) return changesAll || changes.size > 0;
  return changes.has(storage) || (changesAll && typeof storage !== "object");
}
