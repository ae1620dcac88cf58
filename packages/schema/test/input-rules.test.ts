import {
  buildSchema,
  coerceInputValue,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isInputType,
  isListType,
  isNonNullType,
} from "graphql";
import { Q as Plain } from "querent";
import * as z from "zod";

import { faultsOf } from "../../support/faults";
import { qFor } from "../../support/schemas";
import { Q as GitHub } from "../../examples/generated/github";
import { EVERY_FEATURE_SDL } from "./every-feature";
import { Random } from "../../support/random";

const SDL = `${EVERY_FEATURE_SDL}
  input Lists { cells: [[Int!]] deep: [[[Float]!]!] points: [[Point]] all: [JSON!] on: Date! flag: Boolean }
  extend type Root { lists(value: Lists): Int filter(value: Filter): Int lookup(value: Lookup): Int }`;
const schema = buildSchema(SDL);
let Q;
beforeAll(async () => (Q = qFor(SDL)));

const ODD = [
  null,
  1,
  1.5,
  -0,
  2 ** 31,
  2 ** 52,
  "1",
  "RED",
  "toString",
  true,
  [],
  [[]],
  [null],
  {},
  { x: 1 },
];
const FITTING = {
  Int: 1,
  Float: 1.5,
  String: "a",
  Boolean: false,
  ID: 7,
  JSON: { a: [1] },
  Date: "today",
};

/** Mostly a value of the type, with here and there a fault or a shorthand. */
function valueOf(type, random, depth = 0) {
  if (random.chance(0.04)) return random.pick(ODD);
  const present: any = getNullableType(type);
  if (isListType(present)) {
    const item = () => valueOf(present.ofType, random, depth + 1);
    return random.chance(0.25) ? item() : random.times(0, 2, item);
  }
  if (isEnumType(present)) return random.pick(present.getValues()).name;
  if (!isInputObjectType(present)) return FITTING[present.name];
  const all = Object.values(present.getFields());
  const isGiven = (field) => random.chance(isNonNullType(field.type) ? 0.95 : 0.5 / (1 + depth));
  const fields = present.isOneOf && random.chance(0.85) ? [random.pick(all)] : all.filter(isGiven);
  return Object.fromEntries(
    fields.map(({ name, type }) => [name, valueOf(type, random, depth + 1)]),
  );
}

/** What a resolver would get, or `undefined`. graphql-js 16 would find `constructor` on a prototype. */
function coerced(value, type) {
  const own = JSON.parse(JSON.stringify(value), (_, part) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.assign(Object.create(null), part)
      : part,
  );
  let isValid = value !== null;
  const result = coerceInputValue(own, type, () => (isValid = false));
  return isValid ? JSON.stringify(result) : undefined;
}

test.each(["Filter", "Lookup", "Lists", "Point", "Color", "ID", "Int", "Float", "JSON"])(
  "Q.input(%j) accepts what graphql-js coerces, and means the same by it",
  (name) => {
    const type = schema.getType(name);
    if (!isInputType(type)) throw new Error(name);
    const random = new Random(name.length);
    const values = [...ODD, ...Array.from({ length: 1500 }, () => valueOf(type, random))];
    const accepted = values.filter((value) => {
      const { success, data } = Q.input(name).safeParse(value);
      expect([value, success ? coerced(data, type) : undefined]).toEqual([
        value,
        coerced(value, type),
      ]);
      expect([value, success]).toEqual([value, coerced(value, type) !== undefined]);
      return success;
    });
    expect(accepted.length).toBeGreaterThan(300);
    expect(accepted.length).toBeLessThan(values.length);

    // Its output can be passed on, as a literal and as a variable.
    const field = Q.field(name.toLowerCase());
    for (const value of ["Filter", "Lookup", "Lists"].includes(name) ? accepted : []) {
      const output = Q.input(name).parse(value);
      expect(Q.query(field.args({ value: output })).toString()).toContain("value:{");
      const { variables } = Q.query(field.args({ value: Q.var("value") })).build({ value: output });
      expect(coerced(variables.value, type)).toBe(coerced(value, type));
    }
  },
);

test("an issue has the path to the fault", () => {
  const { error } = Q.input("Filter").safeParse({
    and: [{ by: { id: 1, name: "a" } }, { colour: 1 }],
  });
  expect(error.issues).toMatchObject([
    { path: ["and", 0, "by"], message: "Lookup takes exactly one field" },
    { path: ["and", 1], message: 'Unrecognized key: "colour"' },
  ]);
});

test("a body that is nested absurdly deep is refused, and not thrown on", () => {
  const body = JSON.parse(`${'{"not":'.repeat(50_000)}{}${"}".repeat(50_000)}`);
  expect(Q.input("Filter").safeParse(body).error.message).toContain("Nesting goes past 256 levels");
});

test("a custom scalar is decoded by its rule, and is never null", () => {
  const date = z.codec(z.iso.date(), z.date(), {
    decode: (text) => new Date(text),
    encode: (value) => value.toISOString().slice(0, 10),
  });
  const Dated = Q.scalars({ Date: date, JSON: z.json() });
  const value = Dated.input("Lists").parse({ on: "2024-02-29" });
  expect(value).toEqual({ on: new Date("2024-02-29") });
  expect(String(Dated.query(Dated.field("lists").args({ value })))).toContain('{on:"2024-02-29"}');
  expect(Dated.input("Lists").safeParse({ on: "2024-02-29", all: [null] }).success).toBe(false);
  expect(z.toJSONSchema(Dated.input("Date"), { io: "input" })).toMatchObject({ format: "date" });
});

test.each(["input", "output"] as const)("there is a JSON Schema of its %s", (io) => {
  for (const name of ["Filter", "Lists"]) {
    const json = z.toJSONSchema(Q.input(name), { io });
    const text = JSON.stringify(json);
    expect(text).toContain('"additionalProperties":false');
    expect(text).toContain(name === "Filter" ? '"maxProperties":1' : '"required":["on"]');
    expect(text).toContain('"required":["x"]');
  }
});

test("an enum lists its values, and a rule is made once", () => {
  expect(GitHub.input("IssueState").options).toEqual(["CLOSED", "OPEN"]);
  expect(GitHub.input("CreateIssueInput")).toBe(GitHub.input("CreateIssueInput"));
});

test.each([
  [
    () => Q.input("Filtr"),
    'Q.input(): The schema has no input type "Filtr". Did you mean "Filter"?',
  ],
  [() => Q.input("Dog"), 'Q.input(): The schema has no input type "Dog".'],
  [
    () => (Plain as any).input("Int"),
    "Q.input() needs a schema. Import Q from a generated schema module.",
  ],
])("%#: a wrong name is refused", (make, message) => {
  expect(faultsOf(make)).toEqual([message]);
});
