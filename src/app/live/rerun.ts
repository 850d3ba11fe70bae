// What a thread keeps from one run of a job to the next: the result while its inputs stand, and Z3's replies.

import { resolve } from "node:path";
import { ReplyCache } from "../../inference/solver/reply-cache.js";
import type { FileTree } from "../../python/project/file-tree.js";
import { type Readings, WatchedTree } from "../cache/watched-tree.js";
import type { AnnotateOptions } from "../jobs/annotate.js";
import type { Invocation, Control, OptionsOf } from "./model.js";

export class Rerun<Result> {
  private last?: { readonly readings: Readings; readonly result: Result };
  private replies = new Map<string, string>();

  constructor(private readonly optionsOf: OptionsOf) {}

  get result(): Result | undefined {
    return this.last?.result;
  }

  async run(
    call: Invocation,
    files: FileTree,
    control: Control,
    work: (options: AnnotateOptions) => Promise<Result>,
  ): Promise<Result> {
    if (this.last && WatchedTree.agreesWith(this.last.readings, files)) return this.last.result;
    // The new run needs the room.
    this.last = undefined;
    const disk = new WatchedTree(files);
    const options = this.optionsOf(call, disk);
    if (options.baseline) disk.note("read", resolve(call.here, options.baseline));
    const replies = new ReplyCache(this.replies);
    try {
      const result = await work({ ...options, disk, replies, onProgress: control.proceed });
      this.last = { readings: disk.readings, result };
      this.replies = new Map();
      return result;
    } finally {
      for (const [script, reply] of replies.used) this.replies.set(script, reply);
    }
  }
}
