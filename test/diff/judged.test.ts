// pyright and Python judge what an edit breaks, so the verdicts of `diff` are held against others' knowledge.
// For a longer run, set JUDGED_EDITS and JUDGED_SEED. JUDGED_PYTHON names an interpreter with attrs and pydantic.

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { diff } from "../../src/app/jobs/diff.js";
import { folderWith } from "../harness.js";
import { type Edit, edits, PACKAGES_PRELUDE, PRELUDE } from "./interfaces.js";

const { JUDGED_EDITS = "120", JUDGED_SEED = "1", JUDGED_PYTHON: python } = process.env;
const PYRIGHT = fileURLToPath(new URL("../../node_modules/pyright/index.js", import.meta.url));
const SIDES = ["old", "new"] as const;
type Side = (typeof SIDES)[number];

/** Prints the users that raise. */
const RUNNER = `import contextlib, io, use
for name, user in list(vars(use).items()):
    if name.startswith("user_"):
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                user()
        except Exception:
            print(name)
`;

function usersOf({ name, users }: Edit): { id: string; text: string }[] {
  return users.map((text, index) => ({ id: `user_${name}_${index}`, text }));
}

function filesOf(all: readonly Edit[], side: Side): Record<string, string> {
  const module = (isNew: boolean, prelude: string) =>
    [prelude, ...all.filter((edit) => edit.isNew === isNew).map((edit) => edit[side]), ""].join("\n");
  return {
    "lib.py": module(false, PRELUDE + (python ? PACKAGES_PRELUDE : "")),
    "generic.py": module(true, "from typing import Callable, Iterable"),
  };
}

function programOf(all: readonly Edit[], isNew: boolean): string[] {
  const users = all.filter((edit) => edit.isNew === isNew).flatMap(usersOf);
  const lines = users.flatMap(({ id, text }) => [`def ${id}():`, ...text.split("\n").map((line) => `    ${line}`)]);
  return [`from ${isNew ? "generic" : "lib"} import *`, ...lines];
}

/** Each is the side, the judge and the user that it rejects. */
function judge(all: readonly Edit[]): Set<string> {
  const programs: Record<string, string[]> = {
    "use.py": programOf(all, false),
    "use_generic.py": programOf(all, true),
  };
  const rejected = new Set<string>();
  const settings = { pythonVersion: "3.12", executionEnvironments: SIDES.map((root) => ({ root })) };
  const folder = folderWith({ "pyrightconfig.json": JSON.stringify(settings) });
  for (const side of SIDES) {
    const cwd = join(folder, side);
    mkdirSync(cwd);
    for (const [file, text] of Object.entries(filesOf(all, side))) writeFileSync(join(cwd, file), text);
    for (const [file, lines] of Object.entries(programs)) writeFileSync(join(cwd, file), lines.join("\n"));
    const run = spawnSync(python ?? "python3", ["-B", "-c", RUNNER], { cwd, encoding: "utf8" });
    expect(run.status, run.stderr).toBe(0);
    for (const id of run.stdout.split("\n")) rejected.add(`${side} python ${id}`);
  }
  const files = SIDES.flatMap((side) => Object.keys(programs).map((file) => join(side, file)));
  const flags = ["--level", "error", ...(python ? ["--pythonpath", python] : []), ...files];
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  const { stdout } = spawnSync(process.execPath, [PYRIGHT, ...flags], options);
  for (const [, side, file, line] of stdout.matchAll(/(old|new).(use\w*\.py):(\d+):\d+ - error/g)) {
    const header = programs[file!]!.slice(0, Number(line)).findLast((each) => each.startsWith("def "));
    rejected.add(`${side} pyright ${/user_\w+/.exec(header ?? "")?.[0]}`);
  }
  return rejected;
}

test("no edit that breaks a caller or a subclass is called safe", async () => {
  const all = edits(Number(JUDGED_SEED), Number(JUDGED_EDITS), python !== undefined);
  const rejected = judge(all);
  const [old, now] = SIDES.map((side) => ({ files: filesOf(all, side) }));
  const { changes, summary } = await diff({ old: old!, new: now!, cwd: "/home/shop", pythonVersion: "3.12", python });
  expect(summary.skipped).toEqual([]);

  const flagged = new Set(changes.filter(({ breaking }) => breaking).map(({ symbol }) => symbol.split(".")[1]));
  const broken = all.flatMap((edit) => {
    // pyright misreads `m = staticmethod(m)`.
    const fit = /= (static|class)method/.test(edit.new) ? ["python"] : ["python", "pyright"];
    const judges = (side: Side, id: string) =>
      (side === "old" ? ["python", "pyright"] : fit).filter((by) => rejected.has(`${side} ${by} ${id}`));
    const user = usersOf(edit).find(({ id }) => judges("old", id).length === 0 && judges("new", id).length > 0);
    return user ? [{ ...edit, users: [user.text], judges: judges("new", user.id) }] : [];
  });
  expect(broken.filter(({ name }) => !flagged.has(name))).toEqual([]);
  // Neither a silent judge nor calling everything breaking may pass.
  for (const by of ["python", "pyright"])
    expect(broken.filter((edit) => edit.judges.includes(by)).length).toBeGreaterThan(all.length / 5);
  expect(all.length - flagged.size).toBeGreaterThan(all.length / 6);
});
