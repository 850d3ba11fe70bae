// Decides where `from __future__ import annotations` can be added without changing what a module does.

import type { Scope } from "../../python/binding/model.js";
import type { SourceModule } from "../../python/project/model.js";
import { lastName, withoutCalls } from "../../python/syntax/names.js";
import type * as ast from "../../python/syntax/tree.js";
import { someNode } from "../../python/syntax/walk.js";
import type { Readers } from "../runtime-readers/model.js";
import { preambleLength } from "../spelling/file-layout.js";
import type { Naming } from "../spelling/naming.js";

/** In a postponed annotation, these expressions would not run, or would be a syntax error. */
const EFFECTS = new Set<ast.Node["kind"]>(["Call", "NamedExpr", "Yield", "YieldFrom", "Await"]);

/** Whether something may depend on the value of an annotation that the source already has. */
function needsValues(node: ast.Node): boolean {
  const annotation = "annotation" in node ? node.annotation : node.kind === "FunctionDef" ? node.returns : undefined;
  if (annotation && someNode(annotation, ({ kind }) => EFFECTS.has(kind))) return true;
  if (node.kind === "FunctionDef") return node.decorators.some((each) => lastName(withoutCalls(each)) === "register");
  // A base, a metaclass or a decorator may turn a class's annotations into fields.
  const isBuilt = node.kind === "ClassDef" && node.args.length + node.decorators.length > 0;
  return isBuilt && node.body.some(({ kind }) => kind === "AnnAssign");
}

export class Postponement {
  private readonly readModules: ReadonlySet<SourceModule>;

  constructor({ parameters, results, variables }: Readers) {
    const isAnnotated = ({ node }: Scope): boolean => someNode(node, ({ kind }) => kind === "AnnAssign");
    const scopes = [...parameters.keys(), ...results.keys(), ...[...variables.keys()].filter(isAnnotated)];
    this.readModules = new Set(scopes.map(({ module }) => module));
  }

  /** Why the module cannot take the import, or `undefined` where it can. */
  obstacleIn({ module, layout, context }: Naming): string | undefined {
    const { tree } = module;
    if (this.readModules.has(module) || someNode(tree, needsValues)) return "its annotations may be read at run time";
    if ((tree.body[preambleLength(tree.body)]?.start ?? Infinity) < layout.openingEnd)
      return "other code shares a line with its opening";
    // The import binds a name like any other.
    const isFree =
      !context.freeNames.needsPrivateNames(module) &&
      context.freeNames.claim(module, "annotations", "__future__.annotations");
    return isFree ? undefined : "it would bind the name `annotations`, which the program could notice";
  }
}
