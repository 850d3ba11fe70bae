import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // `npm test` needs no browser.
    include: mode === "browser" ? ["test/browser/*.browser.ts"] : ["test/**/*.test.ts"],
    // An active environment would decide the target version.
    env: { VIRTUAL_ENV: "", CONDA_PREFIX: "" },
    // Tests start Z3, Python and pyright. The limits catch a hang; they do not measure speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Each worker that loads Z3 reserves a 2 GB heap.
    maxWorkers: 2,
  },
}));
