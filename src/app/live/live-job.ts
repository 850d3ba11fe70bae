// Runs a job again whenever its inputs change, and drops a run that a change has overtaken.

import type { Progress } from "../pipeline/model.js";
import type { JobThread, NoticeListener } from "./job-thread.js";
import { Watcher } from "./watcher.js";

/** Keys and saved files come in bursts. */
const QUIET_MILLISECONDS = 150;

export interface Owner<Result> {
  start(listener: NoticeListener): Promise<Result>;
  onProgress(progress: Progress): void;
  onEarly?(early: unknown): void;
  onResult(result: Result): void;
  onFailure(error: Error): void;
  onWarning(message: string): void;
  /** Whether a file's text comes from elsewhere, so that the disk has no say. */
  overrides?(path: string): boolean;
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
    private readonly owner: Owner<Result>,
  ) {
    this.watcher = new Watcher(
      (path) => owner.overrides?.(path) || this.invalidate(),
      (message) => owner.onWarning(message),
    );
    this.invalidate(0);
  }

  /** The run waits for `before` too, which is work that is more urgent. */
  invalidate(delay = QUIET_MILLISECONDS, before?: Promise<void>): void {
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
    const { owner, watcher } = this;
    const listener: NoticeListener = ({ listed, read, progress, early }) => {
      if (listed) watcher.addFolder(listed);
      if (read) watcher.addFile(read);
      if (progress && isCurrent()) owner.onProgress(progress);
      if (early && isCurrent()) owner.onEarly?.(early);
    };
    const deliver = await owner.start(listener).then(
      (result) => () => owner.onResult(result),
      (error: Error) => () => owner.onFailure(error),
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
