// Keeps only the annotations that give the user's checker no new error.

import { relative, resolve, sep } from "node:path";
import { digestOf } from "../../common/digest.js";
import { groupBy } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import { UsageError } from "../../python/project/errors.js";
import { DiskTree, type FileTree, MemoryTree } from "../../python/project/file-tree.js";
import type { ProjectOptions } from "../../python/project/load.js";
import type { Project } from "../../python/project/model.js";
import { isNotebookPath } from "../../python/project/notebooks/model.js";
import type { Rewriting } from "../rewriting/rewrite.js";
import { type LikelyBug, likelyBugs } from "./bugs.js";
import { type Checker, findChecker, runChecker } from "./checker.js";
import { findFolders, type CheckerFolders } from "./checker-folders.js";
import { CHECKER_NAMES, type CheckerError, type CheckerName, DIALECTS } from "./dialects.js";
import { type MappedError, locate, newErrors, type ModuleVersion } from "./mapped-errors.js";
import { ScratchCopy } from "./scratch-copy.js";
import { Suspects } from "./suspects.js";
import { type LinkedProgram, TypeSources } from "./type-sources.js";
import { chooseWithdrawals, TRIALS } from "./withdrawal.js";

export interface Verified {
  readonly checker: CheckerName;
  /** Annotations that were given up, as they led to new errors. */
  readonly withdrawn: number;
  /** How many of the kept annotations are new lines, such as `size: int`, for names that the checker could not find. */
  readonly declared: number;
  /** How often the checker ran. */
  readonly runs: number;
  /** The new errors that look like faults of the code, and not of its annotations. */
  readonly likelyBugs: readonly LikelyBug[];
}

/** Annotations that are yet to be written. */
export interface Proposal {
  readonly program: LinkedProgram;
  without(withdrawn: ReadonlySet<Answer>): Rewriting;
}

export interface VerifiedRewriting {
  readonly kept: Rewriting;
  readonly withdrawn: ReadonlySet<Answer>;
  readonly likelyBugs: readonly LikelyBug[];
}

/** The budget of checker runs: the trials, plus one run on the original text. */
const RUNS = TRIALS + 1;

export class Verification {
  private readonly files: FileTree;
  private readonly paths: readonly string[];
  private readonly folders: CheckerFolders;
  private readonly checker: Checker;
  /** By the digest of the program's text. */
  private readonly results = new Map<string, CheckerError[]>();
  private scratch: ScratchCopy | undefined;

  /** Throws `UsageError` if the checker is missing, which is best known before inference. */
  constructor(
    readonly name: CheckerName,
    options: ProjectOptions,
  ) {
    if (!CHECKER_NAMES.includes(name)) throw new UsageError(`cannot verify with ${name}: choose mypy or pyright`);
    const cwd = resolve(options.cwd ?? ".");
    this.files = options.files ? new MemoryTree(cwd, options.files) : new DiskTree();
    const given = [...(options.paths ?? ["."]), ...(options.context ?? [])];
    this.paths = [...new Set(given.map((path) => resolve(cwd, path)))];
    this.folders = findFolders(this.files, this.paths, cwd, name);
    this.checker = findChecker(name, options.python, cwd, this.folders.root);
  }

  get runs(): number {
    return this.results.size;
  }

  get runsLeft(): number {
    return RUNS - this.runs;
  }

  /** The first proposal gets as many runs as it needs. A later one is given up whole when the runs are used up. */
  async judge(proposal: Proposal): Promise<VerifiedRewriting> {
    const { project } = proposal.program;
    const isFirst = this.runs === 0;
    const annotations = proposal.without(new Set()).modules.flatMap((module) => module.annotations);
    const answers = annotations.map(({ answer }) => answer);
    const sources = new TypeSources(proposal.program, answers);
    const before = await this.check(project, []);
    let withAll: readonly MappedError[] | undefined;
    const withdrawn = await chooseWithdrawals(answers, new Suspects(annotations, sources, DIALECTS[this.name]), {
      isAllowed: () => isFirst || this.runsLeft > 0,
      run: async (without) => {
        const errors = newErrors(before, await this.check(project, proposal.without(without).modules));
        withAll ??= errors;
        return errors;
      },
    });
    return { kept: proposal.without(withdrawn), withdrawn, likelyBugs: likelyBugs(withAll ?? [], sources) };
  }

  close(): void {
    this.scratch?.remove();
  }

  private async check({ modules }: Project, edited: readonly ModuleVersion[]): Promise<MappedError[]> {
    // With every file skipped, a checker would only complain that it has nothing to read.
    if (modules.length === 0) return [];
    if (!this.scratch) {
      this.scratch = new ScratchCopy(this.folders.top);
      this.scratch.fill(this.files, this.files instanceof DiskTree, modules);
    }
    const { scratch } = this;
    const originals = modules.map((module) => ({ module, text: module.text, insertions: [] }));
    const versions = new Map([...originals, ...edited].map((each) => [scratch.pathOfModule(each.module), each]));
    const root = scratch.pathOf(this.folders.root);
    const digest = digestOf(JSON.stringify([...versions.values()].map(({ text }) => text)));
    if (!this.results.has(digest)) {
      scratch.update([...versions.values()]);
      const copies = this.paths.flatMap((path) => {
        if (!isNotebookPath(path)) return scratch.pathOf(path);
        return modules.filter((each) => each.path === path).map((each) => scratch.pathOfModule(each));
      });
      // The prefix keeps a name that starts with `-` or `@` from being read as an option.
      const paths = copies.map((copy) => `.${sep}${relative(root, copy)}`);
      this.results.set(digest, await runChecker(this.checker, root, paths, scratch.cacheFolder));
    }
    const byFile = groupBy(this.results.get(digest)!, (error) => resolve(root, error.file));
    return [...byFile].flatMap(([file, errors]) => locate(errors, file, versions.get(file)));
  }
}
