import { execFileSync } from "node:child_process";

import { BuildError, Q as Plain, QuerentError } from "querent";
import * as z from "zod";

import { faultsOf } from "../../support/faults";

const Q: any = Plain;
const f = (args) => Q.query(Q.field("f").args(args));
const v = (type) => f({ x: Q.var("x", type) });
const NOT_A_NAME =
  "is not a GraphQL name. Use letters, digits and _, and do not start with a digit.";
const cyclic: any = {};
cyclic.self = cyclic;

test.each<[() => unknown, string]>([
  [() => Q.query("a b"), `"a b" ${NOT_A_NAME}`],
  [() => Q.query(Q.field("a").select(Q.field("b").as("1"))), `a: "1" ${NOT_A_NAME}`],
  [() => Q.query("a").name("a{"), `"a{" ${NOT_A_NAME}`],
  [() => f({ "a:": 1 }), `f: "a:" ${NOT_A_NAME}`],
  [() => f({ a: Q.var("$x", "Int") }), `f(a): "$x" ${NOT_A_NAME}`],
  [() => Q.query(Q.field("a").directive("@d")), `a: "@d" ${NOT_A_NAME}`],
  [() => Q.query(Q.on("").select("a")), `"" ${NOT_A_NAME}`],
  [
    () => Q.query(Q.fragment("on", "T").select("a")),
    '"on" cannot name a fragment. Choose another name.',
  ],
  [
    () => f({ a: Q.enum("null") }),
    'f(a): "null" cannot be an enum value. Pass the JavaScript value itself.',
  ],
  [
    () => v("[Int"),
    'f(x): "[Int" is not a GraphQL type. Write it like "ID", "String!" or "[Int!]!".',
  ],
  [
    () => f({ meta: { "x-id": 1 } }),
    'f(meta): The key "x-id" is not a GraphQL name. Pass this object as a variable.',
  ],
  [
    () => f({ a: { b: [NaN] } }),
    "f(a.b[0]): GraphQL has no NaN or Infinity. Pass a finite number.",
  ],
  [
    () => f({ a: [undefined] }),
    "f(a[0]): undefined is no GraphQL value. Use null, or leave the item out.",
  ],
  [() => f({ a: () => 1 }), "f(a): GraphQL has no value for a function. Pass plain data."],
  [() => f({ a: Symbol() }), "f(a): GraphQL has no value for a symbol. Pass plain data."],
  [
    () => f({ a: new Map() }),
    "f(a): GraphQL has no value for an instance of Map. Pass a plain object or an array.",
  ],
  [
    () => f({ a: new Set() }),
    "f(a): GraphQL has no value for an instance of Set. Pass a plain object or an array.",
  ],
  [() => f({ a: new Date(NaN) }), "f(a): The date is invalid. Check what it was made from."],
  [
    () => f({ a: new Blob([]) }),
    "f(a): A file cannot be written into a query. Pass it as a variable.",
  ],
  [
    () => f({ a: "\ud800" }),
    "f(a): The string holds a lone surrogate, which GraphQL cannot carry. Mend it with toWellFormed().",
  ],
  [
    () => f({ a: Q.float("1) {") }),
    'f(a): The number is not a GraphQL float. Write it like "1.5" or "2e10".',
  ],
  [() => f({ a: cyclic }), "f(a.self): The value contains itself. Remove the cycle."],
  [() => Q.query(false), "The operation selects nothing. Add at least one field."],
  [
    () => Q.query(Q.fragment("F", "T")),
    "...F: The fragment selects nothing. Add at least one field.",
  ],
  [
    () => Q.query(Q.field("a").select(Q.on("T"))),
    "a: An inline fragment selects nothing. Add at least one field.",
  ],
  [
    () => v(undefined),
    '$x: The variable has no type. Write Q.var("x", "String!") or the like, or declare it with .vars().',
  ],
  [
    () => v("Int").vars({ x: "ID" }),
    '$x: The variable has two types, "ID" and "Int". Use one, or rename a variable.',
  ],
  [
    () => v(undefined).vars({ x: { type: "[Int]", default: [Q.var("y", "Int")] } }),
    "$x[0]: A variable's default and directives cannot use $y. Write the value itself.",
  ],
  [
    () => v(undefined).vars({ x: { type: "Int", default: "1" } }),
    "$x: Expected an Int, but got a string. Pass a whole number.",
  ],
  [() => v("Int!").build(), "$x: The variable is required (Int!). Pass a value for it."],
  [() => v("Int!").build({ x: null }), "$x: Int! cannot be null. Pass a value."],
  [
    () => v("[Int]").build({ x: [1, 1.5] }),
    "$x[1]: Expected an Int, but got a float. Pass a whole number.",
  ],
  [() => v("Int").build({ x: 2 ** 31 }), "$x: An Int must lie between -2147483648 and 2147483647."],
  [
    () => v("String").build({ x: 1 }),
    "$x: Expected a String, but got a whole number. Pass a string.",
  ],
  [
    () => v("String").build({ x: new Blob([]) }),
    "$x: Expected a String, but got a file. Pass a string.",
  ],
  [
    () => v("Boolean").build({ x: "true" }),
    "$x: Expected a Boolean, but got a string. Pass true or false.",
  ],
  [() => v("X").build({ x: cyclic }), "$x.self: The value contains itself. Remove the cycle."],
  [
    () => v("X").build({ x: [Q.var("y")] }),
    "$x[0]: A variable's value cannot hold Q.var(). Pass the value itself.",
  ],
  [
    () => f({ a: Q.var("owner", "ID") }).build({ onwer: 1 }),
    '$onwer: The operation has no such variable. Did you mean "owner"?',
  ],
  [
    () => v("X").build(new Map()),
    "Variables must be an object, but got an instance of Map. Pass an object with a key for each variable.",
  ],
  [
    () => Q.query(Q.fragment("F", "T").select("a"), Q.fragment("F", "T").select("b")),
    '...F: Two different fragments are named "F". Rename one.',
  ],
  [
    () => Q.query("a", Q.field("b").as("a")),
    'a: One response key stands for the fields "a" and "b". Give one an alias with .as().',
  ],
  [
    () =>
      Q.query(
        Q.field("p").select(Q.field("n").args({ s: 1 })),
        Q.on("T").select(Q.field("p").select(Q.field("n").args({ s: 2 }))),
      ),
    'p.n: One response key stands for "n" with different arguments. Give one an alias with .as().',
  ],
  [
    () => Q.subscription("a", Q.on().select("b")),
    "A subscription takes one root field, but has a, b. Make one subscription for each.",
  ],
  [
    () => Q.query(Q.field("a").skip(true).skip(false)),
    "a@skip: @skip can be used only once here. Remove one.",
  ],
  [
    () => Q.query(Q.field("f").args({ n: 0 }, z.object({ n: z.int().positive() }))),
    "f(n): Too small: expected number to be >0",
  ],
  [
    () => Q.query("a").build({}, { hoist: true }),
    "hoist needs a schema for the variables' types. Import Q from a generated schema module.",
  ],
  [() => Q.scalars({}), "Q.scalars() needs a schema. Import Q from a generated schema module."],
  [() => Q.on("T").args({}), ".args() belongs on a field, not on a fragment."],
  [() => Q.field("a", { id: 1 }), "Q.field() takes only a name. Pass arguments with .args()."],
  [
    () => Q.query("a").build({ n: 1 }),
    "$n: The operation has no such variable. Leave it out, or declare it with .vars() if it is used only at times.",
  ],
  [
    () => Q.query("a").build({ hoist: true }),
    "$hoist: The operation has no such variable. Options go after the variables.",
  ],
  [() => Q.field(undefined), "Q.field() takes a string, but got undefined."],
  [() => Q.field("a").args([]), ".args() takes a plain object, but got a list."],
  [
    () => Q.field("a").include("yes"),
    ".include() takes a boolean or a variable, but got a string.",
  ],
  [() => Q.field("a").all({ limit: -1 }), ".all()'s limit must be a whole number from 0 up."],
  [
    () => Q.query("a").vars({ n: { type: "Int", defualt: 1 } }),
    '.vars(): A variable has no option "defualt". Did you mean "default"?',
  ],
  [
    () => Q.query(JSON.parse(JSON.stringify(Q.field("a").toAST()))),
    "Cannot select an object. Pass a field name, Q.field(), Q.on(), Q.fragment(), a callback or a list of them.",
  ],
])("%#: is refused with its place, cause and fix", (build, message) => {
  expect(faultsOf(build)).toEqual([message]);
});

