// Maps spans and nodes of a program that has gained annotations back to the text that the user wrote.

import { remember } from "../../common/maps.js";
import type { Answer } from "../../inference/answers/model.js";
import type { SourceSpan } from "../../python/project/locations.js";
import type { SourceModule } from "../../python/project/model.js";
import type * as ast from "../../python/syntax/tree.js";
import { walk } from "../../python/syntax/walk.js";
import type { Insertion } from "./insertions.js";
import type { RewrittenModule } from "./rewrite.js";

const SLOT_NODES = new Set(["Parameter", "FunctionDef", "Lambda", "Name", "Attribute"]);

/** The offset before the insertions were made. An offset inside inserted text maps to the point of insertion. */
export function offsetBefore(offset: number, sorted: readonly Insertion[]): number {
  let shift = 0;
  for (const insertion of sorted) {
    if (offset - shift <= insertion.offset) break;
    if (offset - shift <= insertion.offset + insertion.text.length) return insertion.offset;
    shift += insertion.text.length;
  }
  return offset - shift;
}

/** A function's key omits its end, which may move when its last statement is wrapped. */
function keyOf(kind: string, { start, end }: ast.Span): string {
  return `${kind} ${start} ${kind === "FunctionDef" ? "" : end}`;
}

function slotNodesOf({ tree }: SourceModule): Map<string, ast.Node> {
  const nodes = new Map<string, ast.Node>();
  walk(tree, (node) => {
    if (SLOT_NODES.has(node.kind)) nodes.set(keyOf(node.kind, node), node);
  });
  return nodes;
}

export class OriginalText {
  private readonly modules: ReadonlyMap<string, SourceModule>;
  /** By path, the insertions of each pass, the latest first. */
  private readonly layers = new Map<string, (readonly Insertion[])[]>();
  private readonly nodes = new Map<SourceModule, Map<string, ast.Node>>();

  constructor(modules: readonly SourceModule[]) {
    this.modules = new Map(modules.map((module) => [module.path, module]));
  }

  /** Records a pass's insertions. Later calls must give spans in the text that `rewritten` holds. */
  addPass(rewritten: readonly RewrittenModule[]): void {
    for (const { module, insertions } of rewritten)
      remember(this.layers, module.path, () => []).unshift(insertions.toSorted((a, b) => a.offset - b.offset));
  }

  /** The span in the user's text. A span that is in that text already, or in a library, is returned unchanged. */
  placeOf(place: SourceSpan): SourceSpan {
    const module = this.modules.get(place.module.path);
    if (!module || module === place.module) return place;
    const back = (offset: number): number => (this.layers.get(module.path) ?? []).reduce(offsetBefore, offset);
    return { module, span: { start: back(place.span.start), end: back(place.span.end) } };
  }

  /** The node in the user's text. Undefined for a node that was added, such as the name of a type variable. */
  nodeOf({ module, node }: { readonly module: SourceModule; readonly node: ast.Node }): Answer["node"] | undefined {
    const own = this.placeOf({ module, span: node });
    if (own.module === module) return node as Answer["node"];
    const nodes = remember(this.nodes, own.module, () => slotNodesOf(own.module));
    return nodes.get(keyOf(node.kind, own.span)) as Answer["node"] | undefined;
  }
}
