// One line on a terminal that says how far a long run has come.

import { parentPort } from "node:worker_threads";
import { describeProgress } from "../app/live/describe-progress.js";
import type { Progress } from "../app/pipeline/model.js";

const ERASE_LINE = "\r\x1b[K";
/** A short run shows nothing. */
const QUIET_MILLISECONDS = 1500;

/** Called on the working thread, which is too busy to write to the terminal itself. */
export function sendProgress(progress: Progress): void {
  parentPort?.postMessage({ progress });
}

export class ProgressLine {
  private shown = "";
  private isOver: boolean;

  constructor(private readonly terminal: Pick<NodeJS.WriteStream, "isTTY" | "write">) {
    this.isOver = !terminal.isTTY || process.env.TERM === "dumb";
  }

  show(progress: Progress, elapsed = performance.now()): void {
    if (!this.isOver && elapsed > QUIET_MILLISECONDS) this.replace(`typesat: ${describeProgress(progress)}`);
  }

  /** Erases the line before the results are printed, and shows no more progress. */
  end(): void {
    this.isOver = true;
    this.replace("");
  }

  private replace(line: string): void {
    if (line !== this.shown) this.terminal.write(ERASE_LINE + line);
    this.shown = line;
  }
}
