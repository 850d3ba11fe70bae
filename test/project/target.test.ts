import { expect, test } from "vitest";
import { UsageError } from "../../src/python/project/errors.js";
import type { Files } from "../harness.js";
import { load } from "./support.js";

const requires = (range: string) => `[project]\nrequires-python = "${range}"\n`;
const script = (range: string) => `# /// script\r\n# requires-python = "${range}"\r\n#\r\n# ///\r\n`;
const targetOf = (files: Files, options = {}) =>
  load({ "app/a.py": "", ...files }, { paths: ["app"], ...options }).target;

test.each([
  ["==3.9.*", 9],
  ["> 3.9", 9],
  [">=3.8, !=3.8.*, != 3.9.*", 10],
  [">=3.9,!=3.9.1", 9],
  [">=3.11.0rc1 <4", 11],
  ["~3.11 || ~3.9", 9],
  ["<3.9 | >=3.11", 8],
  [">=2.7, !=3.0.*", 8],
])("the range %s starts at 3.%i", (range, minor) => {
  expect(targetOf({ "pyproject.toml": requires(range) })).toMatchObject({ version: [3, minor], isAssumed: false });
});

test.each<[string, string | Uint8Array]>([
  ["pyproject.toml", `\ufeff${requires(">=3.9").replaceAll("\n", "\r\n")}`],
  ["pyproject.toml", '[tool.poetry.dependencies]\npython = { version = "^3.9" }'],
  ["pyproject.toml", '[project]\nclassifiers = ["Programming Language :: Python :: 3.9"]'],
  ["pyproject.toml", '[[tool.hatch.envs.test.matrix]]\npython = ["3.12", "39"]'],
  ["pyproject.toml", '[tool.ruff]\ntarget-version = "py39"'],
  ["setup.cfg", "[options]\r\npython-requires:\r\n  >= 3.9,  # why\r\n  <4\r\nzip_safe = 0"],
  [
    "setup.cfg",
    "[metadata]\nclassifiers =\n Programming Language :: Python :: 3\n Programming Language :: Python :: 3.9",
  ],
  ["setup.py", '# python_requires=">=3.12"\nsetup(python_requires=">=3.9")'],
  ["setup.py", 'OLDEST = ">=3.9"\nsetup(**{"python_requires": OLDEST})'],
  ["setup.py", 'python_requires = ">=3.9"\nsetup(python_requires=python_requires)'],
  [".python-version", "# 3.8 is gone\n3.12.1\npypy3.9-7.3.11\nsystem\n"],
  [".python-version", Buffer.from("\ufeff3.9\r\n", "utf16le")],
  [".tool-versions", "ruby 3.2.0\npython 3.11.4 3.9.18\n"],
  ["tox.ini", "[tox]\nenvlist =\n  lint\n  py3{9,10}-django{32,42}, py312-django-3.2"],
  ["tox.ini", "[tox]\nenv_list = 3.{11, 9}"],
  ["Pipfile", '[requires]\npython_version = "3.9"'],
  ["environment.yml", "dependencies:\n  - python-dateutil=2.8\n  - python=3.9\n"],
  ["runtime.txt", "python-3.9.18"],
  ["app/a.py", script(">=3.9")],
  [".venv/lib/python3.9/site-packages/x.txt", ""],
])("%s can state 3.9: %j", (name, text) => {
  expect(targetOf({ [name]: text })).toMatchObject({ version: [3, 9], oldestMinor: 9, isAssumed: false });
});

test.each<[string, Files, number]>([
  ["a silent inner file", { "pyproject.toml": requires(">=3.8"), "app/pyproject.toml": "[tool.ruff]" }, 8],
  ["a pinned version", { "pyproject.toml": requires(">=3.11"), "app/.python-version": "3.9" }, 11],
  ["a script's own bound", { "pyproject.toml": requires(">=3.12"), "app/b.py": script(">=3.9") }, 9],
  ["a file outside the repository", { "pyproject.toml": "broken", "app/.git": "", "app/runtime.txt": "3.9" }, 9],
])("is not misled by %s", (_, files, minor) => {
  expect(targetOf(files).version).toEqual([3, minor]);
});

test("does not take a recent environment for the oldest Python", () => {
  const files = { ".venv/Lib/site-packages/x.txt": "", ".venv/pyvenv.cfg": "version_info = 3.13.1\r\n" };
  expect(targetOf(files)).toMatchObject({ version: [3, 13], oldestMinor: 10 });
});

test.each<Files>([
  {},
  { "pyproject.toml": requires("<4") },
  { ".python-version": "anaconda3-2023.09" },
  { "setup.py": 'setup(python_requires=">=%d.%d" % OLDEST)', ".python-version": "3.13" },
])("only assumes a version for %j", (files) => {
  expect(targetOf(files)).toMatchObject({ version: [3, 10], oldestMinor: 8, isAssumed: true });
});

test.each([
  ["pyproject.toml", "[project]\nname = shop", "pyproject.toml:2: it is not valid TOML"],
  ["pyproject.toml", "[project]\nrequires-python = 3.10", "pyproject.toml: the range of Python versions must be"],
  ["pyproject.toml", requires("=>3.9"), 'pyproject.toml: "=>3.9" is not a valid range'],
  ["setup.cfg", "[options\npython_requires = >=3.9", "setup.cfg:1: it is not a valid INI file"],
  ["setup.py", "setup(python_requires=", "setup.py: it is not valid Python"],
  ["app/a.py", script('"'), "app/a.py: in its inline metadata, it is not valid TOML"],
])("names a faulty %s, unless the version is given", (name, text, message) => {
  expect(() => targetOf({ [name]: text })).toThrow(UsageError);
  expect(() => targetOf({ [name]: text })).toThrow(message);
  expect(targetOf({ [name]: text }, { pythonVersion: "3.9" }).version).toEqual([3, 9]);
});
