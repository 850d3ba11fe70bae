import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { annotate } from "../../src/index.js";
import { py } from "../harness.js";
import { PANDAS, projectOf, signaturesOf } from "./harness.js";

it("writes the example's frames and masks through the file's alias", async () => {
  const source = readFileSync(new URL("../../examples/weather/analysis.py", import.meta.url), "utf8");
  const { after } = (await annotate(projectOf(source, PANDAS))).files[0];
  expect(after).toMatch(/def is_warm\(df: "?pd.DataFrame"?, threshold: float = 18.5\) -> "?pd.Series"?:/);
  expect(after).toMatch(/def to_fahrenheit\(celsius: "?pd.Series"?\) -> "?pd.Series"?:/);
});

it("tells a frame by its members, and takes either where both have them", async () => {
  const program = py`
    import pandas as pd
    def rows(table): return table.iterrows()
    def clean(things): print(things.dropna())
    def equal(left: pd.Series): return left == 1
  `;
  expect(await signaturesOf(program, PANDAS)).toMatchObject({
    "rows.table": "DataFrame",
    "clean.things": expect.stringMatching(/^(DataFrame \| Series|Series \| DataFrame)$/),
    equal: "Series",
  });
});
