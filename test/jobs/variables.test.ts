import { afterAll, describe, expect, it } from "vitest";
import { annotate, type AnnotateOptions, stopSolver, stubs } from "../../src/index.js";
import { py } from "../harness.js";

afterAll(stopSolver);

async function annotated(source: string, options: Partial<AnnotateOptions> = {}) {
  const { files, summary } = await annotate({ files: { "a.py": source }, pythonVersion: "3.12", ...options });
  return { text: files[0]?.after ?? source, summary };
}

it("does not guess text or bytes for a stream that is written something unknown", async () => {
  const { text } = await annotated(py`
    def dump(report, out):
        out.write(report.render())
  `);
  expect(text).toContain("out: IO[Any]");
});

describe("minimal variables", () => {
  const plain = py`
    import logging

    LIMIT = 10
    logger = logging.getLogger(__name__)

    class Box:
        kind = "box"

        def __init__(self, size):
            self.size = size
            self.name = "box"

    def squares(count):
        found = []
        for number in range(count):
            found.append(number * number)
        best = None
        for each in found:
            best = each
        return found, best

    Box(3)
    squares(3)
  `;

  it("leaves alone what a checker works out from the first value", async () => {
    const { text } = await annotated(plain);
    expect(text).toContain("def __init__(self, size: int) -> None:");
    for (const line of plain.split("\n").filter((each) => each.includes(" = "))) expect(text).toContain(`${line}\n`);
  });

  it("declares the placeholder of a late import, and names no type by a module that only a function binds", async () => {
    const { text } = await annotated(py`
      json = None
      def load(text):
          global json, decimal
          import decimal, json
          print(json.loads(text))
          return decimal.Decimal(text)
      load("1")
    `);
    expect(text).toContain("json: Any = None");
    expect(text).toContain("def load(text: str) -> Decimal:");
  });

  it("gives an empty instance its type arguments once its class is generic", async () => {
    const source = py`
      class Stack:
          def __init__(self):
              self.items = []
          def push(self, item):
              self.items.append(item)
          def pop(self):
              return self.items.pop()
      numbers = Stack()
      numbers.push(1)
      words = Stack()
      words.push("a")
    `;
    expect((await annotated(source, { addGenericBase: true })).text).toContain("numbers: Stack[int] = Stack()");
    expect((await annotated(source)).text).toContain("numbers = Stack()");
  });

  it("is not what `needed` does", async () => {
    const { text } = await annotated(plain, { variables: "needed" });
    expect(text).toContain("LIMIT: int = 10");
    expect(text).toContain("self.size: int = size");
  });

  it.each([
    ["an empty attribute", "self.items = []", "self.items.append(1)", "self.items: list[int] = []"],
    ["None first", "self.items = None", "self.items = 'a'", "self.items: str | None = None"],
    ["a later value that does not fit", "self.items = 0", "self.items = 0.5", "self.items: float = 0"],
  ])("annotates %s", async (_, first, later, expected) => {
    const { text } = await annotated(py`
      class Bag:
          def __init__(self):
              ${first}

          def fill(self):
              ${later}
    `);
    expect(text).toContain(expected);
  });

  it("annotates a local container that is read before it is filled", async () => {
    const { text } = await annotated(py`
      def unique(words: list[str]):
          seen = set()
          for word in words:
              if word not in seen:
                  seen.add(word)
          return seen
    `);
    expect(text).toContain("seen: set[str] = set()");
  });

  it("writes `X | Any` where the code never tests for None", async () => {
    const { text } = await annotated(py`
      class Parser:
          def __init__(self):
              self.text = None

          def parse(self, text: str):
              self.text = text
              return self.first()

          def first(self):
              return self.text.upper()
    `);
    expect(text).toContain("self.text: str | Any = None");
  });
});

describe("a signature whose uses a checker would reject", () => {
  const lookUp = (uses: string[]) => py`
    def find(key: str):
        if key:
            return key.upper()
        return None

    def use():
        print(${uses.map((use) => `find("a").${use}`).join(", ")})
  `;

  it("is written where one use fails", async () => {
    expect((await annotated(lookUp(["title()"]))).text).toContain("def find(key: str) -> str | None:");
  });

  it("is withheld where two do, and the summary says why", async () => {
    const { text, summary } = await annotated(lookUp(["title()", "lower()"]));
    expect(text).toContain("def find(key: str):");
    expect(summary.gaps["a checker would reject its uses"]).toBe(1);
  });

  it("is written with no minimum, and in a stub", async () => {
    const source = lookUp(["title()", "lower()"]);
    expect((await annotated(source, { minConfidence: 0 })).text).toContain("-> str | None:");
    expect(JSON.stringify(await stubs({ files: { "a.py": source } }))).toContain("-> str | None:");
  });

  it("is not `object` where the body reads a member", async () => {
    const { text } = await annotated(py`
      class Point:
          x = 0

          def __eq__(self, other):
              return self.x == other.x

          def __ne__(self, other):
              return not isinstance(other, Point) or self.x != other.x
    `);
    expect(text).toContain("def __eq__(self, other)");
    expect(text).toContain("def __ne__(self, other: object)");
  });
});
