// Sends the editor progress, failures and notes.

import { basename } from "node:path";
import {
  type Connection,
  MessageType,
  ShowMessageNotification,
  type WorkDoneProgressServerReporter,
} from "vscode-languageserver";
import { printable } from "../../common/terminal.js";
import { UsageError } from "../../python/project/errors.js";
import { describeProgress } from "../live/describe-progress.js";
import type { Progress } from "../pipeline/model.js";
import type { Session } from "./session.js";

/** Throttles progress, as the solver reports each of its hundreds of parts. */
const REPORT_MILLISECONDS = 200;

interface Bar {
  readonly reporter: Promise<WorkDoneProgressServerReporter | undefined>;
  reported: number;
}

export class Messenger {
  private readonly bars = new Map<Session, Bar>();
  private readonly shownFailures = new WeakMap<Session, string>();

  constructor(private readonly connection: Connection) {}

  progress(session: Session, progress?: Progress): void {
    const bar = this.bars.get(session);
    if (!progress) {
      if (!session.failure) this.shownFailures.delete(session);
      this.bars.delete(session);
      return void bar?.reporter.then((reporter) => reporter?.done());
    }
    const message = `${printable(basename(session.call.cwd))}: ${describeProgress(progress)}`;
    const now = performance.now();
    if (!bar) this.bars.set(session, { reporter: this.begin(message), reported: now });
    else if (now - bar.reported > REPORT_MILLISECONDS) {
      bar.reported = now;
      void bar.reporter.then((reporter) => reporter?.report(message));
    }
  }

  /** Shows a failure once, rather than after every keystroke for as long as it lasts. */
  showFailure(session: Session): void {
    const { failure, call } = session;
    if (!failure || this.shownFailures.get(session) === failure.message) return;
    this.shownFailures.set(session, failure.message);
    const isInternal = !(failure instanceof UsageError);
    if (isInternal) this.connection.console.error(failure.stack ?? failure.message);
    const message = printable(
      `typesat, in ${basename(call.cwd)}: ${isInternal ? "internal error: " : ""}${failure.message}`,
    );
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
  }

  note(message: string): void {
    this.connection.console.info(printable(message));
  }

  private async begin(message: string): Bar["reporter"] {
    const reporter = await this.connection.window.createWorkDoneProgress().catch(() => undefined);
    reporter?.begin("typesat", undefined, message);
    return reporter;
  }
}
