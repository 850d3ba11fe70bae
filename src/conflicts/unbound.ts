// Local names that some path reaches without a value.

import type { FlowNode, NameSymbol } from "../binding/model.js";
import type { ConstraintSystem } from "../constraints/model.js";
import type { Conflict } from "./model.js";
import type { Reachability } from "../preanalysis/reachability.js";

export function findUnboundNames({ reads }: ConstraintSystem, reachability: Reachability): Conflict[] {
  const reported = new Set<NameSymbol>();
  return reads.flatMap(({ name, symbol, flow }): Conflict[] => {
    const { module } = symbol.scope;
    const end =
      reported.has(symbol) || module.role !== "target" ? undefined : pathWithoutValue(symbol, flow, reachability);
    if (!end) return [];
    reported.add(symbol);
    const [span, message] =
      end.kind === "assignment"
        ? [end.node, "it is deleted here"]
        : [symbol.declarations[0]!.node, "it is assigned here, but not on every path"];
    return [
      {
        rule: "possibly-unbound",
        certainty: "possible",
        message: `\`${name.id}\` may have no value here`,
        module,
        span: name,
        related: [{ module, span, message }],
      },
    ];
  });
}

function pathWithoutValue(symbol: NameSymbol, flow: FlowNode, reachability: Reachability): FlowNode | undefined {
  const reached = new Set([flow]);
  for (const node of reached) {
    if (node.kind === "start") return node;
    if (node.kind === "assignment" && node.symbol === symbol && node.key === symbol.name) {
      if (node.deletes) return node;
    } else if (node.kind === "join") for (const antecedent of node.antecedents) reached.add(antecedent);
    else if (node.kind !== "unreachable" && !(node.kind === "call" && reachability.stops(node)))
      reached.add(node.antecedent);
  }
  return undefined;
}
