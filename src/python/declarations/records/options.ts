// Reads the keyword options of a record, and remembers those that are not constants.

import { isNone, stringOf } from "../../syntax/constants.js";
import type * as ast from "../../syntax/tree.js";

export class Options {
  readonly unread = new Set<ast.Node>();
  private readonly values = new Map<string, ast.Expression>();
  private hasSpread = false;

  constructor(args: readonly ast.Argument[] = []) {
    this.addArguments(args);
  }

  /** A later value replaces an earlier one. */
  add(name: string | undefined, value: ast.Expression): void {
    if (name !== undefined) return void this.values.set(name, value);
    this.unread.add(value);
    this.hasSpread = true;
  }

  addArguments(args: readonly ast.Argument[]): void {
    for (const { form, name, value } of args) if (form === "keyword" || form === "**") this.add(name?.text, value);
  }

  /** `None` asks for the default, and so counts as absent. */
  value(name: string): ast.Expression | undefined {
    const value = this.values.get(name);
    return isNone(value) ? undefined : value;
  }

  /** `ifUnread` is the answer where the value is computed, or may be hidden in `**options`. */
  flag(name: string, ifUnread: boolean): boolean | undefined {
    const value = this.value(name);
    const constant = this.constantFlag(name);
    if (constant !== undefined) return constant;
    if (value) this.unread.add(value);
    return value || this.hasSpread ? ifUnread : undefined;
  }

  /** A computed value counts as absent, and not as unread. */
  constantFlag(name: string): boolean | undefined {
    const value = this.value(name);
    return value?.kind === "Constant" && value.value.type === "bool" ? value.value.value : undefined;
  }

  /** A string, or the name of an enum's member. */
  word(name: string): string | undefined {
    const value = this.value(name);
    return value && (value.kind === "Attribute" ? value.name.text : stringOf(value));
  }
}
