// Caches Z3's replies. A reply depends only on its script, so it stays valid from one run to the next.

import { createHash } from "node:crypto";

interface CacheEntry {
  readonly reply: string | undefined;
  keep(reply: string): void;
}

export class ReplyCache {
  /** The replies that this run has used, by the digest of their script. */
  readonly used = new Map<string, string>();

  constructor(private readonly earlier: ReadonlyMap<string, string> = new Map()) {}

  entryFor(script: string): CacheEntry {
    const key = createHash("sha256").update(script).digest("base64url");
    return { reply: this.used.get(key) ?? this.earlier.get(key), keep: (reply) => void this.used.set(key, reply) };
  }
}
