// The names in one stub: those that its source binds, and the imports and helpers that the stub adds.

import type { NameSymbol, Scope } from "../../python/binding/model.js";
import { dottedNameOf } from "../../python/imports/model.js";
import { topPackageOf } from "../../python/project/import-paths.js";
import type { SourceModule } from "../../python/project/model.js";
import { isStandard } from "../../python/project/typeshed.js";
import type { ImportedName } from "../rewriting/import-statements.js";
import type { StubProgram } from "./model.js";

type Members = ReadonlySet<string>;

/** The minor version from which `typing` has each of its newer names. */
const IN_TYPING_SINCE: Readonly<Record<string, number>> = {
  ...{ Annotated: 9, Concatenate: 10, ParamSpec: 10, TypeAlias: 10, TypeGuard: 10, LiteralString: 11, Never: 11 },
  ...{ NotRequired: 11, Required: 11, Self: 11, TypeVarTuple: 11, Unpack: 11, dataclass_transform: 11, override: 12 },
  ...{ ReadOnly: 13, TypeIs: 13 },
};

export class StubNames {
  readonly imports = new Map<string, ImportedName>();
  /** By name, the values of type variables, and of private aliases for names that a class member shadows. */
  readonly helpers = new Map<string, string>();
  private readonly meanings = new Map<string, string>();
  private readonly scope: Scope;

  constructor(
    private readonly program: StubProgram,
    readonly module: SourceModule,
  ) {
    this.scope = program.imports.bound(module).scope;
  }

  /** The stub's text for a top-level name of the source, or undefined if nothing binds it. */
  own(name: string, members: Members): string | undefined {
    if (!this.scope.symbols.has(name)) {
      const starred = this.program.imports.throughStars(this.module, name).referent;
      if (!starred) return this.refer("builtins", name, members);
    }
    this.program.require(this.module, name, false);
    return members.has(name) ? this.helper(`_${name}`, () => name, members) : name;
  }

  canRefer(moduleName: string, name: string): boolean {
    return moduleName === this.module.name ? this.scope.symbols.has(name) : this.homeOf(moduleName, name) !== undefined;
  }

  /** The stub's name for a top-level definition of any module, importing it if need be. */
  refer(moduleName: string, name: string, members: Members): string | undefined {
    if (moduleName === this.module.name && this.scope.symbols.has(name)) return this.own(name, members);
    const found = this.homeOf(moduleName, name);
    if (!found) return undefined;
    const { symbol, home, path } = found;
    const meaning = dottedNameOf({ kind: "symbol", symbol });
    const isFree = !members.has(name) && this.claim(name, meaning);
    if (home.name === "builtins") return isFree ? name : `${this.standardModule("builtins", members)}.${name}`;
    const local = isFree ? name : this.claimFirst(`_${name}`, meaning, members);
    this.imports.set(local, { module: path, name, local });
    this.program.require(home, name, true);
    return local;
  }

  /** Like `refer`, for a name that the bundled typeshed is sure to have. */
  standard(fullName: string, members: Members): string {
    const dot = fullName.lastIndexOf(".");
    const text = this.refer(fullName.slice(0, dot), fullName.slice(dot + 1), members);
    if (text === undefined) throw new Error(`\`${fullName}\` cannot be imported here`);
    return text;
  }

  standardModule(name: string, members: Members): string {
    const local = !members.has(name) && this.claim(name, name) ? name : this.claimFirst(`_${name}`, name, members);
    this.imports.set(local, { module: name, name: undefined, local });
    return local;
  }

  /** Declares `name = value(name)` under the first free name from `stem`. Equal values share a name. */
  helper(stem: string, value: (name: string) => string, taken: Members): string {
    const name = this.claimFirst(stem, `= ${value("")}`, taken);
    this.helpers.set(name, value(name));
    return name;
  }

  claimFirst(stem: string, meaning: string, taken: Members): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? stem : `${stem}${count}`;
      if (!taken.has(name) && this.claim(name, meaning)) return name;
    }
  }

  private claim(name: string, meaning: string): boolean {
    if (!this.meanings.has(name)) {
      const { imports } = this.program;
      const isBound = this.scope.symbols.has(name) || imports.throughStars(this.module, name).referent !== undefined;
      const referent = isBound ? imports.name(name, this.scope) : undefined;
      this.meanings.set(name, isBound ? (referent ? dottedNameOf(referent) : "") : meaning);
    }
    const asTyping = (text = ""): string => text.replace(/^typing_extensions\./, "typing.");
    return asTyping(this.meanings.get(name)) === asTyping(meaning);
  }

  private homeOf(
    moduleName: string,
    name: string,
  ): { symbol: NameSymbol; home: SourceModule; path: string } | undefined {
    const { definitions, dependencies, imports } = this.program;
    const isBackported = moduleName === "typing" && (IN_TYPING_SINCE[name] ?? 0) > imports.project.target.version[1];
    const definition = definitions.named(isBackported ? "typing_extensions" : moduleName, name);
    const home = definition?.homes[0];
    // A user who lacks an optional package must still be able to read the stub.
    const isOptional =
      home?.role === "library" && !isStandard(home) && !dependencies.has(topPackageOf(home.importName));
    const path = home && !isOptional && definitions.importPath(this.module, home);
    return definition && home && path ? { symbol: definition.symbol, home, path } : undefined;
  }
}
