import { once } from "node:events";

import { connection, serveYoga } from "@querent/servers";
import { buildSchema, GraphQLError } from "graphql";
import { BuildError, Q } from "querent";
import { createClient, PagingError, ResponseError } from "querent/client";

import { qFor } from "../../support/cli";
import { clientWith, reply } from "./in-memory";
import { collect, failure, json, proxy, started } from "../../support/http";

const SDL = `
  type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }
  type Person { id: ID! secret: String must: String! friends(first: Int, after: String): People }
  type Edge { cursor: String! node: Person }
  type People { totalCount: Int! pageInfo: PageInfo! edges: [Edge] nodes: [Person!] people: [Person] tags: [String] }
  type Query { people(first: Int, last: Int, after: String, before: String): People one: Person }`;

function forbidden() {
  throw new GraphQLError("Forbidden");
}

function pageOf(rows, args) {
  const page: any = connection(rows, args);
  return { ...page, people: page.nodes, tags: ["a", "b"] };
}

const person = (id) => ({
  id,
  secret: id === 3 ? forbidden : `s${id}`,
  must: id === 3 ? forbidden : "",
  friends: (args) => pageOf([1, 2, 3].map(person), args),
});

async function setUp(
  people = (args) => pageOf([1, 2, 3, 4, 5].map(person), args),
  intercept = undefined,
) {
  const server = await started(serveYoga(buildSchema(SDL), { people, one: person(3) }));
  const { url, requests } = await proxy(server.url, intercept);
  const events = [];
  return {
    requests,
    events,
    client: createClient({ url, onEvent: (event) => events.push(event) }) as any,
  };
}

const people = (options = {}, args: any = { first: 2 }) =>
  Q.field("people").args(args).all(options);
const secrets = Q.query(people().nodes("secret"));
const SECRETS = ["s1", "s2", null, "s4", "s5"].map((secret) => ({ secret }));

function collecting() {
  const paths = [];
  return { paths, options: { onError: ({ path }) => void paths.push(path.join(".")) } };
}

describe("a field error on a later page", () => {
  test("throws, with that page in the data", async () => {
    const error = await failure((await setUp()).client.run(secrets));
    expect(error).toBeInstanceOf(ResponseError);
    expect(error.errors).toMatchObject([{ path: ["people", "edges", 2, "node", "secret"] }]);
    expect(error.data).toEqual({
      people: { edges: SECRETS.slice(0, 4).map((node) => ({ node })) },
    });
  });

  test("goes to onError in run, batch and pages, which go on", async () => {
    const { client } = await setUp();
    const { paths, options } = collecting();
    expect(await client.run(secrets, {}, options)).toEqual({ people: SECRETS });
    const one = Q.query(Q.field("one").select("secret"));
    expect((await client.batch([one, secrets], options)).map(({ value }) => value)).toEqual([
      { one: { secret: null } },
      { people: SECRETS },
    ]);
    expect(
      (await collect(client.pages(secrets, {}, options))).flatMap(({ nodes }) => nodes),
    ).toEqual(SECRETS);
    const path = "people.edges.2.node.secret";
    expect(paths).toEqual([path, "one.secret", path, path]);
  });

  test("has its path in the result: inside other lists, backwards, and not at all beyond a limit", async () => {
    const { client } = await setUp();
    const { paths, options } = collecting();
    const friends = Q.field("friends").args({ first: 2 }).all().nodes("secret");
    await client.run(Q.query(people({}, { last: 2 }).nodes("id", friends)), {}, options);
    await client.run(Q.query(people({ limit: 2 }, { first: 2 }).nodes("secret")), {}, options);
    expect(paths.sort()).toEqual(
      [0, 1, 2, 3, 4].map((n) => `people.edges.${n}.node.friends.edges.2.node.secret`),
    );
  });

  test("has its path under a plain connection that is read backwards", async () => {
    const { paths, options } = collecting();
    const friends = Q.field("friends").args({ first: 2 }).all().nodes("id");
    const op = Q.query(Q.field("people").args({ last: 4 }).nodes("secret", friends));
    await (await setUp()).client.run(op, {}, options);
    expect(paths).toEqual(["people.edges.1.node.secret"]);
  });

  test("ends the call if onError throws", async () => {
    const { client, requests } = await setUp();
    await expect(client.run(secrets, {}, { onError: forbidden })).rejects.toThrow("Forbidden");
    expect(requests).toHaveLength(2);
  });

  test("still throws if it would cut the list short, or leaves no data", async () => {
    const { options } = collecting();
    const cut = Q.query(people().select(Q.field("nodes").select("must")));
    const error = await failure((await setUp()).client.run(cut, {}, options));
    expect(error).toMatchObject({
      errors: [{ path: ["people", "nodes", 2, "must"] }],
      data: { people: { nodes: [{}, {}] } },
    });

    const refusal = json({ errors: [{ message: "No" }] }, 403);
    const { client } = await setUp(undefined, (_, number) => number > 1 && refusal);
    await expect(client.run(secrets, {}, options)).rejects.toThrow("No");
    await expect(
      collect((await setUp(forbidden)).client.pages(secrets, {}, options)),
    ).rejects.toThrow("Forbidden");
  });
});

