import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, runPython } from "../harness.js";
import { read, ROOT, typesat } from "./harness.js";

it("annotates the example so that it runs as before, satisfies pyright and needs no second run", () => {
  const folder = folderWith({});
  cpSync(join(ROOT, "examples"), folder, { recursive: true });
  const before = runPython(folder, "-m", "depot");

  expect(typesat(folder, "annotate", "depot", "--write").status).toBe(0);
  expect(read(folder, "depot/pricing.py")).toContain("def to_cents(amount: Decimal) -> Decimal:");
  expect(read(folder, "depot/orders.py")).toContain("self.lines: list[Line] = []");
  expect(runPython(folder, "-m", "depot")).toBe(before);

  const pyright = spawnSync(join(ROOT, "node_modules/.bin/pyright"), ["--outputjson", "depot"], { cwd: folder });
  const report = JSON.parse(pyright.stdout.toString());
  expect(report.summary.filesAnalyzed).toBeGreaterThan(1);
  expect(report.generalDiagnostics.filter((each: { severity: string }) => each.severity === "error")).toEqual([]);

  expect(typesat(folder, "annotate", "depot", "--check")).toMatchObject({ status: 0, stdout: "" });
});
