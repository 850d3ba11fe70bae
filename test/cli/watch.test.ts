import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { folderWith } from "../harness.js";
import { MAIN, typesat } from "./harness.js";

const FEES = "def with_fee(total, fee):\n    return total + fee\n";
/** The limit catches a hang. */
const SOON = { timeout: 120_000 };

it("checks again after each change, until Ctrl-C", async () => {
  const cwd = folderWith({ "fees.py": FEES, "app.py": "from fees import with_fee\n", "pyproject.toml": "" });
  const child = spawn(process.execPath, [MAIN, "check", "--watch", "--format", "concise"], { cwd });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const prints = async (...parts: string[]) => {
    for (const part of [...parts, "Watching for changes"]) await expect.poll(() => output, SOON).toContain(part);
    output = "";
  };
  // As many editors save.
  const save = (name: string, text: string) => {
    writeFileSync(join(cwd, "draft"), text);
    renameSync(join(cwd, "draft"), join(cwd, name));
  };

  await prints("No conflicts.");
  save("app.py", 'from fees import with_fee\nwith_fee(30, "4")\n');
  await prints("app.py:2:14", "1 conflict.");
  save("fees.py", `${FEES}def half(`);
  await prints("fees.py:3: syntax error", "its last good text stands in", "app.py:2:14", "1 conflict.");
  save("pyproject.toml", "[tool.typesat]\nignore = 1\n");
  await prints('error: pyproject.toml: "ignore" must be a list');
  save("pyproject.toml", '[tool.typesat]\nignore = ["unsupported-operands"]\n');
  await prints("No conflicts.");
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
});

it.each([
  [["gone.py"], "no such file or folder: gone.py"],
  [["--update-baseline"], "cannot be used with"],
])("refuses to watch with %j", (args, cause) => {
  expect(typesat(folderWith({ "fees.py": FEES }), "check", "--watch", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});
