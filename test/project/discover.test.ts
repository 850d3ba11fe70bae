import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { UsageError } from "../../src/python/project/errors.js";
import { loadProject } from "../../src/python/project/load.js";
import { filesOf, folderWith, load, paths } from "./support.js";

describe("discovery", () => {
  test("passes over environments, hidden folders and build output", () => {
    const files = filesOf(
      ...["a.py", "notes.txt", ".tox/b.py", "env/pyvenv.cfg", "env/c.py", "build/lib/d.py", "node_modules/e.py"],
      ...["pkg/__init__.py", "pkg/build/steps.py", "my files/café.py"],
    );
    expect(paths(load(files))).toEqual(["a.py", "my files/café.py", "pkg/__init__.py", "pkg/build/steps.py"]);
  });

  test("honours .gitignore above and below, the nearest first", () => {
    const files = filesOf("app/a.py", "app/a_pb2.py", "app/gen/b.py", "app/keep/c_pb2.py", {
      ".gitignore": "*_pb2.py\n/app/gen/\n",
      "app/keep/.gitignore": "!c_pb2.py",
    });
    expect(paths(load(files, { paths: ["app"] }))).toEqual(["app/a.py", "app/keep/c_pb2.py"]);
  });

  test("excludes by pattern, from the working folder or the given one", () => {
    const files = filesOf("app/a.py", "app/test_a.py", "app/old/b.py", "app/x/migrations/c.py", "app/x/y/d.py");
    const exclude = ["test_*.py", "./app/old", "migrations", "x/y/**"];
    expect(paths(load(files, { paths: ["app"], exclude }))).toEqual(["app/a.py"]);
  });

  test("takes what is named outright, each file once", () => {
    const files = filesOf("bin/deploy", "out/a.py", "b.py", { ".gitignore": "out/\nb.py" });
    const project = load(files, { paths: ["bin/deploy", "out", "out/a.py", "b.py"] });
    expect(paths(project)).toEqual(["b.py", "bin/deploy", "out/a.py"]);
  });

  test("the closest path decides a file's role", () => {
    const files = filesOf("app/a.py", "tests/b.py");
    const expected = ["app/a.py", "tests/b.py (context)"];
    expect(paths(load(files, { context: ["tests"] }))).toEqual(expected);
    expect(paths(load(files, { paths: ["app"], context: ["."] }))).toEqual(expected);
  });

  test("survives link loops, and never makes a target of a file outside", () => {
    const cwd = folderWith({ "app/a.py": "import linked, alias", "outside/b.py": "" });
    symlinkSync(".", join(cwd, "app/loop"));
    symlinkSync("a.py", join(cwd, "app/alias.py"));
    symlinkSync("nowhere", join(cwd, "app/broken.py"));
    symlinkSync("../outside", join(cwd, "app/folder"));
    symlinkSync("../outside/b.py", join(cwd, "app/linked.py"));
    const project = loadProject({ cwd, paths: ["app"] });
    expect(paths(project)).toEqual(["app/a.py", "app/linked.py (context)"]);
    expect(project.moduleNamed("alias")).toBe(project.moduleNamed("a"));
  });
});

describe("options", () => {
  test.each([
    ['[project]\nrequires-python = ">=3.9, <4"', 9],
    ['[project]\nrequires-python = "<3.13, !=3.12.1, ~=3.11.2"', 11],
    ['[project]\nrequires-python = ">=2.7"', 8],
    ['[tool.poetry.dependencies]\npython = "^3.12"', 12],
    ["[project]", 10],
  ])("%j means Python 3.%i", (pyproject, minor) => {
    const project = load({ "pyproject.toml": pyproject, "app/a.py": "" }, { paths: ["app/a.py"] });
    expect(project.target).toMatchObject({ version: [3, minor], platform: "linux" });
  });

  test("a given version wins, within the supported range", () => {
    const files = { "pyproject.toml": '[project]\nrequires-python = ">=3.9"' };
    const minors = ["3.6", "3.12.4", "3.20"].map((pythonVersion) => load(files, { pythonVersion }).target.version[1]);
    expect(minors).toEqual([8, 12, 14]);
  });

  test.each([
    [{ paths: ["gone"] }, "no such file or folder: gone"],
    [{ paths: [] }, "no file or folder was given"],
    [{ context: ["gone"] }, "no such file or folder: gone"],
    [{ stubPaths: ["gone"] }, "no such folder of stubs: gone"],
    [{ python: "gone/python" }, "no such interpreter or environment: gone/python"],
    [{ python: "app" }, "found no site-packages folder that belongs to app"],
    [{ pythonVersion: "latest" }, '"latest" is not a Python version'],
    [{ platform: "windows" }, 'unknown platform "windows"'],
  ])("%j is a usage error", (options, message) => {
    const attempt = () => load(filesOf("app/a.py"), options);
    expect(attempt).toThrow(UsageError);
    expect(attempt).toThrow(message);
  });
});
