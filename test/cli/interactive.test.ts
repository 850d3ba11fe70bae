import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../harness.js";
import { MAIN, read, ROOT, typesat } from "./harness.js";

const SOURCE = 'def one(first):\n    print(first)\ndef two(second):\n    print(second)\none("a"), two("a")\n';
const PROMPT = "for help)";

/** Types each reply at a prompt of a real pseudo-terminal. */
function reviewed(...replies: string[]) {
  const cwd = folderWith({ "a.py": SOURCE });
  const flags = ["--interactive", "--write", "--min-confidence", "1", "--kinds", "parameter", "--jobs", "1"];
  const script = JSON.stringify(replies.map((reply) => [`${PROMPT}\r\n\x1b[1G`, reply]));
  const command = [join(ROOT, "test/cli/terminal.py"), script, process.execPath, MAIN, "annotate", "a.py", ...flags];
  const env = { ...process.env, TERM: "xterm", NO_COLOR: "1" };
  const { stdout } = spawnSync("python3", command, { cwd, env, encoding: "utf8" });
  return { ...(JSON.parse(stdout) as { screen: string; status: number }), after: read(cwd, "a.py") };
}

it("shows the code and the evidence, asks again after a slip, and writes the answers", () => {
  const { screen, status, after } = reviewed("a\r", "lisst[str]\r", "list[str] | str\r");
  expect(screen).toMatch(/Question 1[^]*def one\(first\)[^]*evidence:[^]*is passed here[^]*\[a\]ccept str/);
  expect(screen).toContain("not taken: `lisst` cannot be found; did you mean `list`?");
  expect(after).toMatch(/one\(first: str\)[^]*two\(second: .*list\[str\]/);
  expect(status).toBe(0);
});

it.each([
  ["q", "q\r"],
  ["Ctrl-D", "\x04"],
  ["Ctrl-C", "\x03"],
])("keeps what was accepted on %s", (_, key) => {
  expect(reviewed("a\r", key)).toMatchObject({ status: 0, after: SOURCE.replace("(first):", "(first: str):") });
});

it("needs a terminal", () => {
  expect(typesat(folderWith({ "a.py": SOURCE }), "annotate", "a.py", "--interactive")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--interactive needs a terminal"),
  });
});
