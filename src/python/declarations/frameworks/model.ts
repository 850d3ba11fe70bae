// What typesat can be told about a framework. Each part is optional, and rests on the framework's own documentation.

import type * as ast from "../../syntax/tree.js";
import type { Type } from "../../types/model.js";
import type { DeclaredClass, SourceClass } from "../classes.js";
import type { DeclaredFunction } from "../functions.js";
import type { ProgramView } from "./program-view.js";

/** What a framework passes for a parameter: a type, or the result of a function of the program, such as a fixture. */
export type SuppliedArgument = Type | DeclaredFunction | undefined;

export interface Framework {
  /** The top-level package. Nothing below applies to a program that never imports it. */
  readonly package: string;
  /** What the framework passes to a function that it calls, by the name of the parameter. */
  passes?(view: ProgramView, definition: DeclaredFunction): Iterable<readonly [string, SuppliedArgument]>;
  /** The type that a parameter's name has by convention, as with `df`. `used` lists the members that the body uses. */
  customary?(view: ProgramView, definition: DeclaredFunction, name: string, used: readonly string[]): Type | undefined;
  /** The type read from an instance, for a class attribute that this call makes, as in `name = CharField()`. */
  field?(view: ProgramView, owner: SourceClass, call: ast.Call): Type | undefined;
  /** A member that the framework adds to a class as the program runs. */
  addedMember?(view: ProgramView, info: DeclaredClass, name: string): Type | undefined;
  /** The imported names of its functions that always raise. They count even where it is not installed. */
  readonly exits?: RegExp;
  /** The public paths of classes that values often have, even in a module that never names them. */
  readonly usualClasses?: readonly string[];
  /** The full names of classes that may have members which nothing declares. */
  readonly openClasses?: readonly string[];
  /** A keyword that makes a constructor return an instance of another class, as in `Serializer(many=True)`. */
  readonly replacingKeyword?: string;
  /** The names of base classes that are no part of its public interface. */
  readonly internalClasses?: RegExp;
  /** Generic classes that people write without their arguments, by name. */
  readonly bareClasses?: readonly string[];
  /** The last names of its decorators that leave a method as it is, and of those that make a property. */
  readonly decorators?: { readonly transparent: RegExp; readonly property: RegExp };
}
