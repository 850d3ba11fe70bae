import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { MAIN, read, typesat } from "../cli/harness.js";
import { folderWith } from "../harness.js";

const OLD = { "a.py": "first = 1\n", "b.py": "victim = 1\n", "c.py": "last = 1\n" };
const NEW = { "a.py": "first: int = 1\n", "b.py": "victim: int = 1\n", "c.py": "last: int = 1\n" };

function contents(folder: string) {
  return Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name !== ".typesat_cache")
      .map((name) => [name, read(folder, name)]),
  );
}

function writeWith(fault: string) {
  const cwd = folderWith(OLD);
  const preload = new URL("write-fault.mjs", import.meta.url).href;
  const { status, signal, stderr } = spawnSync(
    process.execPath,
    ["--import", preload, MAIN, "annotate", ".", "--variables=needed", "--python-version=3.10", "--write"],
    {
      cwd,
      env: { ...process.env, WRITE_FAULT: fault },
      encoding: "utf8",
      timeout: 200_000,
      killSignal: "SIGKILL",
    },
  );
  return { cwd, status, signal, stderr, files: contents(cwd) };
}

it("leaves each file wholly old or new when killed in a write, and the next run finishes the job", () => {
  const { cwd, signal, files } = writeWith("SIGKILL");
  expect(signal).toBe("SIGKILL");
  expect(files).toMatchObject({ ...OLD, "a.py": NEW["a.py"] });
  expect(typesat(cwd, "annotate", ".", "--variables=needed", "--write").status).toBe(0);
  expect(contents(cwd)).toMatchObject(NEW);
});

it("stops quietly on Ctrl-C in a write, and leaves no temporary file", () => {
  const { signal, stderr, files } = writeWith("SIGINT");
  expect({ signal, stderr, files }).toEqual({ signal: "SIGINT", stderr: "", files: { ...OLD, "a.py": NEW["a.py"] } });
});

it.each([
  ["full", "no space left on device", OLD["b.py"]],
  ["edit", "it was edited during the run", "edited = True\n"],
])("reports the file that meets the fault `%s`, and writes the rest", (fault, cause, left) => {
  const { status, stderr, files } = writeWith(fault);
  expect({ status, files }).toEqual({ status: 1, files: { ...NEW, "b.py": left } });
  expect(stderr).toBe(`skipped b.py: not written: ${cause}\nAdded 2 annotations to 2 files.\n`);
});

it("reports a read-only file, and writes the rest", () => {
  const folder = folderWith(OLD);
  chmodSync(join(folder, "b.py"), 0o444);
  const { status, stderr } = typesat(folder, "annotate", ".", "--variables=needed", "--write");
  expect({ status, files: contents(folder) }).toEqual({ status: 1, files: { ...NEW, "b.py": OLD["b.py"] } });
  expect(stderr).toContain("skipped b.py: not written: it is read-only");
});

it("finishes its writes when both of its pipes are closed", async () => {
  const cwd = folderWith(OLD);
  const child = spawn(
    process.execPath,
    [MAIN, "annotate", ".", "--variables=needed", "--python-version=3.10", "--write"],
    { cwd },
  );
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, "close")).toEqual([0, null]);
  expect(contents(cwd)).toEqual(NEW);
});

it("is quiet when its reader leaves in the middle of a long output", async () => {
  const cwd = folderWith({ "a.py": `x = 1  # ${"long ".repeat(200_000)}\n` });
  const child = spawn(process.execPath, [MAIN, "annotate", ".", "--variables=needed", "--python-version=3.10"], {
    cwd,
  });
  child.stdout.once("data", () => child.stdout.destroy());
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const [status] = await once(child, "close");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "Would add 1 annotation to 1 file.\n" });
});
