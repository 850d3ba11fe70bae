import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { readdirSync } from "node:fs";
import typescript from "typescript-eslint";

/** In the order of docs/architecture.md. Each imports only from those before it. */
const STAGES = [
  "common",
  "facts",
  "syntax",
  "types",
  "project",
  "cache",
  "binding",
  "declarations",
  "preanalysis",
  "constraints",
  "candidates",
  "evidence",
  "solver",
  "conflicts",
  "proofs",
  "witnesses",
  "inference",
  "diagnostics",
  "spelling",
  "readers",
  "rewriting",
  "stubs",
  "diff",
  "report",
  "checkers",
  "review",
  "jobs",
  "saving",
  "live",
  "lsp",
  "cli",
];
const PRIVATE_PACKAGES = { "@lezer": "syntax", "z3-solver": "solver", "vscode-": "lsp" };

const folders = readdirSync(new URL("src", import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
const unlisted = folders.filter((name) => name !== "build" && !STAGES.includes(name));
if (unlisted.length > 0) throw new Error(`Give these folders of src/ a place in STAGES: ${unlisted.join(", ")}`);

const LOADED_ON_DEMAND = {
  regex: "^(\\.\\./)+(jobs|saving|lsp)/",
  allowTypeImports: true,
  message: "Use import() inside the action, so that --help does not load the engine.",
};

const oneWay = STAGES.map((stage, index) => {
  const later = [...STAGES.slice(index + 1), "build"];
  const patterns = [
    {
      regex: `^(\\.\\./)+((${later.join("|")})/|index\\.js)`,
      message: `${stage} may only import from earlier stages.`,
    },
    ...Object.entries(PRIVATE_PACKAGES)
      .filter(([, owner]) => owner !== stage)
      .map(([name, owner]) => ({ regex: `^${name}`, message: `Only ${owner} may use ${name}.` })),
    ...(stage === "cli" ? [LOADED_ON_DEMAND] : []),
  ];
  return { files: [`src/${stage}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

const library = {
  files: ["src/index.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: "^\\./(cli|build)/", message: "The library stands without the command line." }] },
    ],
  },
};

export default defineConfig(
  globalIgnores(["out/"]),
  oneWay,
  library,
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-explicit-any": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: {
      globals: { console: "readonly", performance: "readonly", process: "readonly", URL: "readonly" },
    },
  },
);
