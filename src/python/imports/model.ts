// What a name can lead to through imports.
// Invariant: nothing in this folder knows a type.

import type { BoundModule, Declaration, NameSymbol } from "../binding/model.js";
import type { Project, SourceModule } from "../project/model.js";

export interface BoundProgram {
  readonly project: Project;
  bound(module: SourceModule): BoundModule;
}

export type Definition =
  { readonly kind: "module"; readonly module: SourceModule } | { readonly kind: "symbol"; readonly symbol: NameSymbol };

export type Referent =
  | Definition
  /** Something from a package that is not installed, known by its dotted name alone. */
  | { readonly kind: "missing"; readonly name: string };

export interface Resolution {
  readonly referent: Referent | undefined;
  /** Each module that was asked for a name on the way, in order. It is kept even where nothing was found. */
  readonly chain: readonly { readonly module: SourceModule; readonly name: string }[];
  /** A star may bind the name to something else at run time. That will do for inference, but not for an annotation. */
  readonly isUncertain?: boolean;
}

export type ImportDeclaration = Extract<Declaration, { kind: "import" }>;

export function isImport(declaration: Declaration): declaration is ImportDeclaration {
  return declaration.kind === "import";
}

export function dottedNameOf(referent: Referent): string {
  if (referent.kind === "missing") return referent.name;
  if (referent.kind === "module") return referent.module.name;
  return `${referent.symbol.scope.module.name}.${referent.symbol.name}`;
}
