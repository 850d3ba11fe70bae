import { defineConfig } from "vitest/config";

/** The inference spec, and the quickest tests of most other stages. None needs a new build. */
const FAST_TESTS = [
  "test/{binding,diagnostics,facts,frameworks,imports}/*.test.ts",
  "test/syntax/{api,argument-binding,documented-types,errors,type-comments}.test.ts",
  "test/project/{decode,discover,imports,target}.test.ts",
  "test/inference/spec.test.ts",
  "test/conflicts/{blame,rules}.test.ts",
  "test/proofs/{casts,tags}.test.ts",
  "test/rewriting/{exemptions,imports,wrapping}.test.ts",
  "test/spelling/module-style.test.ts",
  "test/stubs/declarations.test.ts",
  "test/diff/classes.test.ts",
  "test/report/data.test.ts",
];
const TESTS_BY_MODE: Record<string, string[]> = { fast: FAST_TESTS, browser: ["test/browser/*.browser.ts"] };

export default defineConfig(({ mode }) => ({
  test: {
    // `npm test` needs no browser.
    include: TESTS_BY_MODE[mode] ?? ["test/**/*.test.ts"],
    // The fast tests mock nothing, so their files can share one loaded engine.
    isolate: mode !== "fast",
    // An active environment would decide the target version.
    env: { VIRTUAL_ENV: "", CONDA_PREFIX: "" },
    // Tests start Z3, Python and pyright. The limits catch a hang; they do not measure speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Each worker that loads Z3 reserves a 2 GB heap.
    maxWorkers: 2,
  },
}));