describe("total", () => {
  const early = (args) => ({ ...pageOf([1, 2, 4].map(person), args), totalCount: 3000 });
  const counted = (limit = undefined) =>
    Q.query(people({ total: "totalCount", limit }).nodes("id"));

  test("catches a list that ends early, a limit aside", async () => {
    const { client } = await setUp(early);
    const error = await failure(client.run(counted()));
    expect(error).toBeInstanceOf(PagingError);
    expect(error.message).toBe(
      "people: The list ended after 3 rows, but totalCount promises 3000.",
    );
    expect((await client.run(counted(3))).people).toHaveLength(3);
    expect((await client.run(Q.query(people().nodes("id")))).people).toHaveLength(3);
  });

  test("is on pages and their events", async () => {
    const { client, events } = await setUp();
    expect((await collect(client.pages(counted()))).map(({ total }) => total)).toEqual([5, 5, 5]);
    expect(events.at(-1)).toEqual({
      type: "page",
      path: ["people"],
      count: 5,
      done: true,
      total: 5,
    });
  });
});

test("a third list of the nodes is whole with a schema, and refused without", async () => {
  const { client } = await setUp();
  const op = (q, list) =>
    q.query(q.field("people").args({ first: 2 }).all().nodes("id").select(list));
  const typed = await qFor(SDL);
  const ids = ["1", "2", "3", "4", "5"].map((id) => ({ id }));
  expect(await client.run(op(typed, typed.field("people").select("id")))).toEqual({
    people: { nodes: ids, people: ids },
  });
  await expect(client.run(op(Q, Q.field("people").select("id")))).rejects.toThrow(
    "people: people comes in pages too, and would be short. Leave it out, or use a schema.",
  );
  expect(await client.run(op(Q, "tags"))).toEqual({ people: { nodes: ids, tags: ["a", "b"] } });
});

test("a connection that starts again is an error", async () => {
  let calls = 0;
  const { client } = await setUp(() => ({
    edges: [1, 2].map((id) => ({ node: person(id) })),
    pageInfo: { hasNextPage: true, endCursor: String(calls++) },
  }));
  await expect(client.run(Q.query(people().nodes("id")))).rejects.toThrow(
    "people: The list starts again",
  );
});

describe("prefetch", () => {
  const ids = Q.query(people().nodes("id"));

  test("fetches one page ahead, and gives the same pages", async () => {
    let arrived;
    const second = new Promise((resolve) => (arrived = resolve));
    const { client, requests } = await setUp(
      undefined,
      (_, number) => void (number === 2 && arrived()),
    );
    const pages = client.pages(ids, {}, { prefetch: true });
    const first = (await pages.next()).value;
    await second;
    expect(requests).toHaveLength(2);
    expect([first, ...(await collect(pages))]).toEqual(await collect(client.pages(ids)));
  });

  test("keeps a failure until its page is wanted, and stops when the loop is left", async () => {
    const pages = (await setUp()).client.pages(secrets, {}, { prefetch: true });
    expect((await pages.next()).value.nodes).toEqual(SECRETS.slice(0, 2));
    await expect(pages.next()).rejects.toThrow("Forbidden");

    let hang, closed;
    const hanging = new Promise((resolve) => (hang = resolve));
    const neverAnswer = (response) => {
      closed = once(response, "close");
      hang();
    };
    const { client } = await setUp(undefined, (_, number) => number === 2 && neverAnswer);
    for await (const page of client.pages(ids, {}, { prefetch: true })) {
      expect(page.nodes).toHaveLength(2);
      await hanging;
      break;
    }
    expect(await closed).toEqual([]);
  });
});

