// Conflicts as the workflow commands that GitHub Actions turns into annotations.

import { printable } from "../../common/terminal.js";
import { extentInFile, renderLocation } from "../../python/project/locations.js";
import type { Conflict } from "../conflicts/model.js";
import { toDiagnostic } from "./diagnostics.js";

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return printable(escapeData(text)).replace(/[:,]/g, encodeURIComponent);
}

function annotation(conflict: Conflict): string {
  const diagnostic = toDiagnostic(conflict);
  const { rule, message, hint, related } = diagnostic;
  const { file, line, column, endLine, endColumn } = extentInFile(conflict);
  // GitHub takes columns only for an annotation within one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const properties = Object.entries({ title: `typesat (${rule})`, file, line, endLine, ...columns });
  const lines = [
    // The log shows the message without its properties, so the place is repeated.
    `${renderLocation(diagnostic)}: ${message}`,
    ...related.map((step) => `  ${renderLocation(step)}: ${step.message}`),
    ...(hint ? [`  help: ${hint}`] : []),
  ];
  const head = properties.map(([name, value]) => `${name}=${escapeProperty(String(value))}`).join(",");
  return `::error ${head}::${escapeData(lines.map(printable).join("\n"))}\n`;
}

export function renderGithub(conflicts: readonly Conflict[]): string {
  return conflicts.map(annotation).join("");
}
