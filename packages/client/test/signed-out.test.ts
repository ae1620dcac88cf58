import { Q } from "querent";
import { createClient } from "querent/client";

import { failure, json, plain, proxy } from "../../support/http";

const query = Q.query("a");
const mutation = Q.mutation("a");
const code = (name, more = {}) => ({ message: "Who?", extensions: { code: name }, ...more });

/** A server that takes only the token "new", and a client that has "old" until it is told. */
async function setUp(refusal = plain("", 401), refresh: any = async () => "new") {
  const { url, requests } = await proxy(undefined, () =>
    requests.at(-1).headers.authorization === "new" ? json({ data: { a: 1 } }) : refusal,
  );
  const state = { refreshes: 0 };
  // It gives the same object each time, as a cache would.
  const values = { authorization: "old" };
  const headers = async ({ rejected }) => {
    if (rejected) values.authorization = await refresh(++state.refreshes);
    return values;
  };
  return { client: createClient({ url, headers }), requests, state };
}

test.each([
  ["401", plain("", 401)],
  ["Apollo's", json({ data: { a: null }, errors: [code("UNAUTHENTICATED", { path: ["a"] })] })],
  ["Hasura's", json({ errors: [code("invalid-jwt")] })],
  ["Linear's", json({ errors: [code("AUTHENTICATION_ERROR")] }, 400)],
])("after %s, one refresh serves all calls", async (_, refusal) => {
  const { client, state } = await setUp(refusal);
  expect(await Promise.all(Array.from({ length: 30 }, () => client.run(query)))).toEqual(
    Array(30).fill({ a: 1 }),
  );
  expect(state.refreshes).toBe(1);
});

test.each([
  ["the same token", async () => "old", 1],
  ["another dead one", async (count) => `dead ${count}`, 2],
])("a refresh that gives %s ends in the server's error", async (_, refresh, sent) => {
  const { client, requests } = await setUp(undefined, refresh);
  expect(await failure(client.run(query))).toMatchObject({ status: 401 });
  expect(requests).toHaveLength(sent);
});

test("calls that queued with a dead token share its refresh, and a later call tries anew", async () => {
  const { client, state } = await setUp(undefined, async (count) => (count === 1 ? "old" : "new"));
  await Promise.all(Array.from({ length: 30 }, () => failure(client.run(query))));
  expect(state.refreshes).toBe(1);
  expect(await client.run(query)).toEqual({ a: 1 });
});

test("a refresh that throws fails its calls, and no later ones", async () => {
  const { client } = await setUp(undefined, async (count) =>
    count === 1 ? Promise.reject(new Error("Down")) : "new",
  );
  await expect(client.run(query)).rejects.toThrow("Down");
  expect(await client.run(query)).toEqual({ a: 1 });
});

test("a call's own credential is not sent again", async () => {
  const { client, requests } = await setUp();
  await failure(client.run(query, {}, { headers: { authorization: "mine" } }));
  expect(requests).toHaveLength(1);
});

test.each([
  [plain("", 401), 2],
  [json({ data: null, errors: [code("UNAUTHENTICATED", { path: ["b"] })] }), 1],
  [json({ data: null, errors: [code("UNAUTHENTICATED")] }), 1],
  [json({ data: null, errors: [code("UNAUTHENTICATED")] }, 401), 2],
])("a mutation is sent again only if nothing ran", async (refusal, sent) => {
  const { client, requests } = await setUp(refusal);
  await client.send(mutation);
  expect(requests).toHaveLength(sent);
});
