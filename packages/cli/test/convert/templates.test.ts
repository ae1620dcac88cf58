import { loadModule, runCli, saved } from "../../../support/cli";

async function convert(name, text, ...others) {
  const { code, stdout, stderr } = await runCli(["convert", saved(name, text), ...others]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return stdout;
}

const PLAIN = `query A { a(s: "\\n\`") { ...F } } fragment F on T { b } mutation B { b } query C { c } query D { d } query E { e }`;
const SOURCE = [
  'import tag from "graphql-tag";',
  'export const A = gql`query A { a(s: "\\\\n\\`") { ...F } } ${parts.F}` as Doc<string>;',
  "const F = tag`fragment F on T { b }`;",
  "const B = graphql(`mutation B { b }`), other = `no ${query}`;",
  "const C = /* GraphQL */ `query C { c }`;",
  "const D = `#graphql\n query D { d }`;",
  "await octokit.graphql<Result>(`query E { e }`);",
].join("\n");

test.each(["q.ts", "Q.TSX", "q.mts"])("%s gives the same code as its GraphQL", async (name) => {
  expect(await convert(name, SOURCE)).toBe(await convert("q.graphql", PLAIN));
  expect(await convert(name, SOURCE.replaceAll("\n", "\r\n"))).toBe(
    await convert("q.graphql", PLAIN),
  );
});

test("a fragment may come from another file or through print(), and a file may have no query", async () => {
  const source = "gql`{ ...F } ${F} ${print(F)} ${graphql.print(all.F)}`";
  const others = [saved("b.graphql", "fragment F on T { b }"), saved("c.js", "let c;")];
  const { a } = loadModule(await convert("a.js", source, ...others));
  expect(String(a)).toBe("query{...F}fragment F on T{b}");
});

const NO_FRAGMENT = "q.ts:3: This interpolation is not a fragment.";
test.each([
  ["{ a(first: ${n}) }", NO_FRAGMENT],
  ['{ a(s: "${text}") }', NO_FRAGMENT],
  ["{ a ${fields} }", NO_FRAGMENT],
  ["query ${name} { a }", NO_FRAGMENT],
  ["${kind} { a }", NO_FRAGMENT],
  ["{ a } ${more()}", NO_FRAGMENT],
  ["${F} query { a( }", 'q.ts:3:17: Syntax Error: Expected Name, found "}".'],
  ["{ ...F } ${F}", 'q.ts:3:3: The fragment "F" is missing.'],
  ["{ a }`; gql`{ ...F }", 'q.ts:3:15: The fragment "F" is missing.'],
  ["{ a }`); (`", "q.ts cannot be read as source code: "],
])("%s is refused, with its line", async (text, message) => {
  const result = await runCli(["convert", saved("q.ts", `let a;\ngql\`\n${text}\``)]);
  expect(result).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(message) });
});

test.each([
  'octokit.graphql<{ a: string; b: string }>(`{ a(s: "\\\\\\\\b") }`)',
  'graphql(\n  // why\n  `{ a(s: "\\\\\\\\b") }`)',
  'octokit.graphql.paginate(`{ a(s: "\\\\\\\\b") }`)',
  'let q = /* GraphQL */ dedent`{ a(s: "\\\\\\\\b") }`',
  'String.raw`#graphql\n{ a(s: "\\\\b") }`',
])("%s is read", async (source) => {
  expect(String(loadModule(await convert("q.ts", source)).q)).toBe('query{a(s:"\\\\b")}');
});

test("a query that is passed over gets a warning", async () => {
  const file = saved(
    "q.js",
    "gql`query A { a }`;\ngql('{ b }');\nsend(`query B { b }`);\ngql('{ c }');",
  );
  const { code, stderr } = await runCli(["convert", file]);
  expect([code, ...stderr.split(`querent: ${file}:`)]).toEqual([
    0,
    "",
    "2: A query in quotes is not converted. Put it in backticks.\n",
    "4: A query in quotes is not converted. Put it in backticks.\n",
    "3: This template looks like GraphQL, but is not converted. Put /* GraphQL */ before it.\n",
  ]);
});

test("a component is refused", async () => {
  const { stderr } = await runCli(["convert", saved("c.vue", "<script></script>")]);
  expect(stderr).toContain("Copy its script into a .ts file.");
});

test("every template that fails is named, and --skip-failed converts the rest", async () => {
  const file = saved(
    "q.ts",
    [
      "gql`query A { a(n: ${n}) }`;",
      "gql`query Good { a }`;",
      "gql`query B { b( }`;",
      "gql`fragment F on T { a(x: 1, x: 2) }`;",
      "gql`query C { ...F }`;",
      "gql`query D { ...Missing }`;",
    ].join("\n"),
  );
  const linesIn = (text) => [...text.matchAll(/q\.ts:(\d)/g)].map(([, line]) => line).sort();
  const failed = await runCli(["convert", file]);
  expect([failed.code, failed.stdout, linesIn(failed.stderr)]).toEqual([1, "", [..."13456"]]);
  expect(failed.stderr).toMatch(/\nTo convert the rest without these, add --skip-failed.\n$/);
  const { code, stdout, stderr } = await runCli(["convert", file, "--skip-failed"]);
  expect([code, Object.keys(loadModule(stdout)), linesIn(stderr)]).toEqual([
    0,
    ["Good"],
    [..."13456"],
  ]);
});

test("--skip-failed lets no namesake stand in for a fragment that failed, and skips a file that is no code", async () => {
  const files = [
    saved("a.ts", "const F = gql`fragment F on T { a(n: ${n}) }`; gql`query A { ...F } ${F}`"),
    saved("b.ts", "gql`fragment F on T { b }`"),
    saved("c.ts", "const ( = gql`query C { c }`"),
  ];
  const { stdout, stderr } = await runCli(["convert", ...files, "--skip-failed"]);
  expect(Object.keys(loadModule(stdout))).toEqual(["F"]);
  expect(stderr).toMatch(
    /c\.ts cannot be read.*\n.*a\.ts:1:\d+: The fragment "F" could not be converted/,
  );
});
