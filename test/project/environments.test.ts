import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { loadProject } from "../../src/python/project/load.js";
import { filesOf, folderWith, load, resolved } from "./support.js";

afterEach(() => void vi.unstubAllEnvs());

const libraryIn = (prefix: string, version = "3.9") =>
  `${prefix}/lib/python${version}/site-packages/lib-stubs/__init__.pyi`;

test.each([
  ["a uv workspace", { "pyproject.toml": '[tool.uv.workspace]\nmembers = ["*"]' }, libraryIn(".venv")],
  ["a repository", { ".git": "" }, libraryIn(".venv")],
  ["an unrelated folder", {}, undefined],
])("the environment above a project, in %s", (_, top, expected) => {
  const files = filesOf("one/pyproject.toml", "one/a.py", libraryIn(".venv"), top);
  const cwd = join(folderWith(files), "one");
  expect(resolved(loadProject({ cwd, paths: ["a.py"] }), "a.py", "lib")).toBe(expected && `../${expected}`);
});

test.each([
  ["app", 9],
  ["base", 10],
])("conda's environment %s gives its packages, and the target 3.%i", (name, minor) => {
  vi.stubEnv("CONDA_PREFIX", folderWith(filesOf(libraryIn("."))));
  vi.stubEnv("CONDA_DEFAULT_ENV", name);
  const project = load(filesOf("a.py"));
  expect([project.moduleNamed("lib")?.name, project.target.version[1]]).toEqual(["lib", minor]);
  expect(resolved(load(filesOf("a.py", libraryIn("venv"))), "a.py", "lib")).toBe(libraryIn("venv"));
});

test.each([
  ["tool/versions", { ".python-version": "3.7.1\r\n3.11\r\n", "tool/version": "3.9.2" }],
  ["tool/versions", { "tool/version": "3.11.10\n" }],
  ["tool/installs/python", { ".tool-versions": "python 3.11.10\n" }],
])("a shim leads into %s by %j", (folder, choice) => {
  const installed = ["3.9.2", "3.11.9", "3.11.10"].flatMap((version) => [
    `${folder}/${version}/bin/python3`,
    libraryIn(`${folder}/${version}`, version.replace(/\.\d+$/, "")),
  ]);
  const cwd = folderWith(filesOf("a.py", "tool/shims/python3", ...installed, choice));
  vi.stubEnv("PATH", join(cwd, "tool/shims"));
  vi.stubEnv("PYENV_VERSION", "");
  const attempt = () => loadProject({ cwd, paths: ["a.py"], python: "python3" });
  expect(resolved(attempt(), "a.py", "lib")).toBe(libraryIn(`${folder}/3.11.10`, "3.11"));
  vi.stubEnv("PYENV_VERSION", "2.7");
  vi.stubEnv("ASDF_PYTHON_VERSION", "2.7");
  expect(attempt).toThrow("python3 is a shim");
});

test.each([
  ["__editable___x_1_finder.py", "MAPPING: dict[str, str] = {'mine': '/home/shop/work/code'}"],
  ["__editable___x_1_finder.py", "MAPPING = {'mine.part': '/home/shop/work/code/part'}"],
  ["_editable_impl_x.py", "F.map_module('mine', '/home/shop/work/code/__init__.py')"],
])("follows the editable install in %s", (hook, text) => {
  const files = filesOf(
    ...["app/a.py", "work/code/__init__.py", "work/code/py.typed", "work/code/part/__init__.py"],
    ...["work/other/__init__.py", "work/other/py.typed"],
    { [`.venv/lib/python3.12/site-packages/${hook}`]: text },
  );
  const project = load(files, { paths: ["app"] });
  expect(["mine.part", "other"].map((name) => resolved(project, "app/a.py", name))).toEqual([
    "work/code/part/__init__.py",
    undefined,
  ]);
});
