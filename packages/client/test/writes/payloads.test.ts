// A write that fails in its payload is never invisible. graphql-js runs each request.
import { readFileSync } from "node:fs";

import { githubSchema } from "@querent/servers";
import { buildSchema, graphqlSync } from "graphql";
import { MutationError, Q as Plain, ResultError } from "querent";
import { createClient, ResponseError } from "querent/client";
import { fakeServer } from "querent/testing";

import { checkPayloads } from "../../../conformance/src/payloads";
import { Q as GitHub } from "../../../examples/generated/github";
import { qFor } from "../../../support/schemas";
import { faultsOf } from "../../../support/faults";
import { failure } from "../../../support/http";
import { clientWith, reply } from "../in-memory";

const SDL = `${readFileSync("packages/support/payloads.graphql", "utf8")}
  type Status { succeeded: Boolean!  message: String }
  type WikiResponse { responseResult: Status  thing: Thing }
  type PageMutations { create: WikiResponse  flush: WikiResponse  restart: LinearPayload }
  interface ErrorInterface { message: String }
  type MongoError implements ErrorInterface { message: String }
  type MongoosePayload { thing: Thing  error: ErrorInterface }
  type RubrikReply { thing: Thing  isSuccessful: Boolean!  error: String }
  enum DeletionResult { DELETED NOT_DELETED }
  type DeletionResponse { thing: Thing  result: DeletionResult!  message: String }
  type RowResult { thing: Thing  errors: [UserError!] }
  type BulkCreate { thing: Thing  results: [RowResult!]!  errors: [UserError!]! }
  enum Stage { DONE FAILED }
  type Meta { stage: Stage!  problems: [String!] }
  type Odd { meta: Meta }
  type Build { id: ID!  errors: [String!]!  success: Boolean }
  type BuildPayload { build: Build }
  type Outcome { success: Boolean!  message: String }
  type TakenError { message: String! }
  union Registered = Thing | TakenError
  type BulkDelete { count: Int!  errors: [UserError!]! }
  extend type Query { build: Build  health: Outcome }
  extend type Mutation {
    wiki(ok: Boolean!): WikiResponse
    mongoose(ok: Boolean!): MongoosePayload
    rubrik(ok: Boolean!): RubrikReply
    deletion(ok: Boolean!): DeletionResponse
    bulk(ok: Boolean!): BulkCreate
    pages: PageMutations
    odd: Odd
    shared: Outcome
    register: Registered
    bulkDelete: BulkDelete
    rename: Build
    start: BuildPayload
  }`;

const blank = { code: "BLANK", field: null, message: "No" };

function clientOf(rootValue, sdl = SDL) {
  const schema = buildSchema(sdl);
  return clientWith(({ query, variables }) =>
    reply(graphqlSync({ schema, rootValue, source: query, variableValues: variables })),
  );
}

const thing = { __typename: "Thing", id: "1" };
const write = (name) => f(name).args({ ok: Q.var("ok") });
const id = () => f("thing").select("id");

const statusesOf = async (client, entries, options?) =>
  (await client.mutateMany(entries, options)).map(({ status }) => status);

let Q, f;
beforeAll(async () => (f = (Q = qFor(SDL)).field));

describe.each<[string, object, object, () => unknown]>([
  ["shopify", { userErrors: [] }, { userErrors: [blank] }, () => f("userErrors").select("code")],
  ["gitlab", { errors: [] }, { errors: ["No"] }, () => "errors"],
  ["linear", { success: true }, { success: false }, () => Q.scalarFields()],
  [
    "wiki",
    { responseResult: { succeeded: true } },
    { responseResult: { succeeded: false, message: "No" } },
    () => f("responseResult").select("succeeded"),
  ],
  [
    "mongoose",
    {},
    { error: { __typename: "MongoError", message: "No" } },
    () => f("error").select("message"),
  ],
  ["rubrik", { isSuccessful: true }, { isSuccessful: false, error: "No" }, () => "isSuccessful"],
  ["deletion", { result: "DELETED" }, { result: "NOT_DELETED", message: "No" }, () => "result"],
  [
    "bulk",
    { errors: [], results: [{ errors: [] }] },
    { errors: [], results: [{ errors: [blank] }] },
    () => Q.fragment("Rows", "BulkCreate").select(f("results").select(f("errors").select("code"))),
  ],
])("the convention of %s", (name, good, bad, report) => {
  const setUp = () => clientOf({ [name]: ({ ok }) => (ok ? { thing, ...good } : bad) });
  const message = name === "linear" ? "does not report success" : `${name} failed: No`;

  test("run checks it unasked, and the result, the text and send stay as written", async () => {
    const { client, requests } = setUp();
    const op = Q.mutation(write(name).select(id()));
    expect(await client.run(op, { ok: true })).toEqual({ [name]: { thing: { id: "1" } } });
    const error = await failure(client.run(op, { ok: false }));
    expect([error, error.message]).toEqual([
      expect.any(MutationError),
      expect.stringContaining(message),
    ]);
    expect((await client.send(op, { ok: false })).data).toEqual({ [name]: { thing: null } });
    const text = `mutation($ok:Boolean!){${name}(ok:$ok){thing{id}}}`;
    expect([String(op), op.build({ ok: true }).query, requests.at(-1).query]).toEqual([
      text,
      text,
      text,
    ]);
    expect(await statusesOf(createClient(fakeServer(Q).options), [[op, { ok: true }]])).toEqual([
      "fulfilled",
    ]);
  });

  test("run returns a failure that the user selected, but .orThrow() and mutateMany do not", async () => {
    const { client } = setUp();
    const field = write(name).select(report());
    expect(await client.run(Q.mutation(field), { ok: false })).toHaveProperty(name);
    await expect(client.run(Q.mutation(field.orThrow()), { ok: false })).rejects.toThrow(message);
    const entries = [true, false, true].map((ok) => [Q.mutation(field), { ok }]);
    for (const size of [1, 3]) {
      expect(await statusesOf(client, entries, { size })).toEqual([
        "fulfilled",
        "rejected",
        "fulfilled",
      ]);
    }
  });
});

