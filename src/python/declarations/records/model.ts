// Records: classes whose constructor, and perhaps more, follows from their fields.

import type * as ast from "../../syntax/tree.js";
import type { Type } from "../../types/model.js";

/** `transform` is whatever a `dataclass_transform` describes. */
export type RecordKind = "dataclass" | "attrs" | "pydantic" | "transform" | "namedTuple" | "typedDict" | "newType";

/** Which library makes a class a record, and with what settings. */
export interface RecordStyle {
  readonly kind: RecordKind;
  /** Absent where a base or metaclass makes the class a record. */
  readonly decorator?: ast.Expression;
  /** The names of the functions whose call describes a field, as `field(default=1)` does. */
  readonly specifiers: RegExp | readonly string[];
  /** Whether an annotation alone makes a field. */
  readonly takesAnnotated: boolean;
  /** Whether a constructor is generated. With `always`, it even replaces one that the body defines. */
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
  /** The settings whose values are not constants. Each is assumed to have the value that rejects the least code. */
  readonly unread: readonly ast.Node[];
}

export interface Validation {
  /** What becomes of a keyword that is no field. */
  readonly extra: "ignore" | "allow" | "forbid";
  /** Whether a field with an alias may also be passed by its name. */
  readonly byName: boolean;
  /** Whether the model has an `alias_generator`. */
  readonly generatesAliases: boolean;
  /** In pydantic 1, a field that takes `None` needs no default. */
  readonly isLegacy: boolean;
}

export interface RecordField {
  readonly name: string;
  readonly type: Type;
  readonly optional: boolean;
  readonly inConstructor: "standard" | "keywordOnly" | undefined;
  /** The field's keyword in the constructor. Undefined where that is computed. */
  readonly keyword: string | undefined;
  /** The call that describes the field, such as `field(default=1)`. */
  readonly specifier?: ast.Call;
  /** Absent where the field has no default, and also where a factory makes it. */
  readonly default?: ast.Expression;
  /** The function that the constructor applies to the argument, as with `converter=int` in attrs. */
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
