// Conflicts as the protocol's diagnostics, for open and closed files alike.

import { type Diagnostic, DiagnosticSeverity, type PublishDiagnosticsParams } from "vscode-languageserver";
import { append } from "../../common/maps.js";
import { printable } from "../../common/terminal.js";
import type { FindingView } from "../jobs/editor/views.js";
import type { Locator } from "./documents.js";
import type { Workspace } from "./workspace.js";

export interface PlacedDiagnostic {
  readonly uri: string;
  readonly diagnostic: Diagnostic;
}

const SEVERITIES = {
  certain: DiagnosticSeverity.Error,
  witnessed: DiagnosticSeverity.Warning,
  possible: DiagnosticSeverity.Information,
} as const;

/** Undefined where the blamed code has been typed over. */
export function placeDiagnostic(
  { rule, certainty, message, hint, fileSpan, related }: FindingView,
  locator: Locator,
): PlacedDiagnostic | undefined {
  const blamed = locator.locate(fileSpan);
  if (!blamed) return undefined;
  const diagnostic: Diagnostic = {
    range: blamed.range,
    severity: SEVERITIES[certainty],
    source: "typesat",
    code: rule,
    message: printable(message) + (hint ? `\nhelp: ${printable(hint)}` : ""),
    relatedInformation: related.flatMap((step) => {
      const location = locator.locate(step.fileSpan);
      return location ? { location, message: printable(step.message) } : [];
    }),
  };
  return { uri: blamed.uri, diagnostic };
}

export class DiagnosticPublisher {
  /** The diagnostics that were last sent for each URI, as JSON. */
  private readonly shown = new Map<string, string>();

  constructor(private readonly send: (params: PublishDiagnosticsParams) => void) {}

  /** Sends what has changed. */
  publish(workspace: Workspace): void {
    const byUri = new Map<string, Diagnostic[]>([...this.shown.keys()].map((uri) => [uri, []]));
    for (const session of workspace.sessions) {
      const { findings = [], locator } = session.conflicts ?? {};
      for (const finding of findings) {
        const owner = workspace.sessionOf(locator!.realPath(finding.fileSpan.path)) ?? session;
        const placed = owner === session && placeDiagnostic(finding, locator!);
        if (placed) append(byUri, placed.uri, placed.diagnostic);
      }
    }
    for (const [uri, diagnostics] of byUri) {
      const text = JSON.stringify(diagnostics);
      if (this.shown.get(uri) !== text) this.send({ uri, diagnostics });
      if (diagnostics.length > 0) this.shown.set(uri, text);
      else this.shown.delete(uri);
    }
  }
}
