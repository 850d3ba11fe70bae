// An editor hands over text, and the engine reads bytes.

import { decodeSource } from "../../python/project/decode.js";

/** In the encoding that the text declares, as an editor would save it. */
export function encodeBuffer(text: string): Uint8Array {
  try {
    const [head] = /^(.*(\r\n?|\n)){0,2}/.exec(text)!;
    return decodeSource(Buffer.from(head.replace(/[^ -~\s]|\ufeff/g, ""))).encode(text);
  } catch {
    return Buffer.from(text);
  }
}
