// A user's script, written against release 17a1de5. Do not adapt it: `recorded.json` is what it printed there.

import * as typesat from "typesat";

const APP = `def twice(n):
    return n + n


twice(21)
`;
const FAULTY = `def with_fee(total, fee):
    return total + fee


with_fee(30, "4")
`;

/** The fields that a script can reach. Those inside the tables of counts are named by the data. */
function fieldsOf(value, path) {
  if (value === null || typeof value !== "object") return [`${path}: ${typeof value}`];
  if (/\.(stages|counts|gaps|leftAlone)$/.test(path)) return [path];
  if (Array.isArray(value)) return [`${path}[]`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  return Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : fieldsOf(item, `${path}.${key}`)));
}

const called = new Set();
const options = {
  files: { "app.py": APP },
  pythonVersion: "3.10",
  platform: "linux",
  jobs: 1,
  portion: 50_000,
  onProgress: ({ stage }) => called.add(typeof stage),
};
const results = {
  annotate: await typesat.annotate({ ...options, variables: "needed", once: true, minConfidence: 0.5 }),
  types: await typesat.types({ ...options, without: ["names"], solve: "whole" }),
  check: await typesat.check({ files: { "fees.py": FAULTY }, strict: true, prove: true, ignore: ["bad-index"] }),
  explain: await typesat.explain({ ...options, target: "app.twice:n" }),
  stubs: await typesat.stubs(options),
  diff: await typesat.diff({ old: { files: { "app.py": APP } }, new: { files: { "app.py": "" } } }),
  report: await typesat.report(options),
};
const refusal = await typesat.check({ paths: ["no such file.py"] }).catch((error) => error);
await typesat.stopSolver();

const { annotate, types, check, explain, stubs, diff, report } = results;
const values = {
  annotated: annotate.files[0].after,
  added: annotate.summary.added,
  slots: types.slots.map(({ name, kind, type, line, column }) => `${line}:${column} ${kind} ${name}: ${type}`),
  diagnostics: check.diagnostics.map(({ rule, file, line, column }) => `${file}:${line}:${column} ${rule}`),
  explained: explain.slots[0].type,
  stub: [stubs.files[0].file, stubs.files[0].text.includes("def twice(n: int) -> int: ...")],
  changes: diff.changes.map(({ symbol, change, breaking }) => `${symbol} ${change} ${breaking}`),
  isPage: /^<!doctype html>/i.test(report.html),
  isUsageError: refusal instanceof typesat.UsageError,
  progress: [...called],
};
const fields = [...new Set(fieldsOf({ ...results, RULES: typesat.RULES }, "").map((field) => field.slice(1)))];
const rules = typesat.RULES.map(({ name }) => name);
console.log(JSON.stringify({ values, fields, rules }, undefined, 2));
