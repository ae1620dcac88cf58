import { inspect, isDeepStrictEqual } from "node:util";

import { Q as Plain } from "querent";
import * as z from "zod";

import { Q as GitHub } from "../../examples/generated/github";

const Q: any = Plain;
const rules = z.object({ n: z.int() });
const result = z.object({ a: z.int() });
const a = () => Q.field("a");

/** No two of these build the same thing. */
const DIFFERENT = [
  () => Q.query("a"),
  () => Q.mutation("a"),
  () => Q.query("b"),
  () => Q.query("a").name("A"),
  () => Q.query("a").returns(result),
  () => Q.query(a().args({ n: 1 })),
  () => Q.query(a().args({ n: "1" })),
  () => Q.query(a().args({ n: Q.var("n", "Int") })),
  () => Q.query(a().args({ n: Q.var("n", "Int") }, rules)),
  () => Q.query(a().args({ first: 100 }).nodes("b")),
  () => Q.query(a().args({ first: 100 }).all().nodes("b")),
  () => Q.query(a().args({ first: 100 }).all({ limit: 500 }).nodes("b")),
  () => Q.query("not a name"),
  () => Q.query("nor this"),
  a,
  () => a().as("b"),
  () => a().select("b"),
  () => a().skip(true),
  () => Q.on("A").select("b"),
  () => Q.fragment("F", "A").select("b"),
  () => Q.fragment("F", "A").select("c"),
  () => Q.var("a"),
  () => Q.var("b"),
  () => Q.enum("a"),
];

describe.each([
  ["jest's toEqual", (one, other) => passes(() => expect(one).toEqual(other))],
  ["jest's toStrictEqual", (one, other) => passes(() => expect(one).toStrictEqual(other))],
  ["Node's assert", isDeepStrictEqual],
])("by %s", (_, isEqual) => {
  test("builders are equal just when they build the same thing, used or not", () => {
    const used = DIFFERENT.map((make) => make());
    for (const builder of used) passes(() => [String(builder), builder.build({ n: 1 })]);
    const equals = used.map((one) =>
      DIFFERENT.flatMap((make, index) => (isEqual(one, make()) ? index : [])),
    );
    expect(equals).toEqual(DIFFERENT.map((_, index) => [index]));
  });

  test("the way that an operation was written does not count", () => {
    const plain = Q.query().select(Q.field("viewer").select(["login"], false));
    expect(isEqual(GitHub.query(GitHub.field("viewer").select("login")), plain)).toBe(true);
  });
});

function passes(check) {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

test("a mock that got a mutation did not get a query", () => {
  const run = jest.fn();
  run(Q.mutation("remove"));
  expect(run).toHaveBeenCalledWith(Q.mutation("remove"));
  expect(() => expect(run).toHaveBeenCalledWith(Q.query("list"))).toThrow("mutation{remove}");
});

test("console.log shows the text, or the fault", () => {
  expect(inspect([Q.query("a"), a().args({ n: 1 })])).toBe("[ query{a}, a(n:1) ]");
  expect(inspect(Q.query("a b"))).toMatch(/^\[BuildError: .*"a b"/);
});

test("an operation can be frozen deeply, and cloned with what holds it", () => {
  const freeze = (value) =>
    typeof value === "object" && Object.values(Object.freeze(value)).forEach(freeze);
  const op = Q.query("a");
  freeze(op);
  expect([String(op), structuredClone({ op, n: 1 }).n]).toEqual(["query{a}", 1]);
  expect(op).toEqual(Q.query("a"));
});
