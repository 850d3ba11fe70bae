// Generates the LR tables from the installed Python grammar and our edits to it.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildParserFile } from "@lezer/generator";
import { buildFolder } from "./cache.js";
import { editGrammar } from "./grammar-edits.js";
import { packageFolder, packageVersion } from "./packages.js";

/** The generated module has to import its tokenizer from somewhere. `syntax/concrete.ts` swaps in the real one. */
const PLACEHOLDERS = `import { ContextTracker, ExternalTokenizer } from "@lezer/lr";
export const layoutTokens = new ExternalTokenizer(() => {});
export const blockDepth = new ContextTracker({ start: 0 });
`;

const INDEX = `export { parser } from "./parser.js";
export { layoutTokens } from "./placeholders.js";
export * as terms from "./terms.js";
`;

export function generateParser(target: string): void {
  const upstream = packageFolder("@lezer/python");
  const grammar = editGrammar(readFileSync(join(upstream, "src", "python.grammar"), "utf8"));
  buildFolder(target, [grammar, PLACEHOLDERS, INDEX, packageVersion("@lezer/generator")], (folder) => {
    const { parser, terms } = buildParserFile(grammar, {
      warn: (message) => {
        throw new Error(message);
      },
    });
    writeFileSync(join(folder, "python.grammar"), grammar);
    writeFileSync(join(folder, "parser.js"), parser);
    writeFileSync(join(folder, "terms.js"), terms);
    writeFileSync(join(folder, "placeholders.js"), PLACEHOLDERS);
    writeFileSync(join(folder, "index.js"), INDEX);
    copyFileSync(join(upstream, "LICENSE"), join(folder, "LICENSE"));
  });
}
