// Recognises records that are described indirectly, through the program's own variables and helper functions.

import type { Scope, ScopedNode } from "../../binding/model.js";
import { lastName } from "../../syntax/names.js";
import type * as ast from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { DeclaredClass } from "../classes.js";
import type { Declarations } from "../declarations.js";
import { unknownClassDecorators } from "../decorators.js";
import { DeclaredFunction } from "../functions.js";
import { isRecordDecorator, isSpecifierName } from "./styles.js";

type Mention = ast.Name | ast.Attribute;

function mentionsIn(root: ast.Node): Mention[] {
  const found: Mention[] = [];
  walk(root, (node) => {
    if (node.kind === "Name" || node.kind === "Attribute") found.push(node);
  });
  return found;
}

/** `start`, then the values of the variables and the functions that it mentions, and so on transitively. */
export function referencedNodes({ resolver }: Declarations, start: ast.Node, from: Scope): ScopedNode[] {
  const nodes = new Map([[start, from]]);
  for (const [node, scope] of nodes) {
    // Functions that a helper mentions are not followed, or the result would soon be the whole program.
    const followsCalls = node.kind !== "FunctionDef" || node === start;
    for (const mention of mentionsIn(node)) {
      const found = resolver.expression(mention, scope);
      if (found?.kind !== "symbol" || found.symbol.scope.module.role === "library") continue;
      for (const each of found.symbol.declarations) {
        if (each.kind === "variable" && each.statement?.value) nodes.set(each.statement.value, each.scope);
        else if (each.kind === "function" && followsCalls) nodes.set(each.node, each.scope);
      }
    }
  }
  return [...nodes].map(([node, scope]) => ({ node, scope }));
}

function mentions({ resolver }: Declarations, { node, scope }: ScopedNode, test: (name: string) => boolean): boolean {
  return mentionsIn(node).some((each) => resolver.namesOf(each, scope).some(test));
}

export function mentionsRecordDecorator(declarations: Declarations, root: ScopedNode): boolean {
  return mentions(declarations, root, isRecordDecorator);
}

export function mentionsSpecifier(declarations: Declarations, root: ScopedNode): boolean {
  return mentions(declarations, root, isSpecifierName);
}

/** The `__init_subclass__` of a base, if it hands the class to `dataclass` or its like. */
export function recordMakingHook(info: DeclaredClass): ScopedNode | undefined {
  const member = info.memberAfter(info, "__init_subclass__");
  const hook = member?.kind === "method" && member.owner.inProgram ? member.function : undefined;
  const root = hook instanceof DeclaredFunction ? { node: hook.node, scope: hook.scope } : undefined;
  return root && !info.record && mentionsRecordDecorator(info.declarations, root) ? root : undefined;
}

/** Whether a helper function turns the class into a record, so that its settings cannot be read. */
export function isMadeIndirectly(info: DeclaredClass): boolean {
  const { declarations, around } = info;
  const nodes = unknownClassDecorators(info).flatMap((each) => referencedNodes(declarations, each, around));
  return recordMakingHook(info) !== undefined || nodes.some((each) => mentionsRecordDecorator(declarations, each));
}

/** The value of `Name.__new__.__defaults__ = ...`, by which older code gives a named tuple its defaults. */
export function laterDefaults({ node }: Scope, name: string): ast.Expression | undefined {
  const isTarget = (target: ast.Expression): boolean =>
    target.kind === "Attribute" &&
    target.name.text === "__defaults__" &&
    target.value.kind === "Attribute" &&
    lastName(target.value) === "__new__" &&
    lastName(target.value.value) === name;
  const body = node.kind === "Module" || node.kind === "ClassDef" ? node.body : [];
  return body.flatMap((each) => (each.kind === "Assign" && each.targets.some(isTarget) ? each.value : [])).at(-1);
}
