// Finds the imports that are unresolved, or that lead to an installed package without types.

import { type ImportPath, requiredBy, topPackageOf } from "../project/import-paths.js";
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

export function findImportGaps(project: Project): ImportGaps {
  const [unresolved, untyped] = [new Set<string>(), new Set<string>()];
  const modulesWithImportGaps = new Set<SourceModule>();
  for (const module of project.modules) {
    const note = (node: ast.Statement, { module: name, level }: ImportPath): void => {
      if (name === "") return;
      const top = topPackageOf(name);
      const found = level === 0 ? project.resolveImport(module, top, 0) : undefined;
      const isUntyped = level === 0 && (found ? found.isUntyped === true : project.isInstalled(top));
      if (!isUntyped && project.resolveImport(module, name, level)) return;
      if (level === 0 && module.tree.body.includes(node)) modulesWithImportGaps.add(module);
      if (module.role !== "target") return;
      if (isUntyped) untyped.add(top);
      else unresolved.add(level > 0 || found ? ".".repeat(level) + name : top);
    };
    for (const node of mentionsIn(module).imports) for (const alias of node.names) note(node, requiredBy(node, alias));
  }
  return { unresolvedImports: [...unresolved].sort(), untypedImports: [...untyped].sort(), modulesWithImportGaps };
}
