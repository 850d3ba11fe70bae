import { diff, type DiffOptions } from "../../src/app/jobs/diff.js";

const PRELUDE = `from typing import *
from typing import Never, NotRequired, Self
from abc import abstractmethod
from dataclasses import dataclass
from enum import Enum
from _typeshed import Incomplete
T = TypeVar("T")
S = TypeVar("S")
class Animal: ...
class Dog(Animal): ...
`;

/** A string is the module `m`, after a prelude of imports. */
export type Stubs = string | Record<string, string>;

export function filesOf(stubs: Stubs): Record<string, string> {
  return typeof stubs === "string" ? { "m.pyi": `${PRELUDE}${stubs}\n` } : stubs;
}

export async function changesOf(old: Stubs, now: Stubs, options: Partial<DiffOptions> = {}) {
  const sides = { old: { files: filesOf(old) }, new: { files: filesOf(now) } };
  const { changes, summary } = await diff({ cwd: "/home/shop", ...sides, ...options });
  if (summary.skipped.length > 0) throw new Error(JSON.stringify(summary.skipped));
  return changes;
}

/** One line for each change: `breaking m.f: reason`. */
export async function linesOf(old: Stubs, now: Stubs, options: Partial<DiffOptions> = {}) {
  return (await changesOf(old, now, options)).map(({ impact, symbol, reason }) => `${impact} ${symbol}: ${reason}`);
}
