import type { InstanceType, Signature, Type } from "./model.js";

/** Python 3.10 spelling with short names, for people and JSON rather than for source files. */
export function printType(type: Type): string {
  switch (type.kind) {
    case "unknown":
    case "cell":
      return "Any";
    case "never":
      return "NoReturn";
    case "none":
      return "None";
    case "instance":
      return printInstance(type);
    case "tuple":
      return `tuple[${type.items.map(printType).join(", ") || "()"}]`;
    case "class":
      return `type[${printType(type.instance)}]`;
    case "callable":
      return `Callable[${printParameters(type)}, ${printType(type.returns)}]`;
    case "function":
      return "Callable[..., Any]";
    case "module":
      return "ModuleType";
    case "typeVariable":
      return type.name;
    case "union":
      return [...new Set(type.members.map(printType))].join(" | ");
  }
}

function printInstance(type: InstanceType): string {
  if (type.isSelf) return "Self";
  const name = type.class.qualifiedName.replace(/^.*<locals>\./, "");
  if (type.literal !== undefined) {
    if (typeof type.literal === "boolean") return `Literal[${type.literal ? "True" : "False"}]`;
    if (typeof type.literal === "bigint") return `Literal[${type.literal}]`;
    if (name === "str" || name === "bytes")
      return `Literal[${name === "str" ? "" : "b"}${JSON.stringify(type.literal)}]`;
    return `Literal[${name}.${type.literal}]`;
  }
  if (type.args.length === 0) return name;
  const more = type.class.fullName === "builtins.tuple" ? ", ..." : "";
  return `${name}[${type.args.map(printType).join(", ")}${more}]`;
}

function printParameters({ parameters, parameterSpec }: Signature): string {
  return parameters ? `[${parameters.map(({ type }) => printType(type)).join(", ")}]` : (parameterSpec?.name ?? "...");
}