test("one error lists every fault", () => {
  expect.assertions(3);
  try {
    Q.query(Q.field("a").args({ x: [NaN] }), "b c").toString();
  } catch (error) {
    expect(error).toBeInstanceOf(QuerentError);
    expect(error.issues).toMatchObject([
      { code: "invalid-value", path: ["a", "x", 0] },
      { code: "invalid-name", path: [] },
    ]);
    expect(error.message).toMatch(/^2 problems:\n- a\(x\[0\]\): .*\n- "b c"/);
  }
});

test("fields under different types may share a key", () => {
  const op = Q.query(
    Q.on("A").select(Q.field("a").as("x")),
    Q.on("B").select(Q.field("b").as("x")),
  );
  expect(op.toString()).toBe("query{...on A{x:a} ...on B{x:b}}");
});

test("no message holds a password", () => {
  const logIn = (password) =>
    Q.field("logIn").args({ password }, z.object({ password: z.string().min(99) }));
  const faults = [
    () => Q.mutation(logIn("hunter2\ud800"), logIn("hunter22")),
    () => Q.mutation(logIn(Q.var("p", "Int"))).build({ p: "hunter2", other: "hunter2" }),
  ].flatMap(faultsOf);
  expect(faults).toHaveLength(6);
  expect(faults.join()).not.toContain("hunter2");
});

