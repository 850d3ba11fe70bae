import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { filesOf, folderWith, load, paths, resolved } from "./support.js";

const SITE = ".venv/lib/python3.12/site-packages";

beforeEach(() => {
  vi.stubEnv("VIRTUAL_ENV", undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
});

describe("the standard library", () => {
  test.each([
    ["tomllib", "3.10", undefined],
    ["tomllib", "3.11", "stdlib/tomllib.pyi"],
    ["asyncio.taskgroups", "3.10", undefined],
    ["asyncore", "3.12", undefined],
    ["os.path", "3.8", "stdlib/os/path.pyi"],
  ])("%s on %s is %s", (name, pythonVersion, expected) => {
    expect(resolved(load(filesOf("a.py"), { pythonVersion }), "a.py", name)).toBe(expected);
  });

  test("is parsed once for all projects, and is one module within each", () => {
    const [first, second] = [load({}), load({})];
    const json = first.moduleNamed("json");
    expect(json).toMatchObject({ name: "json", role: "library", isPackage: true, isStub: true });
    expect(second.moduleNamed("json")?.tree).toBe(json?.tree);
    expect(json && first.resolveImport(json, "decoder", 1)).toBe(first.moduleNamed("json.decoder"));
  });

  test("may import itself", () => {
    const project = load({});
    const ast = project.moduleNamed("ast");
    expect(ast && project.resolveImport(ast, "ast", 0)?.name).toBe("ast");
  });

  test("never imports from the program", () => {
    const project = load(filesOf("numbers.py"));
    const decimal = project.moduleNamed("decimal");
    const numbers = decimal && project.resolveImport(decimal, "numbers", 0);
    expect(numbers).toMatchObject({ name: "library.numbers", importName: "numbers", isStub: true });
  });
});

describe("installed packages", () => {
  const installed = [
    ...["typed/__init__.py", "typed/py.typed", "typed/sub.py", "untyped/__init__.py", "single.py"],
    ...["both/__init__.py", "both/py.typed", "both/extra.py", "both-stubs/__init__.pyi"],
    ...["some/__init__.py", "some/py.typed", "some/extra.py", "some-stubs/__init__.pyi"],
    ...["cloud/store/__init__.py", "cloud/store/py.typed", "cloud/bare/__init__.py"],
    ...["yaml/__init__.py", "six/__init__.py", "six/py.typed", "json/__init__.py", "json/py.typed"],
  ];
  const files = filesOf(
    ...installed.map((path) => `${SITE}/${path}`),
    ...["app/a.py", "app/own.py", "typings/own.pyi", "typings/typed/sub.pyi", "checkout/edited/__init__.py"],
    "checkout/edited/py.typed",
    { [`${SITE}/some-stubs/py.typed`]: "partial\n", [`${SITE}/e.pth`]: "# note\nimport os\n../../../../checkout\n" },
  );

  test.each([
    ["typed.sub", "typed/sub.py"],
    ["untyped", "untyped/__init__.py"],
    ["single", "single.py"],
    ["both", "both-stubs/__init__.pyi"],
    ["both.extra", undefined],
    ["some.extra", "some/extra.py"],
    ["cloud", "cloud"],
    ["cloud.store", "cloud/store/__init__.py"],
    ["cloud.bare", "cloud/bare/__init__.py"],
    ["yaml", "stubs/PyYAML/yaml/__init__.pyi"],
    ["six", "six/__init__.py"],
    ["json", "stdlib/json/__init__.pyi"],
    ["edited", "checkout/edited/__init__.py"],
  ])("%s is %s", (name, expected) => {
    expect(resolved(load(files, { paths: ["app"] }), "app/a.py", name)?.replace(`${SITE}/`, "")).toBe(expected);
  });

  test("the user's stubs come first, and leave the rest of a package alone", () => {
    const project = load(files, { exclude: ["checkout"], stubPaths: ["typings"] });
    expect(paths(project)).toEqual(["app/a.py", "app/own.py"]);
    expect(["own", "typed.sub", "typed"].map((name) => resolved(project, "app/a.py", name))).toEqual([
      "typings/own.pyi",
      "typings/typed/sub.pyi",
      `${SITE}/typed/__init__.py`,
    ]);
    expect(project.moduleNamed("typed.sub")?.isStub).toBe(true);
  });

  test.each([
    ["env", "env/lib/python3.9/site-packages"],
    ["env/bin/python", "env/lib64/python3.13t/site-packages"],
    ["env/Scripts/python.exe", "env/Lib/site-packages"],
    ["usr/bin/python3.11", "usr/lib/python3/dist-packages"],
  ])("%s leads to %s", (python, site) => {
    const tree = filesOf("a.py", `${site}/lib-stubs/__init__.pyi`, ...(python === "env" ? [] : [python]));
    expect(resolved(load(tree, { paths: ["a.py"], python }), "a.py", "lib")).toBe(`${site}/lib-stubs/__init__.pyi`);
  });

  test("an active environment comes before .venv", () => {
    vi.stubEnv("VIRTUAL_ENV", folderWith(filesOf("lib/python3.12/site-packages/active-stubs/__init__.pyi")));
    const project = load(files, { paths: ["app"] });
    expect(["active", "typed"].map((name) => project.moduleNamed(name)?.name)).toEqual(["active", undefined]);
  });
});

test("targets the oldest Python that any of the annotated projects supports", () => {
  const requires = (version: string) => `[project]\nrequires-python = ">=${version}"\n`;
  const files = {
    "pyproject.toml": requires("3.12"),
    "app.py": "",
    "old/pyproject.toml": requires("3.8"),
    "old/tool.py": "",
  };
  expect(load(files).target.version).toEqual([3, 8]);
  expect(load(files, { paths: ["app.py"], context: ["old"] }).target.version).toEqual([3, 12]);
});
