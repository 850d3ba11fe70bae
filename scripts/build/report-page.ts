// Makes the script and the style sheet that every report carries.

import { build } from "esbuild";
import { fileURLToPath } from "node:url";

export async function bundleReportPage(outdir: string): Promise<void> {
  await build({
    absWorkingDir: fileURLToPath(new URL("../../src/tools/report/page", import.meta.url)),
    entryPoints: ["main.ts", "style.css"],
    outdir,
    bundle: true,
    minify: true,
    format: "esm",
    logLevel: "warning",
  });
}
