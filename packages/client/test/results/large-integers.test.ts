import fc from "fast-check";
import { Q } from "querent";
import { createClient } from "querent/client";
import * as z from "zod";

import { qFor } from "../../../support/schemas";
import { runs } from "../../../support/effort";

const answering = (data): any =>
  createClient({ url: "http://localhost/", fetch: async () => new Response(`{"data":${data}}`) });

const read = async (text) => (await answering(`{"a":${text}}`).run(Q.query("a"))).a;

test.each([
  ["9007199254740991", 9007199254740991],
  ["9007199254740992", 9007199254740992],
  ["9007199254740993", "9007199254740993"],
  ["-9007199254740993", "-9007199254740993"],
  ["1152921504606846976", "1152921504606846976"], // a number holds it, but prints other digits
  ["0.9007199254740993", 0.9007199254740993],
  ["[0.9007199254740993,9007199254740993]", [0.9007199254740993, "9007199254740993"]],
  ["9007199254740993e0", 9007199254740992],
  ['"a, 9007199254740993, b"', "a, 9007199254740993, b"],
  ['["\\\\", 9007199254740993\n]', ["\\", "9007199254740993"]],
])("%s arrives as %p", async (text, value) => {
  expect(await read(text)).toEqual(value);
});

test("every integer keeps its digits, and no other value changes", async () => {
  const integer = fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n });
  const text = fc
    .array(fc.oneof(integer, fc.constantFrom('"', "\\", ",", "[", " ", "]")))
    .map((parts) => parts.join(""));
  const property = fc.asyncProperty(fc.array(fc.oneof(integer, text)), async (values) => {
    const written = values.map((one) => (typeof one === "bigint" ? one : JSON.stringify(one)));
    expect((await read(`[${written.join()}]`)).map(String)).toEqual(values.map(String));
  });
  await fc.assert(property, { seed: 1, numRuns: runs(300) });
});

describe("a rule that accepts only a number", () => {
  const returning = (text, rule) =>
    answering(`{"a":${text}}`).run(Q.query("a").returns(z.object({ a: rule })));

  test.each([
    ["1152921504606846976", 2 ** 60],
    ["1152921504606847000", 2 ** 60],
    ["-1000000000000000000000000", -1e24],
  ])("gets the double %s", async (text, number) => {
    const float8 = z.number();
    const typed = qFor("scalar float8 type Query { a: [float8] }").scalars({ float8 });
    expect(await answering(`{"a":[${text}]}`).run(typed.query("a"))).toEqual({ a: [number] });
    const rule = z.array(z.object({ n: float8.nullable(), id: z.string() }));
    expect(await returning(`[{"n":${text},"id":${text}}]`, rule)).toEqual({
      a: [{ n: number, id: text }],
    });
  });

  test("never gets an integer that it would change", async () => {
    await expect(returning("9007199254740993", z.number())).rejects.toThrow("expected number");
  });
});

describe("a very deep reply with a large integer gets the documented error", () => {
  const deep = (inner) => "[".repeat(50_000) + inner + "]".repeat(50_000);
  const sdl =
    "type Query { rows(limit: Int, offset: Int): [Row] row: Row } type Row { size: Float rows(limit: Int, offset: Int): [Row] }";

  test.each<[string, any, string]>([
    [
      "in a list that is paged by key",
      (Q) =>
        Q.field("rows")
          .all({ by: { key: "size", after: "offset" } })
          .select("size"),
      "rows",
    ],
    ["in a plain query", (Q) => Q.field("rows").select("size"), "rows"],
    ["in a paged list", (Q) => Q.field("rows").all({ limit: 1 }).select("size"), "rows"],
    [
      "above a paged list",
      (Q) => Q.field("row").select(Q.field("rows").all().select("size")),
      "row",
    ],
    [
      "between paged lists",
      (Q) => Q.field("rows").all({ limit: 1 }).select(Q.field("rows").all().select("size")),
      "rows",
    ],
  ])("%s", async (_, select, key) => {
    const Q = qFor(sdl);
    const client = answering(`{"${key}":${deep('{"size":9007199254740993}')}}`);
    await expect(client.run(Q.query(select(Q)))).rejects.toThrow("nested more than 1024 levels");
  });
});

test("a codec gets the digits, and a Float stays a number, alone and in a batch", async () => {
  const Big = z.codec(z.union([z.string(), z.int()]), z.bigint(), {
    decode: BigInt,
    encode: String,
  });
  const Q = qFor("scalar Big type Query { id: Big sizes: [Float] }").scalars({ Big });
  const op = Q.query("id", "sizes");
  const expected = { id: 9007199254740993n, sizes: [1e21 + 1e6] };
  const fetch = async (_, { body }: any) => {
    const keys = JSON.parse(body).query.match(/\w+(?=:)|(?<!:)\b(?:id|sizes)\b/g);
    const values = ["9007199254740993", "[1000000000000001000000]"];
    return new Response(`{"data":{${keys.map((key, index) => `"${key}":${values[index % 2]}`)}}}`);
  };
  const client: any = createClient({ url: "http://localhost/", fetch });
  expect(await client.run(op)).toEqual(expected);
  expect((await client.batch([op, op])).map(({ value }) => value)).toEqual([expected, expected]);
});

test("a Float stays a number inside lists and fragments, also from send", async () => {
  const Q = qFor("type Row { size: Float other: Float } type Query { rows: [[Row]] }");
  const op = Q.query(Q.field("rows").select(Q.on("Row").select("size"), "other"));
  const client = answering('{"rows":[[{"size":9007199254740993,"other":"NaN"},{"size":null}]]}');
  expect((await client.send(op)).data).toStrictEqual({
    rows: [[{ size: 2 ** 53, other: "NaN" }, { size: null }]],
  });
});
