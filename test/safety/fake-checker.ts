import { chmodSync } from "node:fs";
import { join } from "node:path";
import { type Files, folderWith } from "../harness.js";

/** A project whose environment holds the fake checker. */
export function project(settings: string, files: Files) {
  const cwd = folderWith({
    ...files,
    "mypy.ini": settings,
    ".venv/lib/python3.12/site-packages/empty.txt": "",
    ".venv/bin/mypy": `#!${process.execPath}\nimport("${new URL("fake-mypy.mjs", import.meta.url).href}");\n`,
  });
  chmodSync(join(cwd, ".venv/bin/mypy"), 0o755);
  return cwd;
}
