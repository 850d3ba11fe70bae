// Decides which code is reachable, given that some calls never return.

import { remember } from "../../common/maps.js";
import { lookUp } from "../binding/lookup.js";
import type { CallFlow, FlowNode, Scope } from "../binding/model.js";
import type { Declarations } from "../declarations/declarations.js";
import type { DeclaredFunction } from "../declarations/functions.js";
import type * as ast from "../syntax/tree.js";
import { NEVER } from "../types/factory.js";
import { functionOfMember, type Survey } from "./survey.js";
import { swallowsExceptions } from "./swallowing.js";

/** Whether the body is a placeholder for overrides: `pass`, `...`, a docstring or `raise NotImplementedError`. */
export function placeholderKind({ node }: DeclaredFunction): "empty" | "raises" | undefined {
  if (node.kind === "Lambda") return undefined;
  const statements = node.body.filter(
    (each) => each.kind !== "Pass" && !(each.kind === "Expr" && each.value.kind === "Constant"),
  );
  if (statements.length === 0) return "empty";
  const last = statements.at(-1)!;
  const raised =
    last.kind === "Raise" && last.exception?.kind === "Call"
      ? last.exception.callee
      : last.kind === "Raise"
        ? last.exception
        : undefined;
  return statements.length <= 2 && raised?.kind === "Name" && raised.id === "NotImplementedError"
    ? "raises"
    : undefined;
}

export class Reachability {
  private readonly functions = new Map<DeclaredFunction, boolean>();
  private readonly calls = new Map<ast.Expression, boolean>();
  private readonly reached = new Set<FlowNode>();

  constructor(
    private readonly declarations: Declarations,
    private readonly survey: Survey,
  ) {}

  isReachable(flow: FlowNode): boolean {
    const cameFrom = new Map<FlowNode, FlowNode | undefined>([[flow, undefined]]);
    for (const waiting = [flow]; waiting.length > 0;) {
      const node = waiting.pop()!;
      if (node.kind === "start" || this.reached.has(node)) {
        for (let step: FlowNode | undefined = node; step; step = cameFrom.get(step)) this.reached.add(step);
        return true;
      }
      if (node.kind === "unreachable" || (node.kind === "call" && this.stops(node))) continue;
      for (const before of node.kind === "join" ? node.antecedents.toReversed() : [node.antecedent]) {
        if (!cameFrom.has(before)) waiting.push(before);
        if (!cameFrom.has(before)) cameFrom.set(before, node);
      }
    }
    return false;
  }

  neverReturns(callee: DeclaredFunction): boolean {
    const known = this.functions.get(callee);
    if (known !== undefined) return known;
    this.functions.set(callee, false);
    const { scope, node } = callee;
    const isOpen =
      callee.isGenerator ||
      callee.isDispatcher ||
      node.kind === "Lambda" ||
      placeholderKind(callee) ||
      this.survey.overriddenFunctions.has(callee);
    const never =
      callee.returnAnnotation !== undefined || scope.module.role === "library"
        ? callee.signatures.every((signature) => signature.returns === NEVER)
        : !isOpen && scope.returns.length === 0 && !this.isReachable(scope.end);
    this.functions.set(callee, never);
    return never;
  }

  /** Whether control never continues past this call. */
  stops(flow: CallFlow): boolean {
    return remember(this.calls, flow.call, () => {
      if (flow.isExit)
        return flow.call.kind !== "Call" || !swallowsExceptions(this.declarations, flow.call, flow.scope);
      if (this.declarations.frameworks.isExit(flow.call.callee, flow.scope)) return true;
      const callees = this.callees(flow.call, flow.scope);
      return (
        callees.length > 0 &&
        callees.every((callee) => callee !== undefined && !callee.isAsync && this.neverReturns(callee))
      );
    });
  }

  /** Receivers have no types yet, so a method call stands for every method of that name in the program. */
  private callees({ callee }: ast.Call, scope: Scope): (DeclaredFunction | undefined)[] {
    const definition = this.declarations.resolver.expression(callee, scope);
    if (definition) {
      const value = definition.kind === "symbol" ? this.declarations.functionOfSymbol(definition.symbol) : undefined;
      const isQuitter = callee.kind === "Name" && /^(exit|quit)$/.test(callee.id) && !lookUp(scope, callee.id);
      return [isQuitter ? this.declarations.functionOfSymbol(this.declarations.resolver.standard("sys.exit")!) : value];
    }
    if (callee.kind !== "Attribute") return [];
    const name = callee.name.text;
    const method = scope.kind === "function" ? this.declarations.functionOf(scope) : undefined;
    const onSelf =
      method?.hasReceiver && callee.value.kind === "Name" && callee.value.id === method.node.parameters[0]!.name.text;
    // Immutable containers make `append` and its like raise, which says nothing about a plain list or dict.
    const isCommon = ["list", "dict", "set"].some((builtin) => this.declarations.standard(builtin).class.has(name));
    const owners = onSelf ? [method.owner!] : isCommon ? [] : (this.survey.definers.get(name) ?? []);
    return owners.map((owner) => owner.member(name)).map((member) => member && functionOfMember(member));
  }
}
