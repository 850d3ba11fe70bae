// Generates the LR tables from the installed Python grammar and our edits to it.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildParserFile } from "@lezer/generator";
import { buildFolder } from "./cache.js";
import { editGrammar } from "./grammar-edits.js";
import { packageFolder, packageVersion } from "./packages.js";

/** The generated module imports a tokenizer for the external tokens, but `python/syntax/driver.ts` supplies them itself. */
const PLACEHOLDER = "export const layoutTokens = {};\n";

const INDEX = `export { parser } from "./parser.js";
export * as terms from "./terms.js";
`;

export function generateParser(target: string): void {
  const upstream = packageFolder("@lezer/python");
  const grammar = editGrammar(readFileSync(join(upstream, "src", "python.grammar"), "utf8"));
  buildFolder(target, [grammar, PLACEHOLDER, INDEX, packageVersion("@lezer/generator")], (folder) => {
    const { parser, terms } = buildParserFile(grammar, {
      warn: (message) => {
        throw new Error(message);
      },
    });
    writeFileSync(join(folder, "python.grammar"), grammar);
    writeFileSync(join(folder, "parser.js"), parser);
    writeFileSync(join(folder, "terms.js"), terms);
    writeFileSync(join(folder, "placeholder.js"), PLACEHOLDER);
    writeFileSync(join(folder, "index.js"), INDEX);
    copyFileSync(join(upstream, "LICENSE"), join(folder, "LICENSE"));
  });
}
