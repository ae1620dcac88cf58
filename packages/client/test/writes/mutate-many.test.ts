import { serveYoga, startShopServer } from "@querent/servers";
import { BuildError, MutationError, Q, ResultError } from "querent";
import { createClient, HttpError, NetworkError, ResponseError } from "querent/client";

import { ROWS } from "../../../support/apis";
import { failure, started } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, NULLS, reply, times } from "../in-memory";
import { connection, RELAY, setUp as setUpSchema } from "../schema-server";
import { queriesIn } from "../tracker";
import {
  add,
  at,
  entries,
  errors,
  inMemory,
  letters,
  opOf,
  schema,
  store,
  TOO_MANY,
  upTo,
} from "./store";

const f = Q.field;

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
    const { message } = results.find(({ status }) => status === "unknown").reason;
    expect(results[3].reason.message).toBe(message);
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

  test("on a server that allows four in a request, all succeed after one refusal", async () => {
    const { client, requests, written } = inMemory(({ roots }) =>
      roots > 4 ? errors(400, { message: TOO_MANY }) : undefined,
    );
    expect(letters(await finish(client.mutateMany(entries(upTo(1000)), { size: 10 })))).toBe(
      "f".repeat(1000),
    );
    expect(written).toEqual(upTo(1000));
    expect(requests.length).toBeLessThanOrEqual(255);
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

  test.each([3, 12])(
    "groups of %i that are too large shrink no further than they must",
    async (size) => {
      const { client, requests, written } = inMemory(({ roots }) =>
        roots > 2 ? reply("", 413) : undefined,
      );
      await finish(client.mutateMany(entries(upTo(300)), { size }));
      expect(written).toEqual(upTo(300));
      expect(requests.length).toBeLessThanOrEqual(170);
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
