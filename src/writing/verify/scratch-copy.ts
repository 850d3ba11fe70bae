// A copy of the project for a checker to read.
// Invariant: no write reaches the user's files: the program's folders are real ones, and the settings name no output.

import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative } from "node:path";
import { registerLeftover } from "../../common/leftovers.js";
import { causeOf, UsageError } from "../../python/project/errors.js";
import { type FileTree, isWithin } from "../../python/project/file-tree.js";
import type { SourceModule } from "../../python/project/model.js";
import { isPackageFolder } from "../../python/project/package-layout.js";
import { withoutOutputs } from "./mypy-outputs.js";

/** The `.git` of a linked work tree is a file, and ends the search for settings. */
const READ_BY_CHECKERS = /\.(pyi?|typed|toml|ini|cfg|json|git)$/;

export class ScratchCopy {
  private readonly folder = join(fs.realpathSync(tmpdir()), `typesat-${randomBytes(6).toString("hex")}`);
  private readonly release = registerLeftover({ path: this.folder });
  private readonly written = new Map<SourceModule, string>();
  private version = 0;
  readonly cacheFolder = join(this.folder, "cache");
  /** The copy's top folder. It keeps the original's name, which may be that of a package. */
  private readonly root: string;

  constructor(private readonly originalRoot: string) {
    this.root = join(this.folder, "copy", basename(originalRoot));
  }

  pathOf(original: string): string {
    if (!isWithin(this.originalRoot, original)) throw new Error(`${original} lies outside the project`);
    return join(this.root, relative(this.originalRoot, original));
  }

  /** Checkers read no notebooks, so each stands as a script. Two scripts of one name would stop mypy. */
  pathOfModule({ path, name, notebook }: SourceModule): string {
    return this.pathOf(notebook ? join(dirname(path), `_notebook_${name.replaceAll(".", "__")}.py`) : path);
  }

  /** Copies the project. On a real disk, folders without program files, such as an environment, are only linked. */
  fill(files: FileTree, isDisk: boolean, modules: readonly SourceModule[]): void {
    const copy = (folder: string): void => {
      fs.mkdirSync(this.pathOf(folder), { recursive: true });
      const { entries, links } = files.list(folder);
      for (const [name, kind] of entries) {
        const path = join(folder, name);
        if (kind === "file") {
          if (READ_BY_CHECKERS.test(name)) this.copyFile(files, path);
        } else if (!isDisk || fs.existsSync(this.pathOf(path)) || (isPackageFolder(files, folder) && !links?.has(name)))
          copy(path);
        else if (!isWithin(path, this.folder)) fs.symlinkSync(path, this.pathOf(path), "junction");
      }
    };
    this.reportingFailure(() => {
      fs.mkdirSync(this.folder, { mode: 0o700 });
      // Create the program's folders first, so that no link can take their place on a disk that ignores case.
      for (const { path } of modules) fs.mkdirSync(this.pathOf(dirname(path)), { recursive: true });
      copy(this.originalRoot);
    });
    this.update(modules.map((module) => ({ module, text: module.text })));
  }

  update(modules: readonly { module: SourceModule; text: string }[]): void {
    // mypy trusts its cache where a file has the same size and was saved in the same second.
    const savedAt = ++this.version;
    for (const { module, text } of modules) {
      if (this.written.get(module) === text) continue;
      this.written.set(module, text);
      this.reportingFailure(() => {
        fs.writeFileSync(this.pathOfModule(module), module.notebook?.reread(text).python ?? module.encode(text));
        fs.utimesSync(this.pathOfModule(module), savedAt, savedAt);
      });
    }
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
    this.release();
  }

  private copyFile(files: FileTree, path: string): void {
    let bytes: Uint8Array;
    try {
      bytes = files.read(path);
    } catch {
      // The checker could not have read it either.
      return;
    }
    fs.writeFileSync(this.pathOf(path), withoutOutputs(basename(path), bytes));
  }

  private reportingFailure(write: () => void): void {
    try {
      write();
    } catch (error) {
      throw new UsageError(`cannot make a scratch copy in ${dirname(this.folder)}: ${causeOf(error)}`);
    }
  }
}
