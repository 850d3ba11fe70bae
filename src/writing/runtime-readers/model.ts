// Who reads annotations at run time, and so which of them cannot be added.
// Invariant: nothing in this folder uses an inferred type, so no cap of inference can hide a reader.

import type { Scope } from "../../python/binding/model.js";

/** A package that is assumed to be a reader, although it is not known to be one. */
export interface AssumedPackage {
  readonly package: string;
  readonly reason: "not installed" | "may read annotations";
}

/** What a reader looks at in the values that it is given. */
export interface Reading {
  readonly parameters?: boolean;
  readonly result?: boolean;
  /** The annotations in the body of a class and its bases. */
  readonly fields?: boolean;
  /** The annotations at the top level of a module. */
  readonly globals?: boolean;
  /** The names in a module, among which a new import would show. */
  readonly names?: boolean;
  /** The signature that a call of a class has. */
  readonly constructors?: boolean;
  /** Every function of a class or module. */
  readonly methods?: boolean;
  /** `methods` also applies when the reader is given an instance. Most readers treat an instance as mere data. */
  readonly instances?: boolean;
  /** The variables and nested functions inside a function. */
  readonly bodies?: boolean;
  /** The functions that a function calls are read as well. */
  readonly callees?: boolean;
  /** The program itself does the reading. */
  readonly isOwn?: boolean;
  readonly assumed?: AssumedPackage;
}

export const FIELDS: Reading = { fields: true };
export const NAMES: Reading = { names: true, isOwn: true };
export const FUNCTIONS: Reading = { parameters: true, result: true };
export const SIGNATURES: Reading = { ...FUNCTIONS, fields: true, constructors: true };
export const METHODS: Reading = { ...SIGNATURES, methods: true };
export const BODIES: Reading = { ...METHODS, bodies: true };

/** For each function, class or module that is read, one of its readings. A known reader wins over an assumed one. */
export interface Readers {
  readonly parameters: ReadonlyMap<Scope, Reading>;
  readonly results: ReadonlyMap<Scope, Reading>;
  readonly variables: ReadonlyMap<Scope, Reading>;
  /** The modules whose names some code lists. */
  readonly names: ReadonlyMap<Scope, Reading>;
}

export interface ReaderOptions {
  /** Packages, or dotted names in them, that read the annotations of what they decorate, are given or are a base of. */
  readonly readers?: readonly string[];
  /** Packages, or dotted names in them, that read no annotations. */
  readonly harmless?: readonly string[];
}

const DOTTED_NAME = /^[\p{ID_Start}_]\p{ID_Continue}*(\.\p{ID_Continue}+)*$/u;

export function complaintAboutPackage(name: string): string | undefined {
  return DOTTED_NAME.test(name) ? undefined : `"${name}" is not a name that can be imported`;
}
