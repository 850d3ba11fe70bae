// Replaces one file atomically.
// Invariant: at every moment the file is wholly old or wholly new.

import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { registerLeftover } from "../../common/leftovers.js";
import { causeOf, UsageError } from "../../python/project/errors.js";

const PERMISSION_BITS = 0o7777;

type Ownership = Pick<fs.Stats, "uid" | "gid" | "mode">;

/** Writes a temporary file and renames it to `path`. `confirm` runs just before that, and may throw to abort. */
export function replaceFile(path: string, bytes: Uint8Array, like: Ownership, confirm?: () => void): void {
  const temporary = join(dirname(path), `.typesat-${randomBytes(6).toString("hex")}.tmp`);
  const release = registerLeftover({ path: temporary });
  try {
    const descriptor = fs.openSync(temporary, "wx", 0o600);
    try {
      fs.writeFileSync(descriptor, bytes);
      keepOwner(descriptor, like);
      fs.fchmodSync(descriptor, like.mode & PERMISSION_BITS);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    confirm?.();
    fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
    release();
  }
}

function keepOwner(descriptor: number, { uid, gid }: Ownership): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only a privileged user can give a file away; for any other it stays their own.
  }
}

export function makeFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UsageError(`cannot make the folder ${folder}: ${causeOf(error)}`);
  }
}
