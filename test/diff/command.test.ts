import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { renderMarkdown } from "../../src/tools/diff/render.js";
import { diff } from "../../src/app/jobs/diff.js";
import { GENERATED_MARK } from "../../src/python/project/overlay.js";
import { stopSolver } from "../../src/inference/solver/pool.js";
import { typesat } from "../cli/harness.js";
import { folderWith } from "../project/support.js";
import { changesOf } from "./harness.js";

const CART = "def total(prices, fee=0):\n    return sum(prices) + fee\n\ntotal([1, 2])\n";
const SHOP = { "src/shop/__init__.py": "", "src/shop/cart.py": CART };

afterAll(stopSolver);

function git(cwd: string, ...args: string[]) {
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  return execFileSync("git", [...settings.flatMap((each) => ["-c", each]), ...args], { cwd, encoding: "utf8" });
}

function repositoryWith(files: Record<string, string>) {
  const folder = folderWith(files);
  git(folder, "init", "--quiet", "--initial-branch=main");
  git(folder, "add", ".");
  git(folder, "commit", "--quiet", "--message=Start");
  return folder;
}

describe("the three uses", () => {
  test("keeping committed stubs fresh", () => {
    const folder = folderWith(SHOP);
    expect(typesat(folder, "stubs", "src", "--out", "stubs").status).toBe(0);
    expect(typesat(folder, "diff", "stubs", "src")).toMatchObject({ status: 0, stdout: "", stderr: "No changes.\n" });
    writeFileSync(join(folder, "src/shop/cart.py"), `${CART}def clear(): pass\n`);
    expect(typesat(folder, "diff", "stubs", "src")).toMatchObject({
      status: 1,
      stdout: "Safe (1)\n  added shop.cart.clear\n      the function is new\n    + def clear() -> None\n",
    });
  });

  test("reviewing a branch against main", () => {
    const folder = repositoryWith(SHOP);
    git(folder, "switch", "--quiet", "--create", "topic");
    writeFileSync(join(folder, "src/shop/cart.py"), CART.replaceAll("fee", "tip"));
    const { status, stdout } = typesat(
      folder,
      "diff",
      "git:main",
      "src",
      "--fail-on",
      "breaking",
      "--format",
      "markdown",
    );
    expect(stdout).toContain(
      "### Breaking (1)\n\n- `shop.cart.total`: parameter `fee` was renamed to `tip`\n  ```diff\n",
    );
    expect(status).toBe(1);
    expect(git(folder, "status", "--porcelain")).toBe(" M src/shop/cart.py\n");
  });

  test("holding inferred types against written stubs", () => {
    const folder = folderWith({
      "shop-stubs/__init__.pyi": "def label(name: str) -> str: ...\n",
      "src/shop/__init__.py": "def label(name):\n    return name.title() if name else None\n\nlabel('tea')\n",
    });
    const { status, stdout } = typesat(
      folder,
      "diff",
      "shop-stubs",
      "src/shop",
      "--fail-on",
      "breaking",
      "--format",
      "json",
    );
    expect(JSON.parse(stdout)).toMatchObject({
      version: 1,
      changes: [
        {
          symbol: "shop.label",
          change: "changed",
          breaking: true,
          old: "def label(name: str) -> str",
          new: "def label(name: str) -> str | None",
          reason: "the return type widened from `str` to `str | None`",
        },
      ],
    });
    expect(status).toBe(1);
  });
});

test("--fail-on sets the exit status", () => {
  const folder = folderWith({ "old.pyi": "def f(x: int): ...", "new.pyi": "def f(x: object): ..." });
  const status = (...args: string[]) => typesat(folder, "diff", ...args).status;
  expect(status("old.pyi", "new.pyi", "--fail-on", "breaking")).toBe(0);
  expect(status("new.pyi", "old.pyi", "--fail-on", "never")).toBe(0);
  expect(status("old.pyi", "gone.pyi")).toBe(2);
});

describe("sides", () => {
  const STUBS = { "types/p/__init__.pyi": "x: int", "README.md": "" };

  test("a revision's path is relative to the working folder", async () => {
    const cwd = join(repositoryWith(STUBS), "types");
    writeFileSync(join(cwd, "p/__init__.pyi"), "x: str");
    const { changes } = await diff({ cwd, old: "git:HEAD:p", new: "." });
    expect(changes.map((change) => [change.symbol, change.old, change.new])).toEqual([["p.x", "x: int", "x: str"]]);
  });

  test.each([
    ["git:", "needs a revision"],
    ["git:--all", "it is not the name of a revision"],
    ["git:nowhere", "cannot read git:nowhere: there is no such revision"],
    ["git:main:lib", "git:main has no Python files at lib"],
    ["README.md", "there are no .py or .pyi files in README.md"],
    ["lib", "no such file or folder: lib"],
  ])("%s is refused", async (old, message) => {
    await expect(diff({ cwd: repositoryWith(STUBS), old, new: "types" })).rejects.toThrow(message);
  });

  test("two files or two packages are compared whatever their names", async () => {
    const cwd = folderWith({
      "m.pyi": "x: str",
      "p/__init__.pyi": "",
      "p/n.pyi": "x: int",
      "p-1.0/__init__.py": "",
      "p-1.0/n.py": "x = 1",
    });
    expect((await diff({ cwd, old: "m.pyi", new: "p/n.pyi" })).changes).toMatchObject([{ symbol: "p.n.x" }]);
    expect((await diff({ cwd, old: "p-1.0", new: "p" })).changes).toEqual([]);
  });

  test("generated stubs inside a source tree do not stand in for it", async () => {
    const stub = `${GENERATED_MARK}\nx: str\n`;
    const cwd = repositoryWith({ "stubs/m.pyi": stub, "m.pyi": stub, "m.py": "x = 1" });
    for (const source of [".", "git:main:m.py"])
      expect((await diff({ cwd, old: "stubs", new: source })).changes).toMatchObject([
        { symbol: "m.x", new: "x: int" },
      ]);
  });

  test("a file that cannot be read is skipped, and not taken for removed", async () => {
    const cwd = folderWith({ "a/m.pyi": "x: int", "b/m.pyi": "def (" });
    const { changes, summary } = await diff({ cwd, old: "a", new: "b" });
    expect(changes).toEqual([]);
    expect(summary.skipped).toMatchObject([{ file: "b/m.pyi", line: 1 }]);
  });
});

test("in Markdown, users' text stays text", async () => {
  const changes = await changesOf("__x__: Final[int]", '__x__: Final[Literal["``` <b>@all\\n"]]');
  expect(renderMarkdown(changes).split("\n").slice(6)).toEqual([
    '- `m.__x__`: the variable changed from `int` to ```` Literal["``` <b>@all\\n"] ````',
    "  ```diff",
    "  - __x__: Final[int]",
    '  + __x__: Final[Literal["``` <b>@all\\n"]]',
    "  ```",
    "",
  ]);
});
