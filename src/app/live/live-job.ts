// Runs a job again whenever its inputs change, and discards a run whose inputs changed while it ran.

import type { Progress } from "../pipeline/model.js";
import type { JobThread, NoticeListener } from "./job-thread.js";
import { Watcher } from "./watcher.js";

/** Keystrokes and saves come in bursts. */
const DEBOUNCE_MILLISECONDS = 150;

export interface LiveJobHandlers<Result> {
  start(listener: NoticeListener): Promise<Result>;
  onProgress(progress: Progress): void;
  onPartial?(partial: unknown): void;
  onResult(result: Result): void;
  onFailure(error: Error): void;
  onWarning(message: string): void;
  /** Whether the file's text comes from an editor's buffer, so that changes on disk are ignored. */
  isBuffered?(path: string): boolean;
}

export class LiveJob<Result> {
  readonly watcher: Watcher;
  /** Whether the last result or failure is up to date with the inputs. */
  isSettled = false;
  private isStopped = false;
  private changes = 0;
  private timer?: NodeJS.Timeout;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly thread: Pick<JobThread, "cancel" | "stop">,
    private readonly handlers: LiveJobHandlers<Result>,
  ) {
    this.watcher = new Watcher(
      (path) => handlers.isBuffered?.(path) || this.invalidate(),
      (message) => handlers.onWarning(message),
    );
    this.invalidate(0);
  }

  /** Cancels the current run and schedules another, which also waits for the more urgent work in `before`. */
  invalidate(delay = DEBOUNCE_MILLISECONDS, before?: Promise<void>): void {
    if (this.isStopped) return;
    const change = ++this.changes;
    this.isSettled = false;
    this.thread.cancel();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.run(() => change === this.changes, before), delay);
  }

  settled(): Promise<void> {
    return this.isSettled ? Promise.resolve() : new Promise((resolve) => this.waiting.push(resolve));
  }

  stop(): void {
    this.isStopped = true;
    this.changes++;
    clearTimeout(this.timer);
    this.watcher.close();
    this.thread.stop();
    this.settle();
  }

  private async run(isCurrent: () => boolean, before?: Promise<void>): Promise<void> {
    await before;
    if (!isCurrent()) return;
    const { handlers, watcher } = this;
    const listener: NoticeListener = ({ listed, read, progress, partial }) => {
      if (listed) watcher.addFolder(listed);
      if (read) watcher.addFile(read);
      if (progress && isCurrent()) handlers.onProgress(progress);
      if (partial && isCurrent()) handlers.onPartial?.(partial);
    };
    const deliver = await handlers.start(listener).then(
      (result) => () => handlers.onResult(result),
      (error: Error) => () => handlers.onFailure(error),
    );
    if (!isCurrent()) return;
    this.settle();
    deliver();
  }

  private settle(): void {
    this.isSettled = true;
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