test("a subclass of an error does not match its siblings", () => {
  class Mine extends BuildError {}
  expect([
    new Mine([]) instanceof BuildError,
    new BuildError([]) instanceof Mine,
    (null as any) instanceof BuildError,
  ]).toEqual([true, false, false]);
});

describe("limits", () => {
  const repeat = (times, first, next) => Array.from({ length: times }).reduce(next, first);
  const TOO_DEEP = "Nesting goes past 256 levels";
  const TOO_LARGE = "The text would pass 16 MiB";
  const nested = (depth) => Q.query(repeat(depth - 1, "a", (inner) => Q.field("a").select(inner)));

  // Each of these would run for hours, or overflow the stack, if it were not refused early.
  test.each<[string, () => unknown, string]>([
    ["a selection 50,000 deep", () => nested(50_000), TOO_DEEP],
    [
      "fragments 50,000 deep",
      () => Q.query(repeat(50_000, "a", (inner, _, i) => Q.fragment(`F${i}`, "T").select(inner))),
      TOO_DEEP,
    ],
    ["a value 50,000 deep", () => f({ a: repeat(50_000, 1, (inner) => [inner]) }), TOO_DEEP],
    [
      "a variable 50,000 deep",
      () => v("X").build({ x: repeat(50_000, 1, (a) => ({ a })) }),
      TOO_DEEP,
    ],
    [
      "a callback that returns itself",
      () =>
        Q.query(function again() {
          return again;
        }),
      TOO_DEEP,
    ],
    [
      "a field that doubles 40 times",
      () => Q.query(repeat(40, Q.field("a"), (x) => x.select(x))),
      TOO_LARGE,
    ],
    [
      "a fragment that doubles",
      () => Q.query(repeat(40, "a", (x, _, i) => Q.fragment(`F${i}`, "T").select(x, x))),
      TOO_LARGE,
    ],
    ["items that double", () => Q.query(repeat(40, "a", (x) => [x, x])), TOO_LARGE],
    [
      "a value that doubles",
      () => f({ a: repeat(40, 1, (x) => Array(1000).fill(x)) }),
      "over 2 million parts",
    ],
    [
      "a string whose escapes pass the limit",
      () => f({ a: '"'.padEnd(100).repeat(167_000) }),
      TOO_LARGE,
    ],
    ["a Buffer of 7 MB", () => v("X").build({ x: Buffer.alloc(7e6) }), "To upload it, pass a File"],
  ])("%s is refused", (_, build, message) => {
    expect(faultsOf(build)).toEqual([expect.stringContaining(message)]);
  });

  test("in a heap of 512 MB, a variable just within the limit is built, and one past it is refused", () => {
    const program = `
      const { Q } = await import("./packages/builder/src/index.ts");
      const op = Q.mutation(Q.field("f").args({ x: Q.var("x", "X") }));
      const rows = Array.from({ length: 499_000 }, (_, id) => ({ id, name: "n" + id, on: true }));
      console.log(op.build({ x: rows }).variables.x.length);
      try { op.build({ x: [rows, rows] }); } catch ({ message }) { console.log(message); }`;
    const flags = ["--max-old-space-size=512", "--import=tsx", "--input-type=module"];
    expect(String(execFileSync(process.execPath, [...flags, "--eval", program]))).toBe(
      "499000\n$x: The value has over 2 million parts. Send it in pieces.\n",
    );
  });

  test("a field that is selected 200,000 times is estimated", () => {
    expect(Q.query(Array(200_000).fill("a")).estimate().fields).toBe(1);
  });

  test("type conditions at every level do not multiply the work", () => {
    const on = (type) => Q.on(type).select(Q.field("f").select("id"));
    const tower = repeat(60, Q.field("f").select("id"), (inner) =>
      Q.field("f").select(on("A"), on("B"), inner),
    );
    expect(Q.query(tower).toString().match(/on A/g)).toHaveLength(60);
  });

  test("256 levels are allowed, and 257 are not", () => {
    expect(nested(256).toString()).toHaveLength(773);
    expect(faultsOf(() => nested(257))).toHaveLength(1);
  });
});
