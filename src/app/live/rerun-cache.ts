// What a thread keeps between runs of a job: Z3's replies, and the result for as long as no input changes.

import { resolve } from "node:path";
import { ReplyCache } from "../../inference/solver/reply-cache.js";
import type { FileTree } from "../../python/project/file-tree.js";
import { type RecordedReads, RecordingTree } from "../cache/recording-tree.js";
import type { AnnotateOptions } from "../jobs/annotate.js";
import type { Invocation, JobControl, OptionsParser } from "./model.js";

export class RerunCache<Result> {
  private last?: { readonly reads: RecordedReads; readonly result: Result };
  private replies = new Map<string, string>();

  constructor(private readonly parseOptions: OptionsParser) {}

  get result(): Result | undefined {
    return this.last?.result;
  }

  async run(
    call: Invocation,
    files: FileTree,
    control: JobControl,
    work: (options: AnnotateOptions) => Promise<Result>,
  ): Promise<Result> {
    if (this.last && RecordingTree.stillMatches(this.last.reads, files)) return this.last.result;
    // Frees the old result's memory before the new run.
    this.last = undefined;
    const disk = new RecordingTree(files);
    const options = this.parseOptions(call, disk);
    if (options.baseline) disk.record("read", resolve(call.cwd, options.baseline));
    const replies = new ReplyCache(this.replies);
    try {
      const result = await work({ ...options, disk, replies, onProgress: control.checkpoint });
      this.last = { reads: disk.reads, result };
      this.replies = new Map();
      return result;
    } finally {
      for (const [script, reply] of replies.used) this.replies.set(script, reply);
    }
  }
}
