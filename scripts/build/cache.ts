import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync, chmodSync } from "node:fs";
import { join } from "node:path";

const STAMP = ".inputs";

/** Has `fill` make the folder `target`, unless that was already made from the same `inputs`. */
export function buildFolder(target: string, inputs: readonly string[], fill: (folder: string) => void): void {
  const hash = createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
  const isCurrent = (): boolean =>
    existsSync(join(target, STAMP)) && readFileSync(join(target, STAMP), "utf8") === hash;
  if (isCurrent()) return;

  // Filled aside and then renamed, so that an interrupted or concurrent build leaves no half-made folder.
  const temporary = mkdtempSync(`${target}-`);
  try {
    chmodSync(temporary, 0o755);
    fill(temporary);
    writeFileSync(join(temporary, STAMP), hash);
    if (isCurrent()) return;
    rmSync(target, { recursive: true, force: true });
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}
