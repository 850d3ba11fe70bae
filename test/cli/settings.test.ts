import { join } from "node:path";
import { expect, it } from "vitest";
import { defaultPaths } from "../../src/python/project/default-paths.js";
import { MemoryTree } from "../../src/python/project/file-tree.js";
import { folderWith } from "../harness.js";
import { typesat } from "./harness.js";

const project = (settings: string) =>
  folderWith({
    "pyproject.toml": `[tool.typesat]\n${settings}\n`,
    "setup.py": "def build(): return 1\n",
    "src/shop/__init__.py": "def first(items, spare=None):\n    return (spare or items[0]).upper()\n",
    "src/shop/old/legacy.py":
      "def size(text=None):\n    return 1\nsize()\ndef loud(flag):\n    for word in flag:\n        pass\n    return word\n",
    "tests/test_shop.py": 'from shop import first\ndef test_first():\n    first([b"a"], b"b")\n',
  });

it("works on the project around it, from any folder, with its tests as context and its settings", () => {
  const root = project('python-version = "3.8"\nexclude = ["src/shop/old"]\nkinds = ["parameter"]');
  const { stdout, stderr } = typesat(join(root, "tests"), "annotate");
  expect(stderr).toContain("Reading ../src, with . as context.");
  expect(stdout).toContain("spare: Optional[bytes] = None):");
  expect(stdout).not.toMatch(/legacy|setup|test_shop/);
});

it("lets a flag override a setting, a switch too", () => {
  const root = project('strict = true\npython-version = "3.8"\npaths = ["src/shop"]');
  expect(typesat(root, "annotate", "--python-version", "3.12").stdout).toContain("spare: bytes | None = None");
  expect(typesat(root, "check").stdout).toContain("possibly-unbound");
  expect(typesat(root, "check", "--no-strict").status).toBe(0);
  expect(typesat(root, "check", "--no-settings").status).toBe(0);
});

it.each([
  ["min_confidense = 0.5", 'unknown key "min_confidense" in [tool.typesat]; did you mean "min-confidence"?'],
  ["min-confidence = 2", '"min-confidence" is wrong. It must be a number from 0 to 1.'],
  ['variables = "some"', '"variables" is wrong. Allowed choices are all, needed, minimal, none.'],
  ["python-version = 3.10", '"python-version" must be a string in quotes'],
  ['exclude = "old"', '"exclude" must be a list of strings'],
  ["write = true", '"write" is no setting; give --write on the command line'],
  ['python-version = "three"', '"three" is not a Python version'],
  ['ignore = ["bad-indx"]', "the nearest is `bad-index`"],
  ["paths = []", '"paths" is wrong: it is empty'],
  ['paths = ["lib"]', '"paths" is wrong: no such file or folder: lib'],
  ["strict = ", "pyproject.toml:2: "],
])("refuses `%s`, naming the file and the cause", (line, cause) => {
  const { status, stderr } = typesat(project(line), "check");
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: pyproject\.toml:/);
  expect(stderr).toContain(cause);
});

it.each([
  ["pkg/__init__.py tasks.py noxfile.py", "pkg tasks.py", ""],
  ["pkg/__init__.py pkg/tests/test_a.py pkg/test/client.py docs/conf.py setup.py", "pkg", "pkg/tests"],
  ["tool.py test_tool.py conftest.py examples/demo.py", "tool.py", "conftest.py test_tool.py"],
  ["app/views.py lib/db.py manage.py tests/unit/a.py", "app lib manage.py", "tests"],
  ["scripts/backup.py", "scripts", ""],
])("finds the code and the tests among %s", (names, paths, context) => {
  const files = new MemoryTree("/shop", Object.fromEntries(names.split(" ").map((name) => [name, ""])));
  const found = defaultPaths(files, "/shop", []);
  expect([found.paths, found.context].map((each) => each.join(" ").replaceAll("/shop/", ""))).toEqual([paths, context]);
});

it("does not take its own earlier copy for the project's code", () => {
  const root = folderWith({ "setup.cfg": "", "tool.py": "size = 1\n", "typed/tool.py": "size: int = 1\n" });
  const { status, stderr } = typesat(root, "annotate", "--out", "typed");
  expect(stderr).toContain("Reading tool.py.\n");
  expect(status).toBe(0);
});

it.each([
  ["notes.txt", "there is no Python code in "],
  ["tests/test_a.py", "there is no Python code other than tests in "],
])("says what is missing in a project that has only %s", (name, cause) => {
  expect(typesat(folderWith({ "setup.cfg": "", [name]: "" }), "check").stderr).toContain(cause);
});
