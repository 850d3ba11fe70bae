// Turns a file's bytes into text by CPython's rules, and back.
// Invariant: `encode(text)` gives the original bytes, or the file is refused.

import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UnreadableSource } from "./errors.js";

export interface DecodedSource {
  readonly text: string;
  /** Throws if the file's encoding lacks one of the characters. */
  readonly encode: (text: string) => Uint8Array;
}

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const LINE_END = /\r\n|\r|\n/;
const CODING_LINE = /^[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/;
const BLANK_OR_COMMENT = /^[ \t\f]*(#|$)/;

/** Maps Python's names for encodings to iconv-lite's, where they differ. */
const CODEC_ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(utf-8(-.*)?|utf8|utf|u8|cp65001)$/, "utf-8"],
  [/^((latin-1|iso-8859-1|iso-latin-1)(-.*)?|latin|8859|iso8859)$/, "latin1"],
  [/^(646|us)$/, "ascii"],
  [/^(ujis|u-jis)$/, "euc-jp"],
  [/^(uhc|ms949)$/, "cp949"],
  [/^euc-?cn$/, "gb2312"],
  [/^mac-?(latin2|centraleurope)$/, "maccenteuro"],
];

/** Codecs of iconv-lite in which a coding line could not be read as ASCII, or that are not for text. */
const NOT_FOR_SOURCE = /^(utf-?(7|16|32)|ucs-?[24]|cesu|unicode|base64|hex|binary)/;

export function decodeSource(content: Uint8Array): DecodedSource {
  const whole = Buffer.from(content.buffer, content.byteOffset, content.length);
  const hasMark = whole.subarray(0, UTF8_MARK.length).equals(UTF8_MARK);
  const bytes = hasMark ? whole.subarray(UTF8_MARK.length) : whole;
  refuseWideText(bytes);
  const declared = declaredEncoding(bytes);
  if (!declared || codecNamed(declared.name) === "utf-8") return decodeUtf8(bytes, hasMark);
  if (hasMark) {
    throw new UnreadableSource(`it starts with a UTF-8 byte-order mark but declares ${declared.name}`, declared.line);
  }
  return decodeDeclared(bytes, declared.name, declared.line);
}

function refuseWideText(bytes: Buffer): void {
  const opening = bytes.toString("hex", 0, 4);
  if (/^(fffe|feff|0000feff)/.test(opening)) {
    const name = opening === "fffe0000" || opening === "0000feff" ? "UTF-32" : "UTF-16";
    throw new UnreadableSource(`it is saved as ${name}, which Python cannot read`);
  }
  const zero = bytes.indexOf(0);
  if (zero >= 0) throw new UnreadableSource("it contains a null byte", lineOfByte(bytes, zero));
}

function declaredEncoding(bytes: Buffer): { name: string; line: number } | undefined {
  const firstFeed = bytes.indexOf("\n");
  const secondFeed = bytes.indexOf("\n", firstFeed + 1);
  const lines = bytes.toString("latin1", 0, secondFeed < 0 ? bytes.length : secondFeed).split(LINE_END, 2);
  for (const [index, line] of lines.entries()) {
    const name = CODING_LINE.exec(line)?.[1];
    if (name !== undefined) return { name, line: index + 1 };
    if (!BLANK_OR_COMMENT.test(line)) break;
  }
  return undefined;
}

function codecNamed(name: string): string {
  const normal = name.toLowerCase().replaceAll("_", "-");
  return CODEC_ALIASES.find(([pattern]) => pattern.test(normal))?.[1] ?? normal;
}

function decodeUtf8(bytes: Buffer, hasMark: boolean): DecodedSource {
  const text = bytes.toString("utf8");
  if (!isUtf8(bytes)) {
    const line = lineOfByte(bytes, firstDifference(bytes, Buffer.from(text)));
    throw new UnreadableSource("it is not valid UTF-8 and declares no other encoding", line);
  }
  return { text, encode: (edited) => Buffer.from(hasMark ? `\ufeff${edited}` : edited) };
}

function decodeDeclared(bytes: Buffer, name: string, codingLine: number): DecodedSource {
  const codec = codecNamed(name);
  if (NOT_FOR_SOURCE.test(codec) || !iconv.encodingExists(codec)) {
    throw new UnreadableSource(`its encoding, ${name}, is unknown or not supported`, codingLine);
  }
  const text = iconv.decode(bytes, codec);
  const invalid = text.indexOf("\ufffd");
  if (invalid >= 0) throw new UnreadableSource(`it is not valid ${name}`, lineAfter(text.slice(0, invalid)));
  const again = iconv.encode(text, codec);
  if (!again.equals(bytes)) {
    const line = lineOfByte(bytes, firstDifference(bytes, again));
    throw new UnreadableSource(`writing it back as ${name} would change its bytes`, line);
  }
  const encode = (edited: string): Uint8Array => {
    const encoded = iconv.encode(edited, codec);
    // iconv-lite writes `?` for a character that the encoding lacks.
    if (iconv.decode(encoded, codec) !== edited) throw new Error(`the new text cannot be written as ${name}`);
    return encoded;
  };
  return { text, encode };
}

function firstDifference(original: Buffer, other: Buffer): number {
  const index = original.findIndex((byte, offset) => byte !== other[offset]);
  return index < 0 ? original.length : index;
}

function lineOfByte(bytes: Buffer, offset: number): number {
  return lineAfter(bytes.toString("latin1", 0, offset));
}

function lineAfter(text: string): number {
  return text.split(LINE_END).length;
}
