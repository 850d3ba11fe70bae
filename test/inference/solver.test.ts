import { afterAll, describe, expect, it } from "vitest";
import { stopSolver, types, type TypesOptions } from "../../src/index.js";
import { withSolver } from "../../src/solver/z3.js";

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

const PROGRAMS: Readonly<Record<string, string>> = {
  "rival attributes": rivalAttributes('"signed"'),
  "rival methods": rivalMethods("2"),
  "a chain of calls": `
def area(side): return side * side
def volume(side): return area(side) * side
def describe(side, unit="cm"): return f"{volume(side)} {unit}"
describe(2.5)
`,
  "a class hierarchy": `
class Ticket:
    def price(self, zones): return zones * 1.5
class Pass(Ticket):
    def price(self, zones): return 0.0
def fare(ticket): return ticket.price(2)
fare(Ticket())
fare(Pass())
`,
  "containers and None": `
class Index:
    def __init__(self):
        self.pages = {}
        self.last = None
    def add(self, word, page):
        self.pages.setdefault(word, []).append(page)
        self.last = word
Index().add("ink", 3)
`,
  "a generic helper": `
def either(flag, left, right): return left if flag else right
either(True, 1, 2)
either(False, "a", "b")
`,
  "a conflict beside sound code": `
def shorten(text): return text[:3]
def negate(amount): return -amount
shorten("abcdef")
negate("one")
`,
};

describe("solving the whole program in one instance", () => {
  it.each(Object.entries(PROGRAMS))("agrees with the default on %s", async (_name, source) => {
    const parts = await solve(source);
    expect(parts.slots.some(({ kind, type }) => kind === "parameter" && type !== "Any")).toBe(true);
    expect((await solve(source, "whole")).answers).toEqual(parts.answers);
  });

  it("agrees with the default where that needs several instances", async () => {
    const source = Array.from(
      { length: 60 },
      (_, index) =>
        `def step${index}(a, b=None): return [a, b or a]\nstep${index}(${["1", '"s"', "2.5"][index % 3]})\n`,
    ).join("");
    const parts = await solve(source);
    const whole = await solve(source, "whole");
    expect(parts.instances.length).toBeGreaterThan(1);
    expect(whole.instances).toHaveLength(1);
    expect(whole.answers).toEqual(parts.answers);
  });
});

it("gets an error of Z3 as a reply, and can go on", async () => {
  const replies = await withSolver((run) => [
    run("(declare-const a Bool)(assert (and a (not a)))(check-sat)(get-value (a))"),
    run("(check-sat)"),
  ]);
  expect(replies).toEqual([expect.stringMatching(/^unsat\n\(error .*model is not available/), "sat\n"]);
});
