// Reads the keyword arguments that configure a record, and remembers those that are not constants.

import { booleanOf, isNone, stringOf } from "../../syntax/constants.js";
import type * as ast from "../../syntax/tree.js";

export class RecordOptions {
  readonly unread = new Set<ast.Node>();
  private readonly values = new Map<string, ast.Expression>();
  private hasSpread = false;

  constructor(args: readonly ast.Argument[] = []) {
    this.addArguments(args);
  }

  /** A later value replaces an earlier one. Without a name, `value` is a mapping whose keys are not known. */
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
    const constant = booleanOf(value);
    if (constant !== undefined) return constant;
    if (value) this.unread.add(value);
    return value || this.hasSpread ? ifUnread : undefined;
  }

  /** A string, or the name of an enum's member. */
  word(name: string): string | undefined {
    const value = this.value(name);
    return value?.kind === "Attribute" ? value.name.text : stringOf(value);
  }
}
