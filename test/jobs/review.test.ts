import { afterAll, expect, it, vi } from "vitest";
import { stopSolver } from "../../src/index.js";
import { annotateFiles, type AnnotateOptions } from "../../src/app/jobs/annotate.js";
import type { Question, UserReply } from "../../src/writing/interactive/model.js";
import { py } from "../harness.js";
import { project } from "../safety/fake-checker.js";

afterAll(stopSolver);

const CHAIN = py`
  def alone(qux):
      return 1
  def inner(zork):
      return zork.weird
  def outer(blarg):
      return inner(blarg)
  class Shelf:
      weird = 3
`;

/** A string is a typed answer. When the replies run out, it quits. */
async function reviewed(source: string, replies: (string | UserReply)[], options: AnnotateOptions = {}) {
  const asked: Question[] = [];
  const news: string[] = [];
  const { files, summary } = await annotateFiles(
    { files: { "a.py": source }, pythonVersion: "3.10", variables: "none", ...options },
    {
      ask(question) {
        const reply = replies[asked.push(question) - 1] ?? { kind: "quit" };
        return Promise.resolve(typeof reply === "string" ? { kind: "typed", text: reply } : reply);
      },
      tell: (each) => news.push(each.kind === "taken" ? each.annotation : each.kind),
    },
  );
  return { asked, news, summary, after: Buffer.from(files[0]!.after).toString() };
}

const UNKNOWN = "def inner(zork):\n    return zork.weird\ndef outer(blarg):\n    return inner(blarg)\n";

it("asks first about what settles the most, and a typed answer informs the rest", async () => {
  const { asked, news, after } = await reviewed(CHAIN, ["Shelf"], { without: ["members"] });
  expect(asked).toHaveLength(1);
  expect(asked[0]!.answer.node).toMatchObject({ name: { text: "blarg" } });
  expect(asked[0]!.settles).toBeGreaterThan(1);
  expect(news).toEqual(['"Shelf"', "inferring", "over"]);
  expect(after).toContain('def inner(zork: "Shelf") -> int:');
});

it("takes the proposal or the runner-up, and leaves a skipped slot empty", async () => {
  const source = py`
    def one(first=None): print(first)
    def two(second=None): print(second)
    def three(third=None): print(third)
    one("a"), two("a"), three("a")
  `;
  const replies = [{ kind: "accept" }, { kind: "runnerUp" }, { kind: "skip" }] as const;
  const { asked, after } = await reviewed(source, [...replies], { minConfidence: 1, kinds: ["parameter"] });
  expect(asked).toHaveLength(3);
  expect(after).toContain(`one(first: ${asked[0]!.proposal!} = None)`);
  expect(after).toContain(`two(second: ${asked[1]!.runnerUp!} = None)`);
  expect(after).toContain("three(third=None)");
});

it("refuses what is no annotation there, says why, and asks again", async () => {
  const refusals = {
    "list[": "does not parse",
    "int = 1): import os; (": "does not parse",
    "int\nimport os": "does not parse",
    "print('x')": "is not a type",
    "list[len]": "`len` is not a type",
    "int, str": "is not a type",
    "3": "is not a type",
    Shelv: "did you mean `Shelf`?",
    "no.such.Thing": "cannot be found",
    "dict[str]": "takes 2 type arguments",
    "int[str]": "takes no type arguments",
    "Callable[int]": "takes a list of parameters",
    "Literal[1.5]": "takes strings",
    "Literal[int]": "takes strings",
    Optional: "needs arguments",
    "Final[int]": "cannot be written",
    NoReturn: "only a result",
  };
  const { asked, after } = await reviewed(CHAIN, Object.keys(refusals), { without: ["members"], once: true });
  expect(asked.slice(1).map(({ complaint }) => complaint)).toEqual(
    Object.values(refusals).map((words): unknown => expect.stringContaining(words)),
  );
  expect(after).toContain("def outer(blarg):");
});

it.each([
  ["Optional['fractions.Fraction']  # hm", "Fraction | None", "from fractions import Fraction"],
  ["Callable[[int], Literal['a', -1]]", "Callable[[int], Literal[", "import Callable"],
  ["Any", "Any", "import Any"],
])("spells the answer %s as it would an inferred type", async (typed, annotation, imported) => {
  const { after } = await reviewed(UNKNOWN, [typed], { once: true });
  expect(after.replaceAll('"', "")).toContain(`blarg: ${annotation}`);
  expect(after).toContain(imported);
  expect(after).not.toContain("hm");
});

it("warns of an answer that the checker turns down", async () => {
  vi.stubEnv("VIRTUAL_ENV", "");
  const cwd = project("blarg: int => inner(blarg", { "a.py": UNKNOWN });
  const { summary, after } = await reviewed("", ["int"], { files: undefined, cwd, paths: ["a.py"], verify: "mypy" });
  vi.unstubAllEnvs();
  expect(after).toContain("def outer(blarg)");
  expect(summary.warnings).toEqual([expect.stringContaining("a.py:3:11: your answer outer(blarg: int) is withdrawn")]);
});
