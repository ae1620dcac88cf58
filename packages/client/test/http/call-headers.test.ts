// A call is sent with its own headers, and never with another's.
import { BuildError, Q } from "querent";

import { collect, failure } from "../../../support/http";
import { finish, useFakeClock } from "../clock";
import { clientWith, NULLS, times } from "../in-memory";

const [query, mutation] = [Q.query("a"), Q.mutation("a")];

useFakeClock();

const service = { authorization: "Bearer service" };

describe("a call's headers", () => {
  test.each([service, async () => service])(
    "may not fall back on the client's: %#",
    async (own) => {
      const { client, requests } = clientWith(() => undefined, { headers: own });
      const options = { headers: { Authorization: undefined } };
      const error = await failure(client.run(query, {}, options));
      expect([error, error.message]).toEqual([
        expect.any(BuildError),
        `The call's header "authorization" is undefined, so the client's own would be sent. Pass a value, or leave the key out to use the client's.`,
      ]);
      const reasonOf = (call) =>
        call.then(
          ([{ reason }]) => reason,
          (thrown) => thrown,
        );
      expect(await reasonOf(client.batch([query, query], options))).toEqual(error);
      expect(await reasonOf(client.mutateMany([mutation], options))).toEqual(error);
      expect(requests).toEqual([]);

      await client.run(query, {}, { headers: { "x-request-id": undefined, accept: undefined } });
      expect(requests[0].token).toBe("Bearer service");
    },
  );

  test.each([
    [{ authorization: null }, 'The header "authorization" is null. Pass a string.'],
    [{ authorization: { token: "a" } }, 'The header "authorization" is an object. Pass a string.'],
    [null, "but got null"],
    [() => ({}), "but got a function"],
    [Promise.resolve({}), "but got an instance of Promise"],
    ["Bearer a", "but got a string"],
  ])("cannot be %p", async (headers, message) => {
    const { client, requests } = clientWith(() => undefined, { headers: service });
    await expect(client.send(query, {}, { headers })).rejects.toThrow(message);
    expect(requests).toEqual([]);
  });

  test("cannot be where they would not be read", async () => {
    const { client, requests } = clientWith(() => undefined, { headers: service });
    const headers = { authorization: "Bearer user" };
    for (const call of [
      client.mutateMany([mutation], {}, { headers }),
      client.batch([query], undefined, { headers }),
      client.run(query, {}, Promise.resolve({ headers })),
      client.run(query, {}, new Headers(headers)),
    ].map(failure)) {
      expect(await call).toBeInstanceOf(BuildError);
    }
    expect(requests).toEqual([]);
  });

  test("cannot be the third element of an entry", async () => {
    const { client, requests } = clientWith(() => undefined, { headers: service });
    const third = { headers: { authorization: "Bearer user" } };
    for (const [call, op] of [
      ["batch", query],
      ["mutateMany", mutation],
    ] as const) {
      expect(await client[call]([[op, {}, third], op])).toEqual([
        { status: "rejected", reason: expect.any(BuildError) },
        { status: "fulfilled", value: { a: 1 } },
      ]);
    }
    expect(requests).toHaveLength(2);
  });
});

const all = (count, call) => finish(Promise.all(times(count, call)));

describe("headers that change between calls that are not awaited", () => {
  const rows = Q.query(Q.field("a").all().nodes("id"));
  const empty = () => NULLS;

  describe.each<[string, any]>([
    ["run", (client, options) => [client.run(query, {}, options)]],
    ["send", (client, options) => [client.send(query, {}, options)]],
    ["batch", (client, options) => [client.batch([query], options)]],
    ["pages", (client, options) => client.pages(rows, {}, options)],
  ])("are copied by %s", (_, call) => {
    test.each<[string, any, any]>([
      ["from an object", {}, (headers, token) => (headers.authorization = token)],
      ["from Headers", new Headers(), (headers, token) => headers.set("authorization", token)],
    ])("%s", async (_, headers, set) => {
      const { client, requests } = clientWith(empty, { concurrency: 1 });
      const calls = ["1", "2", "3"].map(
        (token) => (set(headers, token), call(client, { headers })),
      );
      await finish(Promise.all(calls.map(collect)));
      expect(requests.map(({ token }) => token)).toEqual(["1", "2", "3"]);
    });
  });

  test.each([(values) => values, (values) => () => values])(
    "are read at once from the client, while it has free slots",
    async (give) => {
      const values = { authorization: "" };
      const { client, requests } = clientWith(() => undefined, { headers: give(values) });
      await all(3, (index) => ((values.authorization = String(index)), client.run(query)));
      expect(requests.map(({ token }) => token)).toEqual(["0", "1", "2"]);
    },
  );
});
