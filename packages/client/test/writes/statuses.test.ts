// "rejected" needs proof, and a mutation is repeated only on proof or on its user's word.
import { serve } from "@querent/servers";
import { buildSchema, GraphQLError, graphqlSync } from "graphql";
import { createYoga } from "graphql-yoga";
import { Q } from "querent";
import { createClient, NetworkError } from "querent/client";

import { serveApollo } from "../../../support/apollo";
import { failure, started } from "../../../support/http";
import { finish, useFakeClock } from "../clock";
import { clientWith, reply, rootKeysIn, times } from "../in-memory";
import { letters } from "./store";

const f = Q.field;

const save = (name = "save", type = "String!") =>
  Q.mutation(f(name).args({ key: Q.var("key", type) }));

const entries = (keys, op = save()) => keys.map((key) => [op, { key }]);

/** The key says how the write ends. */
function shop() {
  const ledger = [];
  const coded = (code, more = {}) => new GraphQLError("No", { extensions: { code, ...more } });
  function write({ key }) {
    if (key === "refused") throw coded("TAKEN");
    if (key === "missing") throw coded("NOT_FOUND", { http: { status: 404 } });
    if (key === "forbidden") throw coded("FORBIDDEN", { http: { status: 403 } });
    ledger.push(key);
    if (key === "crash") throw new Error("socket hang up");
    if (key === "timeout") throw coded("TIMEOUT");
    if (key === "upstream") throw coded("BAD_REPLY", { response: { status: 502 } });
    return key === "null" ? null : key;
  }
  const schema = buildSchema(`
    directive @defer on INLINE_FRAGMENT
    scalar Stamp  scalar Key
    type Query { a: Int }
    type Saved { ok: Boolean }
    type Notes { save(key: String!): Saved }
    type Mutation { save(key: String!): String  strict(key: String!): String!  stamp(key: String!): Stamp  keyed(key: Key!): String  notes: Notes }`);
  const parseKey = (key) => (key === "bad" ? JSON.parse("{") : key);
  Object.assign(schema.getType("Stamp"), { serialize: () => JSON.parse("{") });
  Object.assign(schema.getType("Key"), {
    parseValue: parseKey,
    parseLiteral: ({ value }) => parseKey(value),
  });
  for (const field of Object.values(schema.getMutationType().getFields())) {
    field.resolve = (_, args) =>
      field.name === "notes" ? { save: (own) => ({ ok: !!write(own) }) } : write(args);
  }
  return { schema, ledger };
}

/** `intercept` may answer a request itself. It gets the request, its number, and a function that executes it. */
function inMemory(intercept, options = {}) {
  const { schema, ledger } = shop();
  const made = clientWith((request, number) => {
    const execute = () =>
      reply(graphqlSync({ schema, source: request.query, variableValues: request.variables }));
    return intercept(request, number, execute) ?? execute();
  }, options);
  return { ...made, ledger };
}

describe.each([
  ["Yoga", (schema) => serve(createYoga({ schema, logging: false }))],
  ["Apollo Server", (schema) => serveApollo({ schema })],
])("on %s with its default settings", (_, start) => {
  const literal = (key) => Q.mutation(f("keyed").args({ key }));
  const note = Q.mutation(
    f("notes").select(
      f("save")
        .args({ key: Q.var("key", "String!") })
        .orThrow({ success: "ok" }),
    ),
  );

  test.each<[string, unknown[], string]>([
    ["a refusal with a code", entries(["a", "refused", "b"]), "frf"],
    ["a row's own 404 or 403", entries(["missing", "forbidden", "a"]), "rrf"],
    ["a refusal under a namespace", entries(["a", "refused", "b"], note), "frf"],
    ["a bad variable", entries(["a", "bad", "b"], save("keyed", "Key!")), "frf"],
    ["a bad literal", ["a", "bad", "b"].map(literal), "frf"],
    ["a crash after the write", entries(["a", "crash", "b"]), "fuf"],
    ["a result that cannot be serialized", entries(["a"], save("stamp")), "u"],
    ["a null for a non-null field", entries(["null"], save("strict")), "u"],
    ["a timeout after the write", entries(["a", "timeout", "b", "c"]), "fu.s"],
    ["an upstream's failure", entries(["a", "upstream", "b", "c"]), "fu.s"],
  ])("%s", async (_, list, expected) => {
    for (const size of [1, 3]) {
      const { schema, ledger } = shop();
      const client: any = createClient({ url: (await started(start(schema))).url });
      const results = await client.mutateMany(list, { size });
      expect(letters(results)).toMatch(new RegExp(`^${expected}$`));
      expect(ledger).toEqual([...new Set(ledger)]);
      expect(ledger).toHaveLength(letters(results).replace(/[rs]/g, "").length);
    }
  });
});

test("Yoga runs a mutation with @defer and answers 406, which is unknown and names the directive", async () => {
  const { schema, ledger } = shop();
  // What Yoga's own plugin for @defer does: it gives the result as a stream.
  const inParts = {
    onExecute: () => ({
      onExecuteDone: ({ result, setResult }) =>
        setResult(
          (async function* () {
            yield { ...result, hasNext: false };
          })(),
        ),
    }),
  };
  const { url } = await started(serve(createYoga({ schema, logging: false, plugins: [inParts] })));
  const op = Q.mutation(
    Q.on()
      .directive("defer")
      .select(f("save").args({ key: "a" })),
  );
  const [{ status, reason }]: any = await createClient({ url }).mutateMany([op]);
  expect([status, ledger, reason.message]).toEqual([
    "unknown",
    ["a"],
    expect.stringMatching(/answered 406 .* remove @defer\.$/),
  ]);
});

