import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { buildSchema, introspectionFromSchema } from "graphql";

import { loadModule, moduleFor, qFor, runCli, tempDir } from "../../support/cli";

test.each([
  "extend type AbortQueuedMigrationsPayload { novel(first: Int, novel: ID): Issue }",
  'extend type AddedToProjectEvent { "New." issues("How many." first: Int, after: String, novel: ID): IssueConnection! }',
])("one new field in GitHub's schema changes at most 30 lines: %#", async (added) => {
  const sdl = readFileSync("node_modules/@octokit/graphql-schema/schema.graphql", "utf8");
  const before = (await moduleFor(sdl)).split("\n");
  const after = (await moduleFor(`${sdl}\n${added}`)).split("\n");
  const missingFrom =
    (lines, others = new Set(lines)) =>
    (line) =>
      !others.has(line);
  const changed = [...before.filter(missingFrom(after)), ...after.filter(missingFrom(before))];
  expect(changed.length).toBeGreaterThan(0);
  expect(changed.length + Math.abs(after.length - before.length)).toBeLessThanOrEqual(30);
});

test("what a supergraph marks as inaccessible is left out", async () => {
  const marked = `
    type Query { rows(limit: Int, offset: Int, debug: Boolean @inaccessible): [Row!]!  any: Any  secret: Secret @inaccessible }
    type Row implements Hidden { id: ID! @inaccessible  name: String  kind: Kind }
    interface Hidden @inaccessible { name: String }  type Secret @inaccessible { a: Int }
    union Any = Row | Secret  enum Kind { OLD  NEW @inaccessible }`;
  const exposed = `
    type Query { rows(limit: Int, offset: Int): [Row!]!  any: Any }
    type Row { name: String  kind: Kind }  union Any = Row  enum Kind { OLD }`;
  expect(await moduleFor(marked)).toBe(await moduleFor(exposed));
  const Q = await qFor(marked);
  expect(String(Q.query(Q.field("rows").select(Q.scalarFields())))).toBe("query{rows{kind name}}");
});

test("a default that an introspection result gives as a JSON value keeps its argument optional", async () => {
  const json = JSON.stringify(
    introspectionFromSchema(buildSchema("type Query { a(n: Int! = 5): Int }")),
  );
  const [source, out] = ["schema.json", "schema.ts"].map((name) => join(tempDir(), name));
  writeFileSync(source, json.replace('"defaultValue":"5"', '"defaultValue":5'));
  await runCli(["generate", source, "--out", out]);
  expect(String(loadModule(readFileSync(out, "utf8")).Q.query("a"))).toBe("query{a}");
});

test.each(["refetchable", "inline", "connection"])("convert warns of Relay's @%s", async (name) => {
  const { stderr } = await runCli(["convert"], `fragment F on User @${name} { id }`);
  expect(stderr).toContain(
    `Only Relay's compiler understands @${name}, so the converted code will fail. Remove the directive.`,
  );
});
