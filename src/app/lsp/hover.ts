// A slot's type and its evidence, as Markdown or plain text. Text from the user's code never becomes markup.

import { basename } from "node:path";
import type { MarkupContent, MarkupKind } from "vscode-languageserver";
import { printable } from "../../common/terminal.js";
import type { LocatedMessage, SlotView } from "../jobs/editor/views.js";
import type { Locator } from "./documents.js";

const MAX_REASONS = 8;
const PROVISIONAL = "Provisional: the whole program has not been inferred for the text as it is now.";

interface Style {
  heading(code: string): string;
  /** A message has its code between backticks. */
  words(message: string): string;
  link(title: string, target: string): string;
}

/** Escapes Markdown, and also `:/`, `@` and `www.`, so that no address turns into a link. */
function escaped(text: string): string {
  return text.replace(/[\\`*_[\]<>&~|$#@]|:(?=\/)|(?<=www)\.|^[-+]|(?<=^\d+)[.)]/g, "\\$&");
}

const STYLES: Readonly<Record<MarkupKind, Style>> = {
  markdown: {
    // The code cannot close the fence: that takes a new line, and `printable` escapes line breaks.
    heading: (code) => `\`\`\`python\n${printable(code)}\n\`\`\``,
    words: (message) =>
      printable(message)
        .split(/((?<!`)`[^`]+`(?!`))/)
        .map((part, index) => (index % 2 === 1 ? part : escaped(part)))
        .join(""),
    link: (title, target) => {
      const address = target.replace(/[()]/g, (bracket) => (bracket === "(" ? "%28" : "%29"));
      return `[${escaped(printable(title))}](${address})`;
    },
  },
  plaintext: { heading: printable, words: printable, link: printable },
};

function verdictOf({ confidence, annotation, heading }: SlotView): string {
  if (confidence === undefined) return "typesat found no type.";
  const opening = `Inferred by typesat, with confidence ${confidence.toFixed(2)}.`;
  if (annotation === undefined) return `${opening} It is not written.`;
  return heading.includes(` ${annotation}`) ? opening : `${opening} It is written as \`${annotation}\`.`;
}

export function hoverContent(slot: SlotView, locator: Locator, isFinal: boolean, kind: MarkupKind): MarkupContent {
  const { heading, words, link } = STYLES[kind];
  const placed = ({ message, fileSpan }: LocatedMessage): string => {
    const location = fileSpan && locator.locate(fileSpan);
    if (!location) return words(message);
    const line = location.range.start.line + 1;
    return `${link(`${basename(fileSpan.path)}:${line}`, `${location.uri}#L${line}`)}: ${words(message)}`;
  };
  const { evidence, runnerUp, missing } = slot;
  const more = evidence.length - MAX_REASONS;
  const reasons = [...evidence.slice(0, MAX_REASONS).map(placed), ...(more > 0 ? [`and ${more} more`] : [])];
  const paragraphs = [
    heading(slot.heading),
    words(verdictOf(slot)),
    !isFinal && PROVISIONAL,
    reasons.map((reason) => `- ${reason}`).join("\n"),
    runnerUp && `${words(`Runner-up: \`${runnerUp.type}\``)}\n\n- ${placed(runnerUp)}`,
    missing && words(`Missing: ${missing}`),
  ];
  return { kind, value: paragraphs.filter(Boolean).join("\n\n") };
}
