import type { Log } from "sarif";
import { describe, expect, it } from "vitest";
import { renderGithub } from "../../src/checking/diagnostics/github.js";
import { renderSarif } from "../../src/checking/diagnostics/sarif.js";
import { conflictIn } from "./conflicts.js";
import { sarifErrors } from "./sarif-schema.js";

describe("SARIF", () => {
  const log = (...conflicts: Parameters<typeof renderSarif>[0]): Log => JSON.parse(renderSarif(conflicts, "1.2.3"));
  const spread = () =>
    conflictIn({ "my app/é#.py": "f('😀', «x»)\n", "b.py": "‹a›\n‹b›\n" }, { message: "not {}", hint: "try y" });

  it("satisfies the schema with no result, with no steps and with many", () => {
    expect(sarifErrors(log())).toEqual([]);
    expect(sarifErrors(log(conflictIn("«x»"), spread()))).toEqual([]);
    expect(sarifErrors({ ...log(), runs: [{}] })).not.toEqual([]);
  });

  it("names the rule and the place", () => {
    const [run] = log(spread()).runs;
    const [result] = run.results!;
    expect(run.tool.driver.rules![result.ruleIndex!].id).toBe("bad-index");
    expect(run.columnKind).toBe("unicodeCodePoints");
    expect(result.message.text).toBe("not {{}}\nhelp: try y");
    expect(result.locations![0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "my%20app/%C3%A9%23.py" },
      region: { startLine: 1, startColumn: 8, endLine: 1, endColumn: 9 },
    });
    expect(result.relatedLocations!.map(({ message }) => message!.text)).toEqual(["step 1", "step 2"]);
  });

  it.each([
    [undefined, ["step 1", "step 2", "not {{}}"]],
    [1, ["step 1", "not {{}}", "step 2"]],
  ])("has the whole core as a code flow, with %s steps ahead of the blame", (stepsBefore, expected) => {
    const [result] = log({ ...spread(), stepsBefore }).runs[0].results!;
    expect(result.codeFlows![0].threadFlows[0].locations.map(({ location }) => location!.message!.text)).toEqual(
      expected,
    );
  });
});

describe("a GitHub annotation", () => {
  const github = (...args: Parameters<typeof conflictIn>) => renderGithub([conflictIn(...args)]);

  it("is one line, with its properties and its message escaped", () => {
    expect(github({ "a,b:5%.py": "«x» % ‹y›" }, { message: "`%` fails\n::notice::", hint: "try y" })).toBe(
      "::error title=typesat (bad-index),file=a%2Cb%3A5%25.py,line=1,endLine=1,col=1,endColumn=2::" +
        "a,b:5%25.py:1:1: `%25` fails\\x0a::notice::%0A  a,b:5%25.py:1:5: step 1%0A  help: try y\n",
    );
  });

  it("has no columns over several lines", () => {
    expect(github("«f(\n)»")).toBe(
      "::error title=typesat (bad-index),file=a.py,line=1,endLine=2::a.py:1:1: it fails\n",
    );
  });
});
