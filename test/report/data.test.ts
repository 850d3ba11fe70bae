import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { annotate, report, type ReportOptions, type ReportResult, stopSolver } from "../../src/index.js";
import { rankLeads } from "../../src/inference/answers/leads.js";
import type { ReportData, ReportStep } from "../../src/tools/report/model.js";
import { dataOf, HOSTILE, HOSTILE_PATH, SHOP } from "./sample.js";

afterAll(stopSolver);

async function dataFor(options: ReportOptions) {
  return dataOf((await report({ minConfidence: 0, ...options })).html);
}

function slotOf({ slots }: ReportData, label: string) {
  return slots.find((slot) => slot.label === label)!;
}

function sourceAt({ modules }: ReportData, { place }: ReportStep) {
  return place && modules[place[0]].text.slice(place[1], place[2]);
}

function leadsOf({ leads, slots }: ReportData) {
  return leads.map(({ slot, settles }) => [slot, ...settles].map((each) => slots[each].label));
}

describe("the report of a small package", () => {
  let result: ReportResult;
  let data: ReportData;
  beforeAll(async () => {
    result = await report({ files: SHOP, minConfidence: 0 });
    data = dataOf(result.html);
  });

  it("counts what annotate adds and leaves empty", async () => {
    const { added, unknown, unnameable } = (await annotate({ files: SHOP, minConfidence: 0 })).summary;
    expect(result.summary).toMatchObject({ declared: 3, inferred: added, empty: unknown + unnameable, conflicts: 1 });
    expect(data.modules[2]).toMatchObject({ file: "shop/feed.py", declared: 0, inferred: 0, empty: 4 });
    expect(data.notes).toEqual(["Unresolved imports, taken as unknown: vendor", expect.stringContaining("--python")]);
  });

  it("places each annotation, its evidence and its runner-up", () => {
    const items = slotOf(data, "label(items)");
    expect(items.annotation).toBe("Iterable[str]");
    expect(data.modules[items.module].text.slice(0, items.offset)).toMatch(/def label\(items$/);
    expect(items.evidence.map((step) => sourceAt(data, step))).toContain('["tea"]');
    expect(items.runnerUp?.type).toMatch(/\[str/);
  });

  it("lists a conflict's steps in the order that the value travels", () => {
    const [{ rule, steps, blamed }] = data.conflicts;
    expect(rule).toBe("unsupported-operands");
    expect(sourceAt(data, steps[blamed])).toBe('"4"');
    expect(sourceAt(data, steps.at(-1)!)).toBe("total + fee");
  });

  it("puts first the empty slot that others wait for, which does settle them", async () => {
    expect(leadsOf(data)).toEqual([
      ["fetch()", "first()", "second()"],
      ["with_fee(total)", "with_fee()"],
    ]);
    const feed = SHOP["shop/feed.py"].replace("def fetch():", "class Page:\n    rows = [1]\ndef fetch() -> Page:");
    const after = await dataFor({ files: { "feed.py": feed }, pythonVersion: "3.10" });
    expect(["first()", "second()"].map((label) => slotOf(after, label).annotation)).toEqual(["list[int]", "list[int]"]);
  });

  it("keeps its explanations in pieces", async () => {
    const cut = await dataFor({ files: SHOP, pieceSize: 40 });
    expect(leadsOf(cut)[0]).toEqual(["fetch()", "first()", "second()"]);
    expect(slotOf(cut, "label(items)").evidence).toEqual(slotOf(data, "label(items)").evidence);
  });
});

it("follows an unknown value through parameters, attributes and variables", async () => {
  const text = `import vendor
def fetch(): return vendor.get()
class Box:
    def __init__(self, q): self.q = q
LAST = Box(fetch()).q.size
`;
  const [[lead, ...settled]] = leadsOf(await dataFor({ files: { "a.py": text }, variables: "needed" }));
  expect(lead).toBe("fetch()");
  expect(settled).toEqual(["Box.__init__(q)", "Box.q", "LAST"]);
});

it("says why a type below the minimum confidence is left out", async () => {
  const data = await dataFor({ files: { "a.py": "def shout(word): return word.upper()\n" }, minConfidence: 1 });
  expect(slotOf(data, "shout(word)").annotation).toBeUndefined();
  expect(slotOf(data, "shout(word)").missing).toContain("`str`, whose confidence is below the minimum of 1");
});

it("carries a context module only where evidence lies in it, and no silenced conflict", async () => {
  const files = {
    "a.py": 'def f(n): return -n\n1 + "2"  # type: ignore\n',
    "t/u.py": "import a\na.f(1)\n",
    "t/v.py": "",
  };
  const { modules, conflicts } = await dataFor({ files, paths: ["a.py"], context: ["t"] });
  expect(modules.map(({ file, isContext }) => [file, isContext])).toEqual([
    ["a.py", false],
    ["t/u.py", true],
  ]);
  expect(conflicts).toEqual([]);
});

it("keeps source and paths out of the markup, and whole in the data", async () => {
  const { html } = await report({ files: HOSTILE });
  expect(html).not.toContain("alert");
  expect(html).toContain(`content="default-src 'none';`);
  expect(dataOf(html).modules).toMatchObject([{ file: HOSTILE_PATH, text: HOSTILE[HOSTILE_PATH] }]);
});

it("ranks first, each time, a slot that reaches the most of what is left", () => {
  const graphs = fc.array(fc.uniqueArray(fc.nat(11), { maxLength: 2 }), { minLength: 12, maxLength: 12 });
  const property = fc.property(graphs, (waits) => {
    const left = new Set(waits.keys());
    const reach = (slot: number) => {
      const reached = new Set([slot]);
      for (const each of reached) for (const other of left) if (waits[other].includes(each)) reached.add(other);
      return reached;
    };
    const best = () => Math.max(1, ...[...left].map((slot) => reach(slot).size));
    for (const { slot, settles } of rankLeads(waits.map((waitsFor) => ({ waitsFor })))) {
      expect(new Set([slot, ...settles])).toEqual(reach(slot));
      expect(settles.length + 1).toBe(best());
      for (const each of [slot, ...settles]) left.delete(each);
    }
    expect(best()).toBe(1);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
