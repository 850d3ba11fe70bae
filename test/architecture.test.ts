import { ESLint } from "eslint";
import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, it } from "vitest";
import { groupBy } from "../src/common/maps.js";
import { read, ROOT } from "./cli/harness.js";

function filesIn(folder: string) {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
  return names.map((name) => `${folder}/${name.replaceAll(sep, "/")}`);
}

const SOURCES = filesIn("src").filter((path) => path.endsWith(".ts"));

/** The folders of the architecture page's tables, in order. */
function mappedFolders() {
  const sections = read(ROOT, "docs/architecture.md").matchAll(/^### `(\w+)\/`([^]*?)(?=^##)/gm);
  const stages = [...sections].flatMap(([, wing, text]) => {
    const rows = [...text!.matchAll(/^\| `([\w-]+)` /gm)].map(([, stage]) => `${wing}/${stage}`);
    return rows.length > 0 ? rows : [wing!];
  });
  return ["common", ...stages];
}

const eslint = new ESLint({ cwd: ROOT });

async function breaksOrder(folder: string, code: string) {
  const [result] = await eslint.lintText(code, { filePath: join(ROOT, "src", folder, "new.ts") });
  return result!.messages.some(({ ruleId }) => ruleId === "typesat/import-order");
}

function pathBetween(from: string, to: string) {
  return `${"../".repeat(from.split("/").length)}${to}/model.js`;
}

it("has every source file in a folder of the architecture page", () => {
  const folders = mappedFolders();
  expect(SOURCES.filter((path) => !folders.some((folder) => path.startsWith(`src/${folder}/`)))).toEqual([
    "src/index.ts",
  ]);
});

it("lints imports in the order of the architecture page", async () => {
  const folders = mappedFolders();
  for (const [index, later] of folders.slice(1).entries()) {
    const earlier = folders[index]!;
    expect(await breaksOrder(later, `import "${pathBetween(later, earlier)}";`), later).toBe(false);
    expect(await breaksOrder(earlier, `import "${pathBetween(earlier, later)}";`), earlier).toBe(true);
  }
});

it.each([
  ["python/syntax", 'await import("../../cli/main.js");'],
  ["python/syntax", 'export * from "../types/model.js";'],
  ["app/lsp", 'import "../../index.js";'],
  ["python/unlisted", ""],
])("refuses in %s: %s", async (folder, code) => {
  expect(await breaksOrder(folder, code)).toBe(true);
});

it("gives each exported type a name of its own", () => {
  const declared = SOURCES.flatMap((path) =>
    [...read(ROOT, path).matchAll(/^export (?:abstract )?(?:interface|type|class|enum) (\w+)/gm)].map(([, name]) => ({
      name: name!,
      path,
    })),
  );
  const shared = [...groupBy(declared, ({ name }) => name)].filter(([, places]) => places.length > 1);
  // Propagation names the fact store's generic types again, with Python's types filled in.
  expect(shared.map(([name, places]) => `${name} ${places.length}`).sort()).toEqual([
    "Derivation 2",
    "Guard 2",
    "GuardsOf 2",
    "Listener 2",
  ]);
});

it("names only files that exist, in the manual and in comments", () => {
  const files = [...["src", "scripts", "test", "bench"].flatMap(filesIn), ...readdirSync(ROOT)];
  const pages = ["README.md", "CONTRIBUTING.md", ...filesIn("docs").filter((path) => path.endsWith(".md"))];
  const missing = [...pages, ...SOURCES].flatMap((page) =>
    [...read(ROOT, page).matchAll(/[ `(](?:\.\.\/)*([\w/-]+\.ts)\b/g)]
      .filter(([, named]) => !files.some((file) => `/${file}`.endsWith(`/${named}`)))
      .map(([, named]) => `${page}: ${named}`),
  );
  expect(missing).toEqual([]);
});
