// A refinement is one of typesat's own declarations in `stubs/`, which takes precedence over a library's.
// For a standard module it has the same name. For a package, `@refines("dotted.name")` says what it replaces.

import { remember } from "../../common/maps.js";
import type { BoundModule, NameSymbol, Scope } from "../binding/model.js";
import type { Project, SourceModule } from "../project/model.js";
import { stringOf } from "../syntax/constants.js";
import { lastName } from "../syntax/names.js";
import type * as ast from "../syntax/tree.js";

/** The dotted name in a definition's `@refines(...)`. */
export function refinedNameOf(node: ast.Node): string | undefined {
  const [first] = "decorators" in node ? node.decorators : [];
  return first?.kind === "Call" && lastName(first.callee) === "refines" ? stringOf(first.args[0]?.value) : undefined;
}

export class Refinements {
  private readonly byPackage = new Map<SourceModule, Map<string | undefined, NameSymbol>>();

  constructor(
    private readonly project: Project,
    private readonly bound: (module: SourceModule) => BoundModule,
  ) {}

  /** The refinement of a name at the top level of a library's module. */
  of(module: SourceModule, name: string): NameSymbol | undefined {
    if (module.role !== "library") return undefined;
    const own = this.project.refinementOf(module);
    if (own) return this.bound(own).scope.symbols.get(name);
    const shared = this.project.packageRefinementOf(module);
    if (!shared) return undefined;
    const index = remember(this.byPackage, shared, () => {
      const symbols = [...this.bound(shared).scope.symbols.values()];
      return new Map(symbols.map((symbol) => [refinedNameOf(symbol.declarations[0]!.node), symbol]));
    });
    return index.get(`${module.name}.${name}`);
  }

  /** The body of the refinement of a library's class. */
  ofClass({ module, node }: Scope): Scope | undefined {
    const refined = node.kind === "ClassDef" ? this.of(module, node.name.text)?.declarations[0] : undefined;
    return refined?.kind === "class" ? this.bound(refined.scope.module).scopes.get(refined.node) : undefined;
  }
}
