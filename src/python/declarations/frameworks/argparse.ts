// argparse: the attributes of a parsed `Namespace`, by the `add_argument` calls of the whole program.

import { append } from "../../../common/maps.js";
import { keywordArgument, positionals } from "../../syntax/argument-binding.js";
import { stringOf } from "../../syntax/constants.js";
import type * as ast from "../../syntax/tree.js";
import { membersOf, NONE, union, UNKNOWN } from "../../types/factory.js";
import type { Type } from "../../types/model.js";
import type { Framework } from "./model.js";
import { isOn, orNone, type ProgramView, type ScopedCall } from "./program-view.js";

function destinationOf({ call: { args } }: ScopedCall): string | undefined {
  const given = keywordArgument(args, "dest");
  const flags = positionals(args).flatMap((each) => stringOf(each) ?? []);
  const flag = flags.find((each) => each.startsWith("--")) ?? flags[0];
  return given ? stringOf(given) : flag?.replace(/^-+/, "").replaceAll("-", "_");
}

function typeOfAttribute(view: ProgramView, { call: { args }, scope }: ScopedCall): Type {
  const given = (name: string): ast.Expression | undefined => keywordArgument(args, name);
  const [type, action, nargs, fallback] = ["type", "action", "nargs", "default"].map(given);
  if (given("const") || args.some(({ form }) => form === "**")) return UNKNOWN;
  const verb = action ? stringOf(action) : "store";
  const ofDefault = fallback ? view.typeOfLiteral(fallback) : NONE;
  if (verb === "store_true" || verb === "store_false")
    return orNone(view.type("bool"), fallback !== undefined && ofDefault === NONE);
  if (verb === "count") return orNone(view.type("int"), ofDefault === NONE);
  const one = type ? view.instanceOf(type, scope) : view.type("str");
  if (one === UNKNOWN || (verb !== "store" && (verb !== "append" || nargs))) return UNKNOWN;
  const mayLack = nargs !== undefined && stringOf(nargs) === "?";
  const isMany = verb === "append" || (nargs !== undefined && !mayLack);
  const isEmptyList = fallback?.kind === "List" && fallback.items.length === 0;
  // argparse converts a default that is a string, but passes any other default as it is.
  const isAlike =
    ofDefault === NONE || (isMany ? isEmptyList || ofDefault === view.type("list", one) : ofDefault !== UNKNOWN);
  if (!isAlike) return UNKNOWN;
  const isOption = positionals(args).some((each) => stringOf(each)?.startsWith("-"));
  const isOptional = ofDefault === NONE && (isOption ? !isOn(args, "required") : mayLack);
  if (isMany) return orNone(view.type("list", one), isOptional);
  const isCovered = ofDefault === view.type("str") || (ofDefault === view.type("int") && one === view.type("float"));
  return orNone(ofDefault === NONE || isCovered ? one : union([one, ofDefault]), isOptional);
}

function attributes(view: ProgramView): Map<string, Type[]> {
  const table = new Map<string, Type[]>();
  for (const each of view.callsOf("add_argument"))
    append(table, destinationOf(each) ?? "", typeOfAttribute(view, each));
  for (const { call } of [...view.callsOf("set_defaults"), ...view.callsOf("Namespace")])
    for (const { name, value } of call.args) if (name) append(table, name.text, view.typeOfLiteral(value));
  return table;
}

export const argparse: Framework = {
  package: "argparse",
  addedMember(view, info, name) {
    const types = info.fullName === "argparse.Namespace" ? view.once(attributes).get(name) : undefined;
    if (!types || types.includes(UNKNOWN) || view.isStored(name)) return undefined;
    // Where two parsers give the name different types, there is no telling which one made this namespace.
    return membersOf(union(types)).filter((type) => type !== NONE).length === 1 ? union(types) : undefined;
  },
};
