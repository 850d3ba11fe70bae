// Saves a report.
// Invariant: nothing but an earlier report or an empty file is ever replaced.

import * as fs from "node:fs";
import { dirname } from "node:path";
import { causeOf, UsageError } from "../../python/project/errors.js";
import { PAGE_OPENING } from "../../tools/report/html.js";
import { makeFolder, replaceFile } from "./files.js";

const PYTHON_FILE = /\.(py[iw]?|ipynb)$/i;
/** To `chown`, this means no change. */
const SAME_OWNER = { uid: -1, gid: -1 };

export class ReportFile {
  private readonly path: string;

  /** Rejects an unusable path at once, rather than after a long inference. */
  constructor(private readonly name: string) {
    if (name === "" || /[\\/]$/.test(name)) throw new UsageError("--out needs the name of a file");
    // A symbolic link is kept, and its target is written.
    this.path = this.attempt(() => (fs.existsSync(name) ? fs.realpathSync(name) : name));
    this.attempt(() => this.confirm());
  }

  save(html: string): void {
    makeFolder(dirname(this.path));
    this.attempt(() => {
      const existing = fs.statSync(this.path, { throwIfNoEntry: false });
      const like = existing ?? { ...SAME_OWNER, mode: 0o666 & ~process.umask() };
      replaceFile(this.path, Buffer.from(html), like, () => this.confirm());
    });
  }

  private confirm(): void {
    if (PYTHON_FILE.test(this.path)) throw new Error("that is the name of a Python file");
    const stats = fs.lstatSync(this.path, { throwIfNoEntry: false });
    if (!stats) return;
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? "it is a folder" : "it is not an ordinary file");
    if (stats.size > 0 && fs.readFileSync(this.path).toString("utf8", 0, PAGE_OPENING.length) !== PAGE_OPENING)
      throw new Error("it is not an earlier report; remove it, or choose another name");
  }

  private attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw new UsageError(`cannot write the report to ${this.name}: ${causeOf(error)}`);
    }
  }
}
