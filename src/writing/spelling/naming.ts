// Finds a name by which an annotation can refer to a definition: an existing one, or else one from a new import.

import { remember } from "../../common/maps.js";
import type { NameSymbol } from "../../python/binding/model.js";
import { dottedNameOf } from "../../python/imports/model.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type { PythonTarget, SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import type { Type } from "../../python/types/model.js";
import type { Alias, Aliases } from "./aliases.js";
import { type ExistingName, ExistingNames, type AnnotationPosition } from "./existing-names.js";
import { isPostponingImport, type FileLayout, layoutOf, pathOf } from "./file-layout.js";
import type { FreeNames } from "./free-names.js";
import { type Importable, type Importables, isTestModule } from "./importables.js";
import type { TypingDialect, ModuleStyles, ModuleStyle } from "./module-style.js";
import { oldestMinorFor } from "./oldest-python.js";
import { isHarmlessClass, type RuntimeNames } from "./runtime-names.js";

export interface NamingContext {
  readonly imports: ImportResolver;
  readonly definitions: Importables;
  readonly freeNames: FreeNames;
  readonly runtimeNames: RuntimeNames;
  readonly styles: ModuleStyles;
  readonly aliases: Aliases;
}

export interface AddedImport {
  readonly kind: "import";
  /** As written, with the dots of a relative import. */
  readonly module: string;
  /** Absent for `import module`. */
  readonly name: string | undefined;
  readonly local: string;
  /** Whether it has to go under `if TYPE_CHECKING:`. */
  readonly isTypeOnly: boolean;
}

export interface AddedVariable {
  readonly kind: "typeVariable";
  readonly local: string;
  /** The call that declares it. */
  readonly value: string;
  /** What that call evaluates. */
  readonly evaluates: readonly Addition[];
  readonly isTypeOnly: boolean;
}

export type Addition = AddedImport | AddedVariable;

export interface Reference extends ExistingName {
  /** What the module has to gain for `text` to mean anything. Nothing is added until an annotation uses it. */
  readonly needs: readonly Addition[];
}

/** Importing these runs none of the program's code and cannot make a cycle. */
const HARMLESS_MODULES = new Set(["typing", "collections.abc", "builtins"]);
/** The minor version of Python that added each of the newer names of those modules. */
const ADDED_IN: Readonly<Record<string, number>> = {
  ...{ Literal: 8, OrderedDict: 8, Protocol: 8, SupportsIndex: 8, Self: 11, Buffer: 12 },
  ...{ ParamSpec: 10, ParamSpecArgs: 10, ParamSpecKwargs: 10 },
};

/** Whether the class may hold tests, which a test runner would collect again from a test module that imports it. */
function mayBeTests({ name, declarations: [declaration], scope }: NameSymbol): boolean {
  const inherits = declaration?.kind === "class" && declaration.node.args.length > 0;
  return name.includes("Test") || (inherits && !isStandard(scope.module));
}

export class Naming {
  readonly layout: FileLayout;
  readonly style: ModuleStyle;
  /** Whether the module has `from __future__ import annotations`, or is to gain it. */
  isPostponed: boolean;
  private readonly existingNames: ExistingNames;
  private readonly added = new Map<NameSymbol | SourceModule, AddedImport | undefined>();
  private readonly addedNames = new Set<string>();

  constructor(
    readonly context: NamingContext,
    readonly module: SourceModule,
  ) {
    this.layout = layoutOf(module);
    this.existingNames = new ExistingNames(context.imports, context.runtimeNames, module);
    this.style = context.styles.styleOf(module);
    this.isPostponed = module.tree.body.some(isPostponingImport);
  }

  /** The version of Python whose syntax the annotations use. */
  get version(): PythonTarget["version"] {
    return this.context.imports.project.target.version;
  }

  get dialect(): TypingDialect {
    return this.style.dialect(this.isPostponed);
  }

  /** The oldest minor version of Python that has to evaluate the module's annotations. */
  get oldestMinor(): number {
    return oldestMinorFor(this.context.imports.project, this.module);
  }

  /** Just below the leading imports, where a new `if TYPE_CHECKING:` goes. */
  get header(): AnnotationPosition {
    return { scope: this.context.imports.bound(this.module).scope, offset: this.layout.importsEnd };
  }

  /** With `mustBeBound`, a name that the module binds only later, or only for checkers, is passed over. */
  refer(moduleName: string, name: string, position: AnnotationPosition, mustBeBound = false): Reference | undefined {
    const definition = this.context.definitions.named(moduleName, name);
    if (!definition) return undefined;
    const own = this.existingNames.find(definition, position);
    if (own && (own.isBound || !mustBeBound)) return { ...own, needs: [] };
    return this.throughNewImport(definition, position);
  }

