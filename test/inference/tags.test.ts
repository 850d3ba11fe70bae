import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { afterAll, expect, it } from "vitest";
import { annotate, check, stopSolver } from "../../src/index.js";
import { ROOT } from "../cli/harness.js";
import { py } from "../harness.js";

afterAll(stopSolver);

const SHAPES = py`
  import enum
  class Kind(enum.Enum):
      ROUND = 1
      FLAT = 2
  class Shape:
      pass
  class Circle(Shape):
      kind = "circle"
      form = Kind.ROUND
      label = "c"
      def __init__(self, radius):
          self.code = 1
          self.radius = radius
  class Text(Shape):
      kind = "text"
      form = Kind.FLAT
      label = "t"
      def __init__(self, words):
          self.code = 2
          self.words = words
`;
const program = (body: string) => `${SHAPES}def size(shape):\n${body}\nsize(Circle(2))\nsize(Text(["a"]))\n`;
const branching = (test: string) =>
  program(`    if ${test}:\n        return shape.radius\n    return len(shape.words)`);
const annotated = async (source: string) =>
  (await annotate({ files: { "a.py": source }, pythonVersion: "3.10" })).files[0]!.after;

it.each([
  [branching('shape.kind == "circle"'), 'kind: Literal["circle"] = "circle"'],
  [branching('shape.kind not in ("text", "word")'), 'kind: Literal["text"] = "text"'],
  [branching("shape.code != 2"), "self.code: Literal[1] = 1"],
  [branching("shape.form is Kind.ROUND"), "form: Literal[Kind.FLAT] = Kind.FLAT"],
  [
    program(
      '    match shape.kind:\n        case "circle":\n            return shape.radius\n        case _:\n            return len(shape.words)',
    ),
    'kind: Literal["circle"] = "circle"',
  ],
])("narrows a union by its tag, and writes the tested tag alone as a Literal: %#", async (source, tag) => {
  const text = await annotated(source);
  expect(text).toContain("def size(shape: Circle | Text) -> int:");
  expect(text).toContain(tag);
  expect(text).toContain('label = "c"');
});

it("gives pyright what it needs to narrow as well", async () => {
  const folder = mkdtempSync(`${tmpdir()}/typesat-tags-`);
  writeFileSync(`${folder}/a.py`, await annotated(branching('shape.kind == "circle"')));
  const { stdout } = spawnSync(`${ROOT}/node_modules/.bin/pyright`, ["a.py"], { cwd: folder, encoding: "utf8" });
  rmSync(folder, { recursive: true });
  expect(stdout).toContain("0 errors");
});

it("reports the wrong variant's attribute, unless the tag can change", async () => {
  const wrong = branching('shape.kind == "text"');
  const rulesOf = async (source: string) =>
    (await check({ files: { "a.py": source } })).diagnostics.map((each) => each.rule);
  expect(await rulesOf(wrong)).toContain("missing-member");
  const changing = `${wrong}def flip(shape):\n    shape.kind = "text"\n`;
  expect(await rulesOf(changing)).toEqual([]);
  expect(await annotated(changing)).not.toContain("Literal");
});
