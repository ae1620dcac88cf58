// Ordinary files that a new user gives the command line.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { buildSchema, introspectionFromSchema } from "graphql";

import { loadModule, moduleFor, runCli, tempDir } from "../../support/cli";

function saved(name, text) {
  const path = join(tempDir(), name);
  writeFileSync(path, text);
  return path;
}

describe("convert", () => {
  test("a fragment may be interpolated through print()", async () => {
    const source =
      "const F = gql`fragment F on T { b }`; gql`query A { ...F } ${print(F)} ${graphql.print(all.F)}`";
    const { stdout } = await runCli(["convert", saved("q.ts", source)]);
    expect(String(loadModule(stdout).A)).toBe("query A{...F}fragment F on T{b}");
  });

  test("it names every template that fails, and --skip-failed converts the rest", async () => {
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

  test("it warns of Relay's fragment arguments", async () => {
    const text =
      '{ ...F @arguments(n: 1) }\nfragment F on T @argumentDefinitions(n: { type: "Int" }) { a(n: $n) }';
    const { code, stderr } = await runCli(["convert"], text);
    expect(code).toBe(0);
    expect(stderr).toMatch(
      /:1:8: Only Relay's compiler understands @arguments,.*\n.*:2:17: .* @argumentDefinitions,/,
    );
  });
});

describe("generate", () => {
  test("it suggests the schema definition that Hasura's names need", async () => {
    const sdl = "type query_root { a: Int } type mutation_root { b: Int }";
    const { stderr } = await runCli([
      "generate",
      saved("a.graphql", sdl),
      "--out",
      join(tempDir(), "a.ts"),
    ]);
    const line = "schema { query: query_root mutation: mutation_root }";
    expect(stderr).toBe(
      `querent: The schema has no query type. Add this line to the SDL: ${line}\n`,
    );
    expect(await moduleFor(sdl + line)).toContain('"mutation":"mutation_root"');
  });

  const SDL = "input By @oneOf { id: ID name: String } type Query { a(by: By!): Int }";

  /** Runs the command line with another version of graphql-js installed. */
  async function runWith(graphql, ...args) {
    let main;
    jest.isolateModules(() => {
      jest.doMock("graphql", () => jest.requireActual(graphql));
      ({ main } = jest.requireActual("@querent/cli"));
    });
    jest.dontMock("graphql");
    let output = "";
    const sink = { write: (text) => (output += text) };
    await main(args, { stdout: sink, stderr: sink });
    return output;
  }

  test.each(["graphql-oldest", "graphql-17"])(
    "%s gives the same module, with @oneOf",
    async (graphql) => {
      const expected = await moduleFor(SDL);
      expect(expected).toContain('"oneOf":true');
      const json = JSON.stringify(introspectionFromSchema(buildSchema(SDL)));
      for (const source of [saved("a.graphql", SDL), saved("a.json", json)]) {
        const out = join(tempDir(), "a.ts");
        await runWith(graphql, "generate", source, "--out", out);
        expect(readFileSync(out, "utf8")).toBe(expected);
      }
    },
  );
});
