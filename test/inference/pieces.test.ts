import { afterAll, describe, expect, it } from "vitest";
import { annotate, check, explain, type Progress, stopSolver, types } from "../../src/index.js";
import { py } from "../harness.js";

afterAll(stopSolver);

/** Each module is then a piece. */
const CUT = { pieceSize: 1 };

async function typesOf(files, options = {}) {
  const { slots } = await types({ files, ...options });
  return Object.fromEntries(
    slots.map(({ scope, kind, name, type }) => [`${scope} ${kind === "return" ? kind : name}`, type]),
  );
}

/** Each module hands its argument to the one before, and gives back what that gives. */
const chain = (last: string) => ({
  "m0.py": "def step0(value):\n    print(value.hex())\n    return 1.5\n",
  ...Object.fromEntries(
    [1, 2, 3, 4].map((n) => [
      `m${n}.py`,
      `from m${n - 1} import step${n - 1}\ndef step${n}(thing):\n    return step${n - 1}(thing)\n`,
    ]),
  ),
  "top.py": `from m4 import step4\nresult = step4(${last})\n`,
});

describe("a program in pieces", () => {
  it("has a call as evidence, and gets its result, however many pieces lie between", async () => {
    const seen: Progress[] = [];
    const cut = await typesOf(chain("bytearray()"), { ...CUT, onProgress: (each) => seen.push(each) });
    expect(cut).toMatchObject({ "step0 value": "bytearray", " result": "float" });
    expect(cut).toEqual(await typesOf(chain("bytearray()")));
    expect(seen).toContainEqual({ stage: "solving", share: undefined, portion: [6, 6] });
  });

  it("has a test as evidence", async () => {
    const files = { "lib.py": "def twice(x):\n    return x + x\n", "test_lib.py": "import lib\nlib.twice([1.5])\n" };
    expect(await typesOf(files, { ...CUT, paths: ["lib.py"], context: ["test_lib.py"] })).toMatchObject({
      "twice x": "list[float]",
    });
  });

  it("has a conflict where a value of a far piece fails", async () => {
    const { diagnostics } = await check({ files: chain("[]"), ...CUT });
    expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(/list.*hex/)]);
    expect((await check({ files: chain("b''"), ...CUT })).diagnostics).toEqual([]);
  });

  it("knows what another piece stores, appends and overrides", async () => {
    const files = {
      "base.py": py`
        class Shelf:
            def __init__(self):
                self.count = 0
                self.tags = [1]
            def find(self, key):
                return 1
        Shelf().find("a")
      `,
      "user.py": py`
        from base import Shelf
        class Wide(Shelf):
            def find(self, other):
                return 2.5
        def fill():
            shelf = Shelf()
            shelf.count = None
            shelf.tags.append("x")
      `,
    };
    const annotated = async (options) => (await annotate({ files, minConfidence: 0, ...options })).files[0].after;
    expect(await annotated(CUT)).toMatch(/self.count: int \| None[^]*self.tags: list\[int \| str\]/);
    expect(await typesOf(files, CUT)).toMatchObject({ "Shelf.find return": "float", "Wide.find other": "str" });
    expect((await check({ files, ...CUT })).diagnostics).toEqual([]);
  });

  it("is explained by the call in another piece", async () => {
    const { slots } = await explain({ files: chain("b''"), ...CUT, target: "m0.step0:value" });
    expect(slots[0].evidence[0]).toMatchObject({ message: "`bytes` is passed here", file: "m1.py", line: 3 });
  });
});

it("takes `portion` and does the same", async () => {
  const [plain, given] = [await annotate({ files: chain("b''") }), await annotate({ files: chain("b''"), portion: 1 })];
  expect([given.files, given.summary.statistics.counts]).toEqual([plain.files, plain.summary.statistics.counts]);
});
