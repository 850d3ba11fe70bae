import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { UsageError } from "../../src/python/project/errors.js";
import { loadProject } from "../../src/python/project/load.js";
import { writeCopies, writeInPlace } from "../../src/app/saving/sources.js";
import { read } from "../cli/harness.js";
import { folderWith } from "../harness.js";

function edited(cwd: string, path = ".") {
  return loadProject({ cwd, paths: [path] }).modules.map((module) => {
    const [before, after] = [module.text, module.text.replace("x", "x: int")].map(module.encode);
    return { path: module.path, displayPath: module.displayPath, before, after };
  });
}

describe("writing in place", () => {
  it("keeps the mode and leaves nothing behind", () => {
    const folder = folderWith({ "a.py": "x = 1\n" });
    chmodSync(join(folder, "a.py"), 0o751);
    expect(writeInPlace(edited(folder))).toEqual([]);
    expect(read(folder, "a.py")).toBe("x: int = 1\n");
    expect(statSync(join(folder, "a.py")).mode & 0o777).toBe(0o751);
    expect(readdirSync(folder)).toEqual(["a.py"]);
  });

  it("spares a file that was edited meanwhile or is read-only, and writes the rest", () => {
    const folder = folderWith({ "a.py": "x = 1\n", "b.py": "x = 1\n", "c.py": "x = 1\n" });
    const modules = edited(folder);
    writeFileSync(join(folder, "a.py"), "x = 2\n");
    chmodSync(join(folder, "b.py"), 0o444);
    expect(writeInPlace(modules)).toEqual([
      { file: "a.py", reason: "not written: it was edited during the run" },
      { file: "b.py", reason: "not written: it is read-only" },
    ]);
    expect(readdirSync(folder).map((name) => read(folder, name))).toEqual(["x = 2\n", "x = 1\n", "x: int = 1\n"]);
  });

  it("keeps a link that was named outright", () => {
    const folder = folderWith({ "a.py": "x = 1\n" });
    symlinkSync("a.py", join(folder, "link.py"));
    writeInPlace(edited(folder, "link.py"));
    expect(lstatSync(join(folder, "link.py")).isSymbolicLink()).toBe(true);
    expect(read(folder, "a.py")).toBe("x: int = 1\n");
  });
});

describe("writing a copy", () => {
  it("keeps the folder of a package", () => {
    const folder = folderWith({ "src/pkg/__init__.py": "", "src/pkg/a.py": "x = 1\n" });
    writeCopies(edited(folder, "src/pkg"), [join(folder, "src/pkg")], join(folder, "copy"));
    expect(readdirSync(join(folder, "copy/pkg"))).toEqual(["__init__.py", "a.py"]);
    expect([read(folder, "copy/pkg/a.py"), read(folder, "src/pkg/a.py")]).toEqual(["x: int = 1\n", "x = 1\n"]);
  });

  it("refuses to land on the source", () => {
    const folder = folderWith({ "a.py": "x = 1\n" });
    expect(() => writeCopies(edited(folder), [folder], folder)).toThrow(UsageError);
    expect(read(folder, "a.py")).toBe("x = 1\n");
  });
});
