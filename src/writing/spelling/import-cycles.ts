// Whether one module of the program may start to load while another is still half way through.

import { remember } from "../../common/maps.js";
import { prefixesOf } from "../../python/project/import-paths.js";
import type { Project, SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import { isTypeCheckingBlock } from "./file-layout.js";

const COMPUTED_IMPORT =
  /\b(import_module|__import__|import_string|exec_module|load_module|entry_points|autodiscover\w*)\b/;

/** An installed module is assumed not to import the program. The role is not enough: a local stub is a library too. */
function isInstalled({ role, path }: SourceModule): boolean {
  return role === "library" && /[\\/]((site|dist)-packages|typeshed)[\\/]/.test(path);
}

export class ImportCycles {
  private readonly imports = new Map<SourceModule, readonly SourceModule[]>();
  /** The modules that importing each module may load. Undefined if that could be any module. */
  private readonly loaded = new Map<SourceModule, ReadonlySet<SourceModule> | undefined>();

  constructor(private readonly project: Project) {}

  mayLoad(outer: SourceModule, inner: SourceModule): boolean {
    if (isInstalled(outer)) return false;
    return remember(this.loaded, outer, () => this.loadedBy(outer))?.has(inner) ?? true;
  }

  private loadedBy(start: SourceModule): Set<SourceModule> | undefined {
    const reached = new Set([start]);
    for (const module of reached) {
      // A stub hides the imports of the code that it stands for.
      if (module.isStub || COMPUTED_IMPORT.test(module.text)) return undefined;
      for (const each of remember(this.imports, module, () => this.importsOf(module))) reached.add(each);
    }
    return reached;
  }

  /** The modules that `module` imports, inside functions too, as its top level may call them. */
  private importsOf(module: SourceModule): SourceModule[] {
    const found: (SourceModule | undefined)[] = [];
    const resolve = (name: string, level: number): SourceModule | undefined =>
      this.project.resolveImport(module, name, level);
    // The packages around a module have begun to load before it, and do not begin again.
    const packagesAlong = (name: string, level: number): (SourceModule | undefined)[] =>
      prefixesOf(name)
        .map((prefix) => resolve(prefix, level))
        .filter((each) => each && !module.importName.startsWith(`${each.importName}.`));
    const visit = (node: ast.Node): boolean => {
      if (isTypeCheckingBlock(node)) {
        for (const statement of node.orElse) walk(statement, visit);
        return false;
      }
      if (node.kind === "Import")
        for (const { name } of node.names) found.push(...packagesAlong(name, 0), resolve(name, 0));
      if (node.kind !== "ImportFrom") return true;
      found.push(...packagesAlong(node.module, node.level));
      for (const { name } of node.names) {
        const submodule = name === "*" ? undefined : resolve(node.module ? `${node.module}.${name}` : name, node.level);
        found.push(submodule ?? resolve(node.module, node.level));
      }
      return false;
    };
    walk(module.tree, visit);
    return found.filter((each): each is SourceModule => each !== undefined && !isInstalled(each));
  }
}
