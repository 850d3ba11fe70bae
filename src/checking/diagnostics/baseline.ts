// The file of known conflicts.
// Invariant: it holds no line numbers, so an entry survives any edit that leaves its own line alone.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { printableJson } from "../../common/terminal.js";
import { causeOf, UsageError } from "../../python/project/errors.js";
import { slashedPath } from "../../python/project/file-tree.js";
import type { Conflict } from "../conflicts/model.js";

const VERSION = 1;

interface Entry {
  /** Relative to the baseline's folder, so that it serves from any working folder. */
  readonly file: string;
  readonly rule: string;
  /** The blamed line, without its indentation. */
  readonly source: string;
  readonly count: number;
}

/** Whether a run looked for all of a rule's findings in a file (an absolute path). Only then can an entry be fixed. */
export type WasChecked = (path: string, rule: string) => boolean;

function keyOf({ file, rule, source }: Entry): string {
  return JSON.stringify([file, rule, source]);
}

function fieldsOf(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" ? { ...value } : {};
}

function isEntry(value: unknown): value is Entry {
  const { file, rule, source, count } = fieldsOf(value);
  return [file, rule, source].every((each) => typeof each === "string") && Number.isInteger(count) && Number(count) > 0;
}

function readEntries(path: string, name: string): Entry[] {
  let content: unknown;
  try {
    content = JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, ""));
  } catch (error) {
    throw new UsageError(`cannot read the baseline ${name}: ${causeOf(error)}`);
  }
  const { version, entries } = fieldsOf(content);
  if (typeof version === "number" && version !== VERSION) {
    throw new UsageError(
      `the baseline ${name} has version ${version}, and this typesat reads only version ${VERSION}; ` +
        "use the typesat that wrote it, or delete it and run with --update-baseline",
    );
  }
  if (version !== VERSION || !Array.isArray(entries) || !entries.every(isEntry))
    throw new UsageError(
      `${name} is not a baseline: it needs a version, and entries with file, rule, source and count`,
    );
  return entries;
}

/** One entry for each key, in an order that depends on no locale, so that the file makes small diffs. */
function merged(entries: readonly Entry[]): Entry[] {
  const byKey = new Map<string, Entry>();
  for (const entry of entries)
    byKey.set(keyOf(entry), { ...entry, count: entry.count + (byKey.get(keyOf(entry))?.count ?? 0) });
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

export class Baseline {
  private readonly path: string;
  private entries: readonly Entry[];

  constructor(
    private readonly name: string,
    { cwd, mayBeAbsent }: { cwd: string; mayBeAbsent: boolean },
  ) {
    this.path = resolve(cwd, name);
    const exists = existsSync(this.path);
    if (!exists && !mayBeAbsent) throw new UsageError(`no such baseline: ${name}; --update-baseline makes one`);
    this.entries = exists ? merged(readEntries(this.path, name)) : [];
  }

  private entryOf({ module, span, rule }: Conflict): Entry {
    const source = module.lines.lineText(module.lines.position(span.start).line).trim();
    return { file: slashedPath(dirname(this.path), module.path), rule, source, count: 1 };
  }

  private isCoveredByRun({ file, rule }: Entry, covers: WasChecked): boolean {
    const path = resolve(dirname(this.path), file);
    return covers(path, rule) || !existsSync(path);
  }

  /** `fresh` conflicts go beyond the entries; `fixed` counts the recorded ones that no longer occur. */
  compare(conflicts: readonly Conflict[], covers: WasChecked): { fresh: Conflict[]; fixed: number } {
    const unmatched = new Map(this.entries.map((entry) => [keyOf(entry), entry.count]));
    const fresh = conflicts.filter((conflict) => {
      const key = keyOf(this.entryOf(conflict));
      const left = unmatched.get(key) ?? 0;
      if (left > 0) unmatched.set(key, left - 1);
      return left === 0;
    });
    const covered = this.entries.filter((entry) => this.isCoveredByRun(entry, covers));
    return { fresh, fixed: covered.reduce((sum, entry) => sum + unmatched.get(keyOf(entry))!, 0) };
  }

  update(conflicts: readonly Conflict[], covers: WasChecked): void {
    this.entries = this.entries.filter((entry) => !this.isCoveredByRun(entry, covers));
    const { fresh } = this.compare(conflicts, covers);
    this.entries = merged([...this.entries, ...fresh.map((conflict) => this.entryOf(conflict))]);
    try {
      writeFileSync(this.path, printableJson({ version: VERSION, entries: this.entries }));
    } catch (error) {
      throw new UsageError(`cannot write the baseline ${this.name}: ${causeOf(error)}`);
    }
  }
}
