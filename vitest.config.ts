import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Tests start Z3, Python and pyright. The limits catch a hang; they do not measure speed.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Each worker that loads Z3 reserves a 2 GB heap.
    maxWorkers: 2,
  },
});
