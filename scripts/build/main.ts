// The steps of `npm run build` that follow compilation.

import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleCommand } from "./bundle.js";
import { writeBuildDigest } from "./digest.js";
import { generateParser } from "./parser.js";
import { bundleReportPage } from "./report-page.js";
import { generateTrampolines } from "./trampolines.js";
import { copyTypeshed } from "./typeshed.js";

const out = fileURLToPath(new URL("../../out", import.meta.url));

copyTypeshed(join(out, "typeshed"));
generateParser(join(out, "grammar"));
await generateTrampolines(join(out, "trampolines"));
await bundleReportPage(join(out, "report-page"));
await bundleCommand(out);
writeBuildDigest(join(out, ".."));

const command = join(out, "cli", "main.js");
if (existsSync(command)) chmodSync(command, 0o755);
