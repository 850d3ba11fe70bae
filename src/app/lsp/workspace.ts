// The projects that the editor has open, and which of them speaks for a file.

import { dirname } from "node:path";
import { DiskTree, isWithin } from "../../python/project/file-tree.js";
import { projectAround } from "../../python/project/layout.js";
import type { Invocation, Setup } from "../live/model.js";
import type { OpenFile } from "./documents.js";
import { Session, type SessionEvents } from "./session.js";

export class Workspace {
  /** Both by real path. */
  readonly open = new Map<string, OpenFile>();
  readonly folders = new Set<string>();
  private readonly byCall = new Map<string, Session>();

  constructor(
    private readonly setup: Setup,
    private readonly events: SessionEvents,
  ) {}

  /** The innermost first, as one folder may lie in another. */
  get sessions(): Session[] {
    return [...this.byCall.values()].sort((a, b) => b.call.here.length - a.call.here.length);
  }

  /** Until one has answers for the file, it is the one that may yet. */
  sessionOf(path: string): Session | undefined {
    const { sessions } = this;
    const around = sessions.filter(({ call }) => isWithin(call.here, path));
    return (
      sessions.find(({ answers }) => answers?.files.has(path)) ?? around.find(({ job }) => !job.isSettled) ?? around[0]
    );
  }

  /** Starts and stops sessions to suit the folders and the open files. */
  arrange(): void {
    const wanted = new Map(this.calls().map((call) => [JSON.stringify(call), call]));
    for (const [key, session] of this.byCall) {
      if (wanted.has(key)) continue;
      this.byCall.delete(key);
      session.stop();
    }
    for (const [key, call] of wanted)
      if (!this.byCall.has(key)) this.byCall.set(key, new Session(call, this.setup.script, this.open, this.events));
  }

  async settled(): Promise<void> {
    while (this.sessions.some(({ job }) => !job.isSettled))
      await Promise.all(this.sessions.map(({ job }) => job.settled()));
  }

  /** With folders, a file outside them is most likely a library's, and is left alone. */
  private calls(): Invocation[] {
    const [files, { args }] = [new DiskTree(), this.setup];
    if (this.folders.size > 0)
      return [...this.folders].map((path) => ({ here: projectAround(files, path) ?? path, args }));
    return [...this.open.keys()].map((path) => {
      const here = projectAround(files, path);
      return here === undefined ? { here: dirname(path), args: [...args, path] } : { here, args };
    });
  }
}
