// Finds the imports that are unresolved, or that lead to an installed package without types.

import type { Project, SourceModule } from "../project/model.js";
import { mentionsIn } from "../syntax/mentions.js";
import type * as ast from "../syntax/tree.js";

export interface ImportGaps {
  /** The modules that target modules import and that cannot be found, sorted. */
  readonly unresolvedImports: readonly string[];
  /** The installed packages without types that target modules import, sorted. */
  readonly untypedImports: readonly string[];
  /** The modules with an absolute import of either kind at their top level, outside any `try` or `if`. */
  readonly modulesWithImportGaps: ReadonlySet<SourceModule>;
}

function importedBy(node: ast.Import | ast.ImportFrom): { name: string; level: number }[] {
  if (node.kind === "Import") return node.names.map(({ name }) => ({ name, level: 0 }));
  return node.module !== "" ? [{ name: node.module, level: node.level }] : [];
}

export function findImportGaps(project: Project): ImportGaps {
  const [unresolved, untyped] = [new Set<string>(), new Set<string>()];
  const modulesWithImportGaps = new Set<SourceModule>();
  for (const module of project.modules) {
    const note = (node: ast.Statement, { name, level }: { name: string; level: number }): void => {
      const top = name.split(".", 1)[0]!;
      const found = level === 0 ? project.resolveImport(module, top, 0) : undefined;
      const isUntyped = level === 0 && (found ? found.isUntyped === true : project.isInstalled(top));
      if (!isUntyped && project.resolveImport(module, name, level)) return;
      if (level === 0 && module.tree.body.includes(node)) modulesWithImportGaps.add(module);
      if (module.role !== "target") return;
      if (isUntyped) untyped.add(top);
      else unresolved.add(level > 0 || found ? ".".repeat(level) + name : top);
    };
    for (const node of mentionsIn(module).imports) for (const each of importedBy(node)) note(node, each);
  }
  return { unresolvedImports: [...unresolved].sort(), untypedImports: [...untyped].sort(), modulesWithImportGaps };
}
