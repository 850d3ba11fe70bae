// What typesat can be told about a framework. Each part is optional, and rests on the framework's own documentation.

import type * as ast from "../../syntax/tree.js";
import type { Type } from "../../types/model.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import type { DeclaredFunction } from "../functions.js";
import type { ProgramView } from "./program-view.js";

/** What a parameter gets: a type, or whatever a function of the program gives. */
export type SuppliedArgument = Type | DeclaredFunction | undefined;

export interface Framework {
  /** The top-level package. Nothing below applies to a program that never imports it. */
  readonly package: string;
  /** What the framework passes to a function that it calls, by the name of the parameter. */
  passes?(view: ProgramView, definition: DeclaredFunction): Iterable<readonly [string, SuppliedArgument]>;
  /** What its users mean by a parameter of that name, of which the body uses these members. */
  customary?(view: ProgramView, definition: DeclaredFunction, name: string, used: readonly string[]): Type | undefined;
  /** What an instance gives for a class attribute that is made by this call. */
  field?(view: ProgramView, owner: SourceClass, call: ast.Call): Type | undefined;
  /** A member that the framework adds to a class as the program runs. */
  addedMember?(view: ProgramView, info: DeclaredClass, name: string): Type | undefined;
  /** Its functions that always raise, by the names that they are imported under. They count even where it is not installed. */
  readonly exits?: RegExp;
  /** Classes that values often have without the module naming them, by their public paths. */
  readonly usualClasses?: readonly string[];
  /** Classes that may have members which nothing declares, by where they are defined. */
  readonly openClasses?: readonly string[];
  /** A keyword with which one of its constructors gives an instance of another class. */
  readonly replacingKeyword?: string;
  /** The names of base classes that are no part of its public interface. */
  readonly internalClasses?: RegExp;
  /** Generic classes that people write without their arguments, by name. */
  readonly bareClasses?: readonly string[];
  /** The last names of its decorators that leave a method as it is, and of those that make a property. */
  readonly decorators?: { readonly transparent: RegExp; readonly property: RegExp };
}
