// Follows a name through imports to where it is defined, and keeps the way there.
// It stops at `a = b`: whether that makes an alias is for `declarations/resolver.ts` to say.

import { remember } from "../../common/maps.js";
import { bindModule } from "../binding/bind.js";
import { followDotted, lookUp } from "../binding/lookup.js";
import type { BoundModule, NameSymbol, Scope } from "../binding/model.js";
import { boundBy, writtenName } from "../project/import-paths.js";
import type { Project, SourceModule } from "../project/model.js";
import type * as ast from "../syntax/tree.js";
import { ModuleExports } from "./exports.js";
import { type BoundProgram, type ImportDeclaration, isImport, type Referent, type Resolution } from "./model.js";

const NOT_FOUND: Resolution = { referent: undefined, chain: [] };

// Every resolver of a project must see the same symbols, and none need bind a module again.
const boundModules = new WeakMap<SourceModule, BoundModule>();

function reached(referent: Referent): Resolution {
  return { referent, chain: [] };
}

function uncertain(resolution: Resolution): Resolution {
  return { ...resolution, isUncertain: true };
}

function isDefined({ referent }: Resolution): boolean {
  return referent !== undefined && referent.kind !== "missing";
}

export class ImportResolver implements BoundProgram {
  readonly exports = new ModuleExports(this);
  private readonly followed = new Map<NameSymbol, Resolution>();
  /** The symbols, and the dotted names behind stars, that are being followed. Meeting one again is an import cycle. */
  private readonly following = new Set<NameSymbol | string>();

  constructor(readonly project: Project) {}

  bound(module: SourceModule): BoundModule {
    return boundModules.get(module) ?? remember(boundModules, module, () => bindModule(module, this.project.target));
  }

  bodyOf(definition: ast.ClassDef | ast.FunctionDef, module: SourceModule): Scope | undefined {
    return this.bound(module).scopes.get(definition);
  }

  expression(node: ast.Expression, scope: Scope): Referent | undefined {
    return followDotted(
      node,
      (id) => this.name(id, scope),
      (owner, name) => this.member(owner, name),
    );
  }

  name(name: string, scope: Scope): Referent | undefined {
    const symbol = lookUp(scope, name);
    return (symbol ? this.follow(symbol) : this.unbound(scope.module, name)).referent;
  }

  member(owner: Referent, name: string): Referent | undefined {
    if (owner.kind === "missing") return { kind: "missing", name: `${owner.name}.${name}` };
    if (owner.kind === "module") return this.moduleMember(owner.module, name).referent;
    const definition = owner.symbol.declarations.findLast((each) => each.kind === "class");
    const symbol = definition && this.bodyOf(definition.node, definition.scope.module)?.symbols.get(name);
    return symbol && this.follow(symbol).referent;
  }

  /** Of several imports of one name, as in `try` and `except ImportError`, the first that leads somewhere counts. */
  follow(symbol: NameSymbol): Resolution {
    if (symbol.declarations[0]?.kind !== "import") return reached({ kind: "symbol", symbol });
    const known = this.followed.get(symbol);
    if (known) return known;
    const found = this.withoutCycles(symbol, () => {
      let first: Resolution | undefined;
      for (const declaration of symbol.declarations.filter(isImport)) {
        const each = this.imported(declaration);
        if (isDefined(each)) return each;
        first ??= each;
      }
      return first!;
    });
    // Inside a cycle, a miss may only mean that the answer is still being looked for.
    if (isDefined(found) || this.following.size === 0) this.followed.set(symbol, found);
    return found;
  }

  imported({ node, statement, scope }: ImportDeclaration): Resolution {
    const target = boundBy(statement, node);
    const module = this.project.resolveImport(scope.module, target.module, target.level);
    if (module) return target.member ? this.moduleMember(module, target.member) : reached({ kind: "module", module });
    // `from . import sibling` works even where we cannot read `__init__.py`.
    const sibling = target.module ? undefined : this.project.resolveImport(scope.module, node.name, target.level);
    return reached(sibling ? { kind: "module", module: sibling } : { kind: "missing", name: writtenName(target) });
  }

