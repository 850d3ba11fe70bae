import { describe, expect, test } from "vitest";
import type { Project } from "../../src/python/project/model.js";
import { filesOf, load, paths, resolved } from "./support.js";

const names = (project: Project) => project.modules.map(({ name }) => name);

test("a given folder of scripts is a root, also inside a package", () => {
  const files = filesOf("pkg/__init__.py", "pkg/demo/run.py", "pkg/demo/lib/__init__.py");
  expect(resolved(load(files, { paths: ["pkg/demo"] }), "pkg/demo/run.py", "lib")).toBe("pkg/demo/lib/__init__.py");
});

describe("packages", () => {
  const files = filesOf("pkg/__init__.py", "pkg/a.py", "pkg/json.py", "pkg/plain/b.py", "pkg/data/rows.csv");

  test("names start at the outermost package", () => {
    expect(names(load(files))).toEqual(["pkg", "pkg.a", "pkg.json", "pkg.plain.b"]);
    expect(names(load(files, { cwd: "/home/shop", paths: ["pkg/plain/b.py"] }))).toEqual(["pkg.plain.b"]);
  });

  test.each([
    ["pkg/a.py", ".", "pkg/__init__.py"],
    ["pkg/a.py", ".json", "pkg/json.py"],
    ["pkg/a.py", "json", "stdlib/json/__init__.pyi"],
    ["pkg/a.py", "pkg.plain", "pkg/plain"],
    ["pkg/a.py", "pkg.data", undefined],
    ["pkg/a.py", "pkg.A", undefined],
    ["pkg/a.py", "pkg.a.b", undefined],
    ["pkg/__init__.py", ".plain.b", "pkg/plain/b.py"],
    ["pkg/plain/b.py", "..a", "pkg/a.py"],
    ["pkg/plain/b.py", "........a", undefined],
  ])("in %s, %s is %s", (importer, name, expected) => {
    expect(resolved(load(files), importer, name)).toBe(expected);
  });

  test("one file brings in what it imports, however deep the import stands", () => {
    const project = load(
      filesOf("pkg/__init__.py", "pkg/unused.py", {
        "pkg/a.py": "def f():\n  try: pass\n  finally:\n    from . import b",
        "pkg/b.py": "import pkg.c, pkg.broken",
        "pkg/c.py": "from .a import f",
        "pkg/broken.py": "def",
      }),
      { paths: ["pkg/a.py"] },
    );
    expect(paths(project)).toEqual([
      "pkg/__init__.py (context)",
      "pkg/a.py",
      "pkg/b.py (context)",
      "pkg/c.py (context)",
    ]);
    expect(project.skipped).toEqual([]);
    expect(project.moduleNamed("pkg.unused")?.role).toBe("library");
  });

  test("tests find a package under src, even a namespace one", () => {
    const tree = filesOf("pyproject.toml", "src/acme/shop/__init__.py", { "tests/test_a.py": "import acme.shop" });
    expect(names(load(tree))).toEqual(["acme.shop", "tests.test_a"]);
    expect(paths(load(tree, { paths: ["tests"] }))).toEqual(["src/acme/shop/__init__.py (context)", "tests/test_a.py"]);
  });

  test("a namespace package spreads over several roots", () => {
    const project = load(filesOf("one/src/acme/a.py", "two/src/acme/b.py"));
    expect(names(project)).toEqual(["acme.a", "acme.b"]);
    expect(resolved(project, "one/src/acme/a.py", "acme.b")).toBe("two/src/acme/b.py");
    const acme = project.moduleNamed("acme");
    expect(acme).toMatchObject({ isPackage: true, text: "" });
    expect(["a", "b"].map((name) => acme && project.resolveImport(acme, name, 1))).toEqual(project.modules);
  });

  test.each(["import acme.b", "from . import b"])("%j shows that the given folder is a namespace package", (text) => {
    expect(names(load(filesOf("acme/b.py", { "acme/a.py": text }), { paths: ["acme"] }))).toEqual(["acme.a", "acme.b"]);
  });

  test("a stub speaks for the source beside it, which is still a target", () => {
    const project = load(filesOf("a.py", "a.pyi", "b.py", "lone.pyi"));
    expect(paths(project)).toEqual(["a.py", "b.py", "lone.pyi"]);
    expect(resolved(project, "b.py", "a")).toBe("a.pyi");
    expect(project.modules[0]).toMatchObject({ name: "a_2", importName: "a" });
  });

  test("the neighbours of an installed package are not part of the program", () => {
    const tree = filesOf("site-packages/other.py", { "site-packages/pkg/__init__.py": "import other" });
    expect(paths(load(tree, { paths: ["site-packages/pkg"] }))).toEqual(["site-packages/pkg/__init__.py"]);
  });
});

