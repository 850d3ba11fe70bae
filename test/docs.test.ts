import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import { buildProgram } from "../src/cli/program.js";
import { annotate, stopSolver, types } from "../src/index.js";
import { read, ROOT, typesat } from "./cli/harness.js";
import { folderWith } from "./harness.js";

vi.mock(import("../src/cli/project-defaults.js"), () => ({ applyProjectDefaults: () => undefined }));
afterAll(stopSolver);

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

function blocks(page: string, language: string) {
  const fenced = new RegExp(`^( *)\`\`\`${language}\\n([^]*?)^\\1\`\`\`$`, "gm");
  return [...read(ROOT, page).matchAll(fenced)].map(([, indent, text]) =>
    text!.replace(new RegExp(`^${indent}`, "gm"), ""),
  );
}

it("annotates the README's example as shown", async () => {
  const side = (dropped: string) =>
    blocks("README.md", "diff")[0]!
      .split("\n")
      .filter((line) => !line.startsWith(dropped))
      .map((line) => line.slice(1))
      .join("\n");
  expect((await annotate({ files: { "cart.py": side("+") }, pythonVersion: "3.10" })).files[0]?.after).toBe(side("-"));
});

it("reports the README's conflict as shown", () => {
  const folder = folderWith({ "fees.py": blocks("README.md", "py")[0]! });
  expect(typesat(folder, "check", "fees.py").stdout.trim()).toBe(blocks("README.md", "text")[0]!.trim());
});

it("infers what the guide for contributors expects", async () => {
  const { slots } = await types({ files: { "a.py": blocks("CONTRIBUTING.md", "py")[0]! } });
  expect(slots.find(({ name }) => name === "body")?.type).toBe("bytes");
});

it("accepts the example of settings", () => {
  const folder = folderWith({
    "pyproject.toml": blocks("docs/settings.md", "toml")[0]!,
    "src/a.py": "",
    "tests/b.py": "",
  });
  expect(typesat(folder, "check")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("Reading src, with tests"),
  });
});

it("knows every command line of the manual and of the help", async () => {
  const program = buildProgram(() => undefined);
  let help = "";
  for (const command of [program, ...program.commands])
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  const text = [help, ...PAGES.flatMap((page) => blocks(page, "sh"))].join("\n");
  const lines = [...text.matchAll(/^ *typesat ([^|>#\n]+)/gm)].map(([, line]) => line!.trim());
  expect(lines.length).toBeGreaterThan(40);
  for (const line of lines.filter((each) => !/^--(help|version)$/.test(each))) {
    const fresh = buildProgram(() => undefined);
    let ran = false;
    for (const command of fresh.commands) command.action(() => void (ran = true));
    await fresh.parseAsync(line.split(/ +/), { from: "user" });
    expect(ran, line).toBe(true);
  }
});

it("describes every flag in the manual", () => {
  const manual = PAGES.map((page) => read(ROOT, page)).join("");
  const flags = buildProgram(() => undefined).commands.flatMap(({ options }) =>
    options.filter(({ hidden }) => !hidden),
  );
  expect(flags.map(({ long }) => long!).filter((flag) => !manual.includes(flag))).toEqual([]);
});

it.each(PAGES)("has no broken link in %s", (page) => {
  const anchorsOf = (path: string) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title!
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const prose = read(ROOT, page).replace(/```[^]*?```|`[^`\n]*`/g, "");
  const broken = [...prose.matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
