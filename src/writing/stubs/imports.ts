// Writes the imports of a stub, merged and sorted.

import { remember } from "../../common/maps.js";
import { compareText } from "../../python/project/file-tree.js";
import { bracketed } from "./layout.js";

export interface StubImport {
  /** As written, with the dots of a relative import. */
  readonly module: string;
  /** Absent for `import module`. */
  readonly name?: string | undefined;
  readonly asName?: string | undefined;
  readonly origin: "standard" | "other" | "own";
}

/** As isort has it: constants, classes, then the rest. */
function rank(name: string): number {
  return /^[A-Z][A-Z\d_]+( |$)/.test(name) ? 0 : /^[A-Z]/.test(name) ? 1 : 2;
}

function section(imports: readonly StubImport[]): string[] {
  const plain = new Set<string>();
  const names = new Map<string, Set<string>>();
  for (const { module, name, asName } of imports) {
    const suffix = asName ? ` as ${asName}` : "";
    if (name === undefined) plain.add(`import ${module}${suffix}`);
    else remember(names, module, () => new Set<string>()).add(name + suffix);
  }
  const from = [...names.keys()].sort(compareText).flatMap((module) => {
    const all = [...names.get(module)!].sort(
      (a, b) => rank(a) - rank(b) || compareText(a.toLowerCase(), b.toLowerCase()) || compareText(a, b),
    );
    const listed = all.filter((name) => name !== "*");
    const opening = `from ${module} import `;
    const lines = bracketed(`${opening}(`, listed, ")", 0);
    const star = all.includes("*") ? [`${opening}*`] : [];
    return [...star, ...(listed.length === 0 ? [] : lines.length > 1 ? lines : [opening + listed.join(", ")])];
  });
  return [...[...plain].sort(compareText), ...from];
}

/** The lines for the standard library, for other packages and for the stub's own package. */
export function importSections(imports: readonly StubImport[]): string[][] {
  return ["standard", "other", "own"].map((origin) => section(imports.filter((each) => each.origin === origin)));
}
