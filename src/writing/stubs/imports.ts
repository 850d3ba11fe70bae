// Writes the imports of a stub, sorted as isort would with typeshed's settings.

import type { Project, SourceModule } from "../../python/project/model.js";
import { ruffImportSettings } from "../../python/project/style/import-settings.js";
import { SettingsTable } from "../../python/project/style/tables.js";
import { ImportOrder } from "../rewriting/import-order.js";
import {
  type ImportedName,
  importLines,
  importStatements,
  importText,
  type NewImport,
} from "../rewriting/import-statements.js";
import { bracketed } from "./layout.js";

const TYPESHED_OPTIONS = new Map<string, unknown>([
  ["isort.combine_as_imports", true],
  ["isort.extra_standard_library", ["_typeshed", "typing_extensions"]],
]);
const SETTINGS = ruffImportSettings(new SettingsTable(TYPESHED_OPTIONS));

function wrapped(statement: NewImport): string[] {
  const lines = bracketed(importText({ ...statement, aliases: ["("] }), statement.aliases, ")", 0);
  return lines.length > 1 && statement.name && statement.name !== "*" ? lines : [importText(statement)];
}

export function stubImportLines(project: Project, module: SourceModule, imports: readonly ImportedName[]): string[] {
  const order = new ImportOrder(project, module, SETTINGS);
  return importLines(order, importStatements(order, imports), wrapped);
}
