// Joins the modules of the command into a few files, as loading hundreds of them delays every run.

import { build } from "esbuild";
import { rmSync } from "node:fs";
import { join } from "node:path";

export async function bundleCommand(out: string): Promise<void> {
  // It lies as deep as `out/common`, so `packageFile` finds the root from both.
  const outdir = join(out, "bundle");
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: ["run.js", "live-thread.js"].map((name) => join(out, "cli", name)),
    outdir,
    bundle: true,
    // The engine stays in a file of its own, which `--help` never loads.
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    logLevel: "warning",
  });
}
