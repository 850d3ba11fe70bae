// Records: classes whose constructor, and perhaps more, follows from their fields.

import type * as ast from "../../syntax/tree.js";
import type { Type } from "../../types/model.js";

/** `transform` is whatever a `dataclass_transform` describes. */
export type RecordKind = "dataclass" | "attrs" | "pydantic" | "transform" | "namedTuple" | "typedDict" | "newType";

/** What makes a class a record, with the options that it was given. */
export interface RecordStyle {
  readonly kind: RecordKind;
  /** Absent where a base or metaclass does it. */
  readonly decorator?: ast.Expression;
  /** The names of the functions whose call describes a field, as `field(default=1)` does. */
  readonly specifiers: RegExp | readonly string[];
  /** Whether an annotation alone makes a field. */
  readonly takesAnnotated: boolean;
  /** With `always`, it replaces one that the body defines. */
  readonly init: boolean | "always";
  /** Whether `==` compares the fields. */
  readonly equality: boolean;
  readonly order: boolean;
  readonly frozen: boolean;
  readonly keywordOnly: boolean;
  readonly matchArgs: boolean;
  /** Whether the class is given `__slots__`. */
  readonly slots: boolean;
  readonly hash: "made" | "removed" | "inherited";
  /** Present where pydantic checks and converts the arguments. */
  readonly validation?: Validation;
  /** The options whose values are not constants. Each is read in the way that rejects least. */
  readonly unread: readonly ast.Node[];
}

export interface Validation {
  /** What becomes of a keyword that is no field. */
  readonly extra: "ignore" | "allow" | "forbid";
  /** Whether a field with an alias may also be passed by its name. */
  readonly byName: boolean;
  /** Whether a function makes the aliases. */
  readonly generatesAliases: boolean;
  /** In pydantic 1, a field that takes `None` needs no default. */
  readonly isLegacy: boolean;
}

export interface RecordField {
  readonly name: string;
  readonly type: Type;
  readonly optional: boolean;
  readonly inConstructor: "standard" | "keywordOnly" | undefined;
  /** Its name in the constructor. Undefined where that is computed. */
  readonly keyword: string | undefined;
  /** The call that describes it. */
  readonly specifier?: ast.Call;
  /** Absent also where it has a default that is made anew each time. */
  readonly default?: ast.Expression;
  /** What the constructor's argument goes through. */
  readonly converter?: ast.Expression;
  readonly isFrozen?: boolean;
  /** An `InitVar` is an argument, and no attribute. */
  readonly isInitOnly?: boolean;
}

export function plainStyle(kind: RecordKind): RecordStyle {
  return {
    kind,
    specifiers: [],
    takesAnnotated: true,
    init: true,
    equality: true,
    order: false,
    frozen: kind === "namedTuple",
    keywordOnly: kind === "typedDict",
    matchArgs: kind === "namedTuple",
    slots: false,
    hash: "inherited",
    unread: [],
  };
}
