import fc from "fast-check";
import { Q } from "querent";
import { createClient } from "querent/client";
import * as z from "zod";

import { qFor } from "../../cli/test/run";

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
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a codec gets the digits, and a Float stays a number, alone and in a batch", async () => {
  const Big = z.codec(z.union([z.string(), z.int()]), z.bigint(), {
    decode: BigInt,
    encode: String,
  });
  const Q = (await qFor("scalar Big type Query { id: Big sizes: [Float] }")).scalars({ Big });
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
