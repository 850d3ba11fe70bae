// Prints the parser's speed on the Python files directly inside a folder. Build first.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseModule } from "../../out/python/syntax/parse.js";

const folder = process.argv[2];
const sources = readdirSync(folder)
  .filter((name) => /\.pyi?$/.test(name))
  .map((name) => readFileSync(join(folder, name), "utf8"));
const lines = sources.reduce((sum, source) => sum + source.split("\n").length, 0);

for (const pass of ["cold", "warm"]) {
  const start = performance.now();
  for (const source of sources) parseModule(source);
  console.log(`${pass}: ${lines} lines in ${Math.round(performance.now() - start)} ms`);
}