  /** What `from module import name` gives. In `__init__.py`, `from . import name` looks past its own binding. */
  moduleMember(module: SourceModule, name: string): Resolution {
    const symbol = this.bound(module).scope.symbols.get(name);
    const isBound = symbol && !this.following.has(symbol);
    const found = isBound ? this.follow(symbol) : this.implicitMember(module, name);
    return { ...found, chain: [{ module, name }, ...found.chain] };
  }

  /** A member that no statement of the module names. An attribute comes before a submodule, as in Python. */
  implicitMember(module: SourceModule, name: string): Resolution {
    const starred = this.throughStars(module, name);
    if (starred.referent) return starred;
    const own = this.submodule(module, name);
    return own ? reached({ kind: "module", module: own }) : this.possiblyStarredSubmodule(module, name);
  }

  /** What a bare name means in a module that does not bind it. */
  unbound(module: SourceModule, name: string): Resolution {
    const starred = this.throughStars(module, name);
    if (starred.referent) return starred;
    const builtin = this.builtin(name);
    if (!builtin.referent) return this.possiblyStarredSubmodule(module, name);
    return this.exports.mayBeStarred(module, name) ? uncertain(builtin) : builtin;
  }

  builtin(name: string): Resolution {
    // The stub of `builtins` has private helpers, such as `_T`, that do not exist at run time.
    const builtins = /^_[^_]/.test(name) ? undefined : this.project.moduleNamed("builtins");
    if (!builtins || !this.bound(builtins).scope.symbols.has(name)) return NOT_FOUND;
    return this.exports.hides(builtins, name) ? NOT_FOUND : this.moduleMember(builtins, name);
  }

  submodule(module: SourceModule, name: string): SourceModule | undefined {
    return module.isPackage ? this.project.resolveImport(module, name, 1) : undefined;
  }

  /** The last star that brings the name in has the say. */
  throughStars(module: SourceModule, name: string): Resolution {
    let isLast = true;
    for (const source of this.exports.starSourcesOf(module, name)) {
      const found = this.withoutCycles(`${module.name}.${name}`, () => this.moduleMember(source, name));
      // Which of two submodules of one name ends up bound depends on the order in which they are loaded.
      const isOnlyLoaded = found.chain.length === 1 && !this.exports.offers(source, name);
      if (found.referent) return isLast && !isOnlyLoaded ? found : uncertain(found);
      isLast = false;
    }
    return NOT_FOUND;
  }

  /** The dotted name that an expression has by its import, whether or not the package is installed. */
  importedName(expression: ast.Expression, scope: Scope): string | undefined {
    if (expression.kind === "Attribute") {
      const owner = this.importedName(expression.value, scope);
      return owner && `${owner}.${expression.name.text}`;
    }
    if (expression.kind !== "Name") return undefined;
    const symbol = lookUp(scope, expression.id);
    const first = symbol?.declarations[0];
    if (symbol && first?.kind !== "import") return undefined;
    const { chain } = first?.kind === "import" ? this.imported(first) : this.throughStars(scope.module, expression.id);
    // A module of the program may only pass the name on.
    const library = chain.findIndex(({ module }) => module.role === "library");
    const passed = chain.slice(0, library < 0 ? undefined : library);
    return [first, ...passed.map(({ module, name }) => this.bound(module).scope.symbols.get(name)?.declarations[0])]
      .flatMap((each) => (each?.kind === "import" ? boundBy(each.statement, each.node) : []))
      .filter(({ level }) => level === 0)
      .map(writtenName)
      .at(-1);
  }

  private possiblyStarredSubmodule(module: SourceModule, name: string): Resolution {
    const submodule = this.exports.possiblyStarredSubmodule(module, name);
    return submodule ? uncertain(reached({ kind: "module", module: submodule })) : NOT_FOUND;
  }

  private withoutCycles(key: NameSymbol | string, resolve: () => Resolution): Resolution {
    if (this.following.has(key)) return NOT_FOUND;
    this.following.add(key);
    try {
      return resolve();
    } finally {
      this.following.delete(key);
    }
  }
}
