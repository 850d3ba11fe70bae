// An index of the names that a module's text mentions, without resolving them. One walk serves every stage.

import { append, remember } from "../../common/maps.js";
import { lastName } from "./names.js";
import type * as ast from "./tree.js";
import { walk } from "./walk.js";

export class Mentions {
  readonly imports: (ast.Import | ast.ImportFrom)[] = [];
  /** Keyed by the callee's last name: `c` for `a.b.c()`. */
  readonly calls = new Map<string, ast.Call[]>();
  /** How often each name stands after a dot. */
  readonly attributes = new Map<string, number>();
  /** Attribute names that are set on an object other than `self`. */
  readonly setFromOutside = new Set<string>();
  /** Strings that are a key of a dict literal or the second argument of a call, as in `hasattr(x, "name")`. */
  readonly quoted = new Set<string>();
  /** The names on the right of `is` and `is not`, such as `MISSING` in `x is MISSING`. */
  readonly markers = new Set<string>();
  hasComputedSetattr = false;
  /** The number of nodes in the module's tree. */
  size = 0;

  constructor(tree: ast.Module) {
    walk(tree, (node) => this.note(node));
  }

  private note(node: ast.Node): void {
    this.size++;
    switch (node.kind) {
      case "Import":
      case "ImportFrom":
        return void this.imports.push(node);
      case "Attribute":
        return void this.attributes.set(node.name.text, (this.attributes.get(node.name.text) ?? 0) + 1);
      case "Compare":
        if (node.left.kind === "Name" && node.operators[0]!.startsWith("is"))
          this.markers.add(lastName(node.comparators[0]!));
        return;
      case "Assign":
        for (const target of node.targets.flatMap((each) => (each.kind === "Tuple" ? each.items : [each]))) {
          if (target.kind === "Attribute" && !(target.value.kind === "Name" && target.value.id === "self"))
            this.setFromOutside.add(target.name.text);
        }
        return;
      case "Dict":
        for (const { key } of node.entries)
          if (key?.kind === "Constant" && key.value.type === "str") this.quoted.add(key.value.value);
        return;
      case "Call": {
        const [callee, name] = [lastName(node.callee), node.args[1]?.value];
        append(this.calls, callee, node);
        if (name?.kind === "Constant" && name.value.type === "str")
          (callee === "setattr" ? this.setFromOutside : this.quoted).add(name.value.value);
        else this.hasComputedSetattr ||= callee === "setattr";
        return;
      }
      default:
    }
  }
}

const scanned = new WeakMap<ast.Module, Mentions>();

export function mentionsIn({ tree }: { readonly tree: ast.Module }): Mentions {
  return remember(scanned, tree, () => new Mentions(tree));
}
