// Times the stages, and tells a listener which one is running.

import type { Progress, Statistics } from "./model.js";

export class Stopwatch implements Statistics {
  readonly stages = new Map<string, number>();
  readonly counts = new Map<string, number>();
  portion: Progress["portion"];
  private stage = "";
  private last = performance.now();

  constructor(private readonly listener?: (progress: Progress) => void) {}

  stop(): void {
    const now = performance.now();
    if (this.stage) this.stages.set(this.stage, (this.stages.get(this.stage) ?? 0) + now - this.last);
    [this.stage, this.last] = ["", now];
  }

  startStage(stage: string): void {
    this.stop();
    this.stage = stage;
    this.report();
  }

  report(share?: number): void {
    this.listener?.({ stage: this.stage, share, portion: this.portion });
  }

  count(name: string, amount: number): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + amount);
  }
}
