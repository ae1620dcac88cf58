// Real drizzle-graphql reads a filter with a part missing as one that matches more rows. The database is the judge.
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { startDatabase } from "@querent/servers";
import { BuildError, Q as Plain } from "querent";
import { createClient } from "querent/client";
import * as z from "zod";

import { loadModule, runCli, tempDir } from "../../../support/cli";
import { runs } from "../../../support/effort";
import { Random } from "../../../support/random";

let database, Typed, client;
beforeAll(async () => {
  database = await startDatabase("drizzle");
  const out = join(tempDir(), "schema.ts");
  await runCli(["generate", database.url, "--out", out]);
  Typed = loadModule(readFileSync(out, "utf8")).Q;
  client = createClient({ url: database.url });
  await database.sql("delete from posts where id > 200");
}, 120_000);
afterAll(() => database.close());

/** Runs a call, undoes it, and says how many rows it changed and what it threw. */
async function tryOut(call) {
  await database.sql("begin");
  const error = await (async () => call())().then(
    () => undefined,
    (thrown) => thrown,
  );
  const [{ kept }] = await database.sql(
    "select count(*)::int as kept from posts where title <> 'X'",
  );
  await database.sql("rollback");
  return { changed: 200 - kept, error };
}

function randomFilter(random) {
  const some = (most) => 1 + Math.floor(random.next() * most);
  const range = () => ({ gt: some(100), lt: 100 + some(100) });
  return random.pick([
    () => ({ id: { eq: some(200) } }),
    () => ({ id: range(), authorId: { eq: 7 * some(9) } }),
    () => ({ OR: [{ id: { eq: some(200) } }, { id: range(), authorId: { gte: some(60) } }] }),
  ])();
}

const pathsIn = (value, path = []) => [
  path,
  ...(typeof value === "object"
    ? Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, [...path, key]))
    : []),
];
const valueAt = (value, path) => path.reduce((holder, key) => holder[key], value);
const replaced = (value, [key, ...rest]: any[], part) =>
  key === undefined
    ? part
    : Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
        [key]: replaced(value[key], rest, part),
      });

function typeAt(path) {
  const [last, before] = path.toReversed();
  if (last === undefined) return "PostsFilters";
  if (last === "OR" || before === "OR")
    return last === "OR" ? "[PostsFiltersOr!]" : "PostsFiltersOr!";
  return { id: "PostsIdFilters", authorId: "PostsAuthorIdFilters" }[last] ?? "Int";
}

/** Rules that name all of a value but the key at one path. */
function rulesWithout(value, [key, ...rest]: any[]) {
  if (Array.isArray(value)) return z.array(z.object({}));
  const names = Object.keys(value).filter((name) => name !== key || rest.length > 0);
  return z.object(
    Object.fromEntries(
      names.map((name) => [name, name === key ? rulesWithout(value[name], rest) : z.any()]),
    ),
  );
}

/** Each gets a field, its whole filter and the path to a part, and gives the field and the variables with that part missing. */
const WAYS = {
  undefined: ({ field, where, path }) => [field.args({ where: replaced(where, path, undefined) })],
  "undefined in a variable": ({ Q, field, where, path }) => [
    field.args({ where: Q.var("v", "PostsFilters") }),
    { v: replaced(where, path, undefined) },
  ],
  "undefined in a default": ({ Q, field, where, path }) => [
    field.args({ where: Q.var("v", "PostsFilters") }),
    {},
    { v: { default: replaced(where, path, undefined) } },
  ],
  "undefined under rules": ({ field, where, path }) => [
    field.args(
      { where: replaced(where, path, undefined) },
      z.object({ where: path.length > 0 ? rulesWithout(where, path) : z.any() }),
    ),
  ],
  "a variable left out": ({ withVariable }) => [withVariable, {}],
  "a getter that gives nothing": ({ withVariable }) => [
    withVariable,
    new (class {
      get v() {
        return undefined;
      }
    })(),
  ],
  "a getter that gives the value": ({ withVariable, where, path }) => [
    withVariable,
    new (class {
      get v() {
        return valueAt(where, path);
      }
    })(),
  ],
  "a promise of the variables": ({ withVariable, where, path }) => [
    withVariable,
    Promise.resolve({ v: valueAt(where, path) }),
  ],
  "a promise of the part": ({ field, where, path }) => [
    field.args({ where: replaced(where, path, Promise.resolve(valueAt(where, path))) }),
  ],
  "a toJSON that gives null": ({ field, where, path }) => [
    field.args({ where: replaced(where, path, { toJSON: () => null }) }),
  ],
  "rules that do not name it": ({ field, where, path }) => [
    field.args({ where }, rulesWithout({ where }, ["where", ...path])),
  ],
  "a second .args": ({ field, where, path }) => [
    field
      .args({ where })
      .args({ where: JSON.parse(JSON.stringify(replaced(where, path, undefined) ?? {})) }),
  ],
  "an empty OR": ({ field, where }) => [field.args({ where: { ...where, OR: [] } })],
};
/** Only the schema shows that this server ignores a null. */
const TYPED_WAYS = {
  null: ({ field, where, path }) => [field.args({ where: replaced(where, path, null) })],
  "a variable that is null": ({ withVariable }) => [withVariable, { v: null }],
};

