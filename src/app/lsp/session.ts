// Keeps the answers for one project up to date: by a sketch of the edited file, and then by a full run.

import { existsSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { isWithin } from "../../python/project/file-tree.js";
import type { Span } from "../../python/syntax/tree.js";
import type { Insertion } from "../../writing/rewriting/insertions.js";
import { encodeBuffer } from "../live/encode-buffer.js";
import { JobThread } from "../live/job-thread.js";
import { LiveJob } from "../live/live-job.js";
import { type Invocation, Cancelled } from "../live/model.js";
import type { Progress } from "../pipeline/model.js";
import { Answers } from "./answers.js";
import { Locator, type OpenFile, type OpenFiles } from "./documents.js";
import type { EditorJobs, FindingViews, EditorAnalysis } from "./editor-jobs.js";

/** In characters, some 1,000 lines. A smaller program is inferred whole so soon that a second thread would not pay. */
const MIN_SIZE_FOR_SKETCHES = 40_000;
/** Debounces sketches, so that typing a word starts only one. */
const SKETCH_DELAY_MILLISECONDS = 40;

export interface SessionEvents {
  /** Without `progress`, the run has ended. */
  onProgress(session: Session, progress?: Progress): void;
  onInlayHints(): void;
  onFindings(): void;
  onFailure(session: Session): void;
  onNote(message: string): void;
}

function savedBytes(path: string): Uint8Array | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

export class Session {
  answers?: Answers;
  conflicts?: FindingViews & { readonly locator: Locator };
  /** Why the last run failed, if it did. The earlier answers are kept. */
  failure?: Error;
  readonly job: LiveJob<EditorAnalysis>;
  private readonly thread: JobThread<EditorJobs>;
  private readonly sketcher: JobThread<EditorJobs>;
  private isSketcherWarm = false;
  /** The files whose buffers the latest run was given. */
  private buffered = new Set<string>();

  constructor(
    readonly call: Invocation,
    script: URL,
    private readonly open: OpenFiles,
    private readonly events: SessionEvents,
  ) {
    [this.thread, this.sketcher] = [new JobThread(script), new JobThread(script)];
    this.job = new LiveJob(this.thread, {
      start: (listener) => this.thread.call("analyse", this.analysisRequest(), listener),
      isBuffered: (path) => this.buffered.has(path),
      onProgress: (progress) => events.onProgress(this, progress),
      onPartial: (conflicts) => this.takeConflicts(conflicts as FindingViews),
      onResult: (analysis) => this.take(analysis),
      onWarning: (message) => events.onNote(message),
      onFailure: (error) => this.fail(error),
    });
  }

  /** Whether the answers for a file are those that `annotate` would give for the buffers as they are. */
  isFinal({ path }: OpenFile): boolean {
    return this.job.isSettled && !this.failure && !this.answers?.analysis.halfTyped.has(path);
  }

  concerns(path: string): boolean {
    return isWithin(this.call.cwd, path) || this.job.watcher.hasFile(path);
  }

  /** Opening a file starts a new run only if its buffer differs from the known text. */
  opened(file: OpenFile): void {
    const known = this.analysedBytes(file.path) ?? savedBytes(file.path);
    if (!known || Buffer.compare(known, encodeBuffer(file.text)) !== 0) this.edited(file);
    else this.warmSketcher();
  }

  edited(file: OpenFile): void {
    if (this.concerns(file.path)) this.job.invalidate(undefined, this.sketch(file));
  }

  closed(path: string): void {
    if (this.buffered.delete(path)) this.job.invalidate();
  }

  /** Undefined unless the answers are final for this very version of the file. */
  async write(file: OpenFile, within?: Span): Promise<readonly Insertion[] | undefined> {
    await this.job.settled();
    const analysed = this.answers?.files.get(file.path);
    if (!analysed || !this.isFinal(file) || this.open.get(file.path) !== file) return undefined;
    // A byte-order mark, which some editors send, is no part of the analysed text.
    const mark = Number(file.text.startsWith("\ufeff"));
    if (file.text.slice(mark) !== analysed.text) return undefined;
    const request = { path: analysed.path, within: within && { start: within.start - mark, end: within.end - mark } };
    const insertions = await this.thread.call("write", request).catch(() => undefined);
    return insertions?.map(({ offset, text }) => ({ offset: offset + mark, text }));
  }

  stop(): void {
    this.answers = undefined;
    this.job.stop();
    this.sketcher.stop();
    this.events.onProgress(this);
  }

  private analysisRequest(): Parameters<EditorJobs["analyse"]>[0] {
    const buffers = new Map([...this.open].map(([path, { text }]) => [path, text]));
    this.buffered = new Set(buffers.keys());
    const lastGood = new Map<string, Uint8Array>();
    for (const path of buffers.keys()) {
      const bytes = this.answers?.analysis.lastGood.get(path) ?? this.analysedBytes(path) ?? savedBytes(path);
      if (bytes) lastGood.set(path, bytes);
    }
    return { call: this.call, buffers, lastGood };
  }

  private analysedBytes(path: string): Uint8Array | undefined {
    const analysed = this.answers?.files.get(path);
    return analysed && encodeBuffer(analysed.text);
  }

  private take(analysis: EditorAnalysis): void {
    const known = new Set(this.answers?.analysis.notes);
    for (const note of analysis.notes) if (!known.has(note)) this.events.onNote(note);
    [this.answers, this.failure] = [new Answers(analysis, this.open), undefined];
    this.takeConflicts(analysis.conflicts);
    this.events.onProgress(this);
    this.events.onInlayHints();
    this.warmSketcher();
  }

  private fail(error: Error): void {
    this.failure = error;
    // The run may have failed because the last file was deleted, so findings in deleted files are dropped.
    const { conflicts } = this;
    if (conflicts) {
      const isThere = (path: string): boolean => this.open.has(conflicts.locator.realPath(path)) || existsSync(path);
      const findings = conflicts.findings.filter(({ fileSpan }) => isThere(fileSpan.path));
      this.takeConflicts({ ...conflicts, findings });
    }
    this.events.onProgress(this);
    this.events.onFailure(this);
  }

  private takeConflicts(conflicts: FindingViews): void {
    this.conflicts = { ...conflicts, locator: new Locator(conflicts.texts, this.open) };
    this.events.onFindings();
  }

  private answersToSketch(file: OpenFile): Answers | undefined {
    return this.answers?.files.has(file.path) && this.answers.size >= MIN_SIZE_FOR_SKETCHES ? this.answers : undefined;
  }

  /** Runs one sketch in advance, or the first edit would wait for the thread to load the engine and typeshed. */
  private warmSketcher(): void {
    const file = [...this.open.values()].find((each) => this.answersToSketch(each));
    if (this.isSketcherWarm || !file) return;
    this.isSketcherWarm = true;
    this.answers!.sketch(file, (request) => this.sketcher.call("sketch", request)).catch(() => undefined);
  }

  private async sketch(file: OpenFile): Promise<void> {
    this.sketcher.cancel();
    await setTimeout(SKETCH_DELAY_MILLISECONDS);
    const answers = this.answersToSketch(file);
    if (!answers) return;
    try {
      await answers.sketch(file, async (request) => {
        if (this.open.get(file.path) !== file) throw new Cancelled();
        return this.sketcher.call("sketch", request);
      });
      this.events.onInlayHints();
    } catch {
      // Either a newer edit cancelled the sketch, or the full run that follows will report the error.
    }
  }
}
