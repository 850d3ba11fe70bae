// What passes between a command that keeps running and the thread that infers for it.

import type { FileTree } from "../../python/project/file-tree.js";
import type { AnnotateOptions } from "../jobs/annotate.js";
import type { Progress } from "../pipeline/model.js";

export interface LiveSetup {
  /** The thread's entry point. */
  readonly script: URL;
  /** The command line. */
  readonly args: readonly string[];
  readonly version: string;
}

/** A command line, and the folder that it is given in. */
export interface Invocation {
  readonly cwd: string;
  readonly args: readonly string[];
}

/** Throws `UsageError` for settings that are wrong. */
export type OptionsParser = (call: Invocation, files: FileTree) => AnnotateOptions;

export interface JobNotice<Part = unknown> {
  readonly progress?: Progress;
  /** A folder whose entries the job goes by. */
  readonly listed?: string;
  /** A file that it is about to read. */
  readonly read?: string;
  /** A part of the result that is ready before the rest. */
  readonly partial?: Part;
}

/** A job's way back to its caller. */
export interface JobControl<Part = unknown> {
  notify(notice: JobNotice<Part>): void;
  /** Throws `Cancelled` once the caller has lost interest. */
  checkpoint(progress: Progress): void;
}

/** By name. Inputs and results are plain data. */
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
