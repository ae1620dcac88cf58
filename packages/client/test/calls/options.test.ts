// Mistakes in the options of a client or a call, and options that all calls share.
import { BuildError, Q } from "querent";
import { createClient } from "querent/client";

import { collect, failure, json, scripted } from "../../../support/http";
import { clientWith, reply } from "../in-memory";
import { allNodes } from "../schema-server";

const ok = json({ data: { a: 1 } });

const op = Q.query("a");

test.each([
  [{ url: undefined }, "options.url: Expected an http or https URL."],
  [
    { url: "http://me:secret@127.0.0.1/" },
    "options.url: Pass credentials in headers, not in the URL.",
  ],
  [{ url: "http://me@127.0.0.1/" }, "Pass credentials in headers"],
  [{ url: "http://:secret@127.0.0.1/" }, "Pass credentials in headers"],
  [{ headers: null }, "options.headers: Expected an object or a function."],
  [{ headers: "token" }, "options.headers: Expected an object or a function."],
  [{ subscriptions: {} }, "Expected a graphql-ws or graphql-sse client."],
  [{ timeoutMs: -1 }, "options.timeoutMs: "],
  [{ retry: { attempts: 0 } }, "options.retry"],
  [{ timeout: 5 }, 'Unrecognized key: "timeout"'],
])("createClient refuses %j", (options: any, message) => {
  expect(() => createClient({ url: "http://127.0.0.1/", ...options })).toThrow(message);
});

test("calls refuse what they cannot send", async () => {
  const client: any = createClient({ url: (await scripted(ok)).url });
  for (const notOne of ["{a}", null, Q.field("a")])
    await expect(client.run(notOne)).rejects.toThrow("Expected an operation.");
  await expect(client.run(Q.subscription("a"))).rejects.toThrow("Use client.subscribe()");
  await expect(client.send(Q.subscription("a"))).rejects.toThrow("Use client.subscribe()");
  await expect(client.send(op, { extra: 1 })).rejects.toThrow(BuildError);
});

test("a misspelt option of a call is refused, with its near match", async () => {
  const { client, requests } = clientWith(() => undefined);
  const error = await failure(client.run(op, {}, { onEror: () => {} }));
  expect(error).toBeInstanceOf(BuildError);
  expect(error.message).toBe('run() has no option "onEror". Did you mean "onError"?');
  await expect(client.send(op, {}, { hoist: true })).rejects.toThrow(
    "Use signal, headers or idempotent.",
  );
  await expect(client.batch([], { siez: 1 })).rejects.toThrow('Did you mean "size"?');
  await expect(client.pages(allNodes(Q), {}, { prefech: true }).next()).rejects.toThrow(
    'Did you mean "prefetch"?',
  );
  expect(requests).toHaveLength(0);
});

const [query, mutation] = [Q.query("a"), Q.mutation("a")];
const service = { authorization: "Bearer service" };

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

test("a signal that has aborted stops every kind of call before it sends anything", async () => {
  const { url, requests } = await scripted(ok);
  const [subscribe, headers, onEvent] = [jest.fn(), jest.fn(), jest.fn()];
  const client: any = createClient({ url, subscriptions: { subscribe }, headers, onEvent });
  const signal = AbortSignal.abort("stop");
  const calls = [
    client.run(op, {}, { signal }),
    client.batch([], { signal }),
    client.mutateMany([Q.mutation("a")], { signal }),
    client.pages(Q.query(Q.field("a").all().nodes("id")), {}, { signal, prefetch: true }).next(),
  ];
  expect(await Promise.all(calls.map(failure))).toEqual(Array(4).fill("stop"));
  expect(onEvent).not.toHaveBeenCalled();
  await expect(client.subscribe(Q.subscription("a"), {}, { signal }).next()).rejects.toBe("stop");
  expect([requests, subscribe.mock.calls, headers.mock.calls]).toEqual([[], [], []]);
});

test.each<[string, any]>([
  ["run", (client, options) => client.run(Q.query("a"), {}, options)],
  [
    "batch",
    (client, options) => client.batch([Q.query("a"), Q.query("b")], { ...options, size: 1 }),
  ],
  ["subscribe", (client, options) => client.subscribe(Q.subscription("a"), {}, options).next()],
])("an async onError that throws ends %s with that error", async (_, call) => {
  const body = { data: { a: null }, errors: [{ message: "No", path: ["a"] }] };
  const subscriptions = { subscribe: (_, sink) => (sink.next(body), () => undefined) };
  const { client } = clientWith(() => reply(body), { subscriptions });
  await expect(call(client, { onError: () => Promise.reject(new Error("Mine")) })).rejects.toThrow(
    "Mine",
  );
});

test("a signal ends a call that waits for onError", async () => {
  const controller = new AbortController();
  const { client } = clientWith(() =>
    reply({ data: { a: null }, errors: [{ message: "No", path: ["a"] }] }),
  );
  const onError = () => new Promise(() => setTimeout(() => controller.abort("stop")));
  await expect(client.run(Q.query("a"), {}, { onError, signal: controller.signal })).rejects.toBe(
    "stop",
  );
});
