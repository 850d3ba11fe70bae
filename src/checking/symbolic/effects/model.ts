// Side effects: what running some code may do besides giving a result.

import type { NameSymbol } from "../../../python/binding/model.js";

/** The lengths of the standard containers. As any two may be one object, they change together. */
export const LENGTHS = Symbol("lengths");
/** Any other state, such as an item or a global. It counts as changed whenever any storage changes. */
export const STATE = Symbol("state");

/** A string is the attribute of that name on any object; a variable stands for a container that nothing else can reach. */
export type Storage = string | NameSymbol | typeof LENGTHS | typeof STATE;

export interface Effect {
  readonly changes: ReadonlySet<Storage>;
  /** The code may change any storage that other code can reach. */
  readonly changesAll: boolean;
  /** The code may raise on purpose for some values, as a validator does, or never return. */
  readonly mayRaise: boolean;
  /** More than the interpreter's own code may run, so the result may be anything. */
  readonly runsCode: boolean;
}

export const NO_EFFECT: Effect = { changes: new Set(), changesAll: false, mayRaise: false, runsCode: false };
export const MAY_RAISE: Effect = { ...NO_EFFECT, mayRaise: true };
/** The effect of a special method of an unknown object. It is taken not to raise. */
export const UNKNOWN_CODE: Effect = { ...NO_EFFECT, changesAll: true, runsCode: true };
/** The effect of calling something unknown. */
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
