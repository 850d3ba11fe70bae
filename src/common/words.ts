/** The identifiers in a text, and its numbers. */
export function wordsOf(text: string): string[] {
  return text.match(/\p{XID_Continue}+/gu) ?? [];
}
