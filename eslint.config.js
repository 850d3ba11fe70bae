import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import typescript from "typescript-eslint";

/** The folders of `src`, in the order of docs/architecture.md. Each imports only from those before it. */
const WINGS = {
  common: [],
  python: ["syntax", "types", "project", "binding", "imports", "declarations", "preanalysis"],
  inference: ["facts", "constraints", "propagation", "evidence", "solver", "answers"],
  checking: ["conflicts", "symbolic", "proofs", "witnesses", "search", "diagnostics"],
  writing: ["runtime-readers", "spelling", "rewriting", "stubs", "verify", "interactive"],
  tools: ["diff", "explain", "report"],
  app: ["cache", "pipeline", "jobs", "saving", "live", "lsp"],
  cli: [],
};
const STAGES = Object.entries(WINGS).flatMap(([wing, stages]) =>
  stages.length === 0 ? [wing] : stages.map((stage) => `${wing}/${stage}`),
);
const PRIVATE_PACKAGES = { "@lezer": "python/syntax", "z3-solver": "inference/solver", "vscode-": "app/lsp" };

const SOURCE = fileURLToPath(new URL("src", import.meta.url));

/** The place of a path of `src` in the order, or -1. The library comes just before the command line. */
function rankOf(path) {
  const inner = relative(SOURCE, path).replaceAll(sep, "/");
  if (/^index\.[jt]s$/.test(inner)) return STAGES.indexOf("cli") - 0.5;
  return STAGES.findIndex((stage) => inner.startsWith(`${stage}/`));
}

/** Goes by the file that an import leads to, so it also holds for `import()` and for `export ... from`. */
const importOrder = {
  create(context) {
    const rank = rankOf(context.filename);
    if (rank < 0) {
      const message = "Give this file's folder a place in WINGS, in eslint.config.js.";
      return { Program: (node) => context.report({ node, message }) };
    }
    const check = ({ source }) => {
      if (typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const imported = rankOf(resolve(dirname(context.filename), source.value));
      if (imported >= 0 && imported <= rank) return;
      context.report({ node: source, message: "Import only from this folder, or from one before it in WINGS." });
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  },
};

const LOADED_ON_DEMAND = {
  regex: "^(\\.\\./)+app/(jobs|saving|lsp)/",
  allowTypeImports: true,
  message: "Use import() inside the action, so that --help does not load the engine.",
};

const restrictedImports = STAGES.map((stage) => {
  const patterns = [
    ...Object.entries(PRIVATE_PACKAGES)
      .filter(([, owner]) => owner !== stage)
      .map(([name, owner]) => ({ regex: `^${name}`, message: `Only ${owner} may use ${name}.` })),
    ...(stage === "cli" ? [LOADED_ON_DEMAND] : []),
  ];
  return { files: [`src/${stage}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  globalIgnores(["out/"]),
  restrictedImports,
  {
    files: ["src/**/*.ts"],
    plugins: { typesat: { rules: { "import-order": importOrder } } },
    rules: { "typesat/import-order": "error" },
  },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      "@typescript-eslint/no-explicit-any": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{src,scripts}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: {
      globals: { console: "readonly", performance: "readonly", process: "readonly", URL: "readonly" },
    },
  },
);
