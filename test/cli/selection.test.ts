import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { annotate, type AnnotateOptions, check, stopSolver } from "../../src/index.js";
import { folderWith, py } from "../harness.js";
import { typesat } from "./harness.js";

afterAll(stopSolver);

const CART = py`
  LIMIT = 3
  class Cart:
      def __init__(self, owner):
          self.owner = owner
      def label(self, sep):
          return sep + self.owner
  def twice(n):
      return n + n
`;
const MAIN = 'from shop.cart import Cart, twice\ndef run():\n    return Cart("a").label("-") * twice(2)\n';
const files = { "shop/__init__.py": "", "shop/cart.py": CART, "main.py": MAIN };

async function written(options: AnnotateOptions) {
  const result = await annotate({ variables: "needed", ...options });
  return result.files.flatMap(({ before, after }) =>
    after.split("\n").flatMap((line) => (before.split("\n").includes(line) ? [] : line.trim())),
  );
}

it.each<[AnnotateOptions, string[]]>([
  [{ only: ["main.py"] }, ["def run() -> str:"]],
  [{ only: ["shop.cart.twice", "shop.cart.LIMIT"] }, ["LIMIT: int = 3", "def twice(n: int) -> int:"]],
  [{ only: ["shop.cart.Cart.owner"] }, ["self.owner: str = owner"]],
  [{ only: ["shop"], kinds: ["variable", "attribute"] }, ["LIMIT: int = 3", "self.owner: str = owner"]],
  [
    { only: ["shop.cart.Cart"], kinds: ["parameter"] },
    ["def __init__(self, owner: str):", "def label(self, sep: str):"],
  ],
])("annotates only %j, from the evidence of the whole program", async (options, lines) => {
  expect(await written({ files, ...options })).toEqual(lines);
});

it("accepts the name of a variable that needs no annotation", async () => {
  expect(await written({ files, only: ["shop.cart.LIMIT"], variables: "minimal" })).toEqual([]);
});

it("names the nearest to a misspelt place", async () => {
  await expect(annotate({ files, only: ["shop.cart.twise"] })).rejects.toThrow("did you mean shop.cart.twice?");
});

it("annotates what has changed since a revision, new files included", async () => {
  const cwd = folderWith({ "shop/__init__.py": "", "shop/cart.py": CART.replace("n + n", "n") });
  const git = (...args: string[]) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], { cwd });
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "start");
  writeFileSync(join(cwd, "shop/cart.py"), `import os\n${CART}`);
  writeFileSync(join(cwd, "main.py"), MAIN);
  expect(await written({ cwd, paths: ["."], since: "HEAD" })).toEqual([
    "def run() -> str:",
    "def twice(n: int) -> int:",
  ]);
  await expect(annotate({ cwd, paths: ["."], since: "nope" })).rejects.toThrow("cannot read git:nope");
});

it.each([
  ["LIMIT = 3", 8],
  ["def twice(n):", 7],
  ["class Cart:", 4],
])("leaves alone what follows from a comment on `%s`", async (line, added) => {
  const source = CART.replace(line, `${line}  # typesat: off`);
  const { files: result, summary } = await annotate({
    files: { ...files, "shop/cart.py": source },
    variables: "needed",
  });
  expect(result.find(({ file }) => file === "shop/cart.py")?.after).toContain(`${line}  # typesat: off`);
  expect(summary.added).toBe(added);
  expect(summary.leftAlone).toEqual({ "switched off by a comment": 9 - added });
});

it.each([
  "class Cart(\n    object,  # why: none\n):  # typesat: off\n    def size(self, n=1):\n        return n\n",
  "def size(n=1) -> (\n    int\n):  # typesat: off\n    return n\n",
  "def size(\n    n=1,\n):  # typesat: off\n    return n\n",
])("takes a comment on the last line of the header of %j", async (source) => {
  expect(await written({ files: { "a.py": source } })).toEqual([]);
});

it("switches a whole file off, for `check` too, but not by text in a string", async () => {
  const faulty = 'def f():\n    return 1 + "a"\nsize = 1\n';
  expect(await written({ files: { "a.py": `# typesat: off\n${faulty}` } })).toEqual([]);
  expect((await check({ files: { "a.py": `# typesat: off\n${faulty}` } })).diagnostics).toEqual([]);
  expect((await check({ files: { "a.py": `"# typesat: off"\n${faulty}` } })).diagnostics).toHaveLength(1);
});

it("closes with the coverage, and why each slot is empty", () => {
  const source = py`
    import absent
    def known(n: int, step=1):
        return n + step
    def unused(x):
        return absent.make(x)
    def broken(n):
        return n + 1
    broken("a")
  `;
  const { stderr } = typesat(folderWith({ "a.py": source }), "annotate", "a.py", "--kinds", "parameters,returns");
  expect(stderr).toContain("Coverage of parameters and returns: 14% before, 42% after (3 of 7).");
  for (const cause of ["no caller or use shows a type (1)", "its value is unknown (2)", "part of a conflict (1)"])
    expect(stderr).toContain(cause);
});

it.each<[AnnotateOptions, string]>([
  [{ only: ["main"] }, "--only main is context"],
  [{ only: ["main.py"] }, "--only main.py is context"],
  [{ since: "" }, "--since needs a git revision"],
])("refuses %j, which could select nothing", async (options, cause) => {
  await expect(annotate({ files, paths: ["shop"], context: ["main.py"], ...options })).rejects.toThrow(cause);
});
