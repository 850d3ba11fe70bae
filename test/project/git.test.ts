import { execFileSync } from "node:child_process";
import { appendFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { annotate, type AnnotateOptions, diff, stopSolver } from "../../src/index.js";
import { typesat } from "../cli/harness.js";
import { folderWith } from "./support.js";

afterAll(stopSolver);
afterEach(() => void vi.unstubAllEnvs());

const SOURCE = "def size():\n    return 1\n";

function git(cwd: string, ...args: string[]) {
  const settings = ["user.name=t", "user.email=t@example.com", "protocol.file.allow=always"];
  execFileSync("git", [...settings.flatMap((each) => ["-c", each]), ...args], { cwd, stdio: "pipe" });
}

function commit(cwd: string) {
  git(cwd, "init");
  git(cwd, "add", "-Af");
  git(cwd, "commit", "-m", "start");
  return cwd;
}

/** It has a submodule, links, a script without a suffix, and files that are both tracked and ignored. */
function repository() {
  const cwd = folderWith({
    ".gitignore": "local.py\nmade/\n",
    "shop/__init__.py": "from .linked import size\nCOUNT = size()\n",
    "shop/local.py": SOURCE,
    "shop/made/kept.py": SOURCE,
    "common/real.py": SOURCE,
    "bin/tool": SOURCE,
  });
  symlinkSync("../common/real.py", join(cwd, "shop/linked.py"));
  git(cwd, "init");
  git(cwd, "submodule", "add", commit(folderWith({ "__init__.py": SOURCE })), "shop/vendor");
  commit(cwd);
  writeFileSync(join(cwd, "shop/made/untracked.py"), SOURCE);
  const link = join(folderWith({}), "link");
  symlinkSync(cwd, link);
  return { cwd, link };
}

async function changed(options: AnnotateOptions) {
  const { files } = await annotate({ once: true, ...options });
  return files.filter(({ before, after }) => before !== after).map(({ file }) => file.replace(/.*\/link\//, ""));
}

it("finds no difference from HEAD on a clean tree, and then each real one", async () => {
  const { cwd, link } = repository();
  const names = async (now: string) =>
    (await diff({ cwd, old: "git:HEAD", new: now })).changes.map(({ symbol }) => symbol);
  expect([await names("shop"), await names(join(link, "shop"))]).toEqual([[], []]);
  for (const file of ["local.py", "vendor/__init__.py"]) appendFileSync(join(cwd, "shop", file), "LIMIT = 3\n");
  expect(await names("shop")).toEqual(["shop.local.LIMIT", "shop.vendor.LIMIT"]);
});

it("selects only edited files, however they are reached", async () => {
  const { cwd, link } = repository();
  const paths = ["shop", "bin/tool", "shop/linked.py"].map((path) => join(link, path));
  expect(await changed({ cwd, paths, since: "HEAD" })).toEqual([]);
  expect(await changed({ cwd: folderWith({}), paths, since: "HEAD" })).toEqual([]);
  const edited = ["bin/tool", "shop/made/kept.py", "shop/vendor/__init__.py"];
  for (const file of edited) writeFileSync(join(cwd, file), SOURCE.replace("1", "2"));
  expect(await changed({ cwd, paths, since: "HEAD" })).toEqual(edited);
});

it("compares a linked work tree with its own HEAD", async () => {
  const cwd = commit(folderWith({ "a.py": SOURCE }));
  git(cwd, "worktree", "add", "second");
  expect(await changed({ cwd, paths: ["second"], since: "HEAD" })).toEqual([]);
  expect(await changed({ cwd: join(cwd, "second"), paths: ["."], tracked: true })).toEqual(["a.py"]);
});

it("takes only what was added under pre-commit, also before the first commit", () => {
  const cwd = folderWith({ "added.py": SOURCE, "draft.py": `${SOURCE}1 + ""\n` });
  git(cwd, "init");
  git(cwd, "add", "added.py");
  vi.stubEnv("PRE_COMMIT", "1");
  expect(typesat(cwd, "annotate", "--check", "--since", "HEAD").stdout).toBe("added.py\n");
  expect(typesat(cwd, "check").status).toBe(0);
});
