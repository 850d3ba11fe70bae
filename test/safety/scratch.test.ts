import { expect, it } from "vitest";
import { withoutOutputs } from "../../src/writing/verify/mypy-outputs.js";
import { findFolders } from "../../src/writing/verify/checker-folders.js";
import { MemoryTree } from "../../src/python/project/file-tree.js";

it.each([
  ["mypy.ini", "[mypy]\njunit_xml = a.xml\nstrict = True\nhtml_report:\n  /a\n", "[mypy]\n\nstrict = True\n\n"],
  ["setup.cfg", "[mypy]\r\nlinecount_report = a\r\nstrict = 1\r\n", "[mypy]\r\n\r\nstrict = 1\r\n"],
  ["pyproject.toml", '[tool]\nmypy = { txt_report = "a", verbosity = 1 }', "[tool.mypy]\nverbosity = 1\n"],
  ["pyproject.toml", '[tool.other]\ntxt_report = "a"', '[tool.other]\ntxt_report = "a"'],
])("the copy of %s makes the checker write nothing", (name, text, copy) => {
  expect(Buffer.from(withoutOutputs(name, Buffer.from(text))).toString()).toBe(copy);
});

it.each([
  ["/top/inner/pkg", { "inner/mypy.ini": "" }, "/top/inner/pkg", "/top/inner"],
  ["/top/inner/pkg", { ".git": "", "inner/mypy.ini": "" }, "/top/inner/pkg", "/top"],
  ["/top", { "inner/setup.cfg": "[mypy]" }, "/top/inner", "/top/inner"],
  ["/top", { "inner/pkg/.git": "", "mypy.ini": "" }, "/top/inner/pkg", "/top/inner/pkg"],
])("from %s with %j, mypy runs in %s of a copy of %s", (cwd, settings, root, top) => {
  const files = new MemoryTree("/top", { "inner/pkg/pyproject.toml": "", "inner/pkg/a.py": "", ...settings });
  expect(findFolders(files, ["/top/inner/pkg/a.py"], cwd, "mypy")).toEqual({ root, top });
});