const CALLS = {
  run: (op, variables) => client.run(op, variables),
  send: (op, variables) => client.send(op, variables),
  async mutateMany(op, variables) {
    const [{ reason }] = await client.mutateMany([[op, variables]]);
    if (reason) throw reason;
  },
};

test("a filter with a part missing throws a BuildError, or changes no more rows than the whole filter", async () => {
  const seen = { ways: new Set(), wouldWiden: 0 };
  for (let seed = 1; seed <= runs(800); seed++) {
    const random = new Random(seed);
    const Q = random.pick([Typed, Plain]);
    const field = random
      .pick([Q.field("deleteFromPosts"), Q.field("updatePosts").args({ set: { title: "X" } })])
      .select("id");
    const where = randomFilter(random);
    const path = random.pick(pathsIn(where));
    const type = Q === Typed && random.chance(0.5) ? undefined : typeAt(path);
    const withVariable = field.args({ where: replaced(where, path, Q.var("v", type)) });
    const ways = Q === Typed ? { ...WAYS, ...TYPED_WAYS } : WAYS;
    const way = random.pick(Object.keys(ways));
    const call = random.pick(Object.values(CALLS));

    const whole = await tryOut(() => client.run(Q.mutation(field.args({ where }))));
    const { changed, error } = await tryOut(() => {
      const [broken, variables, declared = {}] = ways[way]({ Q, field, where, path, withVariable });
      return call(Q.mutation(broken).vars(declared), variables);
    });
    expect({ seed, way, isSafe: changed <= whole.changed, error: whole.error }).toEqual({
      seed,
      way,
      isSafe: true,
    });
    if (error) expect([seed, way, error]).toEqual([seed, way, expect.any(BuildError)]);

    const widened = JSON.parse(JSON.stringify(replaced(where, path, undefined) ?? {}));
    const query = "mutation($w:PostsFilters){deleteFromPosts(where:$w){id}}";
    const body = JSON.stringify({ query, variables: { w: widened } });
    const headers = { "content-type": "application/json" };
    const unchecked = await tryOut(() => fetch(database.url, { method: "POST", headers, body }));
    if (unchecked.changed > whole.changed) seen.wouldWiden++;
    seen.ways.add(way);
  }
  expect(seen.ways.size).toBe(Object.keys({ ...WAYS, ...TYPED_WAYS }).length);
  expect(seen.wouldWiden).toBeGreaterThan(runs(800) / 2);
}, 300_000);

test("mutateMany rejects the row that has no id, and runs the others", async () => {
  const where = { id: { eq: Typed.var("id") } };
  const remove = Typed.mutation(Typed.field("deleteFromPosts").args({ where }).select("id"));
  let results;
  const { changed } = await tryOut(async () => {
    results = await client.mutateMany([{ id: 1 }, {}, { id: 2 }].map((row) => [remove, row]));
  });
  expect([changed, ...results.map(({ status }) => status)]).toEqual([
    2,
    "fulfilled",
    "rejected",
    "fulfilled",
  ]);
});

test("a row's own success and error are data, and a false that the server would ignore is refused", async () => {
  const values = [
    { id: 1, success: false, error: "Disk full" },
    { id: 2, success: true },
  ];
  const insert = Typed.mutation(Typed.field("insertIntoJobs").args({ values }).select("id"));
  expect(await client.mutateMany([insert])).toMatchObject([{ status: "fulfilled" }]);

  const remove = (success) =>
    client.run(
      Typed.mutation(Typed.field("deleteFromJobs").args({ where: { success } }).select("id")),
    );
  await expect(remove({ eq: false })).rejects.toThrow("Write the opposite, such as ne: true.");
  expect(await remove({ ne: true })).toEqual({ deleteFromJobs: [{ id: 1 }] });
});
