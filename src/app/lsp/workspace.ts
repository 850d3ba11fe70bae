// The projects that the editor has open, and which of their sessions serves each file.

import { dirname } from "node:path";
import { DiskTree, isWithin } from "../../python/project/file-tree.js";
import { projectAround } from "../../python/project/package-layout.js";
import type { Invocation, LiveSetup } from "../live/model.js";
import type { OpenFile } from "./documents.js";
import { Session, type SessionEvents } from "./session.js";

export class Workspace {
  /** Both by real path. */
  readonly open = new Map<string, OpenFile>();
  readonly folders = new Set<string>();
  private readonly byKey = new Map<string, Session>();

  constructor(
    private readonly setup: LiveSetup,
    private readonly events: SessionEvents,
  ) {}

  /** The innermost first, as one folder may lie in another. */
  get sessions(): Session[] {
    return [...this.byKey.values()].sort((a, b) => b.call.cwd.length - a.call.cwd.length);
  }

  /** The session with answers for the file, or else an enclosing one that is still running and may get some. */
  sessionOf(path: string): Session | undefined {
    const { sessions } = this;
    const around = sessions.filter(({ call }) => isWithin(call.cwd, path));
    return (
      sessions.find(({ answers }) => answers?.files.has(path)) ?? around.find(({ job }) => !job.isSettled) ?? around[0]
    );
  }

  /** Starts and stops sessions to suit the folders and the open files. */
  syncSessions(): void {
    const wanted = new Map(this.invocations().map((call) => [JSON.stringify(call), call]));
    for (const [key, session] of this.byKey) {
      if (wanted.has(key)) continue;
      this.byKey.delete(key);
      session.stop();
    }
    for (const [key, call] of wanted)
      if (!this.byKey.has(key)) this.byKey.set(key, new Session(call, this.setup.script, this.open, this.events));
  }

  async settled(): Promise<void> {
    while (this.sessions.some(({ job }) => !job.isSettled))
      await Promise.all(this.sessions.map(({ job }) => job.settled()));
  }

  /** If the editor has workspace folders, a file outside them is probably a library's, and gets no session. */
  private invocations(): Invocation[] {
    const [files, { args }] = [new DiskTree(), this.setup];
    if (this.folders.size > 0)
      return [...this.folders].map((path) => ({ cwd: projectAround(files, path) ?? path, args }));
    return [...this.open.keys()].map((path) => {
      const cwd = projectAround(files, path);
      return cwd === undefined ? { cwd: dirname(path), args: [...args, path] } : { cwd, args };
    });
  }
}
