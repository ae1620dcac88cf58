// A user's call never runs with the service's token, and an error is safe to log.
import { inspect } from "node:util";

import { BuildError, Q } from "querent";

import { collect, failure } from "../../support/http";
import { clientWith, reply, times } from "./in-memory";

const [query, mutation] = [Q.query("a"), Q.mutation("a")];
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

test("an option of another call is refused", async () => {
  const { client } = clientWith(() => undefined, { subscriptions: { subscribe: jest.fn() } });
  await expect(client.run(query, {}, { cursor: "c" })).rejects.toThrow(
    'run() has no option "cursor".',
  );
  await expect(client.mutateMany([], { onError() {} })).rejects.toThrow('no option "onError".');
  await expect(client.run(mutation, {}, { idempotent: "key" })).rejects.toThrow(
    "must be true or false",
  );
  await expect(
    collect(client.subscribe(Q.subscription("a"), {}, { headers: service })),
  ).rejects.toThrow("subscribe() cannot send headers.");
  expect(() => query.build({}, { headers: service } as any)).toThrow(
    'build() has no option "headers".',
  );
});

describe("a logged error", () => {
  const url = "http://localhost/api/Pa7hK3y/graphql?key=a%2Bb%2Fc";
  const headers = { authorization: `Basic ${Buffer.from("me:pässword").toString("base64")}` };
  const SECRETS = /Pa7hK3y|a%2Bb|a\+b|pässword|n3w-session|Elm Street/;
  const session = { "vendure-auth-token": "n3w-session" };
  const echo = `No ${url} a+b/c for me:pässword`;
  const logsOf = (error) => [
    inspect(error, { depth: null }),
    JSON.stringify(error),
    JSON.stringify({ ...error }),
    JSON.stringify(error, [...Object.getOwnPropertyNames(error), "address", "a"]),
  ];
  const errorAfter = (answer, op = query) =>
    failure(clientWith(answer, { url, headers, retry: false }).client.run(op));

  const data = { a: { address: "1 Elm Street", ok: false } };
  test.each<[string, () => unknown, any?]>([
    [
      "ResponseError",
      () => reply({ data, errors: [{ message: echo }], extensions: data }, 200, session),
    ],
    ["HttpError", () => reply(echo, 404, session)],
    ["HttpError", () => reply("", 307, { location: "http://127.0.0.1/api/Pa7hK3y/graphql" })],
    ["NetworkError", () => Promise.reject(new Error(`request to ${url} failed`))],
    ["NetworkError", () => Promise.reject(Object.assign(new Error("Reset"), { path: url }))],
    [
      "MutationError",
      () => reply({ data }),
      Q.mutation(Q.field("a").orThrow({ success: "ok" }).select("address")),
    ],
  ])("a %s shows its name and message, and no secret or data: %#", async (name, ...rest) => {
    const error = await errorAfter(...rest);
    for (const log of logsOf(error)) {
      expect(log).toContain(name);
      expect(log).not.toMatch(SECRETS);
    }
    expect(JSON.parse(JSON.stringify(error))).toMatchObject({ name, message: error.message });
  });

  test("shows the status and the server's errors, and the rest stays readable", async () => {
    const errors = [{ message: "No" }];
    const error = await errorAfter(() => reply({ data, errors }, 200, session));
    expect({ ...error }).toEqual({ name: "ResponseError", message: "No", status: 200, errors });
    expect([error.data, error.headers.get("vendure-auth-token")]).toEqual([data, "n3w-session"]);
  });

  test("shows the value of an input field called key, and hides an apiKey, among many rows", async () => {
    const rows = times(10_000, (n) => ({
      key: `color${n}`,
      apiKey: `api-${n}`,
      secret_key: `sk-${n}!`,
    }));
    const errors = rows.map((row) => ({ message: Object.values(row).join(" ") }));
    const op = Q.mutation(Q.field("set").args({ rows: Q.var("rows", "[Row!]!") }));
    const error = await failure(clientWith(() => reply({ errors })).client.run(op, { rows }));
    expect(error.errors).toEqual(rows.map(({ key }) => ({ message: `${key} [hidden] [hidden]` })));
  });
});
