// Runs a job again whenever its inputs change, and drops a run that a change has overtaken.

import type { Progress } from "../pipeline/model.js";
import type { JobThread, NoticeListener } from "./job-thread.js";
import { Watcher } from "./watcher.js";

/** Keys and saved files come in bursts. */
const DEBOUNCE_MILLISECONDS = 150;

export interface LiveJobHandlers<Result> {
  start(listener: NoticeListener): Promise<Result>;
  onProgress(progress: Progress): void;
  onPartial?(partial: unknown): void;
  onResult(result: Result): void;
  onFailure(error: Error): void;
  onWarning(message: string): void;
  /** Whether a file's text comes from elsewhere, so that the disk has no say. */
  isBuffered?(path: string): boolean;
}

export class LiveJob<Result> {
  readonly watcher: Watcher;
  /** The last result or failure is that of the inputs as they are. */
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

  /** The run waits for `before` too, which is work that is more urgent. */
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
