// What Z3 has answered before. A reply follows from its script alone, so it holds in any run.

import { createHash } from "node:crypto";

interface Memo {
  readonly reply: string | undefined;
  keep(reply: string): void;
}

export class Replies {
  /** By the digest of a script, those that this run has asked for. */
  readonly used = new Map<string, string>();

  constructor(private readonly earlier: ReadonlyMap<string, string> = new Map()) {}

  to(script: string): Memo {
    const key = createHash("sha256").update(script).digest("base64url");
    return { reply: this.used.get(key) ?? this.earlier.get(key), keep: (reply) => void this.used.set(key, reply) };
  }
}
