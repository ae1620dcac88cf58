import { serveYoga, startShopServer } from "@querent/servers";
import { buildSchema, GraphQLError, graphqlSync } from "graphql";
import { BuildError, MutationError, Q, ResultError } from "querent";
import { createClient, HttpError, NetworkError, ResponseError } from "querent/client";

import { ROWS } from "../../../support/apis";
import { failure, started } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, NULLS, reply, times } from "../in-memory";
import { connection, RELAY, setUp as setUpSchema } from "../schema-server";
import { queriesIn } from "../tracker";

/** -1 fails at the root, -2 in the payload's errors, and -3 below the root after the write. */
function store() {
  const written = [];
  function add({ n }) {
    if (n === -1) throw new GraphQLError("No", { extensions: { code: "TAKEN" } });
    if (n === -2) return { errors: ["Taken"] };
    written.push(n);
    return { n: n === -3 ? new Error("Lost") : n === -4 ? null : n, errors: [] };
  }
  return { written, rootValue: { add, strictAdd: add } };
}

const schema = buildSchema(`
  type Query { unused: Int }
  type Mutation { add(n: Int!): Payload  strictAdd(n: Int!): Payload! }
  type Payload { n: Int  errors: [String!]! }`);

const f = Q.field;

const opOf = (name = "add") =>
  Q.mutation(
    f(name)
      .args({ n: Q.var("n", "Int!") })
      .orThrow({ errors: "errors" })
      .select(f("n").required(), "errors"),
  );

const add = opOf();
const entries = (numbers, op = add) => numbers.map((n) => [op, { n }]);
const upTo = (count) => times(count, (n) => n);

/** One letter for each result: fulfilled, rejected, unknown or skipped. */
const letters = (results) => results.map(({ status }) => status[0]).join("");

