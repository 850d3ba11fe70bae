import { stripVTControlCharacters } from "node:util";
import { describe, expect, it } from "vitest";
import { COLOURED, paintFor, PLAIN, printableJson } from "../../src/common/terminal.js";
import { renderConcise, renderText } from "../../src/checking/diagnostics/conflict-text.js";
import { toDiagnostic } from "../../src/checking/diagnostics/diagnostics.js";
import { py } from "../harness.js";
import { conflictIn } from "./conflicts.js";

const text = (...args: Parameters<typeof conflictIn>) => renderText([conflictIn(...args)], PLAIN);
/** The blamed lines and their underlines, without the gutter. */
const excerpt = (source: string) => text(source).match(/(?<=^ +\d* \| ?)(?<=\| |\|$).*/gm)!;

describe("a message", () => {
  const files = { "main.py": `${"\n".repeat(9)}fee(«"2"»)\n`, "lib.py": "def fee(‹n›):\n    return ‹1 + n›\n" };

  it("has the blamed line, the steps in order, and the hint", () => {
    expect(text(files, { hint: "drop the quotes" })).toBe(py`
      error[bad-index]: it fails
        main.py:10:5
          10 | fee("2")
             |     ^^^
        lib.py:1:9: step 1
           1 | def fee(n):
             |         -
        lib.py:2:12: step 2
           2 |     return 1 + n
             |            -----
        help: drop the quotes
        certainty: certain
    `);
  });

  it("is one line in the concise form", () => {
    const conflicts = [conflictIn(files, { hint: "drop the quotes" }), conflictIn("«x»", { message: "a\nb" })];
    expect(renderConcise(conflicts, PLAIN)).toBe(py`
      main.py:10:5: error[bad-index]: it fails
      a.py:1:1: error[bad-index]: a\x0ab
    `);
  });

  it("loses the middle of a long core, which the data keeps", () => {
    const core = (steps: number) => `«x»\n${"‹y›\n".repeat(steps)}`;
    const shown = (steps: number) => text(core(steps)).match(/step \d+|\d+ more steps/g);
    expect(shown(7)).toHaveLength(7);
    expect(shown(10)).toEqual(["step 1", "step 2", "step 3", "4 more steps", "step 8", "step 9", "step 10"]);
    expect(toDiagnostic(conflictIn(core(10))).related).toHaveLength(10);
  });

  it("has a hint in its data only where there is one", () => {
    expect(toDiagnostic(conflictIn("«x»", { hint: "try y" })).hint).toBe("try y");
    expect(toDiagnostic(conflictIn("«x»"))).not.toHaveProperty("hint");
  });

  it("reads the same in colour", () => {
    const coloured = renderText([conflictIn(files)], COLOURED);
    expect(coloured).toContain("\x1b[1;31m^^^\x1b[0m");
    expect(stripVTControlCharacters(coloured)).toBe(text(files));
  });

  it.each([
    [true, {}, true],
    [false, {}, false],
    [true, { NO_COLOR: "1" }, false],
    [true, { NO_COLOR: "" }, true],
    [true, { TERM: "dumb" }, false],
    [true, { FORCE_COLOR: "0" }, false],
    [false, { FORCE_COLOR: "1" }, true],
    [false, { FORCE_COLOR: "1", NO_COLOR: "1" }, false],
  ])("with terminal %s and %j has colour: %s", (isTTY, environment, isColoured) => {
    expect(paintFor({ isTTY }, environment)).toBe(isColoured ? COLOURED : PLAIN);
  });
});

describe("an underline", () => {
  it.each([
    ["tabs", "if x:\n\ty =\t«a\t+ b»\n", "    y = a   + b", "        ^^^^^^^"],
    ["wide characters", "名前 = «'値' + 1»", "名前 = '値' + 1", "       ^^^^^^^^"],
    ["combining marks", "f('e\u0301', «'o\u0308'»)", "f('e\u0301', 'o\u0308')", "       ^^^"],
    ["joined emoji", "f('👩‍👩‍👧', «x»)", "f('👩‍👩‍👧', x)", "        ^"],
    ["CRLF", "a = 1\r\nb = «a»\r\n", "b = a", "    ^"],
    ["an empty span", "a = 1«»\n", "a = 1", "     ^"],
    ["controls", "f('\x1b[2J\x9b\u202e', «x»)", "f('\\x1b[2J\\x9b\\u202e', x)", `${" ".repeat(23)}^`],
  ])("is in place with %s", (_name, source, ...lines) => {
    expect(excerpt(source)).toEqual(lines);
  });

  it("follows a span over several lines", () => {
    expect(excerpt("y = «f(\n    1,\n\n)» + 2\n")).toEqual(["y = f(", "    ^^", "    1,", "    ^^", "", ") + 2", "^"]);
  });

  it("leaves out the middle of a tall span", () => {
    const lines = excerpt(`«[\n${"  1,\n".repeat(50)}]»\n`);
    expect(lines).toEqual(["[", "^", "  1,", "  ^^", "...", "]", "^"]);
  });

  it.each([
    ["start", 0, 5000],
    ["middle", 5000, 5000],
    ["end", 5000, 0],
  ])("stays in view at the %s of a very long line", (_name, before, after) => {
    const [line, underline] = excerpt(`x = [${"1, ".repeat(before)}«wrong»${", 1".repeat(after)}]`);
    expect(line.length).toBeLessThanOrEqual(106);
    expect([line.startsWith("..."), line.endsWith("...")]).toEqual([before > 0, after > 0]);
    expect(underline).toBe(`${" ".repeat(line.indexOf("wrong"))}^^^^^`);
  });
});

describe("a control character", () => {
  it("is spelt out in a path, a message and a hint", () => {
    const shown = text({ "a\x1b.py": "«x» + ‹y›" }, { message: "m\x07", hint: "h\r" });
    expect(shown.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    for (const part of ["a\\x1b.py:1:1", "a\\x1b.py:1:5", "m\\x07", "h\\x0d"]) expect(shown).toContain(part);
  });

  it("is escaped in JSON, which keeps its value", () => {
    const value = ["\x1b\x7f\x9b\u202e\n😀"];
    expect(printableJson(value)).toBe('[\n  "\\u001b\\u007f\\u009b\\u202e\\n😀"\n]\n');
    expect(JSON.parse(printableJson(value))).toEqual(value);
  });
});
