// Edits a copy of the example program again and again, and compares the results with and without the cache.
// As a command it takes the number of edits, and prints how many results differed.

import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";

const VALUES = ["1", '"one"', "2.5", "None", "[1]", "vendor.fetch()"];
const LIBRARY = ".venv/lib/python3.11/site-packages/vendor";

/** Each takes the project's folder and a function that picks one item of a list. */
function editsIn(folder, pick, number) {
  const modules = readdirSync(join(folder, "depot")).map((name) => join(folder, "depot", name));
  const change = (edit, file = pick(modules)) => writeFileSync(file, edit(readFileSync(file, "utf8")));
  const atSomeDef = (edit) => (text) => {
    const header = pick([...text.matchAll(/^( *)def \w+\([^)*]+\):\n/gm)]);
    return header ? text.replace(header[0], edit(header[0], `${header[1]}    `)) : text;
  };
  const extras = modules.filter((file) => /extra\d+\.py$/.test(file));
  return {
    body: () =>
      change(atSomeDef((header, indent) => `${header}${indent}if id(0):\n${indent}    return ${pick(VALUES)}\n`)),
    signature: () => change(atSomeDef((header) => header.replace("):", `, more${number}=${pick(VALUES)}):`))),
    import: () =>
      change((text) =>
        text.includes("import vendor\n") ? text.replace("import vendor\n", "") : `import vendor\n${text}`,
      ),
    addedFile: () =>
      writeFileSync(
        join(folder, "depot", `extra${number}.py`),
        `from .shared import keep\n\nKEPT = keep(${pick(VALUES.slice(0, -1))})\n`,
      ),
    deletedFile: () => extras.length > 0 && rmSync(pick(extras)),
    library: () =>
      writeFileSync(join(folder, LIBRARY, "__init__.pyi"), `def fetch() -> ${pick(["int", "str", "set[int]"])}: ...\n`),
    nothing: () => undefined,
  };
}

function writeProject(folder) {
  cpSync(fileURLToPath(new URL("../../examples/depot", import.meta.url)), join(folder, "depot"), { recursive: true });
  rmSync(join(folder, "depot", "__pycache__"), { recursive: true, force: true });
  mkdirSync(join(folder, LIBRARY), { recursive: true });
  writeFileSync(join(folder, LIBRARY, "py.typed"), "");
  writeFileSync(join(folder, LIBRARY, "__init__.pyi"), "def fetch() -> bytes: ...\n");
  const shared = "import vendor\n\nKEPT = []\n\ndef keep(value):\n    KEPT.append(value)\n    return vendor.fetch()\n";
  writeFileSync(join(folder, "depot", "shared.py"), shared);
}

/** Gives the edits after which the two differed, how often the result changed, and how often the cache had it whole. */
export async function compareOverEdits(annotate, count) {
  const folder = mkdtempSync(join(tmpdir(), "typesat-edits-"));
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: 17, numRuns: 4 * count });
  const pick = (items) => items[numbers.pop() % items.length];
  const options = { cwd: folder, paths: ["depot"], python: ".venv" };
  const shown = ({ files, summary }) => JSON.stringify([files, { ...summary, statistics: summary.statistics.counts }]);
  const outcome = { differing: [], changes: 0, hits: 0 };
  try {
    writeProject(folder);
    for (let number = 0, last; number < count; number++) {
      const edits = Object.entries(editsIn(folder, pick, number));
      const [kind, edit] = number < edits.length ? edits[number] : pick(edits);
      edit();
      const cached = await annotate({ ...options, cacheDir: "cache" });
      const plain = shown(await annotate(options));
      if (shown(cached) !== plain) outcome.differing.push(`${number}: ${kind}`);
      if (plain !== last) outcome.changes++;
      if ("cache" in cached.summary.statistics.stages) outcome.hits++;
      last = plain;
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return outcome;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { annotate } = await import("../../out/index.js");
  console.log(JSON.stringify(await compareOverEdits(annotate, Number(process.argv[2]))));
}
