// Lists the library classes that a module imports, which hints from names and members may propose.

import { remember } from "../../common/maps.js";
import type { DeclaredClass } from "../../python/declarations/classes.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { SourceModule } from "../../python/project/model.js";

const imported = new WeakMap<Declarations, Map<SourceModule, DeclaredClass[]>>();

/** The public classes of libraries that a module imports, by name or with their module. */
export function importedClasses(declarations: Declarations, module: SourceModule): DeclaredClass[] {
  const known = remember(imported, declarations, () => new Map<SourceModule, DeclaredClass[]>());
  return remember(known, module, () => findImportedClasses(declarations, module));
}

function findImportedClasses(declarations: Declarations, module: SourceModule): DeclaredClass[] {
  const { resolver } = declarations;
  const { scope } = resolver.bound(module);
  const definitions = [...scope.symbols.values()].flatMap((symbol) => {
    const found = symbol.declarations[0]?.kind === "import" ? resolver.follow(symbol) : undefined;
    if (found?.kind !== "module") return found ? [found.symbol] : [];
    return found.module.name === "typing" ? [] : [...resolver.bound(found.module).scope.symbols.values()];
  });
  const classes = definitions.flatMap((symbol) =>
    symbol.declarations[0]?.kind === "class" && !symbol.name.startsWith("_")
      ? (declarations.classOfSymbol(symbol) ?? [])
      : [],
  );
  return [...new Set(classes.filter((info) => !info.inProgram))];
}
