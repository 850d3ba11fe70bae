import { readdirSync, readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { check, type Slot, stopSolver, types } from "../../src/index.js";
import { type Case, type Expectation, readCases, sortUnions, variableRenamer } from "./cases.js";

afterAll(stopSolver);

const placeOf = ({ file, line }: { file: string; line: number }): string => `${file}:${line}`;

function wrongTypes(expectations: readonly Expectation[], slots: readonly Slot[]): string[] {
  return [...new Set(expectations.map(placeOf))].flatMap((place) => {
    const [renameWanted, renameGot] = [variableRenamer(), variableRenamer()];
    return expectations
      .filter((expectation) => placeOf(expectation) === place)
      .flatMap(({ subject, wanted }) => {
        const got = slots
          .filter((slot) => placeOf(slot) === place && (slot.kind === "return" ? "return" : slot.name) === subject)
          .map((slot) => slot.type);
        const accepted = renameWanted(wanted).split(" or ").map(sortUnions);
        const isRight = got.length > 0 && got.every((type) => accepted.includes(sortUnions(renameGot(type))));
        return isRight ? [] : [`${place} ${subject}: wanted ${wanted}, got ${got.join(" and ") || "no slot"}`];
      });
  });
}

async function differences({ files, context, expectations }: Case): Promise<string[]> {
  const options = { files, context, paths: Object.keys(files).filter((file) => !context.includes(file)) };
  const { slots, summary } = await types(options);
  const { diagnostics } = await check(options);
  const unexpected = [...diagnostics];
  const missing = expectations
    .filter(({ subject }) => subject === "conflict")
    .filter((conflict) => {
      const index = unexpected.findIndex(
        (each) => placeOf(each) === placeOf(conflict) && each.rule === conflict.wanted,
      );
      if (index >= 0) unexpected.splice(index, 1);
      return index < 0;
    });
  return [
    ...summary.skipped.map(({ file, reason }) => `${file} was skipped: ${reason}`),
    ...summary.warnings,
    ...wrongTypes(
      expectations.filter(({ subject }) => subject !== "conflict"),
      slots,
    ),
    ...missing.map((conflict) => `${placeOf(conflict)} missing conflict ${conflict.wanted}`),
    ...unexpected.map((each) => `${placeOf(each)} unexpected conflict ${each.rule}: ${each.message}`),
  ];
}

const folder = new URL("spec/", import.meta.url);
for (const file of readdirSync(folder).filter((name) => name.endsWith(".md"))) {
  describe(file, () => {
    for (const each of readCases(readFileSync(new URL(file, folder), "utf8")))
      it(each.name, async () => {
        const found = await differences(each);
        expect(found, found.join("\n")).toHaveLength(0);
      });
  });
}

describe("the runner", () => {
  const run = (source: string): Promise<string[]> =>
    differences(readCases(`## Case\n\`\`\`py\n${source}\n\`\`\`\n`)[0]);

  it("ignores the order of unions, and nothing else", () => {
    expect(sortUnions("None | Callable[[], list[str | int]]")).toBe("Callable[[], list[int | str]] | None");
    expect(sortUnions("tuple[str, int]")).toBe("tuple[str, int]");
  });

  it("reports a wrong type, a missing slot, and a missing or unexpected conflict", async () => {
    expect(await run("a = 1  # a: str; b: int; conflict: bad-index\na()")).toEqual([
      "main.py:1 a: wanted str, got int",
      "main.py:1 b: wanted int, got no slot",
      "main.py:1 missing conflict bad-index",
      expect.stringContaining("main.py:2 unexpected conflict not-callable"),
    ]);
  });
});
