// The imports that bring no types, or only those that a package's source shows.

import type { Project, SourceModule } from "../project/model.js";
import { mentionsIn } from "../syntax/mentions.js";
import type * as ast from "../syntax/tree.js";

export interface ImportGaps {
  /** What the target modules import and nothing provides, sorted. */
  readonly unresolvedImports: readonly string[];
  /** The installed packages without types that they import, sorted. */
  readonly untypedImports: readonly string[];
  /** The modules that have either outside any `try` or `if`. */
  readonly importsUnseen: ReadonlySet<SourceModule>;
}

function importedBy(node: ast.Import | ast.ImportFrom): { name: string; level: number }[] {
  if (node.kind === "Import") return node.names.map(({ name }) => ({ name, level: 0 }));
  return node.module !== "" ? [{ name: node.module, level: node.level }] : [];
}

export function findImportGaps(project: Project): ImportGaps {
  const [unresolved, untyped, importsUnseen] = [new Set<string>(), new Set<string>(), new Set<SourceModule>()];
  for (const module of project.modules) {
    const note = (node: ast.Statement, { name, level }: { name: string; level: number }): void => {
      const top = name.split(".", 1)[0]!;
      const found = level === 0 ? project.resolveImport(module, top, 0) : undefined;
      const isUntyped = level === 0 && (found ? found.isUntyped === true : project.isInstalled(top));
      if (!isUntyped && project.resolveImport(module, name, level)) return;
      if (level === 0 && module.tree.body.includes(node)) importsUnseen.add(module);
      if (module.role !== "target") return;
      if (isUntyped) untyped.add(top);
      else unresolved.add(level > 0 || found ? ".".repeat(level) + name : top);
    };
    for (const node of mentionsIn(module).imports) for (const each of importedBy(node)) note(node, each);
  }
  return { unresolvedImports: [...unresolved].sort(), untypedImports: [...untyped].sort(), importsUnseen };
}
