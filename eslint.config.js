import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

/** Data flows down this list, so a package may import only those before it. */
const LAYERS = [
  "ast",
  "schema",
  "styles",
  "serializer",
  "response",
  "builder",
  "paging",
  "client",
  "testing",
  "loader",
  "cli",
  "servers",
  "conformance",
  "examples",
];
const LIBRARY = LAYERS.slice(0, LAYERS.indexOf("testing"));

function importRules(name, index) {
  const patterns = [
    {
      group: LAYERS.slice(index).map((layer) => `@querent/${layer}`),
      message: "Import only from earlier packages.",
    },
    {
      regex: `^@querent/\\w+/(?!github-server$)|^(\\.\\./)+(${LAYERS.join("|")})/src`,
      message: "Import a package through its index.",
    },
  ];
  if (LIBRARY.includes(name)) {
    const message = "The library imports only zod.";
    patterns.push(
      { regex: "^(?!\\.|@querent/|zod$|graphql/)", message },
      { regex: "^graphql/", message, allowTypeImports: true },
    );
  }
  return {
    files: [`packages/${name}/src/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

const nodeGlobals = [
  "AbortController",
  "console",
  "fetch",
  "File",
  "performance",
  "process",
  "Response",
  "URL",
];

export default defineConfig(
  {
    ignores: [
      "**/dist",
      "**/generated",
      "**/.keystone",
      "**/prisma.config.ts",
      "**/*-format-[0-9].ts",
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: Object.fromEntries(nodeGlobals.map((name) => [name, "readonly"])) },
  },
  {
    files: ["packages/*/src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ["tsconfig.json", "packages/bench/tsconfig.json"],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      curly: ["error", "multi-line"],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  LAYERS.map(importRules),
  {
    files: ["packages/*/test/**", "packages/support/**"],
    rules: { "@typescript-eslint/no-explicit-any": "off" },
  },
  // Type tests declare values only to ask for their types.
  {
    files: ["**/*.test-d.ts"],
    rules: { "@typescript-eslint/no-unused-vars": "off", "no-useless-assignment": "off" },
  },
);
