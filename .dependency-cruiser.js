/** In each package, from the lowest layer to the highest. A layer may import only from itself and those before it. */
const LAYERS = {
  client: [
    "(options|reply|types|fingerprint|lru-map).ts",
    "vendors/",
    "errors.ts",
    "http/",
    "limits/",
    "execute/",
    "write/",
    "calls/",
    "(client|index).ts",
  ],
  paging: ["errors.ts", "plan/", "read/", "follow-up/", "(cursor|pager|stream|index).ts"],
};

const layerRules = Object.entries(LAYERS).flatMap(([name, layers]) => {
  const paths = layers.map((layer) => `^packages/${name}/src/${layer}`);
  return paths.slice(0, -1).map((path, index) => ({
    name: "no-import-from-a-higher-layer",
    severity: "error",
    from: { path },
    to: { path: paths.slice(index + 1) },
  }));
});

export default {
  forbidden: [
    {
      name: "no-cycle",
      severity: "error",
      from: {},
      to: { circular: true },
    },
    ...layerRules,
    {
      name: "shared-test-code-goes-in-support",
      severity: "error",
      from: { path: "^packages/([^/]+)/" },
      to: { path: "^packages/[^/]+/test/", pathNot: "^packages/$1/" },
    },
  ],
  options: {
    exclude: "node_modules|dist|generated",
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
