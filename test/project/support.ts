import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { loadProject, type ProjectOptions } from "../../src/python/project/load.js";
import type { Project } from "../../src/python/project/model.js";

/** Files are given by their paths alone, or with their text. */
export function filesOf(...entries: (string | Record<string, string>)[]): Record<string, string> {
  return Object.fromEntries(
    entries.flatMap((entry) => (typeof entry === "string" ? [[entry, ""]] : Object.entries(entry))),
  );
}

export function load(files: ProjectOptions["files"], options: ProjectOptions = {}): Project {
  return loadProject({ cwd: "/home/shop", files, ...options });
}

export function paths(project: Project): string[] {
  return project.modules.map(({ displayPath, role }) => (role === "target" ? displayPath : `${displayPath} (${role})`));
}

/** The file that an import such as `..pkg.mod` means in the file `importer`. */
export function resolved(project: Project, importer: string, dotted: string): string | undefined {
  const module = project.modules.find(({ displayPath }) => displayPath === importer);
  if (!module) throw new Error(`${importer} is not in the program`);
  const name = dotted.replace(/^\.+/, "");
  return project
    .resolveImport(module, name, dotted.length - name.length)
    ?.displayPath.replace(/.*\/out\/typeshed\//, "");
}

/** A real folder that lasts for one test. */
export function folderWith(files: Record<string, string>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "typesat-")));
  onTestFinished(() => {
    rmSync(folder, { recursive: true });
  });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