test("a mutation whose connection is refused is retried, and is rejected when the attempts run out", async () => {
  const closed = await serve(() => undefined);
  await closed.close();
  const onEvent = jest.fn();
  const client = createClient({ url: closed.url, retry: { attempts: 3, maxWaitMs: 1 }, onEvent });
  const results: any = await client.mutateMany(entries(["a", "b"]));
  expect([letters(results), results[0].reason]).toEqual(["rs", expect.any(NetworkError)]);
  expect(onEvent.mock.calls.filter(([{ type }]) => type === "request")).toHaveLength(3);
});

test("on Mercurius, whose miss has no code, a persisted mutation runs once", async () => {
  const { client, ledger } = inMemory(
    ({ query }) =>
      query
        ? undefined
        : reply({ data: null, errors: [{ message: "PersistedQueryNotFound" }] }, 400),
    { persisted: true },
  );
  await client.run(Q.query("a"));
  expect([await client.run(save(), { key: "a" }), ledger]).toEqual([{ save: "a" }, ["a"]]);
});

describe("on a fake clock", () => {
  useFakeClock();
  const keys = times(200, String);
  const lost = (cause = {}) => Promise.reject(new TypeError("fetch failed", { cause }));

  test.each([
    { code: "UND_ERR_CONNECT_TIMEOUT" },
    { code: "ENOTFOUND" },
    { code: "ETIMEDOUT", errors: [{ syscall: "connect" }, { code: "ECONNREFUSED" }] },
  ])("one connection that never opens, with %j, costs no row", async (cause) => {
    const { client, ledger } = inMemory((_, number) => (number === 3 ? lost(cause) : undefined));
    expect([letters(await finish(client.mutateMany(entries(keys)))), ledger]).toEqual([
      "f".repeat(200),
      keys,
    ]);
  });

  test("one row over Shopify's limit on a list is found, and the others are written", async () => {
    const { client, ledger } = inMemory(({ variables }) => {
      const name = Object.keys(variables).find((one) => variables[one] === "77");
      const path = [name?.replace("key", "save"), "key"];
      const extensions = { code: "MAX_INPUT_SIZE_EXCEEDED" };
      return name && reply({ errors: [{ message: "Too many", path, extensions }] });
    });
    const results = await finish(client.mutateMany(entries(keys), { size: 50 }));
    expect([letters(results), ledger.length]).toEqual([
      `${"f".repeat(77)}r${"f".repeat(122)}`,
      199,
    ]);
  });

  test("an error whose path leads into an argument is a rejection, unless a selected field has that name", async () => {
    const { client } = clientWith(() =>
      reply({ data: { save: null }, errors: [{ message: "No", path: ["save", "post", "title"] }] }),
    );
    const field = f("save").args({ post: { title: "a" } });
    const ops = [field.select("id"), field.select(f("post").select("title"))].map((one) =>
      Q.mutation(one),
    );
    expect(letters(await finish(client.mutateMany(ops)))).toBe("ru");
  });

  describe("GitHub's limit on creating content", () => {
    function github() {
      let until;
      return inMemory(({ query }, number) => {
        if (number === 21) until = Date.now() + 100_000;
        if (!(Date.now() < until)) return undefined;
        const roots = rootKeysIn({ query });
        const error = { type: "UNPROCESSABLE", message: "was submitted too quickly" };
        const data = Object.fromEntries(roots.map((root) => [root, null]));
        return reply({ data, errors: roots.map((root) => ({ ...error, path: [root] })) });
      });
    }

    test("is waited out", async () => {
      const { client, ledger, requests } = github();
      expect([letters(await finish(client.mutateMany(entries(keys)))), ledger]).toEqual([
        "f".repeat(200),
        keys,
      ]);
      expect(requests.length).toBeLessThanOrEqual(203);
    });

    test("rejects the mutations that shared a request, and holds back the next", async () => {
      const results = await finish(github().client.mutateMany(entries(keys), { size: 2 }));
      expect(letters(results)).toMatch(/^f{40}r{2,4}f+$/);
    });
  });

  describe("idempotent", () => {
    const losing = (count) =>
      inMemory((_, number, execute) => (number <= count ? (execute(), lost()) : undefined));

    test.each(["run", "send"])("has %s retry a mutation as it does a query", async (call) => {
      const { client, ledger } = losing(3);
      await failure(finish(client[call](save(), { key: "a" })));
      await finish(client[call](save(), { key: "b" }, { idempotent: true }));
      expect(ledger).toEqual(["a", "b", "b", "b"]);
    });

    test("leaves a mutation unknown if an attempt may have run and none has succeeded", async () => {
      const lettersAfter = async (count, keys) =>
        letters(await finish(losing(count).client.mutateMany(entries(keys), { idempotent: true })));
      expect(await lettersAfter(2, ["a", "refused"])).toBe("fr");
      expect(await lettersAfter(1, ["refused", "a"])).toBe("uf");
      expect(await lettersAfter(5, ["a", "b"])).toBe("us");
    });
  });
});
