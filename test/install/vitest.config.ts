import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Not named `*.test.ts`, as these need the registries and `npm test` does not.
    include: ["test/install/*.check.ts"],
    // Several of them build the product from nothing. The limits catch a hang.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    reporters: "verbose",
  },
});
