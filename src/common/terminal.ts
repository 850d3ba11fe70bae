// Colour, and text that is safe to show.

export type TextStyle = "error" | "subject" | "step" | "help" | "strong" | "faint";
export type Paint = (style: TextStyle, text: string) => string;

const SELECT_GRAPHICS: Readonly<Record<TextStyle, string>> = {
  error: "1;31",
  subject: "1;36",
  step: "36",
  help: "1;32",
  strong: "1",
  faint: "2",
};

export const PLAIN: Paint = (_style, text) => text;
export const COLOURED: Paint = (style, text) => `\x1b[${SELECT_GRAPHICS[style]}m${text}\x1b[0m`;

export function paintFor(
  stream: { readonly isTTY?: boolean },
  environment: Readonly<Record<string, string | undefined>>,
): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = environment;
  if (NO_COLOR) return PLAIN;
  if (FORCE_COLOR) return FORCE_COLOR === "0" || FORCE_COLOR === "false" ? PLAIN : COLOURED;
  return stream.isTTY && TERM !== "dumb" ? COLOURED : PLAIN;
}

/** Characters that a terminal obeys rather than shows: they can move the cursor, or break or reorder a line. */
const CONTROLS = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function hexOf(character: string, digits: number): string {
  return character.charCodeAt(0).toString(16).padStart(digits, "0");
}

/** Spells control characters as Python would. */
export function printable(text: string): string {
  return text.replace(CONTROLS, (found) => (found <= "\xff" ? `\\x${hexOf(found, 2)}` : `\\u${hexOf(found, 4)}`));
}

/** `JSON.stringify` escapes only the controls below the space. */
export function printableJson(value: unknown): string {
  const text = JSON.stringify(value, undefined, 2);
  return `${text.replace(CONTROLS, (found) => (found === "\n" ? found : `\\u${hexOf(found, 4)}`))}\n`;
}
