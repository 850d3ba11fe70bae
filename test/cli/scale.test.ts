import { afterAll, expect, it, vi } from "vitest";
import { ProgressLine } from "../../src/cli/progress.js";
import { annotate, check, stopSolver } from "../../src/index.js";

afterAll(stopSolver);

const files = {
  "app.py":
    'import store\nfrom store import LIMIT, Shelf\ndef top():\n    return Shelf().count + LIMIT\ndef name():\n    return store.label(1)\ntop() + "x"\n',
  "store.py":
    "LIMIT = 3\nclass Shelf:\n    def __init__(self):\n        self.count = 0\ndef label(n):\n    return str(n)\nlabel(2)\n",
};

it("gives the same text for any number of threads and any order of files", async () => {
  // Each class has a rival for `target`, and only the call at the far end tells which is meant.
  const unit = (n: string, value: string) =>
    `class Scale${n}:\n    def put${n}(self, load: float): ...\nclass Journal${n}:\n    def put${n}(self, load: str): ...\n` +
    `def deliver${n}(target, piece):\n    target.put${n}(piece)\ndef sign${n}(target):\n    deliver${n}(target, ${value})\n`;
  const module = (m: number) => Array.from({ length: 80 }, (_, i) => unit(`${m}_${i}`, i % 3 ? "2" : '"a"')).join("");
  const entries = [0, 1, 2].map((m) => [`m${m}.py`, module(m)] as const);
  const alone = await annotate({ files: Object.fromEntries(entries), jobs: 1, once: true });
  const threaded = await annotate({ files: Object.fromEntries(entries.toReversed()), jobs: 3, once: true });
  expect(alone.summary.statistics.counts["Z3 instances"]).toBeGreaterThan(15);
  expect(threaded.files).toEqual(alone.files);
});

it("shows progress on a terminal only, once a run has grown long, and clears it", () => {
  const written = (isTTY: boolean) => {
    let text = "";
    const line = new ProgressLine({ isTTY, write: (chunk) => Boolean((text += String(chunk))) });
    line.show({ stage: "binding" }, 10);
    line.show({ stage: "solving", share: 0.256, portion: [2, 3], pass: 2 }, 5000);
    line.end();
    line.show({ stage: "emitting" }, 6000);
    return text;
  };
  vi.stubEnv("TERM", "xterm");
  expect(written(true)).toBe("\r\x1b[Ktypesat: pass 2, piece 2 of 3, solving 25%\r\x1b[K");
  expect(written(false)).toBe("");
});

it("refuses a count that is no whole number", async () => {
  await expect(annotate({ files, jobs: 0 })).rejects.toThrow("jobs must be a whole number from 1 up");
  await expect(check({ files, portion: 0.5 })).rejects.toThrow("portion must be a whole number from 1 up");
});
