// Reads and writes the cache's entries. Any failure is treated as a miss, so it only costs time.
// Invariant: an entry is plain data that starts with its own checksum, and is replaced atomically.

import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { digestOf } from "../../common/digest.js";
import { registerLeftover } from "../../common/leftovers.js";

const ENTRY = /^[0-9a-f]{64}\.typesat(\.[0-9a-f]+)?$/;
const DIGEST_LENGTH = 64;
/** Past either limit, the least recently used entries are removed. */
const MAX_ENTRIES = 40;
const MAX_BYTES = 256 * 2 ** 20;
/** Backup tools pass over a folder that has this file. */
const CACHE_TAG = "Signature: 8a477f597d28d172789f06886806bc55\n";

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class CacheFolder {
  constructor(private readonly path: string) {
    attempt(() => {
      fs.mkdirSync(path, { recursive: true });
      // A folder with other files in it is the user's own, and must not be hidden from git.
      if (!fs.readdirSync(path).every((name) => ENTRY.test(name) || name === "CACHEDIR.TAG")) return;
      fs.writeFileSync(join(path, ".gitignore"), "*\n", { flag: "wx" });
      fs.writeFileSync(join(path, "CACHEDIR.TAG"), CACHE_TAG, { flag: "wx" });
    });
  }

  /** `key` is a digest. Returns undefined if its entry is missing or corrupt. */
  read(key: string): unknown {
    return attempt(() => {
      const file = this.fileOf(key);
      // Opening a pipe would wait for ever.
      if (!fs.lstatSync(file).isFile()) return undefined;
      const bytes = fs.readFileSync(file);
      const body = bytes.subarray(DIGEST_LENGTH);
      if (bytes.toString("latin1", 0, DIGEST_LENGTH) !== digestOf(key, body)) return undefined;
      attempt(() => fs.utimesSync(file, new Date(), new Date()));
      return deserialize(body) as unknown;
    });
  }

  write(key: string, value: unknown): void {
    const temporary = `${this.fileOf(key)}.${randomBytes(6).toString("hex")}`;
    const release = registerLeftover({ path: temporary });
    attempt(() => {
      const body = serialize(value);
      fs.writeFileSync(temporary, Buffer.concat([Buffer.from(digestOf(key, body)), body]), { flag: "wx" });
      fs.renameSync(temporary, this.fileOf(key));
      this.prune();
    });
    attempt(() => fs.rmSync(temporary, { force: true }));
    release();
  }

  private fileOf(key: string): string {
    return join(this.path, `${key}.typesat`);
  }

  private prune(): void {
    const files = fs.readdirSync(this.path).flatMap((name) => (ENTRY.test(name) ? join(this.path, name) : []));
    const entries = files.map((file) => ({ file, stats: fs.lstatSync(file) }));
    let bytes = 0;
    for (const [index, { file, stats }] of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs).entries())
      if (index >= MAX_ENTRIES || (bytes += stats.size) > MAX_BYTES) fs.rmSync(file);
  }
}
