import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

/** Searched for by hand, because a package's `exports` may hide the files that the build reads. */
export function packageFolder(name: string): string {
  const roots = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const folder = roots.map((root) => join(root, name)).find((path) => existsSync(join(path, "package.json")));
  if (folder === undefined) throw new Error(`The build needs ${name}; run \`npm install\``);
  return folder;
}

export function packageVersion(name: string): string {
  const manifest = JSON.parse(readFileSync(join(packageFolder(name), "package.json"), "utf8")) as { version: string };
  return manifest.version;
}
