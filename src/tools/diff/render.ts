// Changes as text for a terminal, and as Markdown for a pull request.

import { type Paint, printable } from "../../common/terminal.js";
import { type Change, code, COMPATIBILITIES, type Compatibility, compatibilityOf } from "./model.js";

const HEADINGS: Readonly<Record<Compatibility, string>> = {
  breaking: "Breaking",
  undecided: "Cannot tell",
  safe: "Safe",
  unknown: "Became unknown",
  known: "Became known",
};

function sections(changes: readonly Change[]): { impact: Compatibility; heading: string; members: Change[] }[] {
  return COMPATIBILITIES.flatMap((impact) => {
    const members = changes.filter((change) => compatibilityOf(change.findings[0]!) === impact);
    return members.length > 0 ? [{ impact, heading: `${HEADINGS[impact]} (${members.length})`, members }] : [];
  });
}

/** Lines that both sides share, such as untouched overloads, are left out. */
function declarationLines(change: Change): string[] {
  const [old, now] = [change.old?.split("\n") ?? [], change.new?.split("\n") ?? []];
  return [
    ...old.filter((line) => !now.includes(line)).map((line) => `- ${printable(line)}`),
    ...now.filter((line) => !old.includes(line)).map((line) => `+ ${printable(line)}`),
  ];
}

/** Within a breaking change, each difference that does not break is labelled as such. */
function reasonsOf({ findings, breaking }: Change): string[] {
  return findings.map(({ impact, text, undecided }) =>
    breaking && impact !== "breaking" ? `(${undecided ? "cannot tell" : "safe"}) ${text}` : text,
  );
}

export function countChanges(changes: readonly Change[]): string {
  if (changes.length === 0) return "No changes.";
  const parts = sections(changes).map(({ impact, members }) => `${members.length} ${HEADINGS[impact].toLowerCase()}`);
  return `${changes.length} ${changes.length === 1 ? "change" : "changes"}: ${parts.join(", ")}.`;
}

export function renderChanges(changes: readonly Change[], paint: Paint): string {
  const entry = (change: Change): string[] => [
    `  ${change.change} ${paint("subject", printable(change.symbol))}`,
    ...reasonsOf(change).map((reason) => `      ${reason}`),
    ...declarationLines(change).map((line) => `    ${paint("faint", line)}`),
  ];
  return sections(changes)
    .map(({ impact, heading, members }) => {
      const lines = [paint(impact === "breaking" ? "error" : "strong", heading), ...members.flatMap(entry)];
      return `${lines.join("\n")}\n`;
    })
    .join("\n");
}

/** Users' text stands only in code spans and in fenced lines that start with a sign, so none of it is markup. */
export function renderMarkdown(changes: readonly Change[]): string {
  const entry = (change: Change): string[] => {
    const lines = declarationLines(change);
    const block = lines.length > 0 ? ["```diff", ...lines, "```"] : [];
    return [`- ${code(change.symbol)}: ${reasonsOf(change).join("; ")}`, ...block.map((line) => `  ${line}`)];
  };
  const body = sections(changes).flatMap(({ heading, members }) => [
    "",
    `### ${heading}`,
    "",
    ...members.flatMap(entry),
  ]);
  return `${["## Interface changes", "", countChanges(changes), ...body].join("\n")}\n`;
}
