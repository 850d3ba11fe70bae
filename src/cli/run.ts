// Runs one command, on the thread that `main.ts` starts.

import { CommanderError } from "commander";
import { isatty } from "node:tty";
import { parentPort } from "node:worker_threads";
import { watchLeftovers } from "../common/leftovers.js";
import { printable } from "../common/terminal.js";
import { UsageError } from "../python/project/errors.js";
import { addressLimitMessage } from "./address-space.js";
import { DONE, FAILURE } from "./exit-status.js";
import { buildProgram } from "./program.js";

function statusAfter(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : FAILURE;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  process.stderr.write(
    error instanceof UsageError
      ? `error: ${printable(error.message)}\n`
      : (addressLimitMessage(detail) ?? `internal error: ${detail}\n`),
  );
  return FAILURE;
}

// A worker's streams only forward to the real ones, and do not know whether those are terminals.
Object.assign(process.stdout, { isTTY: isatty(1) });
watchLeftovers((notice) => parentPort?.postMessage(notice));

try {
  await buildProgram((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  process.exitCode = statusAfter(error);
}
