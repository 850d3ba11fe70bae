// Keeps only the annotations that give the user's checker no new error.

import { relative, resolve, sep } from "node:path";
import { append } from "../common/maps.js";
import type { Answer } from "../inference/model.js";
import { UsageError } from "../project/errors.js";
import { DiskTree, type FileTree, MemoryTree } from "../project/file-tree.js";
import type { ProjectOptions } from "../project/load.js";
import type { Project } from "../project/model.js";
import { isNotebookPath } from "../project/notebooks/model.js";
import type { Rewriting } from "../rewriting/rewrite.js";
import { type Checker, findChecker, runChecker } from "./checker.js";
import { type Complaint, locate, newComplaints, type Version } from "./complaints.js";
import { CHECKER_NAMES, type CheckerError, type CheckerName } from "./dialects.js";
import { findPlaces, type Places } from "./places.js";
import { Scratch } from "./scratch.js";
import { chooseWithdrawals } from "./withdrawal.js";

export interface Verified {
  readonly checker: CheckerName;
  /** Annotations that were given up, as they led to new errors. */
  readonly withdrawn: number;
  /** How often the checker ran. */
  readonly runs: number;
}

export class Verification {
  private readonly files: FileTree;
  private readonly paths: readonly string[];
  private readonly places: Places;
  private readonly checker: Checker;
  private runs = 0;

  /** Throws `UsageError` if the checker is missing, which is best known before inference. */
  constructor(
    name: CheckerName,
    options: ProjectOptions,
    private readonly project: Project,
  ) {
    if (!CHECKER_NAMES.includes(name)) throw new UsageError(`cannot verify with ${name}: choose mypy or pyright`);
    const cwd = resolve(options.cwd ?? ".");
    this.files = options.files ? new MemoryTree(cwd, options.files) : new DiskTree();
    const given = [...(options.paths ?? ["."]), ...(options.context ?? [])];
    this.paths = [...new Set(given.map((path) => resolve(cwd, path)))];
    this.places = findPlaces(this.files, this.paths, cwd, name);
    this.checker = findChecker(name, options.python, cwd, this.places.root);
  }

  /** `rewriteWithout` annotates the program again, less some answers. */
  async run(
    full: Rewriting,
    rewriteWithout: (withdrawn: ReadonlySet<Answer>) => Rewriting,
  ): Promise<{ rewriting: Rewriting; withdrawn: ReadonlySet<Answer>; verified: Verified }> {
    const scratch = new Scratch(this.places.top);
    try {
      scratch.fill(this.files, this.files instanceof DiskTree, this.project.modules);
      const before = await this.check(scratch, []);
      const withdrawn = await chooseWithdrawals(
        full.modules.flatMap(({ annotations }) => annotations),
        async (without) => newComplaints(before, await this.check(scratch, rewriteWithout(without).modules)),
      );
      const kept = rewriteWithout(withdrawn);
      return {
        rewriting: {
          ...kept,
          tally: {
            ...kept.tally,
            unnameable: full.tally.unnameable,
            coverage: { ...kept.tally.coverage, slots: full.tally.coverage.slots },
          },
        },
        withdrawn,
        verified: { checker: this.checker.name, withdrawn: full.tally.added - kept.tally.added, runs: this.runs },
      };
    } finally {
      scratch.remove();
    }
  }

  private async check(scratch: Scratch, edited: readonly Version[]): Promise<Complaint[]> {
    // With every file skipped, a checker would only complain that it has nothing to read.
    if (this.project.modules.length === 0) return [];
    this.runs++;
    const originals = this.project.modules.map((module) => ({ module, text: module.text, insertions: [] }));
    const versions = new Map([...originals, ...edited].map((each) => [scratch.placeOfModule(each.module), each]));
    scratch.update([...versions.values()]);
    const root = scratch.placeOf(this.places.root);
    const places = this.paths.flatMap((path) => {
      if (!isNotebookPath(path)) return scratch.placeOf(path);
      return this.project.modules.filter((each) => each.path === path).map((each) => scratch.placeOfModule(each));
    });
    // The prefix keeps a name that starts with `-` or `@` from being read as an option.
    const paths = places.map((place) => `.${sep}${relative(root, place)}`);
    const byFile = new Map<string, CheckerError[]>();
    for (const error of await runChecker(this.checker, root, paths, scratch.cacheFolder))
      append(byFile, resolve(root, error.file), error);
    return [...byFile].flatMap(([file, errors]) => locate(errors, file, versions.get(file)));
  }
}