test("a report that a condition may leave out does not count as selected, and a deprecated one does", async () => {
  const failed = { userErrors: [blank], customerUserErrors: [blank] };
  const { client } = clientOf({ shopify: failed, shopifyLong: failed });
  const errors = f("userErrors").select("code");
  const run = (name, item) => client.run(Q.mutation(write(name).select(id(), item)), { ok: false });
  await expect(run("shopify", errors.skip(true))).rejects.toThrow(MutationError);
  expect((await run("shopifyLong", errors)).shopifyLong.userErrors).toEqual([{ code: "BLANK" }]);
});

test("without .orThrow(), a null payload or flag is no report of a failure", async () => {
  const { client } = clientOf({ shopify: null, graphene: { thing } });
  const op = Q.mutation(write("shopify").select(id()), write("graphene").select(id()));
  expect(await client.run(op, { ok: true })).toEqual({
    shopify: null,
    graphene: { thing: { id: "1" } },
  });
});

test("an entity's own errors and success are data, also inside a payload", async () => {
  const build = { id: "1", errors: ["It does not compile"], success: false };
  const { client } = clientOf({ rename: build, start: { build } });
  for (const field of [f("rename").select("id"), f("start").select(f("build").select("id"))]) {
    const ops = [Q.mutation(field), Q.mutation(field.orThrow())];
    expect(await statusesOf(client, ops)).toEqual(["fulfilled", "fulfilled"]);
  }
});

test("a bulk write of which only some rows failed is not rejected", async () => {
  const { client } = clientOf({ bulk: { errors: [], results: [{ thing }, { errors: [blank] }] } });
  const entry = [Q.mutation(write("bulk").orThrow()), { ok: true }];
  const [first, second] = await client.mutateMany([entry, entry]);
  expect([first.status, first.reason.message, second.status]).toEqual([
    "unknown",
    "bulk failed in part: No",
    "unknown",
  ]);
});

test("a count of written rows beside the errors shows that too", async () => {
  const op = Q.mutation(f("bulkDelete").select("count"));
  const statusAt = (count) =>
    statusesOf(clientOf({ bulkDelete: { count, errors: [blank] } }).client, [op]);
  expect([await statusAt(2), await statusAt(0)]).toEqual([["unknown"], ["rejected"]]);
});

test("a type that tells only an outcome is a payload, though a query returns it too", async () => {
  const { client } = clientOf({ shared: { success: false, message: "No" } });
  await expect(client.run(Q.mutation(f("shared").select("message")))).rejects.toThrow(
    "shared failed: No",
  );
});

test("a write that Shopify is still running is unknown, and stops the call", async () => {
  const userErrors = [{ code: "IDEMPOTENCY_CONCURRENT_REQUEST", message: "Wait" }];
  const entry = [Q.mutation(write("shopify").select(id())), { ok: true }];
  const { client } = clientOf({ shopify: { userErrors } });
  expect(await statusesOf(client, [entry, entry])).toEqual(["unknown", "skipped"]);
});

