// Copies typeshed out of the pinned pyright package, so that an installed typesat does not need pyright.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildFolder } from "./cache.js";
import { packageFolder, packageVersion } from "./packages.js";

const PARTS = ["stdlib", "stubs", "LICENSE", "commit.txt"];

export function copyTypeshed(target: string): void {
  const source = join(packageFolder("pyright"), "dist", "typeshed-fallback");
  buildFolder(target, [packageVersion("pyright"), ...PARTS], (folder) => {
    for (const part of PARTS) cpSync(join(source, part), join(folder, part), { recursive: true });
  });
}
