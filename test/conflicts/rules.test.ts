import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { RULES } from "../../src/checking/diagnostics/rules.js";
import { check, stopSolver } from "../../src/index.js";

afterAll(stopSolver);

const manual = readFileSync(new URL("../../docs/rules.md", import.meta.url), "utf8");
const examples = new Map(
  [...manual.matchAll(/^### (\S+)\n[^#]*?```python\n(.*?)```/gms)].map((match) => [match[1], match[2]]),
);

describe("docs/rules.md", () => {
  it("has every rule, in order", () => {
    expect([...examples.keys()]).toEqual(RULES.map(({ name }) => name));
  });

  it.each(RULES)("shows $name", async ({ name, isStrict, isProof }) => {
    const files = { "main.py": examples.get(name)! };
    const { diagnostics } = await check({ files, strict: !isProof, prove: isProof });
    expect(diagnostics.map(({ rule }) => rule)).toEqual([name]);
    expect((await check({ files })).diagnostics).toHaveLength(isStrict || isProof ? 0 : 1);
    const [{ line, column, message, related, hint }] = diagnostics;
    const lines = [
      `${line}:${column} ${message}`,
      ...related.map((step) => `  ${step.line}:${step.column} ${step.message}`),
      `  help: ${hint ?? "none"}`,
    ];
    expect(lines.join("\n")).toMatchSnapshot();
  });
});
