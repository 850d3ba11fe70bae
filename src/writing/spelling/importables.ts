// Which modules a class or type variable can be imported from, and how an importer would write that module.

import { remember } from "../../common/maps.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { isImport } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import { prefixesOf, topPackageOf } from "../../python/project/import-paths.js";
import type { SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import { walk } from "../../python/syntax/walk.js";

/** A name at the top level of a module. */
export interface Importable {
  readonly symbol: NameSymbol;
  /** The modules that export the symbol under its own name, the preferred one first. */
  readonly homes: readonly SourceModule[];
}

/** Private standard modules whose public counterpart is not simply their name without the underscore. */
const PUBLIC_MODULES: Readonly<Record<string, string>> = {
  _collections_abc: "collections.abc",
  _frozen_importlib: "importlib.machinery",
  _frozen_importlib_external: "importlib.machinery",
  _thread: "threading",
  _weakrefset: "weakref",
};

const TEST_MODULE = /(^|\.)(tests?|test_\w*|\w+_tests?|conftest)(\.|$)/;
const DOTTED_NAME = /^[\p{ID_Start}_]\p{ID_Continue}*(\.[\p{ID_Start}_]\p{ID_Continue}*)*$/u;
const KEYWORD =
  /(^|\.)(and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)(\.|$)/;

export function isTestModule({ importName }: SourceModule): boolean {
  return TEST_MODULE.test(importName);
}

function isTypeCheckOnly(symbol: NameSymbol): boolean {
  const decorators = symbol.declarations.flatMap((each) => (each.kind === "class" ? each.node.decorators : []));
  return decorators.some((each) => each.kind === "Name" && each.id === "type_check_only");
}

function relativeName(importer: SourceModule, home: SourceModule): { level: number; name: string } {
  const from = importer.importName.split(".").slice(0, importer.isPackage ? undefined : -1);
  const to = home.importName.split(".");
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return { level: from.length - shared + 1, name: to.slice(shared).join(".") };
}

interface ImportUsage {
  readonly imported: ReadonlySet<SourceModule>;
  /** The number of relative imports minus that of absolute imports from the module's own package. */
  readonly relativeLead: number;
}

export class Importables {
  private readonly found = new Map<string, Importable | undefined>();
  private readonly usages = new Map<SourceModule, ImportUsage>();
  private readonly reached = new Set<SourceModule>();
  private readonly reachedPackages = new Set<string>();
  private relativeLead = 0;

  constructor(private readonly imports: ImportResolver) {
    for (const module of imports.project.modules) if (module.role === "target") this.reached.add(module);
    for (const module of this.reached) {
      this.reachedPackages.add(topPackageOf(module.importName));
      if (module.role === "library") continue;
      const { imported, relativeLead } = this.usageOf(module);
      for (const each of imported) this.reached.add(each);
      this.relativeLead += relativeLead;
    }
  }

  named(moduleName: string, name: string): Importable | undefined {
    return remember(this.found, `${moduleName}:${name}`, () => this.find(moduleName, name));
  }

  /** The text after `from`, or `undefined` where `importer` cannot or should not depend on `home`. */
  importPath(importer: SourceModule, home: SourceModule): string | undefined {
    if (!this.mayDependOn(importer, home)) return undefined;
    const absolute = { level: 0, name: home.importName };
    const spellings = [absolute];
    if (topPackageOf(importer.importName) === topPackageOf(home.importName)) {
      const prefersRelative = (this.usageOf(importer).relativeLead || this.relativeLead) > 0;
      spellings.splice(prefersRelative ? 0 : 1, 0, relativeName(importer, home));
    }
    const chosen = spellings.find(
      ({ level, name }) =>
        (name === "" || (DOTTED_NAME.test(name) && !KEYWORD.test(name))) &&
        this.imports.project.resolveImport(importer, name, level) === home,
    );
    return chosen && ".".repeat(chosen.level) + chosen.name;
  }

  private mayDependOn(importer: SourceModule, home: SourceModule): boolean {
    if (home === importer || home.importName === "__main__") return false;
    if (isStandard(home)) return true;
    if (home.role === "library") return this.reachedPackages.has(topPackageOf(home.importName));
    if (this.usageOf(importer).imported.has(home)) return true;
    if (isTestModule(home) && !isTestModule(importer)) return false;
    return this.reached.has(home) || topPackageOf(home.importName) === topPackageOf(importer.importName);
  }

  private find(moduleName: string, name: string): Importable | undefined {
    const module = this.imports.project.moduleNamed(moduleName);
    const referent = module && this.imports.member({ kind: "module", module }, name);
    if (!module || referent?.kind !== "symbol") return undefined;
    const { symbol } = referent;
    const isLibrary = module.role === "library";
    if (isLibrary && (name.startsWith("_") || isTypeCheckOnly(symbol))) return undefined;
    // A name that the program binds twice may not hold what was meant, unless the module only imports it from itself.
    const bindings = symbol.declarations.filter((each) => {
      const imported = isImport(each) ? this.imports.imported(each).referent : undefined;
      return imported?.kind !== "symbol" || imported.symbol !== symbol;
    });
    if (!isLibrary && bindings.length !== 1) return undefined;
    const homes = this.possibleHomes(module, name)
      .map((each) => this.imports.project.moduleNamed(each))
      .filter((home): home is SourceModule => {
        if (!home || this.imports.exports.hides(home, name)) return false;
        const offered = this.imports.moduleMember(home, name).referent;
        return offered?.kind === "symbol" && offered.symbol === symbol;
      });
    return { symbol, homes };
  }

  private possibleHomes(module: SourceModule, name: string): string[] {
    const [major, minor] = this.imports.project.target.version;
    if (module.role !== "library") return [module.name, ...prefixesOf(module.importName).reverse().slice(1)];
    if (module.name === "typing") {
      // `collections.abc.Callable` cannot stand inside `Optional` in the early releases of 3.9.
      const subscriptable = major > 3 || minor >= (name === "Callable" ? 10 : 9);
      return subscriptable ? ["collections.abc", "typing"] : ["typing", "collections.abc"];
    }
    if (module.name === "re") return ["re", "typing"];
    if (topPackageOf(module.name) === "_typeshed") return [module.name];
    const publicName = isStandard(module)
      ? (PUBLIC_MODULES[module.name] ?? module.name.replace(/^_/, ""))
      : module.name;
    return prefixesOf(publicName).filter((each) => !/(^|\.)_/.test(each));
  }

  private usageOf(module: SourceModule): ImportUsage {
    return remember(this.usages, module, () => {
      const imported = new Set<SourceModule>();
      let relativeLead = 0;
      const note = (name: string, level: number): void => {
        const found = this.imports.project.resolveImport(module, name, level);
        if (found) imported.add(found);
      };
      walk(module.tree, (node) => {
        if (node.kind === "Import") for (const alias of node.names) note(alias.name, 0);
        if (node.kind !== "ImportFrom") return;
        note(node.module, node.level);
        for (const { name } of node.names)
          if (name !== "*") note(node.module ? `${node.module}.${name}` : name, node.level);
        if (node.level > 0) relativeLead++;
        else if (topPackageOf(node.module) === topPackageOf(module.importName)) relativeLead--;
      });
      return { imported, relativeLead };
    });
  }
}
