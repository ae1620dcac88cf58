/** @type {import("jest").Config} */
export default {
  roots: ["<rootDir>/packages"],
  testMatch: ["**/*.test.ts"],
  modulePathIgnorePatterns: ["<rootDir>/packages/bench"],
  moduleNameMapper: {
    "^querent$": "<rootDir>/packages/builder/src/index.ts",
    "^querent/schema$": "<rootDir>/packages/loader/src/entry.ts",
    "^@?querent/(\\w+)$": "<rootDir>/packages/$1/src/index.ts",
  },
  // Transpile only: `npm run typecheck` checks the source, and the type tests check the types.
  transform: {
    "\\.ts$": ["ts-jest", { tsconfig: "<rootDir>/packages/examples/tsconfig.jest.json" }],
  },
  globalSetup: "<rootDir>/packages/support/emit-declarations.mjs",
  // Reading a global is slow in Jest's sandbox. This saves a fifth of the time of the longest tests.
  sandboxInjectedGlobals: [
    "Array",
    "Infinity",
    "JSON",
    "Map",
    "Math",
    "Number",
    "Object",
    "Reflect",
    "Set",
    "String",
    "Symbol",
  ],
  // Jest's default leaves a core idle, which is half of a small machine.
  maxWorkers: "100%",
  testTimeout: 60_000,
};