  /** For a symbol that no import can reach, such as a class inside a function. */
  referDirectly(symbol: NameSymbol, position: AnnotationPosition): Reference | undefined {
    const own = this.existingNames.direct(symbol, position);
    return own && { ...own, needs: [] };
  }

  aliasFor(type: Type): Alias | undefined {
    return this.context.aliases.for(this.module, type);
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

  private throughNewImport(definition: Importable, position: AnnotationPosition): Reference | undefined {
    const { symbol } = definition;
    const addition = remember(this.added, symbol, () => this.planImport(definition));
    if (!addition) return undefined;
    return {
      text: addition.name ? addition.local : `${addition.local}.${symbol.name}`,
      isBound: !addition.isTypeOnly && position.offset >= this.layout.importsEnd,
      via: addition.module,
      needs: [addition],
    };
  }

  private planImport(definition: Importable): AddedImport | undefined {
    const { symbol, homes } = definition;
    const { name } = symbol;
    const { typingAlias, prefersTyping } = this.style;
    const typing = symbol.scope.module.name === "typing" ? homes.find((each) => each.name === "typing") : undefined;
    const home = (prefersTyping ? typing : undefined) ?? homes[0];
    const path = home && this.context.definitions.importPath(this.module, home);
    if (!home || !path) return undefined;
    const meaning = dottedNameOf({ kind: "symbol", symbol });
    const named = { kind: "import", module: path, name, local: name, isTypeOnly: false } as const;
    const isTooNew = (ADDED_IN[name] ?? 0) > this.oldestMinor;
    if (!isTooNew && isStandard(home) && HARMLESS_MODULES.has(home.name)) {
      const whole = typing && typingAlias !== undefined ? this.planModuleImport(typing, typingAlias) : undefined;
      if (whole) return whole;
      if (this.claimPublic(name, meaning)) return named;
      // `typing.Optional` and `builtins.list` read better than an alias.
      return this.planModuleImport(symbol.scope.module);
    }
    const block = this.layout.typeCheckingBlock;
    const isInBlock = block?.body.some((each) => each.kind === "ImportFrom" && pathOf(each) === path);
    const harmlessPath = isHarmlessClass(home, name) && !isInBlock ? path : undefined;
    const plainPath = isTooNew ? undefined : (harmlessPath ?? this.pathImportedAnyway(definition));
    if (plainPath !== undefined && this.claimPublic(name, meaning)) return { ...named, module: plainPath };
    // Any other import could fail or start a cycle at run time, so it goes under `TYPE_CHECKING`.
    return { ...named, local: this.claim(name, meaning) ? name : this.claimPrivate(name, meaning), isTypeOnly: true };
  }

  /** The module of an existing leading `from` import to which the definition's name can safely be added. */
  private pathImportedAnyway({ symbol, homes }: Importable): string | undefined {
    const { module, context } = this;
    if (isTestModule(module) && mayBeTests(symbol)) return undefined;
    const hosts = this.layout.imports.filter((each) => each.kind === "ImportFrom");
    const host = hosts.find((each) => {
      const source = context.imports.project.resolveImport(module, each.module, each.level);
      // The new name may go beside the first import from that module.
      const isFirst = hosts.find((other) => pathOf(other) === pathOf(each)) === each;
      if (!source || !homes.includes(source) || !isFirst) return false;
      return context.runtimeNames.canJoin(module, each, source, symbol.name);
    });
    return host && pathOf(host);
  }

  /** Plans `import module`. If `alias` is given and that name is taken, there is no import. */
  private planModuleImport(module: SourceModule, alias?: string): AddedImport | undefined {
    const { name } = module;
    if (!this.added.has(module) && this.context.definitions.importPath(this.module, module)) {
      const isFree = this.claimPublic(alias ?? name, name);
      if (!isFree && alias !== undefined) return undefined;
      const local = isFree ? (alias ?? name) : this.claimPrivate(name, name);
      const isTypeOnly = !HARMLESS_MODULES.has(name);
      this.added.set(module, { kind: "import", module: name, name: undefined, local, isTypeOnly });
    }
    return this.added.get(module);
  }

  private claimPublic(name: string, meaning: string): boolean {
    return !this.context.freeNames.needsPrivateNames(this.module) && this.claim(name, meaning);
  }
}