describe("scripts", () => {
  test("each folder imports its own siblings, and the names stay unique", () => {
    const project = load(filesOf("a/util.py", "b/util.py", { "a/run.py": "import util", "b/run.py": "import util" }));
    expect(resolved(project, "b/run.py", "util")).toBe("b/util.py");
    expect(names(project)).toEqual(["run", "util", "b.run", "b.util"]);
    expect(project.modules.map(({ importName }) => importName)).toEqual(["run", "util", "run", "util"]);
    expect(names(project).map((name) => project.moduleNamed(name))).toEqual(project.modules);
  });

  test("equal packages are renamed whole", () => {
    const project = load(filesOf("a/tests/__init__.py", "b/tests/__init__.py", "b/tests/x.py"));
    expect(names(project)).toEqual(["tests", "b.tests", "b.tests.x"]);
  });

  test("a sibling hides a standard module from its own folder alone", () => {
    const project = load(filesOf("tools/queue.py", { "tools/run.py": "import queue", "main.py": "import queue" }));
    expect(resolved(project, "tools/run.py", "queue")).toBe("tools/queue.py");
    expect(resolved(project, "tools/queue.py", "queue")).toBe("stdlib/queue.pyi");
    expect(resolved(project, "main.py", "queue")).toBe("stdlib/queue.pyi");
    expect(project.moduleNamed("queue")?.role).toBe("library");
  });

  test("the modules that inference relies on keep their names", () => {
    const project = load(filesOf("types.py", "typing.py", "calendar.py"));
    expect(names(project)).toEqual(["calendar", "shop.types", "shop.typing"]);
    expect(project.moduleNamed("types")?.isStub).toBe(true);
    expect(resolved(project, "calendar.py", "typing")).toBe("stdlib/typing.pyi");
  });

  test("a bare folder does not hide a standard package", () => {
    expect(resolved(load(filesOf("a.py", "email/utils.py")), "a.py", "email.utils")).toBe("stdlib/email/utils.pyi");
  });

  test("a script inside a package finds its siblings last", () => {
    const project = load(filesOf("pkg/__init__.py", "pkg/bin/run.py", "pkg/bin/helper.py", "pkg/bin/json.py"));
    expect(resolved(project, "pkg/bin/run.py", "helper")).toBe("pkg/bin/helper.py");
    expect(resolved(project, "pkg/bin/run.py", "json")).toBe("stdlib/json/__init__.pyi");
  });

  test("a stray __init__.py does not stop scripts from importing each other", () => {
    const project = load(
      filesOf("app/__init__.py", "app/run.py", "app/helper.py", { "app/celery.py": "import celery" }),
    );
    expect(resolved(project, "app/run.py", "helper")).toBe("app/helper.py");
    expect(resolved(project, "app/run.py", "celery")).toBeUndefined();
  });

  test("a stray __init__.py does not hide the packages under src", () => {
    const project = load(filesOf("src/__init__.py", "src/cart/__init__.py", "tests/test_cart.py"));
    expect(resolved(project, "tests/test_cart.py", "cart")).toBe("src/cart/__init__.py");
  });
});
