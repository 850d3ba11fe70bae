// Gives a definition a name at a site: one that the module has, or else one that a new import provides.

import type { NameSymbol } from "../binding/model.js";
import type { PythonTarget, SourceModule } from "../project/model.js";
import { type Definition, type Definitions, isStandard } from "./definitions.js";
import type { FreeNames } from "./free-names.js";
import { dottedNameOf, type ImportTracer } from "./import-tracer.js";
import { type Layout, layoutOf } from "./layout.js";
import { oldestMinorFor } from "./oldest-python.js";
import { type OwnName, OwnNames, type Site } from "./own-names.js";

export interface NamingContext {
  readonly tracer: ImportTracer;
  readonly definitions: Definitions;
  readonly freeNames: FreeNames;
}

export interface AddedImport {
  readonly kind: "import";
  /** As written, with the dots of a relative import. */
  readonly module: string;
  /** Absent for `import module`. */
  readonly name: string | undefined;
  readonly local: string;
  readonly isStandard: boolean;
  /** Whether it goes under `if TYPE_CHECKING:`. */
  readonly isGuarded: boolean;
}

export interface AddedVariable {
  readonly kind: "typeVariable";
  readonly local: string;
  /** The call that declares it. */
  readonly value: string;
  readonly isGuarded: boolean;
}

export type Addition = AddedImport | AddedVariable;

export interface Reference extends OwnName {
  /** What the module has to gain for `text` to mean anything. Nothing is added until an annotation uses it. */
  readonly needs: readonly Addition[];
}

/** Importing these runs none of the program's code and cannot make a cycle. */
const HARMLESS_MODULES = new Set(["typing", "collections.abc", "builtins"]);
/** The minor version from which those have each of their later names. */
const ADDED_IN: Readonly<Record<string, number>> = {
  ...{ Literal: 8, OrderedDict: 8, Protocol: 8, SupportsIndex: 8, Self: 11, Buffer: 12 },
  ...{ ParamSpec: 10, ParamSpecArgs: 10, ParamSpecKwargs: 10 },
};

export class Naming {
  readonly layout: Layout;
  private readonly ownNames: OwnNames;
  private readonly added = new Map<NameSymbol | SourceModule, AddedImport | undefined>();
  private readonly addedNames = new Set<string>();

  constructor(
    readonly context: NamingContext,
    readonly module: SourceModule,
  ) {
    this.layout = layoutOf(module);
    this.ownNames = new OwnNames(context.tracer, module);
  }

  /** The Python whose spelling is written. */
  get version(): PythonTarget["version"] {
    return this.context.tracer.project.target.version;
  }

  /** The oldest Python that has to evaluate it. */
  get oldestMinor(): number {
    return oldestMinorFor(this.context.tracer.project, this.module);
  }

  /** Just below the leading imports, where type variables and a new `if TYPE_CHECKING:` go. */
  get header(): Site {
    return { scope: this.context.tracer.bound(this.module).scope, offset: this.layout.importsEnd };
  }

  /** With `mustBeBound`, a name that the module binds only later, or only for checkers, is passed over. */
  refer(moduleName: string, name: string, site: Site, mustBeBound = false): Reference | undefined {
    const definition = this.context.definitions.named(moduleName, name);
    if (!definition) return undefined;
    const own = this.ownNames.find(definition, site);
    if (own && (own.isBound || !mustBeBound)) return { ...own, needs: [] };
    return this.throughNewImport(definition, site);
  }

  /** For a symbol that no import can reach, such as a class inside a function. */
  referDirectly(symbol: NameSymbol, site: Site): Reference | undefined {
    const own = this.ownNames.direct(symbol, site);
    return own && { ...own, needs: [] };
  }

  /** The first of `_Name`, `_Name2` and so on that is free. */
  claimPrivate(name: string, meaning: string): string {
    const stem = `_${name.replace(/^_+/, "")}`;
    for (let count = 1; ; count++) {
      const candidate = count === 1 ? stem : `${stem}${count}`;
      if (this.claim(candidate, meaning)) return candidate;
    }
  }

  private claim(name: string, meaning: string): boolean {
    if (this.addedNames.has(name) || !this.context.freeNames.claim(this.module, name, meaning)) return false;
    this.addedNames.add(name);
    return true;
  }

  private throughNewImport(definition: Definition, site: Site): Reference | undefined {
    const { symbol } = definition;
    if (!this.added.has(symbol)) this.added.set(symbol, this.planImport(definition));
    const addition = this.added.get(symbol);
    if (!addition) return undefined;
    return {
      text: addition.name ? addition.local : `${addition.local}.${symbol.name}`,
      isBound: !addition.isGuarded && site.offset >= this.layout.importsEnd,
      via: addition.module,
      needs: [addition],
    };
  }

  private planImport({ symbol, homes }: Definition): AddedImport | undefined {
    const [home] = homes;
    const path = home && this.context.definitions.importPath(this.module, home);
    if (!home || !path) return undefined;
    const { name } = symbol;
    const meaning = dottedNameOf({ kind: "symbol", symbol });
    const isTooNew = (ADDED_IN[name] ?? 0) > this.oldestMinor;
    const isGuarded = isTooNew || !(isStandard(home) && HARMLESS_MODULES.has(home.name));
    const common = { kind: "import", module: path, name, isStandard: isStandard(home), isGuarded } as const;
    if (isGuarded) return { ...common, local: this.claim(name, meaning) ? name : this.claimPrivate(name, meaning) };
    if (this.claimPublic(name, meaning)) return { ...common, local: name };
    // `typing.Optional` and `builtins.list` read better than an alias.
    return this.planModuleImport(symbol.scope.module);
  }

  private planModuleImport(module: SourceModule): AddedImport | undefined {
    const { name } = module;
    if (!this.added.has(module) && this.context.definitions.importPath(this.module, module)) {
      const local = this.claimPublic(name, name) ? name : this.claimPrivate(name, name);
      const isGuarded = !HARMLESS_MODULES.has(name);
      this.added.set(module, { kind: "import", module: name, name: undefined, local, isStandard: true, isGuarded });
    }
    return this.added.get(module);
  }

  private claimPublic(name: string, meaning: string): boolean {
    return !this.context.freeNames.needsPrivateNames(this.module) && this.claim(name, meaning);
  }
}
