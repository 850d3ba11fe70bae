import { expect, it } from "vitest";
import { isIgnoredByComment, warningsAboutComments } from "../../src/checking/diagnostics/ignore-comments.js";
import { conflictIn } from "./conflicts.js";

it.each([
  "«x»  # type: ignore",
  "«x»  #type:ignore[index]",
  "«x»  # noqa  # type: ignore  # as agreed",
  "«x»  # typesat: ignore",
  "«x»  # typesat: ignore[bad-index]",
  "«x»  # typesat: ignore [not-callable, bad-index]",
  "«f(\n  1,  # type: ignore\n)»",
  "‹y›  # typesat: ignore[bad-index]\n«x»",
  { "a.py": "«x»", "b.py": "‹y›  # type: ignore" },
  "#!/usr/bin/env python\n\n# type: ignore\n'doc'\n«x»",
  "# typesat: ignore[bad-index]\ny\n«x»",
])("%j is silenced", (source) => {
  expect(isIgnoredByComment(conflictIn(source))).toBe(true);
});

it.each([
  "«x»",
  "«x»  # typesat: ignore[not-callable]",
  "«x»  # typesat: ignore[]",
  "«x»  # typesat: ignore[not-callable",
  "«x»  # type: ignored",
  "«x», '# type: ignore'",
  "y  # type: ignore\n«x»",
  "'doc'\n# type: ignore\n«x»",
  "@wrap  # type: ignore\ndef f(): pass\n«x»",
  "# typesat: ignore[not-callable]\n«x»",
  { "a.py": "«x»", "b.py": "# type: ignore\n‹y›" },
])("%j is not silenced", (source) => {
  expect(isIgnoredByComment(conflictIn(source))).toBe(false);
});

it.each([
  ["def f(\n  a,\n):  # type: ignore\n  «x»", true],
  ["def f():\n  «x»  # type: ignore", false],
  ["for a in b:  # type: ignore\n  «x»", true],
  ["for a in b:\n  «x»  # type: ignore", false],
])("the whole block %j is silenced by its header alone", (source, isSilenced) => {
  const conflict = conflictIn(source);
  expect(isIgnoredByComment({ ...conflict, span: conflict.module.tree.body[0] })).toBe(isSilenced);
});

it("warns of a rule that does not exist", () => {
  const { module } = conflictIn("y  # type: ignore[index]\n«x»  # typesat: ignore[bad-idnex, not-callable]");
  expect(warningsAboutComments(module)).toEqual(["a.py:2: there is no rule `bad-idnex`; the nearest is `bad-index`"]);
});
