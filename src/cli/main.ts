#!/usr/bin/env node
// The entry point of the `typesat` command.

import { CommanderError } from "commander";
import { printable } from "../emit/terminal.js";
import { causeOf, UsageError } from "../project/errors.js";
import { buildProgram } from "./program.js";
import { DONE, FAILURE } from "./status.js";

function statusAfter(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : FAILURE;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  process.stderr.write(
    error instanceof UsageError ? `error: ${printable(error.message)}\n` : `internal error: ${detail}\n`,
  );
  return FAILURE;
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has seen enough.
    if (error.code === "EPIPE") return;
    if (stream === process.stdout) process.stderr.write(`error: cannot write the output: ${causeOf(error)}\n`);
    process.exit(FAILURE);
  });
}

try {
  await buildProgram((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  process.exitCode = statusAfter(error);
}
