import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { SlotView } from "../../src/app/jobs/editor/views.js";
import { JobThread } from "../../src/app/live/job-thread.js";
import { Cancelled, type JobControl } from "../../src/app/live/model.js";
import { shiftSlots } from "../../src/app/lsp/shift-slots.js";
import { Locator } from "../../src/app/lsp/documents.js";
import { hoverContent } from "../../src/app/lsp/hover.js";
import { Shift } from "../../src/app/lsp/shift.js";

const NOWHERE = { start: 0, end: 0 };

function slot(fields: Partial<SlotView>): SlotView {
  const places = { name: NOWHERE, anchor: NOWHERE, outerBlock: NOWHERE, uses: [] };
  return { ...places, kind: "parameter", label: "", heading: "", needs: [], evidence: [], ...fields };
}

describe("hints through an edit", () => {
  const BEFORE = "def f(a):\n    return a\n";
  const [f, a, bracket] = [4, 6, 7].map((start) => ({ start, end: start + 1 }));
  const slots = [slot({ name: a, anchor: a }), slot({ kind: "return", name: f, anchor: bracket })];

  it.each([
    "# 🍵\ndef f(a^)^:\n    return a\n",
    "def g(a):\n    pass\ndef f(a^)^:\n    return a\n",
    "def f(a^, b=g())^:\n    return a\n",
    "def f(\n    a^,\n)^:\n    return (a\n",
    "def f(a: int)^:\n    return a\n",
    "def f(a^) -> int:\n    return a\n",
    "def f(ab)^:\n    return a\n",
    "",
  ])("stand at each ^ of %j", (marked) => {
    const after = marked.replaceAll("^", "");
    const ends = shiftSlots(slots, new Shift(BEFORE, after), after).map(({ anchor }) => anchor.end);
    expect(ends.reduceRight((text, end) => `${text.slice(0, end)}^${text.slice(end)}`, after)).toBe(marked);
  });

  it("only ever lead to the same characters", () => {
    const text = fc.array(fc.constantFrom("a", "b", " ", "(", "🍵", "\n", "\r\n")).map((parts) => parts.join(""));
    const holds = fc.property(text, text, (before, after) => {
      const shift = new Shift(before, after);
      return before.split("").every((unit, start) => {
        const span = shift.span({ start, end: start + 1 });
        return !span || after.slice(span.start, span.end) === unit;
      });
    });
    fc.assert(holds, { seed: 21, numRuns: 300 });
  });

  it("keep both ends of a file whose middle is all new", () => {
    const lines = (word: string) => Array.from({ length: 700 }, (_, index) => `${word}${index}\n`).join("");
    const [before, after] = [`top\n${lines("a")}end`, `top\n${lines("bb")}end`];
    const shift = new Shift(before, after);
    expect(shift.span({ start: 0, end: before.length })).toEqual({ start: 0, end: after.length });
  });
});

it("keeps the user's text from becoming Markdown", () => {
  const view = slot({
    heading: "f(a: Literal['\n```\n# b'])",
    evidence: [
      { message: "`<b>*`, <img src=x> [a](http://b) __c__ ``d\n# e", fileSpan: { path: "/[a](b).py", ...NOWHERE } },
    ],
  });
  expect(
    hoverContent(view, new Locator(new Map([["/[a](b).py", ""]]), new Map()), true, "markdown").value.split("\n"),
  ).toEqual([
    "```python",
    "f(a: Literal['\\x0a```\\x0a# b'])",
    "```",
    "",
    "typesat found no type.",
    "",
    expect.stringMatching(/^- \[\\\[a\\\]\(b\)\.py:1\]\(file:[^()]*#L1\): /),
  ]);
  expect(hoverContent(view, new Locator(new Map([["/[a](b).py", ""]]), new Map()), true, "markdown").value).toContain(
    "`<b>*`, \\<img src=x\\> \\[a\\](http\\://b) \\_\\_c\\_\\_ \\`\\`d\\\\x0a\\# e",
  );
});

it("cancels a job that never yields, and starts a thread again that has died", async () => {
  const code = `import { serveJobs } from "${new URL("../../out/app/live/serve-jobs.js", import.meta.url)}";
    serveJobs({ spin(_, control) { for (;;) control.checkpoint({ stage: "" }); }, die: () => process.exit(), echo: (x) => x });`;
  type Job = (input: number, control: JobControl) => Promise<number>;
  const thread = new JobThread<Record<"spin" | "die" | "echo", Job>>(
    new URL(`data:text/javascript,${encodeURIComponent(code)}`),
  );
  await expect(thread.call("spin", 0, () => thread.cancel())).rejects.toBeInstanceOf(Cancelled);
  await expect(thread.call("die", 0)).rejects.toThrow("has ended");
  expect(await thread.call("echo", 7)).toBe(7);
  thread.stop();
});
