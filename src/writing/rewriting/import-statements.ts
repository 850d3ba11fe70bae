// Groups imported names into statements and prints them, for source files and stubs alike.

import { groupBy } from "../../common/maps.js";
import type { ImportKey, ImportOrder } from "./import-order.js";

export interface ImportedName extends ImportKey {
  /** The name that the import binds. */
  readonly local: string;
  /** Written `name as name`, which is how a stub re-exports a name. */
  readonly isReexported?: boolean;
}

/** A statement that is yet to be written. Its key is that of its first name. */
export interface NewImport extends ImportKey {
  /** Each `name` or `name as local`. */
  readonly aliases: readonly string[];
}

export function aliasText({ module, name = module, local, isReexported }: ImportedName): string {
  return name === local && !isReexported ? name : `${name} as ${local}`;
}

export function importText({ module, name, aliases }: NewImport): string {
  return `${name ? `from ${module} ` : ""}import ${aliases.join(", ")}`;
}

/** Whether the name may share one `from` statement with other names of its module. */
export function sharesLine({ settings }: ImportOrder, { module, name, local }: ImportedName): boolean {
  if (name === undefined || name === "*") return false;
  if (settings.forceSingleLine && !settings.singleLineExclusions.includes(module)) return false;
  return name === local || settings.combineAsImports;
}

/** Groups the names into sorted statements, without duplicates. */
export function importStatements(order: ImportOrder, imports: readonly ImportedName[]): NewImport[] {
  const isRenamed = ({ module, name = module, local }: ImportedName): number => Number(name !== local);
  const groups = groupBy(
    imports.toSorted((a, b) => order.compare(a, b) || isRenamed(a) - isRenamed(b)),
    (each) => (sharesLine(order, each) ? each.module : importText({ ...each, aliases: [aliasText(each)] })),
  );
  return [...groups.values()].map((group) => ({ ...group[0]!, aliases: [...new Set(group.map(aliasText))] }));
}

/** Prints the statements with blank lines between sections. `above` is the existing import just before them. */
export function importLines(
  order: ImportOrder,
  statements: readonly NewImport[],
  print: (statement: NewImport) => string[],
  above?: ImportKey,
): string[] {
  return statements.flatMap((each, index) => {
    const previous = statements[index - 1] ?? above;
    return [...blankLines(previous ? order.blankLinesBetween(previous, each) : 0), ...print(each)];
  });
}

export function blankLines(count: number): string[] {
  return Array<string>(Math.max(count, 0)).fill("");
}
