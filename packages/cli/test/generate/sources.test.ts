import { readFileSync } from "node:fs";

import { serveYoga } from "@querent/servers";
import { buildSchema, introspectionFromSchema } from "graphql";

import { generate, moduleFor, generatedQ, saved } from "../../../support/cli";

const PARTS = [
  `"The café's shelves"
type Query {
  "One book, by its ${"`id`"}."
  book(id: ID!, "Paper or not." format: Format = PAPER): Book
  search(by: Key!, limit: Int! = 10): [Found!]!
}`,
  `interface Node { id: ID! }
type Book implements Node { id: ID! title: String added: Date @deprecated }
type Author implements Node { id: ID! }
union Found = Book | Author`,
  `enum Format { PAPER AUDIO }
input Key @oneOf { isbn: String title: String }
scalar Date
directive @tag(name: String!) repeatable on FIELD
directive @cost(weight: Float) on FIELD_DEFINITION`,
];
const SDL = PARTS.join("\n");
const jsonOf = (sdl) => JSON.stringify(introspectionFromSchema(buildSchema(sdl)));
const RESULT = jsonOf(SDL);
const changed = (change) => JSON.stringify(JSON.parse(RESULT), change);

describe("the same schema gives the same module", () => {
  let whole;
  beforeAll(async () => (whole = { code: 0, stderr: "", module: await moduleFor(SDL) }));

  test("from several files, in any order, even if one is named twice or has only comments", async () => {
    const files = [...PARTS, "# nothing yet"].map((part) => saved("part.graphql", part));
    expect(await generate(files)).toEqual(whole);
    expect(await generate([...files.toReversed(), files[0]])).toEqual(whole);
  });

  const withDefault = (given) => changed((_, value) => (value === "10" ? given : value));
  const withGaps = (gap) =>
    changed((key, value) => {
      const isEmpty = value === null || value === false || (Array.isArray(value) && !value.length);
      return isEmpty || key === "interfaces" ? gap : value;
    });
  test.each([
    ["with data", `{"data":${RESULT}}`],
    ["without data", RESULT],
    ...["null", '{"a": 1}', "NOT_AN_INT", 10].map((one) => [
      `with ${one} as a default`,
      withDefault(one),
    ]),
    ["with null for what is empty", withGaps(null)],
    ["without what is empty", withGaps(undefined)],
    ["with a deprecation that has no reason", RESULT.replace('"No longer supported"', "null")],
  ])("from an introspection result %s, whatever the file's name", async (_, text) => {
    expect(await generate([saved("SCHEMA.TXT", text)])).toEqual(whole);
  });

  test.each(["graphql-oldest", "graphql-17"])("under %s", async (graphql) => {
    let main;
    jest.isolateModules(() => {
      jest.doMock("graphql", () => jest.requireActual(graphql));
      ({ main } = jest.requireActual("@querent/cli"));
    });
    jest.dontMock("graphql");
    const server = await serveYoga(buildSchema(SDL), {});
    const sink = { write() {} };
    const modules = [];
    for (const source of [saved("a.graphql", SDL), saved("a.json", RESULT), server.url]) {
      const out = saved("a.ts", "");
      await main(["generate", source, "--out", out], { stdout: sink, stderr: sink });
      modules.push(readFileSync(out, "utf8"));
    }
    await server.close();
    expect(modules).toEqual(Array(3).fill(whole.module));
    expect(whole.module).toContain('"oneOf":true');
  });
});

