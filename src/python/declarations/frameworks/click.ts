// click: what each option and argument passes to its command.

import { keywordArgument, positionals } from "../../syntax/argument-binding.js";
import { stringOf } from "../../syntax/constants.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import { NONE, UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { Framework } from "./model.js";
import { type Decorator, isOn, orNone, type ProgramView } from "./program-view.js";

const CONVERTED: readonly (readonly [RegExp, string])[] = [
  [/^(int|INT|IntRange)$/, "int"],
  [/^(float|FLOAT|FloatRange)$/, "float"],
  [/^(bool|BOOL)$/, "bool"],
  [/^(str|STRING)$/, "str"],
  [/^UUID$/, "uuid.UUID"],
  [/^DateTime$/, "datetime.datetime"],
];

/** The parameter's name: a declared name without dashes if there is one, or else the first with the most dashes. */
function nameOf(declared: readonly string[]): string | undefined {
  const dashes = (text: string): number => /^-*/.exec(text)![0].length || Infinity;
  const [best] = declared.toSorted((a, b) => Math.sign(dashes(b) - dashes(a)) || 0);
  return best?.split("/")[0]!.trim().replace(/^-+/, "").replaceAll("-", "_").toLowerCase();
}

function converted(view: ProgramView, type: ast.Expression, { scope }: Decorator): Type {
  const [name, args] = type.kind === "Call" ? [lastName(type.callee), type.args] : [lastName(type), []];
  const pathType = keywordArgument(args, "path_type");
  if (name === "Path" && type.kind === "Call") return pathType ? view.instanceOf(pathType, scope) : view.type("str");
  const [choices] = name === "Choice" ? positionals(args) : [];
  if (choices) return "items" in choices ? view.typeOfAll(choices.items) : UNKNOWN;
  const found = CONVERTED.find(([pattern]) => pattern.test(name));
  return found ? view.type(found[1]) : UNKNOWN;
}

function typeOfParameter(view: ProgramView, decorator: Decorator, declared: readonly string[]): Type {
  const { args, name } = decorator;
  const has = (setting: string): boolean => keywordArgument(args, setting) !== undefined;
  if (has("callback") || has("cls") || has("flag_value") || args.some(({ form }) => form === "**")) return UNKNOWN;
  if (isOn(args, "count")) return view.type("int");
  const [type, fallback, nargs] = ["type", "default", "nargs"].map((setting) => keywordArgument(args, setting));
  const ofDefault = fallback ? view.typeOfLiteral(fallback) : NONE;
  if (isOn(args, "is_flag") || declared.some((each) => /.\//.test(each)))
    return isOn(args, "multiple") ? UNKNOWN : orNone(view.type("bool"), has("default") && ofDefault === NONE);
  const isMany = isOn(args, "multiple") || nargs?.kind === "UnaryOp";
  const implied = ofDefault === NONE ? view.type("str") : isMany ? UNKNOWN : ofDefault;
  const one = type ? converted(view, type, decorator) : implied;
  if (one === UNKNOWN || (nargs && nargs.kind !== "UnaryOp")) return UNKNOWN;
  if (isMany) return view.type("tuple", one);
  const isRequired = has("required") ? isOn(args, "required") : name.endsWith("argument");
  return orNone(one, ofDefault === NONE && !isRequired && !isOn(args, "prompt"));
}

export const click: Framework = {
  package: "click",
  *passes(view, definition) {
    const decorators = view.decoratorsOf(definition);
    const first = definition.node.parameters[0]?.name.text;
    const passers = decorators.filter(({ name }) => /\.pass_\w+$/.test(name));
    if (first && passers.length === 1 && passers[0]!.name === "click.pass_context" && !definition.hasReceiver)
      yield [first, view.type("click.Context")];
    for (const decorator of decorators.filter(({ name }) => /^click\.(option|argument)$/.test(name))) {
      const declared = positionals(decorator.args).flatMap((each) => stringOf(each) ?? []);
      const name = nameOf(declared);
      if (name) yield [name, typeOfParameter(view, decorator, declared)];
    }
  },
};
