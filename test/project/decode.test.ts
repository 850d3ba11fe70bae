import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeSource } from "../../src/python/project/decode.js";
import { UnreadableSource } from "../../src/python/project/errors.js";
import { MAX_FILE_BYTES } from "../../src/python/project/read-source.js";
import { load, paths } from "./support.js";

const bytes = (text: string) => Buffer.from(text, "latin1");

test.each([
  ["UTF-8", "x = '\xc3\xa9'\r\ny = 1\rz = 2", "x = 'é'\r\ny = 1\rz = 2"],
  ["a byte-order mark", "\xef\xbb\xbfx = 1\n", "x = 1\n"],
  ["Latin-1", "# -*- coding: Latin_1 -*-\n'\xe9\x80'", "# -*- coding: Latin_1 -*-\n'é\x80'"],
  ["cp1252 on line 2", "#!/bin/python\r# coding=cp1252\r'\x80'", "#!/bin/python\r# coding=cp1252\r'€'"],
  ["Shift JIS", "# coding: shift_jis\n'\x95\x5c'", "# coding: shift_jis\n'表'"],
  ["a coding line after code", "x = 1\n# coding: latin-1\n'\xc3\xa9'", "x = 1\n# coding: latin-1\n'é'"],
  ["an empty file", "", ""],
])("reads and writes back %s", (_, content, text) => {
  const source = decodeSource(bytes(content));
  expect(source.text).toBe(text);
  expect(Buffer.from(source.encode(`${text}#`))).toEqual(bytes(`${content}#`));
});

test.each([
  ["\xff\xfex\x00", undefined, /UTF-16/],
  ["x = 1\ny = '\x00'", 2, /null byte/],
  ["x = 1\n\ny = '\xe9'", 3, /not valid UTF-8/],
  ["\xef\xbb\xbf# coding: latin-1\n", 1, /byte-order mark but declares latin-1/],
  ["\n# coding: klingon\n", 2, /klingon, is unknown/],
  ["# coding: utf-16\n", 1, /not supported/],
  ["# coding: ascii\n'\xe9'", 2, /not valid ascii/],
  ["# coding: cp1252\n'\x9d'", 2, /not valid cp1252/],
  ["# coding: cp932\n'\x87\x90'", 2, /would change its bytes/],
  ["x = 1\nprint 'old'\n", 2, /^syntax error/],
])("skips %j and goes on", (content, line, reason) => {
  const project = load({ "bad.py": bytes(content), "good.py": "import bad" });
  expect(project.skipped).toEqual([{ displayPath: "bad.py", line, reason: expect.stringMatching(reason) as string }]);
  expect(paths(project)).toEqual(["good.py"]);
  expect(project.moduleNamed("bad")).toBeUndefined();
});

test("skips a file over the size limit", () => {
  const { skipped } = load({ "huge.py": Buffer.alloc(MAX_FILE_BYTES + 1, "#") });
  expect(skipped.map(({ reason }) => reason)).toEqual(["it is larger than the limit of 16 MiB"]);
});

test("refuses to write a character that the encoding lacks", () => {
  const { encode } = decodeSource(bytes("# coding: latin-1\n"));
  expect(() => encode("x: 表")).toThrow("cannot be written as latin-1");
});

test("any bytes are either refused or written back unchanged", () => {
  const openings = [
    "",
    "\xef\xbb\xbf",
    ...["latin-1", "cp1252", "sjis", "euc_kr", "gbk"].map((name) => `# coding: ${name}\n`),
  ];
  let accepted = 0;
  fc.assert(
    fc.property(fc.constantFrom(...openings), fc.uint8Array({ maxLength: 6 }), (opening, rest) => {
      const content = Buffer.concat([bytes(opening), rest]);
      let source;
      try {
        source = decodeSource(content);
      } catch (error) {
        return error instanceof UnreadableSource;
      }
      accepted++;
      return content.equals(source.encode(source.text));
    }),
    { seed: 263, numRuns: 2000 },
  );
  expect(accepted).toBeGreaterThan(500);
});