describe("schemas as vendors ship them", () => {
  test.each([
    [
      "AppSync",
      `type Query @aws_iam { at(on: AWSDate): AWSJSON @aws_auth(cognito_groups: ["a"]) }`,
      "scalar AWSDate scalar AWSJSON type Query { at(on: AWSDate): AWSJSON }",
    ],
    [
      "a Federation subgraph",
      `extend schema @link(url: "https://example.com/federation/v2.3", import: ["@key"])
       directive @requires(fields: FieldSet!) on FIELD_DEFINITION
       extend type Query { me: User @shareable }
       extend type User @key(fields: "id") { id: ID! @external }`,
      "type Query { me: User } type User { id: ID! }",
    ],
    [
      "extensions, before or after the definition",
      `extend type Query { b(i: I): U } type Query { a: E } extend enum E { Y } enum E { X }
       union U = A extend union U = B type A { a: Int } type B { a: Int }
       interface N { a: Int } extend type A implements N
       extend input I { y: Int } input I @oneOf { x: Int }`,
      `type Query { a: E b(i: I): U } enum E { X Y } union U = A | B interface N { a: Int }
       type A implements N { a: Int } type B { a: Int } input I @oneOf { x: Int y: Int }`,
    ],
    [
      "modules that each repeat a type and the schema",
      `schema { query: R } type R { a(x: Int, y: ID): Int }
       schema { mutation: W } type R { a(y: ID, x: Int): Int b: Int } type W { c: Int }`,
      "schema { query: R mutation: W } type R { a(x: Int, y: ID): Int b: Int } type W { c: Int }",
    ],
    [
      "interfaces without &, and empty brackets",
      `interface A { a: Int } interface B { a: Int } interface C { a: Int }
       "implements A, B {}" type Query implements A, B C { a(): Int implements(i: I = {}): T }
       type T implements
         A # first
         B {}
       extend type T { a: Int } input I { x: Int } type U implements A,B
       extend type U { a: Int }`,
      `interface A { a: Int } interface B { a: Int } interface C { a: Int }
       "implements A, B {}" type Query implements A & B & C { a: Int implements(i: I = {}): T }
       type T implements A & B { a: Int } input I { x: Int } type U implements A & B { a: Int }`,
    ],
    [
      "a supergraph, without what it marks as inaccessible",
      `type Query { rows(limit: Int, debug: Boolean @inaccessible): [Row!]! any: Any secret: Secret @inaccessible }
       type Row implements Hidden { id: ID! @inaccessible name: String kind: Kind }
       interface Hidden @inaccessible { name: String } type Secret @inaccessible { a: Int }
       union Any = Row | Secret enum Kind { OLD NEW @inaccessible }`,
      `type Query { rows(limit: Int): [Row!]! any: Any }
       type Row { name: String kind: Kind } union Any = Row enum Kind { OLD }`,
    ],
    ["operations beside the types", "type Query { a: Int } { a }", "type Query { a: Int }"],
  ])("%s", async (_, shipped, tidy) => {
    expect(await moduleFor(shipped)).toBe(await moduleFor(jsonOf(tidy)));
  });

  test("renamed roots", async () => {
    const Q = await generatedQ(`schema { query: query_root subscription: Feed }
      type query_root { a: Int } type Feed { b: Int } type Mutation { c: Int }`);
    expect([Q.query("a"), Q.subscription("b")].map(String)).toEqual([
      "query{a}",
      "subscription{b}",
    ]);
    expect(() => String(Q.mutation("c"))).toThrow("no mutation type");
  });
});

describe("a source that cannot be used is refused, with the cause and the next step", () => {
  const AGAIN = "Fetch the schema again.";
  const MEND = "Mend it, and try again.";
  const NO_QUERY =
    "The schema has no query type. Pass the SDL that defines it, not a file of operations.";
  const TWICE = "Query.a is defined twice, with different types or arguments. Remove one.";

  test.each([
    ["type Query {\n  a Int\n}", `FILE:2:5: Syntax Error: Expected ":", found Name "Int". ${MEND}`],
    [
      "type A implements B, C { a Int }",
      `FILE:1:28: Syntax Error: Expected ":", found Name "Int". ${MEND}`,
    ],
    ["<html>", `FILE:1:1: Syntax Error: Unexpected character: "<". ${MEND}`],
    ["", `FILE: There is no text to read. ${AGAIN}`],
    ["{ viewer { id } }", NO_QUERY],
    [
      "type query_root { a: Int } type mutation_root { b: Int }",
      "The schema has no query type. Add this line to the SDL: schema { query: query_root mutation: mutation_root }",
    ],
    ["type Query { a: B }", 'FILE:1:17: Unknown type "B". Pass the SDL that defines it as well.'],
    ["type A\nenum A", "FILE:2:1: A is another kind of type at FILE:1:1. Remove one."],
    ["type Query { a: Int\na: ID }", `FILE:2:1: ${TWICE}`],
    ["type Query { a(x: ID): Int\na: Int }", `FILE:2:1: ${TWICE}`],
    ["{}", `FILE is not an introspection result: it has no "__schema". ${AGAIN}`],
    [
      '{"errors":[{"message":"Bad token"}]}',
      `FILE is not an introspection result: it has no "__schema". It holds the error "Bad token". ${AGAIN}`,
    ],
    ['{"data":', `FILE is not valid JSON: Unexpected end of JSON input. ${AGAIN}`],
    [
      '{"__schema":{"queryType":{"name":"Query"},"types":[]}}',
      `FILE is not a whole introspection result: Invalid or incomplete schema, unknown type: Query. Ensure that a full introspection query is used in order to build a client schema. ${AGAIN}`,
    ],
  ])("%j", async (text, message) => {
    const file = saved("schema", text);
    const stderr = `querent: ${message.replaceAll("FILE", file)}\n`;
    expect(await generate([file])).toEqual({ code: 1, stderr });
  });

  test.each(["Book", "title", "limit", "AUDIO", "isbn", "tag"])(
    "JSON with code in place of the name %s",
    async (name) => {
      await expect(moduleFor(RESULT.replaceAll(`"${name}"`, `"a'+b"`))).rejects.toThrow(
        `is not a whole introspection result: Names must only contain [_a-zA-Z0-9] but "a'+b" does not. ${AGAIN}`,
      );
    },
  );

  test("JSON beside another file", async () => {
    const json = saved("s.json", RESULT);
    const stderr = `querent: ${json} is JSON, so it must be the only source. Remove the others.\n`;
    expect(await generate([saved("s.graphql", SDL), json])).toEqual({ code: 1, stderr });
  });
});
