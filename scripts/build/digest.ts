// Hashes everything that decides a build's results, so that the cache of another build is never read.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A folder that the build copies or generates is represented by the stamp of its inputs. */
const DECIDING = /^out[\\/](?!typeshed[\\/]).*\.(js|css)$|\.inputs$|^stubs.*\.pyi$/;

export function writeBuildDigest(root: string): void {
  const filesIn = (folder: string): string[] =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map((name) => join(folder, name));
  const files = ["package.json", ...["out", "stubs"].flatMap(filesIn).filter((file) => DECIDING.test(file))];
  const hash = createHash("sha256");
  for (const file of files.sort()) hash.update(readFileSync(join(root, file)));
  writeFileSync(join(root, "out", "build-digest"), hash.digest("hex"));
}
