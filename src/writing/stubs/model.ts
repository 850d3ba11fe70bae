// What the parts of the stub writer share.
// Invariant: scopes and symbols are those of `declarations`; answers are found by their syntax node alone.

import type { Scope } from "../../python/binding/model.js";
import type { Declarations } from "../../python/declarations/declarations.js";
import type { ImportResolver } from "../../python/imports/resolver.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import type { ClassInfo, Type, TypeVariable } from "../../python/types/model.js";
import type { Importables } from "../spelling/importables.js";
import type { StubNames } from "./names.js";

export interface StubStyle {
  /** Also declares the names that start with an underscore. */
  readonly includePrivate?: boolean;
  readonly docstrings?: boolean;
}

export interface StubProgram {
  readonly style: StubStyle;
  readonly declarations: Declarations;
  readonly imports: ImportResolver;
  readonly definitions: Importables;
  /** The type of each parameter, return and variable. */
  readonly types: Pick<ReadonlyMap<ast.Node, Type>, "get">;
  readonly inferredGenerics: ReadonlyMap<ast.Node | undefined, ClassInfo>;
  /** The top-level packages that the program cannot start without. */
  readonly dependencies: ReadonlySet<string>;
  /** Asks the stub of `module` to declare `name`. With `isExported`, other stubs must be able to import it. */
  require(module: SourceModule, name: string, isExported: boolean): void;
}

/** The module or class body that a declaration is written into, and the names that are visible there. */
export interface StubEnv {
  readonly program: StubProgram;
  readonly names: StubNames;
  readonly scope: Scope;
  /** The names that the stub binds in the class, which hide those of the module. */
  readonly members: ReadonlySet<string>;
  /** The names of the inferred type variables that have a meaning here. */
  readonly variables: ReadonlyMap<TypeVariable, string>;
}

export function isPrivate(name: string): boolean {
  return name.startsWith("_") && !/^__\w+__$/.test(name);
}

/** The dotted name of what an expression refers to, with `typing` for `typing_extensions`. */
export function fullNameAt({ program, scope }: Pick<StubEnv, "program" | "scope">, node: ast.Expression): string {
  return program.declarations.resolver.fullNameOf(node, scope) ?? "";
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `    ${line}`);
}
