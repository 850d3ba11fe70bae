// Carries lines between the terminal, which only the main thread can read, and the working thread.

import { once } from "node:events";
import { createInterface, type Interface } from "node:readline";
import { parentPort, type Worker } from "node:worker_threads";
import { printable } from "../common/terminal.js";

interface TerminalOutput {
  readonly text: string;
  /** If present, a line of input is read after this prompt. */
  readonly prompt?: string;
}

/** Called on the working thread, whose own streams could deliver the text after a later prompt. */
export function say(text: string): void {
  parentPort!.postMessage({ output: { text } satisfies TerminalOutput });
}

/** Called on the working thread. Returns undefined once the user has pressed Ctrl-C or Ctrl-D. */
export async function readLine(text: string, prompt: string): Promise<string | undefined> {
  parentPort!.postMessage({ output: { text, prompt } satisfies TerminalOutput });
  const [{ line }] = (await once(parentPort!, "message")) as [{ line?: string }];
  return line;
}

/** From the first prompt on, Ctrl-C is read as a key rather than a signal, so that it loses no answers. */
export function serveKeyboard(worker: Worker, clearProgress: () => void): void {
  const typedAhead: string[] = [];
  let lines: Interface | undefined;
  let [isAwaited, isClosed] = [false, false];

  const deliver = (): void => {
    if (!isAwaited || (typedAhead.length === 0 && !isClosed)) return;
    isAwaited = false;
    lines?.setPrompt("");
    worker.postMessage({ line: typedAhead.shift() });
  };
  const open = (): Interface =>
    createInterface({ input: process.stdin, output: process.stderr })
      .on("line", (line) => {
        typedAhead.push(line);
        deliver();
      })
      .on("SIGINT", () => {
        typedAhead.length = 0;
        process.stderr.write("\nStopping, and keeping your answers. Ctrl-C again drops them.");
        lines!.close();
      })
      .on("close", () => {
        if (!isClosed) process.stderr.write("\n");
        isClosed = true;
        deliver();
      });

  worker.on("message", ({ output }: { output?: TerminalOutput }) => {
    if (!output) return;
    clearProgress();
    const { text, prompt } = output;
    if (prompt === undefined) return void process.stderr.write(text);
    isAwaited = true;
    if (typedAhead.length > 0) process.stderr.write(`${text}${prompt}${printable(typedAhead[0]!)}\n`);
    else if (!isClosed) {
      (lines ??= open()).setPrompt(prompt);
      process.stderr.write(text);
      lines.prompt(true);
    }
    deliver();
  });
  worker.on("exit", () => {
    isClosed = true;
    lines?.close();
  });
}
