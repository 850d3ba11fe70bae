import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../harness.js";
import { MAIN, typesat } from "./harness.js";

const SOURCE = "def size():\n    return 1\n";

it("says which Python it assumes, and counts no coverage for a file that was not written", () => {
  const cwd = folderWith({ "a.py": SOURCE, "locked.py": SOURCE });
  chmodSync(join(cwd, "locked.py"), 0o444);
  const { stderr } = typesat(cwd, "annotate", ".", "--write");
  expect(stderr).toContain("Python 3.10 is assumed, with quotes where 3.8 needs them");
  expect(stderr).toContain("0% before, 50% after (1 of 2)");
});

it.runIf(process.platform === "linux").each([
  [4_000_000, 1, "1 conflict"],
  [2_000_000, 2, "error: the limit on address space, 1.9 GB, is too low"],
])("under ulimit -v %i ends with status %i", (limit, status, said) => {
  const cwd = folderWith({ "a.py": 'def add(x):\n    return x + 1\nadd("a")\n' });
  const args = ["-c", `ulimit -v ${limit}; exec "$@"`, "sh", process.execPath, MAIN, "check", "a.py"];
  expect(spawnSync("sh", args, { cwd, encoding: "utf8" })).toMatchObject({
    status,
    stderr: expect.stringContaining(said),
  });
});
