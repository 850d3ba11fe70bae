import { afterAll, expect, it } from "vitest";
import { stopSolver, types } from "../../src/index.js";
import { py } from "../harness.js";

afterAll(stopSolver);

it("makes a parameter as sure as the one that it is always handed to", async () => {
  const source = py`
    class Tally: total = 1
    class Transcript: total = "start"
    def extend(log, piece): log.total += piece
    def sign(target): extend(target, "signed")
  `;
  const { slots } = await types({ files: { "a.py": source } });
  const [receiver, sender] = ["log", "target"].map((name) => slots.find((slot) => slot.name === name)!);
  expect(sender.type).toBe("Transcript");
  expect(sender.confidence).toBeGreaterThanOrEqual(receiver.confidence);
});
