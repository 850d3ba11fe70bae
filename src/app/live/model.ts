// The messages between a long-running command (`lsp` or `check --watch`) and its inference thread.

import type { FileTree } from "../../python/project/file-tree.js";
import type { AnnotateOptions } from "../jobs/annotate.js";
import type { Progress } from "../pipeline/model.js";

export interface LiveSetup {
  /** The thread's entry point. */
  readonly script: URL;
  readonly args: readonly string[];
  readonly version: string;
}

export interface Invocation {
  readonly cwd: string;
  readonly args: readonly string[];
}

/** Turns a command line into a job's options. Throws `UsageError` for invalid settings. */
export type OptionsParser = (call: Invocation, files: FileTree) => AnnotateOptions;

export interface JobNotice<Part = unknown> {
  readonly progress?: Progress;
  /** A folder that the job has listed, and that must therefore be watched. */
  readonly listed?: string;
  /** A file that the job is about to read. */
  readonly read?: string;
  /** A part of the result that is ready before the rest. */
  readonly partial?: Part;
}

/** How a running job talks to its caller. */
export interface JobControl<Part = unknown> {
  notify(notice: JobNotice<Part>): void;
  /** Reports progress, or throws `Cancelled` if the caller has cancelled the job. */
  checkpoint(progress: Progress): void;
}

/** A thread's jobs, by name. Their inputs and results cross threads, so they must be plain data. */
export type Jobs = Readonly<Record<string, (input: never, control: JobControl) => Promise<unknown>>>;

export class Cancelled extends Error {
  override readonly name = "Cancelled";
}

export interface JobRequest {
  readonly id: number;
  readonly job: string;
  readonly input: unknown;
}

export interface ThreadMessage {
  readonly id: number;
  readonly notice?: JobNotice;
  readonly result?: unknown;
  /** An error loses its class between threads. */
  readonly failure?: Pick<Error, "name" | "message" | "stack">;
}