test("under a namespace the payload is checked, and no other mutation is selected", async () => {
  const pages = {
    create: jest.fn(() => ({ responseResult: { succeeded: false } })),
    flush: jest.fn(),
    restart: jest.fn(),
  };
  const { client } = clientOf({ pages });
  const field = f("pages").select(
    Q.fragment("F", "PageMutations").select(f("create").select(id())),
  );
  expect((await failure(client.run(Q.mutation(field)))).path).toEqual(["pages", "create"]);
  expect(await statusesOf(client, [Q.mutation(field.orThrow())])).toEqual(["rejected"]);
  expect(Object.values(pages).map(({ mock }) => mock.calls.length)).toEqual([2, 0, 0]);
});

const stock = { __typename: "StockError", errorCode: "STOCK", message: "No", available: 2 };

describe("a union", () => {
  const op = (field = write("vendure")) => Q.mutation(field.select(Q.on("Thing").select("id")));

  test("is checked unless the user can tell its members apart", async () => {
    const { client } = clientOf({ vendure: stock });
    await expect(client.run(op(), { ok: false })).rejects.toThrow("vendure failed: No");
    for (const item of ["__typename", Q.on("ErrorResult").select("message")]) {
      expect(await client.run(op(write("vendure").select(item)), { ok: false })).toHaveProperty(
        "vendure",
      );
    }
  });

  test("needs no interface for a member that is named as an error", async () => {
    const { client } = clientOf({ register: { __typename: "TakenError", message: "No" } });
    await expect(client.run(op(f("register")))).rejects.toThrow("register failed: No");
  });

  test("with many errors stays within graphql-armor's 15 aliases", async () => {
    const names = ["A", "B", "C", "D", "E", "F", "G", "H"];
    const sdl = `${SDL} extend union VendureResult = ${names.join(" | ")}
      ${names.map((name) => `type ${name} implements ErrorResult { errorCode: String!  message: String! }`).join(" ")}`;
    const [q, { client, requests }] = [qFor(sdl), clientOf({ vendure: thing }, sdl)];
    await client.run(
      q.mutation(q.field("vendure").args({ ok: true }).select(q.on("Thing").select("id"))),
    );
    expect(requests[0].query.match(/\w:/g).length).toBeLessThanOrEqual(15);
  });

  test("never succeeds under .orThrow() with a member that the server has added", async () => {
    const newer = `${SDL}
      type NewError implements ErrorResult { errorCode: String!  message: String! }
      type Queued { position: Int }
      extend union VendureResult = NewError | Queued`;
    const run = (vendure) =>
      failure(
        clientOf({ vendure }, newer).client.run(op(write("vendure").orThrow()), { ok: true }),
      );
    const error = await run({ __typename: "NewError", errorCode: "NEW", message: "No" });
    expect([error, error.errors[0].errorCode]).toEqual([expect.any(MutationError), "NEW"]);
    expect(await run({ __typename: "Queued" })).toBeInstanceOf(ResultError);
  });
});

describe(".orThrow() takes paths and equals", () => {
  test.each([
    [{ success: "meta.stage", equals: "DONE" }, [{ stage: "FAILED" }, null]],
    [{ errors: "meta.problems" }, [{ stage: "DONE", problems: ["No"] }]],
  ])("%j, with and without a schema", async (options, failures) => {
    for (const q of [Q, Plain]) {
      const op = q.mutation(
        q.field("odd").orThrow(options).select(q.field("meta").select("problems")),
      );
      const statusOf = (meta) => statusesOf(clientOf({ odd: { meta } }).client, [op]);
      expect(await statusOf({ stage: "DONE" })).toEqual(["fulfilled"]);
      for (const meta of failures) expect(await statusOf(meta)).toEqual(["rejected"]);
    }
  });

  test.each([
    [{ success: "meta.stag" }, 'names "stag", but Meta has no such field. Did you mean "stage"?'],
    [{ success: "meta.stage" }, "For an enum or a string, add equals."],
    [
      { success: "meta.stage", equals: "OK" },
      "equals is no value of Stage. Use one of DONE, FAILED.",
    ],
    [{ success: "meta", equals: "OK" }, "equals needs an enum or a string"],
    [{ equals: "OK" }, "equals needs a field to compare"],
  ])("and refuses %j", (options, message) => {
    expect(faultsOf(() => Q.mutation(f("odd").orThrow(options)))).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

test("with onError, an error that nulls the payload of a write is no MutationError", async () => {
  const { client } = clientOf({ shopify: { userErrors: () => new Error("Lost") } });
  const op = Q.mutation(write("shopify").orThrow());
  expect(await failure(client.run(op, { ok: true }, { onError() {} }))).toBeInstanceOf(
    ResponseError,
  );
});

test("what run sends for each of GitHub's mutations is valid", async () => {
  const { count, failures } = await checkPayloads(githubSchema(), GitHub as any);
  expect([count > 200, failures]).toEqual([true, []]);
});
