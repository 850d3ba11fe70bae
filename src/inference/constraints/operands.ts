import type { ConstraintRule, VariableId } from "./model.js";

/** The variables whose values a rule reads. */
export function inputsOf(rule: ConstraintRule): readonly VariableId[] {
  switch (rule.kind) {
    case "closure":
      return [];
    case "build":
      return rule.parts;
    case "call":
    case "special":
      return [rule.from, ...rule.args.map((arg) => arg.value)];
    case "binary":
      return [rule.from, rule.right.value];
    case "decorate":
      return [rule.from, rule.subject];
    case "setMember":
      return [rule.from, rule.value];
    case "resemble":
    case "comparison":
      return [rule.from, rule.other];
    default:
      return "from" in rule ? [rule.from] : [];
  }
}

/** The variables that a rule gives values to. */
export function outputsOf(rule: ConstraintRule): readonly VariableId[] {
  if (rule.kind === "unpack") return rule.targets;
  return rule.kind === "entries" ? [rule.keys, rule.values] : "to" in rule ? [rule.to] : [];
}
