// Decides which names can be added to a module unnoticed by its own code and by modules that `import *` from it.

import { reachableFrom } from "../../common/lists.js";
import { append, remember } from "../../common/maps.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { walkWithScopes } from "../../python/binding/scopes.js";
import { dottedNameOf, isImport, type Referent } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { Readers } from "../runtime-readers/model.js";

interface Usage {
  /** Every name that the module reads or binds, in any scope. */
  readonly names: ReadonlySet<string>;
  readonly innerSymbols: ReadonlyMap<string, readonly NameSymbol[]>;
}

function nameBoundOrRead(node: ast.Node): string | undefined {
  if (node.kind === "Name") return node.id;
  if (node.kind === "ImportAlias") return node.asName ?? topPackageOf(node.name);
  if (node.kind === "FunctionDef" || node.kind === "ClassDef") return node.name.text;
  return node.kind === "Parameter" || node.kind === "TypeParameter" ? node.name.text : undefined;
}

/** The words in a notebook's magics and unparsable cells, any of which may bind or read a name. */
function wordsPassedOver({ text, notebook }: SourceModule): string[] {
  if (!notebook) return [];
  const words = [...text.matchAll(/\p{XID_Continue}+/gu)];
  return words.filter(({ 0: word, index }) => !notebook.python.startsWith(word, index)).map(([word]) => word);
}

export class FreeNames {
  private readonly usages = new Map<SourceModule, Usage>();
  private readonly starImporters = new Map<SourceModule, SourceModule[]>();
  private readonly joinedByStars = new Set<SourceModule>();
  /** What each name added to a module of `joinedByStars` means, so that no two of them disagree. */
  private readonly claims = new Map<string, string>();

  constructor(
    private readonly imports: ImportResolver,
    private readonly readers: Readers,
  ) {
    for (const importer of imports.project.modules) {
      for (const source of imports.exports.starSources(importer)) {
        if (!source || source.role === "library" || imports.exports.listed(source)?.isComplete) continue;
        append(this.starImporters, source, importer);
        this.joinedByStars.add(source).add(importer);
      }
    }
  }

  /** Whether a new public name at run time could be noticed, whatever it is. */
  needsPrivateNames(module: SourceModule): boolean {
    return [...this.withImporters(module)].some(
      (each) => this.readers.names.has(this.imports.bound(each).scope) || !this.imports.exports.knowsStars(each),
    );
  }

  /** Reserves `name` in `module` for the definition whose dotted name is `meaning`, if it is free. */
  claim(module: SourceModule, name: string, meaning: string): boolean {
    const { scope } = this.imports.bound(module);
    if (scope.symbols.has(name) || this.isUsed(module, name, meaning)) return false;
    const isPrivate = name.startsWith("_");
    const affected = isPrivate ? [module] : [...this.withImporters(module)];
    if (affected.some((each) => this.meansOther(each, name, meaning))) return false;
    if (isPrivate || !this.joinedByStars.has(module)) return true;
    if (!this.claims.has(name)) this.claims.set(name, meaning);
    return this.claims.get(name) === meaning;
  }

  /** Whether the module uses the name. A function that imports the same definition under it does not count. */
  private isUsed(module: SourceModule, name: string, meaning: string): boolean {
    const { names, innerSymbols } = remember(this.usages, module, () => this.findUsage(module));
    const isSame = (referent: Referent | undefined): boolean => !!referent && dottedNameOf(referent) === meaning;
    const importsSame = (symbol: NameSymbol): boolean =>
      symbol.declarations.every((each) => isImport(each) && isSame(this.imports.imported(each).referent));
    return names.has(name) && !innerSymbols.get(name)?.every(importsSame);
  }

  private meansOther(module: SourceModule, name: string, meaning: string): boolean {
    const { scope } = this.imports.bound(module);
    if (this.imports.submodule(module, name)) return true;
    if (scope.symbols.get(name)?.declarations.some((each) => !isImport(each))) return true;
    if (!scope.symbols.has(name) && this.imports.unbound(module, name).isUncertain) return true;
    const current = this.imports.name(name, scope);
    if (current) return dottedNameOf(current) !== meaning;
    return scope.symbols.has(name) || !!this.imports.exports.listed(module)?.names.has(name);
  }

  private withImporters(module: SourceModule): Set<SourceModule> {
    return reachableFrom([module], (each) => this.starImporters.get(each));
  }

  private findUsage(module: SourceModule): Usage {
    const bound = this.imports.bound(module);
    const names = new Set(wordsPassedOver(module));
    walkWithScopes(bound, (node) => {
      const name = nameBoundOrRead(node);
      if (name) names.add(name);
    });
    const innerSymbols = new Map<string, NameSymbol[]>();
    for (const scope of reachableFrom(bound.scope.children, ({ children }) => children))
      for (const [name, symbol] of scope.symbols) append(innerSymbols, name, symbol);
    return { names, innerSymbols };
  }
}
