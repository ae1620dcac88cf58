// An error is safe to log.
import { inspect } from "node:util";

import { serve } from "@querent/servers";
import { Q } from "querent";
import { createClient } from "querent/client";

import { failure, json, plain, scripted } from "../../../support/http";
import { clientWith, reply, times } from "../in-memory";

const TOKEN = "ghp_0123456789";
const headers = { Authorization: `Bearer ${TOKEN}`, "X-Shopify-Access-Token": "shpat_42" };
const op = Q.query("a");

const run = async (answer, options = {}) =>
  createClient({ url: (await scripted(answer)).url, retry: false, ...options }).run(op);

const ok = json({ data: { a: 1 } });

test("credentials appear in no error or event, even when the server echoes them", async () => {
  const echo = `${TOKEN} shpat_42 k3y_in_url`;
  const closed = await serve(() => {});
  await closed.close();
  const events = [];
  const urls = [closed.url];
  for (const answer of [
    plain(echo, 500, { "x-echo": echo }),
    json({ errors: [{ message: echo, extensions: { echo } }] }),
  ]) {
    urls.push((await scripted(answer)).url);
  }
  const options = {
    headers,
    retry: { attempts: 2, maxWaitMs: 1 },
    onEvent: (event) => events.push(event),
  };
  const errors = await Promise.all([
    ...urls.map((url) =>
      failure(createClient({ ...options, url: `${url}?key=k3y_in_url` }).run(op)),
    ),
    failure(run(ok, { headers: { authorization: `${TOKEN}\nx` } })),
  ]);
  const shown = inspect([errors, events, errors.map((error) => [...(error.headers ?? [])])], {
    depth: null,
  });
  expect(shown).toContain("[hidden]");
  expect(shown).not.toMatch(/ghp_|shpat_|k3y_/);
});

test("a fetch's own error is not kept as the cause if it holds a credential", async () => {
  const error = await failure(run(ok, { headers, fetch: () => Promise.reject(new Error(TOKEN)) }));
  expect(inspect(error)).not.toContain(TOKEN);
});

test("under a name that says nothing, only a long header may be a key", async () => {
  const values = { "x-a": "a-long-opaque-value", "x-b": "short", "x-version": "2026-01-01-beta" };
  const echo = json({ errors: [{ message: Object.values(values).join() }] });
  await expect(run(echo, { headers: values })).rejects.toThrow("[hidden],short,2026-01-01-beta");
});

test("a secret is hidden as a number, in a list and at any depth, but a path stays whole", async () => {
  const deep = JSON.parse(`${"[".repeat(2000)}"hunter2"${"]".repeat(2000)}`);
  const extensions = { numbers: [123456, 987654, 555555], deep };
  const { url } = await scripted(
    json({ errors: [{ message: "hunter2 $t", path: ["hunter2"], extensions }] }),
  );
  const logIn: any = Q.mutation(Q.field("a").args({ secret: 123456, tokens: Q.var("t", "[T]") }));
  const { errors } = await failure(createClient({ url }).run(logIn, { t: [987654, "hunter2"] }));
  expect(errors).toMatchObject([
    { path: ["hunter2"], extensions: { numbers: ["[hidden]", "[hidden]", 555555] } },
  ]);
  expect(JSON.stringify({ ...errors[0], path: [] })).not.toContain("hunter2");
  expect(JSON.stringify(errors[0].extensions.deep).length).toBeLessThan(200);
});

test.each<[string, any, any]>([
  ["a variable", { password: Q.var("p", "T") }, { p: "hunter2" }],
  ["an input field", { input: { apiKey: [Q.var("p", "T")] } }, { p: "hunter2" }],
  ["an object under a secret's name", { credentials: Q.var("p", "T") }, { p: { a: "hunter2" } }],
  ["a list", { note: 'a) "b', tokens: ["hunter2"] }, {}],
  ["an argument", { password: "hunter2" }, {}],
  ["a key inside a variable", { more: Q.var("p", "T") }, { p: { newPassword: "hunter2" } }],
])("a secret is hidden by what it fills: %s", async (_, args, variables) => {
  const { url } = await scripted(json({ errors: [{ message: "Bad: hunter2 for octocat" }] }));
  const logIn: any = Q.mutation(Q.field("logIn").args({ ...args, author: Q.var("a", "T") }));
  await expect(createClient({ url }).run(logIn, { ...variables, a: "octocat" })).rejects.toThrow(
    "Bad: [hidden] for octocat",
  );
});

test("a secret argument may be a long number, and the name of its variable is not hidden", async () => {
  const { client } = clientWith(() =>
    reply({ errors: [{ message: "Bad $password: 123456789 for 2345678" }] }),
  );
  const args = { token: 123456789, password: Q.var("password", "String") };
  const error = await failure(client.run(Q.query(Q.field("a").args(args))));
  expect(error.message).toBe("Bad $password: [hidden] for 2345678");
});

const query = Q.query("a");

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
    const shown = { name: "ResponseError", message: "No", kind: "final", status: 200, errors };
    expect({ ...error }).toEqual(shown);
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
