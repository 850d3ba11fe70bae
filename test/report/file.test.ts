import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { PAGE_OPENING } from "../../src/tools/report/html.js";
import { ReportFile } from "../../src/app/saving/report.js";
import { read, typesat } from "../cli/harness.js";
import { dataOf } from "./sample.js";

const SOURCE = "def twice(n): return n + n\ntwice(21)\n";
const folder = fs.mkdtempSync(join(tmpdir(), "typesat-report-"));
fs.writeFileSync(join(folder, "a.py"), SOURCE);
fs.writeFileSync(join(folder, "script"), SOURCE);
fs.symlinkSync("a.py", join(folder, "link.html"));
afterAll(() => fs.rmSync(folder, { recursive: true }));

it("writes the page into a new folder, and sums it up", () => {
  const { status, stdout, stderr } = typesat(folder, "report", "a.py", "--out", "new/r.html");
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  expect(stderr).toBe("Wrote new/r.html: 0 slots declared, 2 inferred, 0 empty; 0 conflicts.\n");
  expect(fs.readdirSync(join(folder, "new"))).toEqual(["r.html"]);
  expect(dataOf(read(folder, "new/r.html")).title).toBe("a");
});

it("exits with 2 rather than overwrite the source", () => {
  const { status, stderr } = typesat(folder, "report", "a.py", "--out", "a.py");
  expect(status).toBe(2);
  expect(stderr).toContain("cannot write the report to a.py: that is the name of a Python file");
  expect(read(folder, "a.py")).toBe(SOURCE);
});

it.each([
  ["script", "it is not an earlier report"],
  ["link.html", "that is the name of a Python file"],
  ["absent.pyi", "that is the name of a Python file"],
  [".", "it is a folder"],
])("refuses %s", (name, cause) => {
  expect(() => new ReportFile(join(folder, name))).toThrow(cause);
});

it("replaces an earlier report and keeps its mode, but not a file that appears during the run", () => {
  const path = join(folder, "old.html");
  fs.writeFileSync(path, `${PAGE_OPENING}old`, { mode: 0o600 });
  const file = new ReportFile(path);
  file.save("mine");
  expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  expect(() => file.save("other")).toThrow("it is not an earlier report");
  expect(read(path)).toBe("mine");
});
