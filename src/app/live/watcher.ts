// Watches the folders that a job has looked into. A recursive watch would also take in `.git` and whole environments.

import { type FSWatcher, watch } from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf } from "../../python/project/errors.js";
import { DiskTree, isWithin } from "../../python/project/file-tree.js";

/** Files that matter as soon as they appear, though no run has read them. Emacs's locks start with `.#`. */
const RELEVANT_FILE = /^(?!\.#).*\.(pyi?|ipynb|toml|cfg|ini|pth|gitignore|python-version|flake8|typed)$/;
const IGNORED_FOLDER = /^(\.(?!venv$)|__pycache__$|node_modules$)/;

export class Watcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly files = new Set<string>();
  private hasWarned = false;

  constructor(
    private readonly onChange: (path: string) => void,
    private readonly onWarning: (message: string) => void,
  ) {}

  addFile(path: string): void {
    this.files.add(path);
    this.addFolder(dirname(path));
  }

  hasFile(path: string): boolean {
    return this.files.has(path);
  }

  addFolder(folder: string): void {
    if (this.watchers.has(folder)) return;
    try {
      const watcher = watch(folder, (_, name) => (name ? this.noteChange(join(folder, name)) : this.onChange(folder)));
      this.watchers.set(folder, watcher);
      watcher.on("error", () => this.forget(folder));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (this.hasWarned || code === "ENOENT" || code === "ENOTDIR") return;
      this.hasWarned = true;
      this.onWarning(`cannot watch ${folder}, so changes on disk may be missed: ${causeOf(error)}`);
    }
  }

  /** Handles a changed path, whether the file system or the editor reported it. */
  noteChange(path: string): void {
    const name = basename(path);
    const wasFolder = this.watchers.has(path);
    // A watch does not carry over to a recreated folder, so it is dropped. The next run sets it again.
    if (wasFolder) this.forget(path);
    const isNewFolder = (): boolean => !IGNORED_FOLDER.test(name) && new DiskTree().kindOf(path) === "folder";
    if (wasFolder || this.files.has(path) || RELEVANT_FILE.test(name) || isNewFolder()) this.onChange(path);
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher.close();
    this.watchers.clear();
  }

  private forget(top: string): void {
    for (const [folder, watcher] of this.watchers) {
      if (!isWithin(top, folder)) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
  }
}
