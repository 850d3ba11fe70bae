// Turns an editor's text into the bytes that the engine reads.

import { decodeSource } from "../../python/project/decode.js";

/** Uses the encoding that the text declares, as in `# coding: latin-1`, and otherwise UTF-8. */
export function encodeBuffer(text: string): Uint8Array {
  try {
    const [head] = /^(.*(\r\n?|\n)){0,2}/.exec(text)!;
    return decodeSource(Buffer.from(head.replace(/[^ -~\s]|\ufeff/g, ""))).encode(text);
  } catch {
    return Buffer.from(text);
  }
}
