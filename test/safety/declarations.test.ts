import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeEach, expect, it, vi } from "vitest";
import { annotate, stopSolver } from "../../src/index.js";
import { py, runPython } from "../harness.js";
import { project } from "./fake-checker.js";

beforeEach(() => void vi.stubEnv("VIRTUAL_ENV", ""));
afterEach(() => void vi.unstubAllEnvs());
afterAll(stopSolver);

/** Also holds that the program prints the same, and that a second run changes nothing. */
async function verified(source: string, settings = "") {
  const cwd = project(settings, { "a.py": source });
  const options = { cwd, paths: ["a.py"], verify: "mypy" } as const;
  const printed = runPython(cwd, "a.py");
  const { files, summary } = await annotate(options);
  const { after } = files[0]!;
  writeFileSync(join(cwd, "a.py"), after);
  expect(runPython(cwd, "a.py")).toEqual(printed);
  expect((await annotate(options)).files[0]!.after).toBe(after);
  return { after, ...summary.verified };
}

const SHAPES = py`
  class Shape:
      """Subclasses set the attributes."""

      # The headline.
      def describe(self):
          return "%s: %d, %s" % (self.name(), self.sides, self.size)


  class Square(Shape):
      def __init__(self):
          self.sides = 4
          self.size = 2.5

      def name(self):
          return "square"


  class Triangle(Square, Shape):
      def __init__(self):
          self.sides = 3


  class Dot(Shape):
      sides = 0
      size = "none"


  print(Square().describe())
`;

it("declares what a base leaves to its subclasses, with the type that they agree on", async () => {
  const { after, declared } = await verified(SHAPES);
  expect(after).toContain('"""\n\n    name: Any\n    sides: int\n    size: Any\n\n    # The headline.\n');
  expect(declared).toBe(3);
});

it("adds no line without verifying", async () => {
  const { files } = await annotate({ files: { "a.py": SHAPES } });
  expect(files[0]!.after).toContain('"""\n\n    # The headline.\n');
});

it("keeps the file's line ends and indentation", async () => {
  const { after } = await verified(SHAPES.replaceAll("    ", "\t").replaceAll("\n", "\r\n"));
  expect(after).toContain("\r\n\tsides: int\r\n\tsize: Any\r\n\r\n\t# The headline.");
});

it("declares what a class sets by name, but not a misspelling", async () => {
  const { after, declared } = await verified(py`
    class Row:
        limit = 3

        def __init__(self, **fields):
            for name, value in fields.items():
                setattr(self, name, value)

        def show(self):
            return self.title, self.limitt
  `);
  expect(after).toContain("limit = 3\n\n    title: Any\n\n    def __init__");
  expect(declared).toBe(1);
});

it("hides the lines from a metaclass", async () => {
  const { after } = await verified(py`
    class Listing(type):
        def __init__(cls, name, bases, namespace):
            print(sorted(namespace))

    class Base(metaclass=Listing):
        def double(self):
            return self.count * 2

    class One(Base):
        count = 1
  `);
  expect(after).toContain("    if TYPE_CHECKING:\n        count = cast(int, ...)\n\n    def double");
});

it("declares a global that only a function binds", async () => {
  const { after } = await verified(py`
    LIMIT = 3


    def load():
        global json
        import json
        return json.dumps(LIMIT)


    print(load())
  `);
  expect(after).toContain("LIMIT = 3\n\n\njson: Any\n\n\ndef load");
});

it.each([
  ["nothing sets", "class A:\n    def f(self): return self.x\n"],
  [
    "would be a field",
    "from dataclasses import dataclass\nclass A:\n    def f(self): return self.x\n@dataclass\nclass B(A):\n    x: int\n",
  ],
  [
    "would hide an outer variable",
    "def make(x):\n    class A:\n        y = x\n        def f(self): return self.x\n    class B(A):\n        x = 1\nmake(1)\n",
  ],
])("declares no attribute that %s", async (_, source) => {
  expect(await verified(source)).toMatchObject({ declared: 0 });
});

it("withdraws a declaration that the checker rejects, and no other", async () => {
  const { after, withdrawn } = await verified(SHAPES, "sides: int => sides: int");
  expect(after).toContain("    name: Any\n    size: Any\n\n");
  expect(withdrawn).toBe(1);
});
