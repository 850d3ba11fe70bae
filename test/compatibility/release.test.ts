// What worked in release 17a1de5 still does. `recorded.json`, `surface.json` and `project/known.json` were written by
// a build of that release, and are never to be made again.

import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import { read, ROOT, typesat } from "../cli/harness.js";
import { folderWith } from "../harness.js";

const HERE = join(ROOT, "test/compatibility");
const surface: { flags: Record<string, string[]>; exports: string[] } = JSON.parse(read(HERE, "surface.json"));

function lacking(old: string[], present: string[]) {
  return old.filter((each) => !present.includes(each));
}

it("runs a script on its library", () => {
  const { stdout, stderr } = spawnSync(process.execPath, ["script.mjs"], { cwd: HERE, encoding: "utf8" });
  expect(stderr).toBe("");
  const [then, now] = [JSON.parse(read(HERE, "recorded.json")), JSON.parse(stdout)];
  expect(now.values).toEqual(then.values);
  expect(lacking(then.fields, now.fields)).toEqual([]);
  expect(lacking(then.rules, now.rules)).toEqual([]);
});

it("exports its functions and types", () => {
  expect(lacking(surface.exports, read(ROOT, "out/index.d.ts").match(/\w+/g)!)).toEqual([]);
});

it.each(Object.entries(surface.flags))("takes the flags and choices of its `%s`", (name, flags) => {
  const { options } = buildProgram(() => undefined).commands.find((command) => command.name() === name)!;
  const present = options.flatMap(({ long, required, argChoices }) =>
    required ? (argChoices ?? ["VALUE"]).map((value) => `${long} ${value}`) : long!,
  );
  expect(lacking(flags, present)).toEqual([]);
});

it("follows its settings and its baseline", () => {
  const cwd = folderWith({});
  cpSync(join(HERE, "project"), cwd, { recursive: true });
  expect(typesat(cwd, "annotate", "--only", "shop.fees.taxed", "--portion", "100", "--write").status).toBe(0);
  expect(read(cwd, "src/shop/fees.py")).toContain("def taxed(price: float) -> float:");
  appendFileSync(join(cwd, "src/shop/fees.py"), '\n\ndef fresh():\n    return "jam".lowr()\n');
  const { status, stdout, stderr } = typesat(cwd, "check", "--format", "json", "--no-prove");
  expect(JSON.parse(stdout)).toMatchObject({ version: 1, diagnostics: [{ rule: "missing-member", line: 21 }] });
  expect([status, stderr]).toEqual([1, expect.stringContaining("2 in the baseline")]);
});
