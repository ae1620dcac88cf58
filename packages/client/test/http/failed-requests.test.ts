// What an error says of the request that failed.
import { inspect } from "node:util";

import { serveYoga } from "@querent/servers";
import { buildSchema, GraphQLError } from "graphql";
import { Q } from "querent";
import { createClient, ResultError, TimeoutError } from "querent/client";

import { refuse } from "../../../support/apis";
import { collect, failure, started } from "../../../support/http";
import { clientWith, reply, times } from "../in-memory";
import { BY_CURSOR, connection, setUp } from "../schema-server";

const never = () => new Promise(() => {});
const reset = () => Promise.reject(new Error("Reset"));
const coded = (code, more = {}) => ({ message: "No", extensions: { code }, ...more });
const echo = Q.query(Q.field("a").args({ text: Q.var("text", "String") })).name("Echo");
const write = Q.mutation(Q.field("a").args({ text: Q.var("text", "String") })).name("Write");
const shown = (error) =>
  inspect(error, { depth: null }) + JSON.stringify(error) + inspect({ ...error });

describe.each<[string, string, string, any]>([
  ["a bare 429", "HttpError", "rate-limit", () => reply("", 429)],
  ["a 401", "HttpError", "signed-out", () => reply("", 401)],
  ["a 413", "HttpError", "too-large", () => reply("", 413)],
  ["a 500", "HttpError", "passing", () => reply("", 500)],
  ["a 404", "HttpError", "final", () => reply("", 404)],
  ["a limit's code", "ResponseError", "rate-limit", () => reply({ errors: [coded("THROTTLED")] })],
  ["an unknown code", "ResponseError", "final", () => reply({ errors: [coded("NO")] })],
  ["a lost connection", "NetworkError", "passing", reset],
  ["no answer", "TimeoutError", "passing", never],
])("after %s", (_, name, kind, answer) => {
  const client = () => clientWith(answer, { retry: false, timeoutMs: 30 }).client;

  test(`the ${name} is of the kind ${kind}, and holds the request but does not log it`, async () => {
    const error = await failure(client().run(echo, { text: "private" }));
    expect(error).toMatchObject({ name, kind, operationName: "Echo" });
    expect(error.request).toEqual(echo.build({ text: "private" }));
    expect(shown(error)).not.toMatch(/private|\$text/);
  });

  test.each([
    ["batch", echo],
    ["mutateMany", write],
  ])("each entry of %s has its own request", async (method, op) => {
    const entries = times(7, (n) => [op, { text: `entry ${n}` }]);
    const results = await client()[method](entries, { size: 3 });
    expect(results.map(({ reason }) => reason.request)).toEqual(
      entries.map(([, variables]) => op.build(variables)),
    );
  });
});

test("each entry of a batch has the kind of its own error", async () => {
  const errors = [coded("RATE_LIMITED", { path: ["q0_a"] }), coded("NO", { path: ["q1_a"] })];
  const { client } = clientWith(() => reply({ data: { q0_a: null, q1_a: null }, errors }), {
    retry: false,
  });
  const results = await client.batch([echo, echo]);
  expect(results.map(({ reason }) => reason.kind)).toEqual(["rate-limit", "final"]);
});

test("an entry that onResult stops does not get the request of the error that it threw", async () => {
  const { client } = clientWith(() =>
    reply({ errors: [coded("NO", { path: ["a"] })], data: { a: null } }),
  );
  const results = await client.mutateMany(
    times(2, (n) => [write, { text: `entry ${n}` }]),
    { onResult: ({ reason }) => Promise.reject(reason) },
  );
  expect(results.map(({ reason }) => reason.request.variables.text)).toEqual([
    "entry 0",
    "entry 1",
  ]);
});

test("the request of a later page fails in the same way when it is sent with fetch", async () => {
  const rows = times(250, (n) => ({
    id: String(n),
    text: () => (n === 170 ? refuse("Broken") : ""),
  }));
  const schema = buildSchema(`type Row { id: ID! text: String } ${BY_CURSOR}`);
  const { url } = await started(serveYoga(schema, { rows: (args) => connection(rows, args) }));
  const op = Q.query(Q.field("rows").all().nodes("text"));
  const { request, errors } = await failure(createClient({ url }).run(op));
  const headers = { "content-type": "application/json" };
  const again: any = await (
    await fetch(url, { method: "POST", headers, body: JSON.stringify(request) })
  ).json();
  expect([errors, again.errors]).toMatchObject([[{ message: "Broken" }], [{ message: "Broken" }]]);
});

test("a null that a field's error caused has that error as its cause, on any page", async () => {
  const text = (n) => () =>
    n === 20 ? null : n % 100 === 70 ? new GraphQLError(`Broken ${n}`) : "";
  const rows = times(250, (n) => ({ id: String(n), text: text(n) }));
  const sdl = `type Row { id: ID! text: String } ${BY_CURSOR}`;
  const { Q, client } = await setUp(sdl, { rows: (args) => connection(rows, args) });
  const from = (after) =>
    Q.query(Q.field("rows").args({ after }).all().nodes(Q.field("text").required()));
  const options = { onError() {} };

  const whole = await failure(client.run(from("30"), {}, options));
  expect(whole).toBeInstanceOf(ResultError);
  expect(whole.cause.message).toBe("Broken 70");
  const later = Q.query(
    Q.field("rows").args({ after: "30", first: 15 }).all().nodes(Q.field("text").required()),
  );
  expect((await failure(collect(client.pages(later, {}, options)))).cause.message).toBe(
    "Broken 70",
  );
  expect((await failure(client.run(from(undefined), {}, options))).cause).toBeUndefined();
});

test.each([() => Promise.reject(new Error("No")), () => JSON.parse("")])(
  "an onEvent that fails is ignored: %#",
  async (onEvent) => {
    const { client } = clientWith(() => undefined, { onEvent });
    expect(await client.run(Q.query("a"))).toEqual({ a: 1 });
    await new Promise(setImmediate); // Jest fails a test in which a promise rejects unhandled.
  },
);

test.each(["run", "send"])(
  "%s throws an abort's own reason, even one of its own errors",
  async (call) => {
    const controller = new AbortController();
    const { client } = clientWith(() => (controller.abort(new TimeoutError("Mine")), never()));
    expect(await failure(client[call](Q.query("a"), {}, { signal: controller.signal }))).toBe(
      controller.signal.reason,
    );
  },
);
