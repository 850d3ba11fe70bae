// The thread that infers for `lsp` and `check --watch`.

import { isatty } from "node:tty";
import type { OptionsParser } from "../app/live/model.js";
import { serveJobs } from "../app/live/serve-jobs.js";
import { jobOptions, type SharedFlags } from "./commands/shared.js";
import { buildProgram } from "./program.js";
import { watchJobs } from "./watch-jobs.js";

/** The command line is read anew for each run, as the settings and the project's layout may have changed. */
const parseOptions: OptionsParser = ({ cwd, args }, files) => {
  const program = buildProgram(() => undefined, { cwd, files });
  let options!: ReturnType<OptionsParser>;
  for (const command of program.commands)
    command.action((paths: string[], flags: SharedFlags) => void (options = jobOptions(paths, flags)));
  program.parse(args, { from: "user" });
  return { ...options, cwd, onProgress: undefined };
};

// Text rendered on this thread ends up on the real standard output, so that decides on colour.
Object.assign(process.stdout, { isTTY: isatty(1) });
const { editorJobs } = await import("../app/lsp/editor-jobs.js");
serveJobs({ ...editorJobs(parseOptions), ...watchJobs(parseOptions) });
