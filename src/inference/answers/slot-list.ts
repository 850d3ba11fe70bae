// Answers as the plain list that `types` prints.

import { printable } from "../../common/terminal.js";
import { pathOf } from "../../python/binding/scopes.js";
import { type Location, positionIn, renderLocation } from "../../python/project/locations.js";
import { printType } from "../../python/types/print.js";
import type { Answer } from "./model.js";

export interface ListedSlot extends Location {
  readonly kind: Answer["kind"];
  /** The enclosing classes and functions, dotted; empty at module level. */
  readonly scope: string;
  /** A return has the name of its function, and a starred parameter keeps its stars. */
  readonly name: string;
  /** In Python 3.10 spelling; `Any` where there is no answer. */
  readonly type: string;
  readonly basis: Answer["basis"];
  /** From 0 to 1. */
  readonly confidence: number;
  /** The type is not likely enough to be written. */
  readonly withheld?: true;
}

function nameOf(node: Answer["node"]): string {
  switch (node.kind) {
    case "Parameter":
      return node.form === "*" || node.form === "**" ? node.form + node.name.text : node.name.text;
    case "Lambda":
      return "lambda";
    case "Name":
      return node.id;
    case "FunctionDef":
    case "Attribute":
      return node.name.text;
  }
}

export function toSlot({ module, scope, kind, node, type, basis, confidence, withheld }: Answer): ListedSlot {
  return {
    file: module.displayPath,
    ...positionIn(module, node.kind === "Parameter" ? node.name.start : node.start),
    kind,
    scope: pathOf(scope),
    name: nameOf(node),
    type: printType(type),
    basis,
    confidence: Math.round(confidence * 100) / 100,
    ...(withheld !== undefined && { withheld: true }),
  };
}

export function describeSlot({ kind, scope, name, type }: ListedSlot): string {
  if (kind === "return") return `${scope}() -> ${type}`;
  if (kind === "parameter") return `${scope}(${name}: ${type})`;
  return `${kind === "attribute" ? "." : ""}${name}: ${type}${scope && ` in ${scope}`}`;
}

export function renderSlots(slots: readonly ListedSlot[]): string {
  return slots
    .map((slot) => {
      const certainty = slot.basis === "inferred" ? slot.confidence.toFixed(2) : slot.basis;
      return `${printable(`${renderLocation(slot)}: ${describeSlot(slot)}`)}  [${certainty}${slot.withheld ? ", withheld" : ""}]\n`;
    })
    .join("");
}
