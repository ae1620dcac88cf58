import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";

import { EnvelopArmorPlugin } from "@escape.tech/graphql-armor";
import { serve, serveYoga } from "@querent/servers";
import { buildSchema, graphqlSync, parse, visit } from "graphql";

import { moduleFor, runCli, tempDir } from "../../support/cli";

const SDL = `type Query { find(by: Key!, tags: [String!]!, old: Int @deprecated): [Int] }
  input Key @oneOf { a: ID b: ID }
  directive @tag repeatable on FIELD`;

/** Runs `generate` on a server, and closes it. */
async function generateFrom(starting) {
  const [server, out] = [await starting, join(tempDir(), "q.ts")];
  const { code, stderr } = await runCli(["generate", server.url, "--out", out]);
  await server.close();
  const module = existsSync(out) ? readFileSync(out, "utf8") : undefined;
  return { code, module, stderr: stderr.replaceAll(new URL(server.url).origin, "URL") };
}

/** `alter` sees each query, its result and its number, and may return another status, body and headers. */
function altering(alter) {
  let count = 0;
  return serve(async (request, response) => {
    const { query }: any = await json(request);
    const result = graphqlSync({ schema: buildSchema(SDL), source: query });
    const [status, body, headers] = alter(query, result, ++count) ?? [200, result];
    response.writeHead(status, headers).end(JSON.stringify(body));
  });
}

const errors = (message, extensions?) => ({ errors: [{ message, extensions }] });
const whole = async () => ({ code: 0, module: await moduleFor(SDL), stderr: "" });

test.each([
  [200, errors("Something went wrong.")],
  [500, errors("Internal server error")],
  [503, "Down"],
  [429, errors("Slow down."), { "retry-after": "0.1" }],
  [200, errors("Throttled", { code: "THROTTLED" })],
])("after a passing %i %j it asks the same again", async (...trouble) => {
  const queries = new Set();
  const server = altering(
    (query, _, count) => (queries.add(query), count === 1 ? trouble : undefined),
  );
  expect(await generateFrom(server)).toEqual(await whole());
  expect(queries.size).toBe(1);
});

test.each([3, 4, 5])(
  "an error that passes after %i requests leaves no weaker module",
  async (last) => {
    const server = altering((_, __, count) => (count <= last ? [200, errors("Oops.")] : undefined));
    expect(await generateFrom(server)).toEqual(await whole());
  },
);

test("a null beside an error is not taken for an empty list", async () => {
  const server = altering((_, result) => {
    result.data.__schema.types[0].fields[0].args = null;
    return [200, { ...result, ...errors("No arguments today.") }];
  });
  expect(await generateFrom(server)).toEqual({
    code: 1,
    stderr: expect.stringContaining('It holds the error "No arguments today."'),
  });
});

describe.each([
  ["names the field", (name) => `Cannot query field "${name}".`],
  ["masks its errors", () => "Unexpected error."],
])("an older server that %s", (_, wording) => {
  const DEPRECATED = "deprecated arguments and input fields";
  test.each([
    [400, ["isOneOf"], "@oneOf"],
    [200, ["isOneOf", "includeDeprecated"], `@oneOf, or of ${DEPRECATED}`],
    [500, ["isOneOf", "isRepeatable"], "@oneOf, or of repeatable directives"],
    [
      400,
      ["isOneOf", "includeDeprecated", "isRepeatable"],
      `@oneOf, or of ${DEPRECATED}, or of repeatable directives`,
    ],
  ])("and answers %i to %j", async (status, lacks, untold) => {
    const server = altering((query) => {
      const asked = [];
      visit(parse(query), {
        Field({ name, arguments: args }) {
          asked.push(name.value === "args" && args.length > 0 ? args[0].name.value : name.value);
        },
      });
      const unknown = lacks.find((name) => asked.includes(name));
      return unknown && [status, errors(wording(unknown))];
    });
    let known = SDL.replace("@oneOf", "");
    if (lacks.includes("isRepeatable")) known = known.replace("repeatable", "");
    if (lacks.includes("includeDeprecated")) known = known.replace(", old: Int @deprecated", "");
    expect(await generateFrom(server)).toEqual({
      code: 0,
      module: await moduleFor(known),
      stderr: `querent: URL does not tell of ${untold}, so the module has none. If the schema has any, pass it as SDL.\n`,
    });
  });
});

describe("graphql-armor's depth limit", () => {
  const limitedTo = (n) =>
    serveYoga(buildSchema(SDL), {}, [
      EnvelopArmorPlugin({ maxDepth: { n, ignoreIntrospection: false, flattenFragments: true } }),
    ]);

  test("gets a shallower query", async () => {
    expect(await generateFrom(limitedTo(9))).toEqual(await whole());
  });

  test("is an error where a type would be cut short", async () => {
    expect(await generateFrom(limitedTo(8))).toEqual({
      code: 1,
      stderr:
        "querent: The answer of URL cuts a list type short, since the query's depth was limited. Pass the schema as SDL.\n",
    });
  });
});
