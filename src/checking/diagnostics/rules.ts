// The rules that `check` reports, and the choice among them.

import { nearestNames } from "../../common/suggestions.js";
import { UsageError } from "../../python/project/errors.js";

export interface Rule {
  readonly name: string;
  readonly description: string;
  /** The rule reports what may fail, where the others report what must. */
  readonly isStrict: boolean;
  /** The rule reports a refuted claim, and needs `prove`. */
  readonly isProof: boolean;
}

const DEFAULT_RULES = {
  "unsupported-operands": "An operator gets values that it cannot work with.",
  "bad-index": "A value cannot be indexed, or not with this index.",
  "missing-member": "A value has no attribute of this name.",
  "not-callable": "A value that is called cannot be.",
  "wrong-arguments": "A call has too many or too few arguments, or an unknown keyword.",
  "type-mismatch": "A value does not fit the type that is declared for it.",
  "bad-unpacking": "A value has more or fewer items than the names that it is unpacked into.",
  "unhashable-key": "A dictionary key or a set member is not hashable.",
  "not-iterable": "A value that is iterated cannot be.",
  "not-awaitable": "A value that is awaited cannot be.",
  "not-a-context-manager": "A value in a `with` statement is not a context manager.",
  "bad-format": "A format string does not fit its arguments.",
  "undefined-name": "A name that is read or imported is defined nowhere.",
  "missing-await": "A coroutine is dropped, or used as if it were its result.",
  "missing-return": "A function drops the value that its callers expect.",
};

/** Without `strict`, these rules report only conflicts that have a witness. */
const WITNESS_RULES = {
  "possible-none": "An operation fails for `None`, which is one of the values that arrive.",
  "partial-union": "An operation fails for some of the types that arrive.",
  "possibly-unbound": "A name is read where it may be unbound or deleted.",
};

const STRICT_RULES = {
  "needs-subclass": "An operation works only if a value is of a subclass of its type.",
  "mixed-container": "A container gets values of unrelated types.",
  "incompatible-override": "A method cannot stand in for the one that it overrides.",
};

const PROOF_RULES = {
  "unsafe-cast": "A `typing.cast` can be wrong on a feasible path.",
  "failing-assert": "An `assert` can fail on known values.",
  "out-of-range": "A number or Boolean can be outside the values that are declared for it.",
  "unguarded-access": "An attribute is read where the tag allows a variant that lacks it.",
  "overlapping-guards": "An object is built with the tag of another variant.",
};

export const RULES: readonly Rule[] = Object.entries({
  ...DEFAULT_RULES,
  ...WITNESS_RULES,
  ...STRICT_RULES,
  ...PROOF_RULES,
}).map(([name, description]) => ({ name, description, isStrict: name in STRICT_RULES, isProof: name in PROOF_RULES }));

export interface RuleOptions {
  /** Also reports what may fail. */
  readonly strict?: boolean;
  /** Also decides casts, assertions, value ranges and tag guards. */
  readonly prove?: boolean;
  /** Reports these rules alone. They need neither `strict` nor `prove`. */
  readonly select?: readonly string[];
  /** Never reports these rules. */
  readonly ignore?: readonly string[];
}

export interface RuleChoice {
  readonly needsStrict: boolean;
  readonly needsProofs: boolean;
  includes(rule: string): boolean;
  /** Whether the run leaves out those of the rule's findings that are only possible. */
  isPartly(rule: string): boolean;
}

/** What to tell a user whose name for a rule is wrong. */
export function complaintAboutRule(name: string): string | undefined {
  const names = RULES.map((rule) => rule.name);
  if (names.includes(name)) return undefined;
  return `there is no rule \`${name}\`; the nearest is \`${nearestNames(name, names)[0]}\``;
}

export function chooseRules({ strict = false, prove = false, select, ignore = [] }: RuleOptions): RuleChoice {
  const complaint = [...(select ?? []), ...ignore].map(complaintAboutRule).find(Boolean);
  if (complaint) throw new UsageError(complaint);
  if (select?.length === 0) throw new UsageError("no rule is selected");
  const includes = (rule: string): boolean =>
    !ignore.includes(rule) &&
    (select ? select.includes(rule) : rule in STRICT_RULES ? strict : prove || !(rule in PROOF_RULES));
  const needsStrict = Object.keys({ ...WITNESS_RULES, ...STRICT_RULES }).some(
    (rule) => includes(rule) && (strict || select !== undefined),
  );
  return {
    needsStrict,
    isPartly: (rule) => rule in WITNESS_RULES && !needsStrict,
    needsProofs: Object.keys(PROOF_RULES).some(includes),
    includes,
  };
}
