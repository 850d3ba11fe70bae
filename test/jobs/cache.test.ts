import { execFile, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, describe, expect, it } from "vitest";
import { compareOverEdits } from "../../bench/speed/cache_edits.mjs";
import { annotate, check, stopSolver, types } from "../../src/index.js";
import { MAIN, read, typesat } from "../cli/harness.js";
import { folderWith } from "../harness.js";

afterAll(stopSolver);

const FILES = {
  "pyproject.toml": '[project]\nname = "shop"\n',
  "shop/cart.py": 'def label(items, sep=None):\n    return (sep or ", ").join(items)\n\nlabel(["tea"])\n1 + "a"\n',
};
const isHit = ({ summary }) => "cache" in summary.statistics.stages;
const entriesIn = (folder) =>
  readdirSync(folder).flatMap((name) => (name.endsWith(".typesat") ? join(folder, name) : []));

it("gives the same results as no cache, whatever is edited", async () => {
  const { differing, changes, hits } = await compareOverEdits(annotate, 12);
  expect(differing).toEqual([]);
  expect(changes).toBeGreaterThan(5);
  expect(hits).toBeGreaterThan(0);
});

describe("the library", () => {
  it("keeps nothing unless it is asked to", async () => {
    const cwd = folderWith(FILES);
    await annotate({ cwd, paths: ["shop"] });
    expect(readdirSync(cwd).sort()).toEqual(["pyproject.toml", "shop"]);
  });

  it("goes by contents, settings and options, and not by dates", async () => {
    const cwd = folderWith(FILES);
    const run = (more = {}) => types({ cwd, paths: ["shop"], cacheDir: "kept", ...more });
    const first = await run();
    const second = await run({ jobs: 1 });
    expect([isHit(first), isHit(second), second.slots]).toEqual([false, true, first.slots]);
    expect(isHit(await run({ minConfidence: 0.1 }))).toBe(false);

    const file = join(cwd, "shop/cart.py");
    utimesSync(file, 1, 1);
    expect(isHit(await run())).toBe(true);
    writeFileSync(file, FILES["shop/cart.py"].replace('["tea"]', '("te",)'));
    utimesSync(file, 1, 1);
    expect(isHit(await run())).toBe(false);
    writeFileSync(join(cwd, "pyproject.toml"), '[project]\nrequires-python = ">=3.12"\n');
    expect(isHit(await run())).toBe(false);
  });

  it("sees a baseline change", async () => {
    const options = { cwd: folderWith(FILES), paths: ["shop"], cacheDir: "kept", baseline: "known.json" };
    await check({ ...options, updateBaseline: true });
    expect((await check(options)).diagnostics).toEqual([]);
    await check({ ...options, select: ["wrong-arguments"] });
    writeFileSync(join(options.cwd, "known.json"), read(options.cwd, "known.json").replace("1 + ", "2 + "));
    expect((await check(options)).diagnostics).toHaveLength(1);
  });

  it.each([
    ["cut short", (bytes) => bytes.subarray(0, bytes.length / 2)],
    ["emptied", () => ""],
    ["altered", (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("str", "int"), "latin1")],
  ])("passes over entries that are %s", async (_name, damage) => {
    const options = { cwd: folderWith(FILES), paths: ["shop"], cacheDir: "kept" };
    const { files } = await annotate(options);
    for (const entry of entriesIn(join(options.cwd, "kept"))) writeFileSync(entry, damage(readFileSync(entry)));
    const again = await annotate(options);
    expect([isHit(again), again.files]).toEqual([false, files]);
    expect(isHit(await annotate(options))).toBe(true);
  });
});

describe("the command", () => {
  it("keeps its cache at the project's top, where git does not see it", () => {
    const cwd = folderWith(FILES);
    const git = (...args) => spawnSync("git", args, { cwd, encoding: "utf8" }).stdout;
    git("init");
    const first = typesat(join(cwd, "shop"), "annotate", "cart.py");
    expect(entriesIn(join(cwd, ".typesat_cache")).length).toBeGreaterThan(0);
    expect(git("status", "--porcelain")).toBe("?? pyproject.toml\n?? shop/\n");
    expect(typesat(join(cwd, "shop"), "annotate", "cart.py")).toEqual(first);
    expect(typesat(join(cwd, "shop"), "annotate", "cart.py", "--write", "--stats").stderr).toMatch(/^ +cache +\d+ ms/m);
    expect(read(cwd, "shop/cart.py")).toContain("sep: ");
  });

  it("can do without, or with a folder of the user's, or with one that cannot be made", () => {
    const cwd = folderWith({ ...FILES, "own/notes.txt": "mine" });
    const plain = typesat(cwd, "check", "shop", "--no-cache");
    expect(plain.status).toBe(1);
    for (const folder of ["own", "own", "own/notes.txt/cache"])
      expect(typesat(cwd, "check", "shop", "--cache-dir", folder)).toEqual(plain);
    expect([".typesat_cache", "own/.gitignore"].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
  });

  it("is shared by runs at the same time", async () => {
    const cwd = folderWith(FILES);
    const run = async (...flags) =>
      (await promisify(execFile)(process.execPath, [MAIN, "annotate", "shop", ...flags], { cwd })).stdout;
    const [plain, ...cached] = await Promise.all([run("--no-cache"), run(), run()]);
    expect([...cached, await run()]).toEqual([plain, plain, plain]);
  });
});