test("a misspelt option of a call is refused, with its near match", async () => {
  const { client, requests } = await setUp();
  const error = await failure(client.run(secrets, {}, { onEror: () => {} }));
  expect(error).toBeInstanceOf(BuildError);
  expect(error.message).toBe('run() has no option "onEror". Did you mean "onError"?');
  const send: any = createClient({ url: "http://localhost/" }).send;
  await expect(send(Q.query("a"), {}, { hoist: true })).rejects.toThrow(
    "Use signal, headers or idempotent.",
  );
  await expect(client.batch([], { siez: 1 })).rejects.toThrow('Did you mean "size"?');
  await expect(client.pages(secrets, {}, { prefech: true }).next()).rejects.toThrow(
    'Did you mean "prefetch"?',
  );
  expect(requests).toHaveLength(0);
});

describe("on a later page", () => {
  const rows = Q.query(Q.field("rows").all().nodes("id"));
  const page = (hasNextPage) => ({
    rows: { edges: [{ node: { id: 1 } }], _q0: { hasNextPage, endCursor: String(hasNextPage) } },
  });

  test.each([null, "rows", 7, {}, [null]])(
    "an error whose path is %j is a ResponseError",
    async (path) => {
      const { client } = clientWith((_, number) =>
        reply(
          number === 1
            ? { data: page(true) }
            : { data: page(false), errors: [{ message: "No", path }] },
        ),
      );
      const result = await client.run(rows).catch((error) => error);
      expect(result).toBeInstanceOf(ResponseError);
    },
  );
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

describe("an error's path", () => {
  const pathsOf = async (call) => {
    const { paths, options } = collecting();
    await call(options);
    return paths;
  };

  test("counts from the list's start when paging backwards, and from the first page to arrive in pages", async () => {
    const { client } = await setUp((args) => pageOf([1, 2, 3, 4, 5, 6, 7].map(person), args));
    const op = Q.query(people({}, { last: 2 }).nodes("secret"));
    expect(await pathsOf((options) => client.run(op, {}, options))).toEqual([
      "people.edges.2.node.secret",
    ]);
    const reported = collecting();
    const pages = client.pages(op, {}, reported.options);
    for (let page = 0; page < 3; page++) await pages.next();
    expect(reported.paths).toEqual(["people.edges.5.node.secret"]);
  });

  test("is given when a call fails before a backward list is whole", async () => {
    const { client } = await setUp();
    const { errors } = await failure(client.run(Q.query(people({}, { last: 3 }).nodes("secret"))));
    expect(errors[0].path).toEqual(["people", "edges", 0, "node", "secret"]);
  });

  test("is not given for an inner row that the server sends beyond the limit", async () => {
    const friends = (args) => pageOf([1, 2, 3].map(person), { ...args, first: 3 });
    const { client } = await setUp((args) => pageOf([{ ...person(1), friends }], args));
    const op = Q.query(people().nodes(Q.field("friends").all({ limit: 2 }).nodes("secret")));
    expect(await pathsOf((options) => client.run(op, {}, options))).toEqual([]);
  });

  test("is not given for a row that the server sends beyond the limit", async () => {
    const { client } = await setUp((args) => pageOf([1, 2, 3].map(person), { ...args, first: 3 }));
    const op = Q.query(people({ limit: 2 }).nodes("secret"));
    expect(await pathsOf((options) => client.run(op, {}, options))).toEqual([]);
  });

  test("counts only the row's index from the list's start, if the error has nulled a later page", async () => {
    const errors = [{ message: "No", path: ["rows", 0, "tags", 1] }];
    const { client } = clientWith((_, number) =>
      reply(number === 1 ? { data: { rows: [{ tags: [] }] } } : { data: { rows: null }, errors }),
    );
    const op = Q.query(
      Q.field("rows")
        .all({ by: { offset: "offset" } })
        .select("tags"),
    );
    expect((await failure(client.run(op))).errors[0].path).toEqual(["rows", 1, "tags", 1]);
  });

  test("is not made up for an error that has none", async () => {
    const { client } = await setUp(
      undefined,
      (_, number) => number > 1 && json({ errors: [{ message: "No" }] }),
    );
    expect((await failure(client.run(secrets))).errors).toEqual([{ message: "No" }]);
  });
});

test("an error at the root of a later page is not taken for a parent that has vanished", async () => {
  const errors = [{ message: "Suspended", path: ["one"] }];
  const { client } = await setUp(
    undefined,
    (_, number) => number > 1 && json({ data: { one: null }, errors }),
  );
  const friends = Q.field("friends").args({ first: 1 }).all().nodes("id");
  await expect(client.run(Q.query(Q.field("one").select(friends)))).rejects.toThrow("Suspended");
});
