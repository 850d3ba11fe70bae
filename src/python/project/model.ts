// What the later stages know about files and modules.

import type { LineMap } from "../syntax/lines.js";
import type { Module } from "../syntax/tree.js";
import type { Notebook } from "./notebooks/model.js";

export interface PythonTarget {
  readonly version: readonly [major: number, minor: number];
  /** A value of `sys.platform`. */
  readonly platform: string;
  /** The oldest minor version that must be able to run what is written. Below `version` if that is uncertain. */
  readonly oldestMinor: number;
  /** Whether the version is a default, because no settings state one for some of the files. */
  readonly isAssumed: boolean;
}

/** A `target` is annotated, `context` is only read for evidence, and of a `library` only the declarations count. */
export type ModuleRole = "target" | "context" | "library";

export interface SourceModule {
  /** Dotted, and unique in its project. */
  readonly name: string;
  /** What an import statement calls it. It differs from `name` only where two modules would share one. */
  readonly importName: string;
  /** Absolute. For a namespace package this is its folder, and the text is empty. */
  readonly path: string;
  /** Relative to the working folder, with `/`. */
  readonly displayPath: string;
  readonly role: ModuleRole;
  readonly isPackage: boolean;
  readonly isStub: boolean;
  /** Whether it belongs to an installed package without `py.typed`, whose annotations may be wrong or partial. */
  readonly isUntyped?: boolean;
  /** Decoded, without a byte-order mark, line ends untouched. */
  readonly text: string;
  readonly lines: LineMap;
  readonly tree: Module;
  /** Only for a notebook, whose `text` is that of its code cells. */
  readonly notebook?: Notebook;
  /** Turns an edited `text` back into bytes the way this file was saved. Throws if its encoding lacks a character. */
  encode(text: string): Uint8Array;
}

export interface SkippedFile {
  readonly displayPath: string;
  /** Set if only this cell of a notebook is skipped. */
  readonly cell?: number;
  readonly line?: number;
  readonly reason: string;
  /** The file is valid, and is skipped only because this job does not apply to it. */
  readonly isHarmless?: true;
}

export interface Project {
  readonly target: PythonTarget;
  /** The target and context modules, sorted by path. */
  readonly modules: readonly SourceModule[];
  readonly skipped: readonly SkippedFile[];
  /** A module of the program or a library, by its `name`. Libraries are parsed on first use. */
  moduleNamed(name: string): SourceModule | undefined;
  /** What `from <level dots><name> import ...` means in `importer`; `name` may be empty. */
  resolveImport(importer: SourceModule, name: string, level: number): SourceModule | undefined;
  /** The stub in `stubs/` that makes a standard module's types more precise. It has that module's `name`. */
  refinementOf(module: SourceModule): SourceModule | undefined;
  /** The stub in `stubs/frameworks/` for the whole package that an untyped module belongs to. */
  packageRefinementOf(module: SourceModule): SourceModule | undefined;
  /** Whether the environment has a top-level package or module of that name, with or without types. */
  isInstalled(name: string): boolean;
}
