import type { Expression } from "../../src/python/syntax/tree.js";

/** Spells a type expression, so that tests can compare text. */
export function typeText(node: Expression | undefined): string | undefined {
  switch (node?.kind) {
    case undefined:
      return undefined;
    case "Name":
      return node.id;
    case "Attribute":
      return `${typeText(node.value)}.${node.name.text}`;
    case "Subscript":
      return `${typeText(node.value)}[${typeText(node.index)}]`;
    case "Tuple":
      return node.items.map(typeText).join(", ");
    case "List":
      return `[${node.items.map(typeText).join(", ")}]`;
    case "BinOp":
      return `${typeText(node.left)} ${node.operator} ${typeText(node.right)}`;
    case "Constant":
      return "value" in node.value ? `'${node.value.value}'` : node.value.type === "None" ? "None" : "...";
    default:
      throw new Error(`${node!.kind} is not a type`);
  }
}

export function typeTexts(types: ReadonlyMap<string, Expression>) {
  return Object.fromEntries([...types].map(([name, type]) => [name, typeText(type)]));
}