/** `intercept` may answer a request itself. It gets the number of root fields, and a function that executes them. */
function inMemory(intercept: any = () => undefined, options = {}) {
  const { written, rootValue } = store();
  const made = clientWith(async ({ query, variables }, number) => {
    const execute = () =>
      reply(graphqlSync({ schema, source: query, variableValues: variables, rootValue }));
    return (
      (await intercept({ number, variables, roots: query.match(/dd\(/g)?.length, execute })) ??
      execute()
    );
  }, options);
  return { ...made, written };
}

describe("on graphql-yoga", () => {
  async function setUp() {
    const { written, rootValue } = store();
    const { url } = await started(serveYoga(schema, rootValue));
    const statuses = [];
    const client: any = createClient({ url, onResponse: ({ status }) => statuses.push(status) });
    return { client, written, statuses };
  }

  test("1,000 mutations at size 10 take 100 requests, and run in order", async () => {
    const { client, written, statuses } = await setUp();
    const seen = [];
    const results = await client.mutateMany(entries(upTo(1000)), {
      size: 10,
      onResult: (_, index) => seen.push(index),
    });
    expect(results).toEqual(
      upTo(1000).map((n) => ({ status: "fulfilled", value: { add: { n, errors: [] } } })),
    );
    expect([statuses.length, written, seen]).toEqual([100, upTo(1000), upTo(1000)]);
  });

  test.each([1, 3, 8])("at size %i, it goes on after each kind of rejection", async (size) => {
    const { client, written } = await setUp();
    const results = await client.mutateMany(
      [...entries([0, -1, -2, 1]), [add, {}], "no op", ...entries([2, 3])],
      { size },
    );
    expect(letters(results)).toBe("frrfrrff");
    expect(results.flatMap(({ reason }) => reason?.constructor ?? [])).toEqual([
      ResponseError,
      MutationError,
      BuildError,
      BuildError,
    ]);
    expect(results[1].reason.errors[0].path).toEqual(["add"]);
    expect(written).toEqual([0, 1, 2, 3]);
  });

  test("one invalid mutation in a request is found, and the others run once", async () => {
    const { client, written } = await setUp();
    const wrong = Q.mutation(f("add").args({ n: "text" }).select("n"));
    const results = await client.mutateMany([...entries([0, 1, 2]), wrong, ...entries([3, 4])], {
      size: 6,
    });
    expect([letters(results), written]).toEqual(["fffrff", upTo(5)]);
  });

  test("a text that is invalid for every entry stops the call, and a bad value does not", async () => {
    const { client, statuses } = await setUp();
    const misspelt = Q.mutation(f("ad").args({ n: Q.var("n", "Int!") }));
    expect(letters(await client.mutateMany(entries(upTo(4), misspelt)))).toBe("rsss");
    expect(statuses).toHaveLength(1);
    const custom = Q.mutation(
      f("add")
        .args({ n: Q.var("n", "Int!") })
        .select("n"),
    );
    const { client: other } = inMemory(({ number }) =>
      number === 1
        ? reply({
            errors: [
              { message: 'Variable "$n" got invalid value', locations: [{ line: 1, column: 10 }] },
            ],
          })
        : undefined,
    );
    expect(letters(await other.mutateMany(entries([0, 1], custom)))).toBe("rf");
  });

  test.each([
    ["an error below the root", [0, -3, 1, 2], "add", "fufs", ResponseError],
    ["a null under .required()", [0, -4, 1, 2], "add", "fufs", ResultError],
  ])("%s is unknown, and stops the call", async (_, numbers, name, expected, errorClass) => {
    const { client } = await setUp();
    const results = await client.mutateMany(entries(numbers, opOf(name)), { size: 3 });
    expect(letters(results)).toBe(expected);
    expect(results[1].reason).toBeInstanceOf(errorClass);
    expect(results[3].reason).toBe(results.find(({ status }) => status === "unknown").reason);
  });

  test("a null that spreads to the root hides the other results, and the call goes on", async () => {
    const { client } = await setUp();
    const results = await client.mutateMany(entries([0, -1, 1, 2], opOf("strictAdd")), { size: 3 });
    expect(letters(results)).toBe("uruf");
  });

  test.each([-1, -2])(
    "an entry with two root fields is not rejected when one fails with %i",
    async (n) => {
      const { client, written } = await setUp();
      const two = add.select(f("add").as("other").args({ n: 9 }).select("n"));
      expect([letters(await client.mutateMany([[two, { n }]])), written]).toEqual(["u", [9]]);
    },
  );

  test("a request over Shopify's cost limit is split", async () => {
    const { url, writes } = await started(startShopServer());
    const save = Q.mutation(
      f("productSet")
        .args({ input: Q.var("input", "ProductSetInput!") })
        .orThrow({ errors: "userErrors" }),
    );
    const handles = times(150, (n) => `hat-${n}`);
    const results = await createClient({ url }).mutateMany(
      handles.map((handle) => [save, { input: { handle, title: "Hat" } }]),
      { size: 150 },
    );
    expect([letters(results), writes]).toEqual(["f".repeat(150), handles]);
  });
});

describe("on a fake clock", () => {
  useFakeClock();
  const errors = (status, ...list) => reply({ errors: list }, status);
  const TOO_MANY = "Number of mutations exceed the limit of 4";

  test("on a server that allows four in a request, all succeed after one refusal", async () => {
    const { client, requests, written } = inMemory(({ roots }) =>
      roots > 4 ? errors(400, { message: TOO_MANY }) : undefined,
    );
    expect(letters(await finish(client.mutateMany(entries(upTo(1000)), { size: 10 })))).toBe(
      "f".repeat(1000),
    );
    expect(written).toEqual(upTo(1000));
    expect(requests.length).toBeLessThanOrEqual(251);
  });

  test("a mutation that was refused stays rejected if an abort ends the test for persisted queries", async () => {
    const controller = new AbortController();
    const { client } = clientWith(
      (_, number) => {
        if (number === 1)
          return errors(400, {
            message: "No query",
            extensions: { code: "GRAPHQL_VALIDATION_FAILED" },
          });
        controller.abort();
        throw controller.signal.reason;
      },
      { persisted: true },
    );
    jest.useRealTimers();
    expect(letters(await client.mutateMany(entries([1]), { signal: controller.signal }))).toBe("r");
  });

  test.each(["RATE_LIMITED", "UNAUTHENTICATED"])(
    "a lone mutation that gets only %s is rejected, not unknown",
    async (code) => {
      const { client } = clientWith(() => errors(200, { message: "No", extensions: { code } }), {
        retry: false,
      });
      expect(letters(await finish(client.mutateMany(entries([1]))))).toBe("r");
    },
  );

  test("a validation code that points at no text does not stop the other mutations", async () => {
    const refusal = { message: "Bad n", extensions: { code: "GRAPHQL_VALIDATION_FAILED" } };
    const { client } = clientWith(() => errors(400, refusal));
    expect(letters(await finish(client.mutateMany(entries([1, 2]), { size: 1 })))).toBe("rr");
  });

  test("mutations that time out together are not sent again in smaller requests", async () => {
    const { client, requests } = clientWith(() => errors(400, { message: "Query timed out" }));
    expect([
      letters(await finish(client.mutateMany(entries([1, 2]), { size: 2 }))),
      requests.length,
    ]).toEqual(["uu", 1]);
  });

  test("the same words are no refusal if they may be an echo of the input", async () => {
    const { client, requests } = clientWith(() =>
      errors(200, { message: `Bad title: ${TOO_MANY}` }),
    );
    const op = Q.mutation(f("add").args({ title: TOO_MANY }));
    expect([
      letters(await finish(client.mutateMany([op, op], { size: 2 }))),
      requests.length,
    ]).toEqual(["uu", 1]);
  });

  test("one mutation that is too large alone does not keep the others apart", async () => {
    const { client, requests } = inMemory(({ variables }) =>
      Object.values(variables).includes(1) ? reply("", 413) : undefined,
    );
    expect(letters(await finish(client.mutateMany(entries(upTo(42)), { size: 8 })))).toBe(
      `fr${"f".repeat(40)}`,
    );
    expect(requests.length).toBeLessThanOrEqual(12);
  });

  test.each([
    [
      "its cost",
      (roots) => `Query has complexity of ${roots * 9}, which exceeds max complexity of 20`,
      5,
    ],
    ["a number that is no count", () => "Token limit of 1000 exceeded", 7],
  ])(
    "after a refusal that names %s, all are written in smaller requests",
    async (_, say, budget) => {
      const { client, requests, written } = inMemory(({ roots }) =>
        roots > 2 ? errors(400, { message: say(roots) }) : undefined,
      );
      await finish(client.mutateMany(entries(upTo(8)), { size: 8 }));
      expect(written).toEqual(upTo(8));
      expect(requests.length).toBeLessThanOrEqual(budget);
    },
  );

  test("all are written once if a limit is met while an invalid one is sought", async () => {
    const { client, requests, written } = inMemory(({ number, roots }) => {
      if (number === 1) return errors(400, { message: "Invalid", locations: at });
      return roots > 4 ? errors(400, { message: TOO_MANY }) : undefined;
    });
    await finish(client.mutateMany(entries(upTo(16)), { size: 16 }));
    expect(written).toEqual(upTo(16));
    expect(requests.length).toBeLessThanOrEqual(7);
  });

  test("a rate limit that outlasts the retries stops the call", async () => {
    const { client } = clientWith(() => errors(200, { message: "No", type: "RATE_LIMITED" }));
    expect(letters(await finish(client.mutateMany(entries(upTo(4)), { size: 2 })))).toBe("rrss");
  });

  const at = [{ line: 1, column: 1 }];
  const atVariable = [{ line: 1, column: "mutation($".length }];
  const INVALID = { extensions: { code: "GRAPHQL_VALIDATION_FAILED" } };
  /** Of six mutations, the request with the third gets the answer: two to a request, and one. */
  function testOutcome(outcome, merged, alone, answers) {
    test.each<[string, any]>(Object.entries(answers))(`after %s, ${outcome}`, async (_, answer) => {
      for (const [size, failing, expected] of [
        [2, 2, merged],
        [1, 3, alone],
      ] as any) {
        const { client, written } = inMemory(({ number }) =>
          number === failing ? answer() : undefined,
        );
        const results = await finish(client.mutateMany(entries(upTo(6)), { size }));
        expect(letters(results)).toBe(expected);
        expect(written).toEqual(upTo(6).filter((n) => expected[n] === "f"));
      }
    });
  }

  testOutcome("what may have run is unknown, and the call stops", "ffuuss", "ffusss", {
    "a lost connection": () => Promise.reject(new Error("Reset")),
    "a 500": () => reply("", 500),
    "a 303": () => reply("", 303, { location: "/done" }),
    "an unknown error with no path": () => errors(200, { message: "No" }),
    "a null data": () => reply({ data: null, errors: [{ message: "No", locations: at }] }),
    "an error that has only locations": () => errors(200, { message: "No", locations: at }),
    "a vendor's code without its numbers": () =>
      errors(200, { message: "No", extensions: { code: "MAX_COST_EXCEEDED" } }),
    "a limit that a Hasura Action relays": () =>
      errors(200, { message: TOO_MANY, extensions: { path: "$" } }),
    "no data for any field": () => reply({ data: {} }),
    "GitHub's resource limit": () =>
      errors(200, { message: "No", type: "RESOURCE_LIMITS_EXCEEDED" }),
    "a limit on resources that looks like a validation error": () =>
      errors(400, { message: "No", locations: at, type: "RESOURCE_LIMITS_EXCEEDED" }),
    "a 408": () => reply("", 408),
    "Hasura's constraint under a 500": () =>
      errors(500, { message: "No", extensions: { code: "constraint-violation" } }),
    "a validation code under a 500": () =>
      errors(500, { message: "No", locations: at, ...INVALID }),
    "an empty 406": () => reply("", 406),
    "one subgraph's validation, behind a gateway": () =>
      reply({
        data: null,
        errors: [{ message: "No", extensions: { ...INVALID.extensions, service: "b" } }],
      }),
    "a 400 whose error has a field's path": () =>
      errors(400, { message: "No", locations: at, path: ["other"] }),
    "a limit on pages, which a resolver finds": () =>
      errors(400, { message: "first cannot exceed 5" }),
  });

  testOutcome("nothing has run, and the call stops", "ffrrss", "ffrsss", {
    "a 401": () => reply("", 401),
    "a 404": () => reply("", 404),
    "a rejected token under a 200": () =>
      errors(200, { message: "No", extensions: { code: "invalid-jwt" } }),
    "Hasura's jwt-invalid-claims": () =>
      errors(200, { message: "No", extensions: { code: "jwt-invalid-claims", path: "$" } }),
    "graphql-ruby's invalid text": () =>
      errors(200, { message: "No", locations: at, path: ["mutation", "add"] }),
  });

  testOutcome("only a lone mutation is rejected", "ffuuss", "ffrfff", {
    "GitLab's abort": () => errors(422, { message: "No" }),
    "Hasura's constraint": () =>
      errors(200, { message: "No", extensions: { code: "constraint-violation" } }),
    "Hasura's validation-failed at $, which an Action may send too": () =>
      errors(200, { message: "No", extensions: { code: "validation-failed", path: "$" } }),
    "Hasura's access-denied": () =>
      errors(200, { message: "No", extensions: { code: "access-denied", path: "$" } }),
  });

  testOutcome("only the mutation at fault is rejected", "ffffff", "ffrfff", {
    "graphql-ruby's validation": () =>
      errors(200, { message: "No", locations: atVariable, path: ["mutation", "add"] }),
    "Hasura's validation": () =>
      errors(200, {
        message: "No",
        extensions: { code: "validation-failed", path: "$.selectionSet.add" },
      }),
    "Yoga's masked error for a bad variable": () =>
      errors(400, { message: "Unexpected error.", locations: at }),
    "gqlgen's bad variable, beside a null data": () =>
      reply({ data: null, errors: [{ message: "No", path: ["variable", "n"], ...INVALID }] }, 422),
    "a bad variable on Mercurius": () =>
      reply({ data: null, errors: [{ message: "No", locations: atVariable }] }, 400),
    "a bad variable on Strawberry": () =>
      reply({ data: null, errors: [{ message: "No", locations: atVariable }] }),
    "a 422 with a location": () => errors(422, { message: "No", locations: at }),
    "a validation code without a location": () =>
      errors(200, { message: "No", locations: [], ...INVALID }),
    "a validation code under a 200": () =>
      errors(200, { message: "No", locations: atVariable, ...INVALID }),
    "a limit on cost without its numbers, under a 400": () =>
      errors(400, { message: "Query too complex" }),
  });

  testOutcome("all are sent again", "ffffff", "ffffff", {
    "a 429": () => reply("", 429),
  });

  testOutcome("a lone mutation is rejected, and the call stops", "ffuuss", "ffrsss", {
    "a 402 with an error": () => errors(402, { message: "Pay" }),
  });

  test.each([
    [{ message: "Timeout on Mutation.add" }, 200, "us"],
    [{ message: "Int cannot represent non 32-bit signed integer value" }, 200, "uu"],
    [{ message: "504 Gateway Time-out" }, 200, "uu"],
    [{ message: "context deadline exceeded" }, 200, "uu"],
    [{ message: "socket hang up" }, 200, "uu"],
    [{ message: "Title is taken" }, 200, "uu"],
    [{ message: "No", extensions: { code: "INTERNAL_SERVER_ERROR" } }, 200, "uu"],
    [{ message: "No", extensions: { exception: { code: "KeyError" } } }, 200, "uu"],
    [{ message: "No", errorType: "Lambda:Unhandled" }, 200, "uu"],
    [{ message: "No", extensions: { code: "TIMEOUT" } }, 200, "us"],
    [{ message: "No", extensions: { code: "DEADLINE_EXCEEDED" } }, 200, "us"],
    [{ message: "No", extensions: { code: "SUBREQUEST_HTTP_ERROR" } }, 200, "us"],
    [{ message: "No", extensions: { code: "X", response: { status: 502 } } }, 200, "us"],
    [{ message: "No", type: "RESOURCE_LIMITS_EXCEEDED" }, 200, "us"],
    [{ message: "No", extensions: { code: "TAKEN" } }, 500, "us"],
    [{ message: "No", extensions: { code: "UNAUTHENTICATED" } }, 401, "rs"],
    [{ message: "No", extensions: { code: "FORBIDDEN" } }, 403, "rr"],
    [{ message: "It timed out", type: "NOT_FOUND" }, 404, "rr"],
    [{ message: "No", extensions: { code: "RATE_LIMITED" } }, 200, "rr"],
  ])("the error %j at a root field, with status %i, gives %s", async (error, status, expected) => {
    const { client } = clientWith(() =>
      reply({ data: { add: null }, errors: [{ ...error, path: ["add"] }] }, status),
    );
    expect(letters(await finish(client.mutateMany(entries([0, 1]))))).toBe(expected);
  });

  test.each([
    ["beside the field's own data", { add: { n: 1, errors: [] } }, ["add"]],
    ["at a key that was not asked for", { add: null }, ["other"]],
    ["below a root field that it has nulled", { add: null }, ["add", "n"]],
  ])("an error %s may follow the write", async (_, data, path) => {
    const { client } = clientWith(() => reply({ data, errors: [{ message: "No", path }] }));
    expect(letters(await finish(client.mutateMany(entries([0]))))).toBe("u");
  });

  test.each([
    ["a key that is missing", Q.mutation("a"), {}, "u"],
    ["a key that a condition leaves out", Q.mutation(f("a").skip(true)), {}, "f"],
    [
      "a null payload beside __typename",
      Q.mutation(f("a").orThrow({ success: "ok" }), "__typename"),
      { a: null, __typename: "M" },
      "r",
    ],
    [
      "one failed payload in a list",
      Q.mutation(f("a").select(f("b").orThrow({ success: "ok" }))),
      { a: [{ b: { ok: true } }, { b: { ok: false } }] },
      "u",
    ],
  ])("%s is told as it is", async (_, op, data, expected) => {
    expect(letters(await finish(clientWith(() => reply({ data })).client.mutateMany([op])))).toBe(
      expected,
    );
  });

  test("an .all() in a payload is finished, alone and merged", async () => {
    const sdl = `${RELAY} type Post { id: ID! rows(first: Int, after: String): Rows! }
      type Query { post(id: ID!): Post } type Mutation { save: Post }`;
    const post = { id: 1, rows: (args) => connection(ROWS, args) };
    const { Q, client } = await setUpSchema(sdl, { post, save: post });
    const save = Q.mutation(Q.field("save").select(Q.field("rows").all().nodes("id")));
    expect(await finish(client.mutateMany([save, save, save], { size: 2 }))).toEqual(
      Array(3).fill({ status: "fulfilled", value: { save: { rows: ROWS } } }),
    );
  });

  test("under a namespace, reported errors are a rejection, and a null is not", async () => {
    const op = Q.mutation(f("users").select(f("add").orThrow({ success: "ok" })));
    const lettersFor = async (add) =>
      letters(
        await finish(clientWith(() => reply({ data: { users: { add } } })).client.mutateMany([op])),
      );
    expect([await lettersFor({ ok: false }), await lettersFor(null)]).toEqual(["r", "u"]);
  });

  test("intervalMs spaces the requests, and onResult is awaited within that time", async () => {
    const { client, requests } = inMemory();
    const onResult = (_, index) => delay(index === 0 ? 300 : 1500);
    await finish(client.mutateMany(entries(upTo(3)), { intervalMs: 1000, onResult }));
    expect(requests.map(({ at }) => at - requests[0].at)).toEqual([0, 1000, 2500]);
  });

  test.each([
    ["between requests", () => undefined, "fss"],
    ["in flight", () => delay(5000), "uss"],
    ["in a rate limit's wait", () => reply("", 429, { "retry-after": "9" }), "rss"],
  ])("an abort %s keeps the account", async (_, intercept, expected) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort("stop"), 500);
    const { client } = inMemory(intercept);
    const results = await finish(
      client.mutateMany(entries(upTo(3)), { intervalMs: 1000, signal: controller.signal }),
    );
    expect([letters(results), results[2].reason]).toEqual([expected, "stop"]);
  });

  test("a throw from onResult stops the call, and loses no result", async () => {
    const onResult = jest.fn(() => Promise.reject(new Error("Disk full")));
    const results = await finish(
      inMemory().client.mutateMany(entries(upTo(4)), { size: 2, onResult }),
    );
    expect([letters(results), results[3].reason.message, onResult.mock.calls.length]).toEqual([
      "ffss",
      "Disk full",
      1,
    ]);
  });

  test("a throw from headers skips, one from classify is unknown, and one from onResponse changes nothing", async () => {
    const fail = () => {
      throw new Error("Oops");
    };
    const lettersWith = async (options, intercept?) =>
      letters(await finish(inMemory(intercept, options).client.mutateMany(entries([0, 1]))));
    expect(await lettersWith({ headers: fail })).toBe("ss");
    expect(await lettersWith({ classify: fail }, () => reply("", 400))).toBe("us");
    expect(await lettersWith({ onResponse: fail })).toBe("ff");
    expect(await lettersWith({ onResponse: async () => fail() })).toBe("ff");
  });

  test("a skipped entry's reason is the failure that stopped the call", async () => {
    const reasonAfter = async (answer) =>
      (await finish(inMemory(answer).client.mutateMany(entries([0, 1]))))[1].reason;
    expect(await reasonAfter(() => reply("", 401))).toBeInstanceOf(HttpError);
    expect(await reasonAfter(() => Promise.reject(new Error("Reset")))).toBeInstanceOf(
      NetworkError,
    );
  });

  test("mutations under different directives, or over limits.queries, do not share a request", async () => {
    const { client, requests } = clientWith(() => NULLS, {
      limits: { queries: 2 },
    });
    const [plain, other] = [Q.mutation("a"), Q.mutation("a").directive("inContext")];
    await finish(client.mutateMany([plain, other, plain, plain, plain], { size: 9 }));
    expect(
      requests.map((request) => [queriesIn(request), request.query.includes("@inContext")]),
    ).toEqual([
      [1, false],
      [1, true],
      [2, false],
      [1, false],
    ]);
  });

  test.each([
    [[add, Q.query("a")], {}, "mutateMany() takes only mutations, but item 1 is a query."],
    [add, {}, "mutateMany() takes a list of mutations"],
    [[], { size: 0 }, "size must be 1 or more"],
    [[], { intervalMs: -1 }, "intervalMs must be a number from 0 up"],
    [[], { intervalMs: Infinity }, "intervalMs must be a number from 0 up"],
    [[], { onResult: 1 }, "onResult must be a function"],
    [[], { interval: 1 }, 'Did you mean "intervalMs"?'],
  ])("bad arguments throw before anything is sent: %#", async (list, options, message) => {
    const { client, requests } = inMemory();
    expect([(await failure(client.mutateMany(list, options))).message, requests]).toEqual([
      expect.stringContaining(message),
      [],
    ]);
  });
});
