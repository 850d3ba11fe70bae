import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Not named `*.test.ts`, as it needs a registry and `npm test` does not.
    include: ["test/neovim/*.check.ts"],
    // The limits catch a hang.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    reporters: "verbose",
  },
});
