import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";

import { Q as Plain } from "querent";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { loadModule, runCli, tempDir } from "../../support/cli";
import { COMPILERS, errorsIn, GITHUB, project } from "../../support/compilers";
import { testIfThorough } from "../../support/effort";
import { faultsOf } from "../../support/faults";
import { collect } from "../../support/http";

const REASON = `Use "name", it's \\ better. \${1} */`;
const SDL = `
  type Author { name: String  nick: String @deprecated(reason: ${JSON.stringify(REASON)}) }
  type Edge { cursor: String!  node: Author }  type Authors { edges: [Edge]!  pageInfo: Info! }
  type Info { hasNextPage: Boolean!  endCursor: String }  type Items { items: [Author]  nextToken: String }
  type SavePayload { count: Int  userErrors: [String!]! @deprecated }  type Mutation { save: SavePayload }
  type Query {
    me: Author
    authors(first: Int!, after: String): Authors!
    list(limit: Int!, nextToken: String): Items
    odd(howMany: Int!, from: Int, team: Int!): [Author]
  }`;

let text, Q;
beforeAll(async () => {
  const [source, out] = ["schema.graphql", "schema.ts"].map((name) => join(tempDir(), name));
  writeFileSync(source, SDL);
  await runCli(["generate", source, "--out", out, "--no-deprecated"]);
  Q = loadModule((text = readFileSync(out, "utf8"))).Q;
});

describe.each(COMPILERS)("under TypeScript %s", (_, compiler) => {
  const messagesOf = (code) => {
    const main = `import { Q } from "./schema"; import type { Client } from "querent/client";
      declare const client: Client; const f = Q.field; ${code}`;
    return errorsIn(compiler, project({ "schema.ts": text, "main.ts": main })).map(
      ({ message }) => message,
    );
  };

  test("a deprecated field that was left out, and a field without an operation, each get a sentence", () => {
    const messages = messagesOf(`
      f("me").select("nick");
      f("nick");
      client.run(f("me").select("name"));`);
    const deprecated = expect.stringContaining(
      `'nick' is deprecated: ${JSON.stringify(REASON).slice(1, -1)}`,
    );
    expect(messages).toEqual([
      deprecated,
      deprecated,
      expect.stringContaining("Wrap fields in Q.query()"),
    ]);
    expect(messages[2].length).toBeLessThan(450);
  });

  test(".all() supplies a size that is required, and no other argument", () => {
    expect(
      messagesOf(`
        Q.query(f("authors").all().nodes("name"), f("list").all().select(f("items").select("name")));
        Q.query(f("odd").all({ by: { offset: "from", size: "howMany" } }).select("name"));`),
    ).toEqual([expect.stringContaining("odd needs the argument 'team'")]);
  });

  test("declarations can name each function of Q, a generic helper and a page", () => {
    const main = `import { createClient } from "querent/client"; import { Q } from "${GITHUB}";
      export const f = Q.field;
      export const { query, mutation, on, fragment, var: variable, enum: choice, input, scalars, scalarFields } = Q;
      export const list = <K extends "title" | "number">(fields: K[]) => query(f("viewer").select(f("issues").all().nodes(fields)));
      export const client = createClient({ url: "", dropNulls: true });
      export const pages = client.pages(list(["title"]));`;
    const options = {
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: "../..",
      outDir: "out",
    };
    const folder = project({ "main.ts": main }, options);
    expect(errorsIn(compiler, folder)).toEqual([]);
    expect(
      readFileSync(join(folder, "out", relative(".", folder), "main.d.ts"), "utf8").length,
    ).toBeLessThan(6000);
  });
});

test("at run time the same mistakes get the same advice", () => {
  const me = Q.field("me");
  expect([
    ...faultsOf(() => Q.query(me.select("nick"))),
    ...faultsOf(() => Q.query(me.nodes("name"))),
    ...faultsOf(() => me.select("")),
  ]).toEqual([
    `me.nick: Author.nick is deprecated, and the module was generated with --no-deprecated. ${REASON}`,
    'me.edges: Author is no connection, so it has no "edges". Use .select() in place of .nodes().',
    "Cannot select an empty string. In cond && item, the condition must be a Boolean. Write !!cond && item.",
  ]);
});

test("the operation's Q decides what Q.scalarFields() stands for", () => {
  expect(String(Q.query(Plain.field("me").select(Plain.scalarFields())))).toBe("query{me{name}}");
  expect(() => String(Plain.query(Plain.field("me").select(Plain.scalarFields())))).toThrow(
    "generated Q",
  );
});

test("the client's dropNulls is the default of each call, which can override it", async () => {
  const { options } = fakeServer(Q, { authors: [{ name: "A" }, null] });
  const client: any = createClient({ ...options, dropNulls: true });
  const op = Q.query(Q.field("authors").all().nodes("name"));
  const dense = { authors: [{ name: "A" }] };
  expect(await client.run(op)).toEqual(dense);
  expect((await client.batch([op]))[0].value).toEqual(dense);
  expect((await collect(client.pages(op)))[0].data).toEqual(dense);
  expect(await client.run(op, {}, { dropNulls: false })).toEqual({
    authors: [{ name: "A" }, null],
  });
});

testIfThorough("an async onError is clean under typescript-eslint's strict rules", () => {
  const main = `import { createClient } from "querent/client"; import { Q } from "querent";
    const op = Q.query(Q.field("a"));
    await createClient({ url: "" }).run(op, {}, { onError: async (error) => { await Promise.resolve(error); } });
    [1].forEach(async () => { await Promise.resolve(); }); // shows that the rule is on`;
  const config = `import tseslint from "typescript-eslint";
    export default [tseslint.configs.base, {
      files: ["main.ts"],
      languageOptions: { parserOptions: { project: true, tsconfigRootDir: import.meta.dirname } },
      rules: { "@typescript-eslint/no-misused-promises": "error" },
    }];`;
  const cwd = project({ "main.ts": main, "eslint.config.mjs": config });
  const eslint = [resolve("node_modules/eslint/bin/eslint.js"), "--format=json", "main.ts"];
  const [{ messages }] = JSON.parse(spawnSync(process.execPath, eslint, { cwd }).stdout.toString());
  expect(messages.map(({ line }) => line)).toEqual([4]);
});

test("--no-deprecated keeps the only field in which a write can fail", async () => {
  const { options } = fakeServer(Q, { save: { userErrors: ["Taken"] } });
  const save = Q.mutation(Q.field("save").select("count"));
  await expect(createClient(options).run(save)).rejects.toThrow("Taken");
});
