import { serveYoga } from "@querent/servers";
import { buildSchema } from "graphql";
import { Q } from "querent";
import { createClient } from "querent/client";

import { ROWS } from "../../../support/apis";
import { serveApollo as serveAnyApollo } from "../../../support/apollo";
import { json, plain, proxy, scripted, started } from "../../../support/http";
import { clientWith, reply, resultFrom } from "../in-memory";
import { allNodes, connection } from "../schema-server";
import { echo, rootValue, schema } from "./echo";

const serveApollo = (options = {}) => serveAnyApollo({ schema, rootValue, ...options });

describe("automatic persisted queries", () => {
  const sent = async (options) => {
    const { url, requests } = await proxy((await started(serveApollo(options))).url);
    const client = createClient({ url, persisted: true });
    for (const text of ["a", "b"]) expect(await client.run(echo, { text })).toEqual({ echo: text });
    return requests.map(({ query, extensions }) =>
      [query && "text", extensions && "hash"].filter(Boolean).join("+"),
    );
  };

  test("send the text only after a miss", async () => {
    expect(await sent({})).toEqual(["hash", "text+hash", "hash"]);
  });

  test("are given up when the server has them disabled", async () => {
    expect(await sent({ persistedQueries: false })).toEqual(["hash", "text", "text"]);
  });

  const refusing = async (answer) => {
    const server = await started(serveYoga(schema, { echo: "a", upload: [] }));
    const { url, requests } = await proxy(server.url, ({ query }) => !query && answer);
    return { client: createClient({ url, persisted: true, retry: false }), requests };
  };

  test.each([
    json({ errors: [{ message: "A query attribute must be specified and must be a string." }] }),
    json({ errors: [{ message: "Anfrage fehlt" }] }, 400),
    plain("Bad Request", 400),
  ])("are given up when the server misses the text, in any words: %#", async (answer) => {
    const { client, requests } = await refusing(answer);
    for (const text of ["a", "b"]) expect(await client.run(echo, { text })).toEqual({ echo: "a" });
    expect(requests.map(({ query }) => !!query)).toEqual([false, true, true]);
  });

  test("get a mutation past a server that accepts only known hashes", async () => {
    const onlyHashes = ({ query }) =>
      reply(query ? { errors: [{ message: "PersistedQueryOnly" }] } : { data: { buy: 1 } });
    const { client } = clientWith(onlyHashes, { persisted: true });
    expect(await client.run(Q.mutation("buy"))).toEqual({ buy: 1 });
    expect(await client.mutateMany([Q.mutation("buy")])).toEqual([
      { status: "fulfilled", value: { buy: 1 } },
    ]);
  });

  test("never send a mutation again that may have run", async () => {
    const { client, requests } = await refusing(json({ errors: [{ message: "Out of stock" }] }));
    await expect(client.run(Q.mutation("buy"))).rejects.toThrow("Out of stock");
    expect(requests).toHaveLength(1);
  });

  test.each([
    [json({ errors: [{ message: "PersistedQueryNotSupported" }] }), 2],
    [json({ errors: [{ message: "No query string was present" }] }), 3],
    [plain("No query", 500), 1],
    [
      json({
        data: null,
        errors: [{ message: "No", code: "PERSISTED_QUERY_NOT_FOUND", path: ["a"] }],
      }),
      1,
    ],
    [json({ data: { a: 1 }, errors: [{ message: "No query" }] }), 1],
  ])("cost a mutation few requests on a server without them: %#", async (answer, sent) => {
    const { client, requests } = await refusing(answer);
    await Promise.allSettled([client.run(Q.mutation("__typename"))]);
    expect(requests).toHaveLength(sent);
  });

  test("are not given up for a rate limit, nor once a hash has worked", async () => {
    const answers = [plain("", 429), json({ data: { a: 1 } }), plain("Bad Request", 400)];
    const { url, requests } = await scripted(...answers);
    const client = createClient({ url, persisted: true, retry: false });
    for (let call = 0; call < 3; call++) await Promise.allSettled([client.run(Q.query("a"))]);
    expect(requests.map(({ query }) => query)).toEqual(Array(3).fill(undefined));
  });

  test.each([
    [{ data: null }, ["hash", "text+hash"]],
    [{ data: { a: 1 } }, ["hash"]],
  ])("take a query's miss at its word beside %j only if nothing ran", async (beside, expected) => {
    const miss = json({ ...beside, errors: [{ message: "PersistedQueryNotFound" }] });
    const { url, requests } = await scripted(miss, json({ errors: [{ message: "Bad" }] }));
    const client = createClient({ url, persisted: true });
    for (let call = 0; call < 2; call++) await client.send(Q.query("a"));
    expect(
      requests.map(({ query, extensions }) =>
        [query && "text", extensions && "hash"].filter(Boolean).join("+"),
      ),
    ).toEqual([...expected, "hash"]);
  });

  test("are not used for a batch or a later page, whose text will not come again", async () => {
    const { client, requests } = clientWith(
      (request) =>
        reply(
          request.query
            ? resultFrom({ rows: (args) => connection(ROWS, args) }, request)
            : { errors: [{ message: "PersistedQueryNotFound" }] },
        ),
      { persisted: true },
    );
    await client.run(allNodes(Q));
    await client.batch([Q.query("a"), Q.query("a")]);
    expect(requests.filter(({ query }) => !query)).toHaveLength(1);
  });

  test("send a mutation's text once another hash has been rejected alike", async () => {
    const { client, requests } = await refusing(plain("Bad Request", 400));
    await expect(client.run(Q.mutation("__typename"))).resolves.toEqual({ __typename: "Mutation" });
    expect(requests.map(({ query }) => !!query)).toEqual([false, false, true]);
  });

  test.each([
    "No document found for query 7",
    "PersistedQueryNotFound",
    "Must provide query string.",
  ])("run a mutation once whose resolver says %j, without a path", async (message) => {
    let runs = 0;
    const pay = () => (runs++, Promise.reject(new Error(message)));
    const { url } = await started(
      serveApollo({
        schema: buildSchema("type Query { a: Int } type Mutation { pay: Int! }"),
        rootValue: { pay },
        formatError: ({ message, extensions: { code } }) => ({ message, extensions: { code } }),
      }),
    );
    // The second client finds the hash known, and has not seen that the server reads hashes.
    for (const expected of [1, 2]) {
      const client = createClient({ url, persisted: true });
      await expect(client.run(Q.mutation("pay"))).rejects.toThrow(message);
      expect(runs).toBe(expected);
    }
  });
});
