import { afterAll, describe, expect, it } from "vitest";
import { stopSolver, types, type TypesOptions } from "../../src/index.js";
import { withSolver } from "../../src/inference/solver/z3.js";

afterAll(stopSolver);

async function solve(source: string, mode?: TypesOptions["solve"]) {
  const instances: string[] = [];
  const { slots, summary } = await types({
    files: { "main.py": source },
    solve: mode,
    onInstance: (_name, text) => instances.push(text),
  });
  const answers = Object.fromEntries(
    slots.map(({ scope, kind, name, type }) => [`${scope} ${kind === "return" ? kind : name}`, type]),
  );
  return { slots, answers, instances, counts: summary.statistics.counts };
}

/** No value ever arrives at `target`. Its class follows from the type of `piece`, which is settled elsewhere. */
const rivalAttributes = (argument: string): string => `
class Tally:
    total = 1
class Transcript:
    total = "start"
def extend(target, piece):
    target.total += piece
def sign(target):
    extend(target, ${argument})
`;

const rivalMethods = (argument: string): string => `
class Scale:
    def put(self, load: float) -> None: ...
class Journal:
    def put(self, load: str) -> None: ...
def deliver(target, piece):
    target.put(piece)
def relay(target, piece):
    deliver(target, piece)
def sign(target):
    relay(target, ${argument})
`;

describe.each([
  { name: "an attribute", program: rivalAttributes, forText: "Transcript", forNumber: "Tally" },
  { name: "a method", program: rivalMethods, forText: "Journal", forNumber: "Scale" },
])("two classes that share $name", ({ program, forText, forNumber }) => {
  it("are both constructors in the instance that Z3 decides", async () => {
    const { counts, instances } = await solve(program('"signed"'));
    expect(counts["slots decided by Z3"]).toBeGreaterThan(0);
    expect(instances).toHaveLength(counts["Z3 instances"]);
    const instance = instances.find((text) => text.includes(forText)) ?? "";
    const [datatype] = /^\(declare-datatypes? \(*Type\b.*(\n .*)*/m.exec(instance) ?? [""];
    expect(datatype).toContain(forText);
    expect(datatype).toContain(forNumber);
    expect(instance).toContain("(assert ");
    expect(instance).toContain("(assert-soft ");
    expect(instance).not.toMatch(/\((forall|exists) /);
  });

  it("change places when one distant call changes", async () => {
    expect((await solve(program('"signed"'))).answers["sign target"]).toBe(forText);
    expect((await solve(program("2"))).answers["sign target"]).toBe(forNumber);
  });
});

/** Each link leaves Z3 a choice, so a long chain has to be cut. */
const chain = (length: number, link: (index: number) => string, end: string): string =>
  `${Array.from({ length }, (_, index) => link(index)).join("")}${end}\n`;

const PROGRAMS: Readonly<Record<string, string>> = {
  "rival attributes": chain(
    40,
    (index) =>
      rivalAttributes(index % 2 ? '"signed"' : "2").replace(/Tally|Transcript|total|extend|sign\b/g, `$&${index}`),
    "",
  ),
  "a chain of calls": chain(
    120,
    (index) => `def scale${index}(size, unit=None): return scale${index + 1}(size * 2, unit or "cm")\n`,
    "def scale120(size, unit): return f'{size} {unit}'\nscale0(2.5)",
  ),
  "a class hierarchy":
    "class Ticket0:\n    def price(self, zones, name=None): return 0.0\n" +
    chain(
      40,
      (index) =>
        `class Ticket${index + 1}(Ticket${index}):\n    def price(self, zones, name=None): return zones * 1.5\n` +
        `def fare${index}(ticket): return ticket.price(2, "day")\nfare${index}(Ticket${index}())\nfare${index}(Ticket${index + 1}())\n`,
      "",
    ),
  "containers and None": chain(
    120,
    (index) =>
      `def file${index}(pages, word, last=None):\n    pages.setdefault(word, []).append(${index})\n` +
      `    return file${index + 1}(pages, word, last or word)\n`,
    'def file120(pages, word, last): return pages\nfile0({}, "ink")',
  ),
};

describe("solving the whole program in one instance", () => {
  it.each(Object.entries(PROGRAMS))("agrees with solving it in parts on %s", async (_name, source) => {
    const parts = await solve(source);
    const whole = await solve(source, "whole");
    const sizesOf = ({ instances }) => instances.map((text) => text.match(/^\(define-fun /gm)?.length ?? 0);
    const wholeSize = Math.max(...sizesOf(whole));
    expect(wholeSize).toBeGreaterThan(50);
    expect(Math.max(0, ...sizesOf(parts))).toBeLessThan(wholeSize / 2);
    expect(whole.answers).toEqual(parts.answers);
  });
});

it("still has Z3 make each coupled choice where dominated candidates are dropped", async () => {
  const copy = (index: number): string =>
    rivalMethods(index % 2 ? '"signed"' : "2").replace(/Scale|Journal|put|deliver|relay|sign\b/g, `$&${index}`);
  const { answers, instances } = await solve(chain(30, copy, ""));
  expect([28, 29].map((index) => answers[`sign${index} target`])).toEqual(["Scale28", "Journal29"]);
  expect(instances.length).toBeGreaterThanOrEqual(15);
  expect(answers).toEqual((await solve(chain(30, copy, ""), "whole")).answers);
});

describe("an equation between types is stated on their terms", () => {
  it("for the argument of a list that two slots share", async () => {
    const { answers, instances } = await solve(
      'def grow(items):\n    items.append("x")\ndef start(numbers):\n    grow(numbers)\nstart([1])\n',
    );
    expect(instances.join("")).toMatch(/^\(assert .*\(= t\d+ t\d+\)/m);
    expect(answers["start numbers"]).toBe(answers["grow items"]);
  });

  it("for the ends of a type variable", async () => {
    const { answers, instances } = await solve('def same(x):\n    return x\nsame(1)\nsame("a")\n');
    expect(instances.join("")).toMatch(/^\(assert \(= \(= t\d+ \(Union variable.T /m);
    expect(answers).toMatchObject({ "same x": "T", "same return": "T" });
  });
});

it("misses a coupled choice where each slot takes its leading candidate", async () => {
  const runs = [await solve(rivalMethods('"signed"'), "leading"), await solve(rivalMethods("2"), "leading")];
  expect(runs.flatMap(({ instances }) => instances)).toEqual([]);
  expect(runs.map(({ answers }) => answers["sign target"])).not.toEqual(["Journal", "Scale"]);
  expect(runs.map(({ answers }) => answers["deliver piece"])).toEqual(["str", "int"]);
});

it("gets an error of Z3 as a reply, and can go on", async () => {
  const replies = await withSolver((run) => [
    run("(declare-const a Bool)(assert (and a (not a)))(check-sat)(get-value (a))"),
    run("(check-sat)"),
  ]);
  expect(replies).toEqual([expect.stringMatching(/^unsat\n\(error .*model is not available/), "sat\n"]);
});
