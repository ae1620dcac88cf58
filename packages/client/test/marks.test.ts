// `.required()`, `.only()` and `.orThrow()`, against graphql-yoga on loopback.
import { readFileSync } from "node:fs";

import { connection, serveYoga } from "@querent/servers";
import { buildSchema, parse, validate } from "graphql";
import { MutationError, Q as Plain, ResultError, serialize } from "querent";
import * as clientEntry from "querent/client";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { qFor } from "../../support/cli";
import { faultsOf } from "../../support/faults";
import { collect, failure, started } from "../../support/http";
import { times } from "./in-memory";

const SDL = readFileSync("packages/support/payloads.graphql", "utf8");
const schema = buildSchema(SDL);
let Q, f;
beforeAll(async () => (f = (Q = await qFor(SDL)).field));

async function clientOf(root, options = {}): Promise<any> {
  return createClient({ url: (await started(serveYoga(schema, root))).url, ...options });
}

const thing = { __typename: "Thing", id: "1", name: "Hat" };
const rows = times(7, (n) => ({ __typename: n % 2 ? "Other" : "Thing", id: String(n) }));
const search = (page) => ({ ...connection(rows, { first: 100, ...page }), totalCount: 7 });
const things = [{ id: "0" }, { id: "2" }, { id: "4" }, { id: "6" }];

describe(".required()", () => {
  test("it leaves the text alone, and a null throws with its path", async () => {
    for (const q of [Q, Plain]) {
      const op = q.query(q.field("thing").as("a").required().select(q.field("name").required()));
      expect(op.toString()).toBe("query{a:thing{name}}");
      expect(await (await clientOf({ thing })).run(op)).toEqual({ a: { name: "Hat" } });
      const error = await failure((await clientOf({ thing: { name: null } })).run(op));
      expect(error).toBeInstanceOf(ResultError);
      expect(error.message).toBe("a.name: A value is required, but the server sent null.");
      expect(error.issues[0].path).toEqual(["a", "name"]);
      expect(() => op.parse({ a: null })).toThrow("a: A value is required");
    }
  });

  test("on a connection a null list throws, and a null row does not", () => {
    const op = Q.query(f("search").required().select("totalCount").nodes("__typename"));
    expect(() => op.parse({ search: { totalCount: 1, edges: null } })).toThrow(
      "search.edges: A value",
    );
    expect(op.parse({ search: { totalCount: 1, edges: [null] } }).search.nodes).toEqual([null]);
  });

  test("pages throws where it would yield nothing, and an empty list is no failure", async () => {
    const parts = f("parts").all().nodes("__typename");
    const client = await clientOf({ thing: null });
    expect(await collect(client.pages(Q.query(f("thing").select(parts))))).toEqual([]);
    const op = Q.query(f("thing").required().select(parts));
    expect(await failure(collect(client.pages(op)))).toBeInstanceOf(ResultError);
    const empty = await clientOf({ thing: { ...thing, parts: (page) => connection([], page) } });
    expect(await collect(empty.pages(op))).toEqual([]);
  });

  test("onError does not excuse it, and in a batch it fails only its own query", async () => {
    const client = await clientOf({ thing: () => new Error("No"), search });
    const op = Q.query(f("thing").required().select("id"));
    const results = await client.batch([op, Q.query(f("search").select("totalCount"))], {
      onError() {},
    });
    expect(results).toEqual([
      { status: "rejected", reason: expect.any(ResultError) },
      { status: "fulfilled", value: { search: { totalCount: 7 } } },
    ]);
  });

  test("a key that is required for one type and not for another is refused", () => {
    const name = f("name").required();
    const node = (...items) => Q.query(f("node").args({ id: "1" }).select(items));
    expect(faultsOf(() => node(Q.on("Thing").select(name), Q.on("Other").select("name")))).toEqual([
      expect.stringContaining(
        "node.name: This key has .required() in one place and not in another",
      ),
    ]);
    const maybe = f("thing").include(Q.var("yes")).select(name);
    expect(faultsOf(() => Q.query(maybe, f("thing").select("name")))).toHaveLength(1);
    const both = Q.query(f("thing").select(Q.fragment("A", "Thing").select(name), "name"));
    expect(() => both.parse({ thing: { name: null } })).toThrow(ResultError);
  });
});

describe(".only()", () => {
  test.each([
    ["an inline fragment", (q) => q.on("Thing").only().select("id")],
    ["a named fragment", (q) => q.fragment("T", "Thing").select("id").only()],
    [
      "a fragment in a fragment",
      (q) => q.fragment("F", "Found").select(q.on("Thing").select("id").only()),
    ],
  ])("%s keeps its rows, with and without a schema, over all pages", async (_, make) => {
    const client = await clientOf({ search });
    for (const q of [Q, Plain]) {
      const op = q.query(q.field("search").args({ first: 2 }).all().nodes(make(q)));
      expect((await client.run(op)).search).toEqual(
        things.flatMap((row) => [row, null]).slice(0, 7),
      );
      const pages = await collect(client.pages(op, {}, { dropNulls: true }));
      expect(pages.flatMap(({ nodes }) => nodes)).toEqual(things);
      const [a, b] = await client.batch([op, op], { dropNulls: true });
      expect([a.value, b.value]).toEqual([{ search: things }, { search: things }]);
    }
  });

  test("an object stays if it matches any of them, an interface included", async () => {
    const client = await clientOf({ search });
    const only = (type) => Plain.on(type).only().select("id");
    for (const items of [[only("Thing"), only("Other")], [only("Node")]]) {
      const { search } = await client.run(Plain.query(Plain.field("search").nodes(items)));
      expect(search).toEqual(rows.map(({ id }) => ({ id })));
    }
  });

  test("a row goes with its edge, and a filter that is skipped whole does nothing", async () => {
    const client = await clientOf({ search });
    const edges = (item) =>
      Q.query(
        f("search")
          .args({ first: 2 })
          .select(f("edges").select("cursor", f("node").select("__typename", item))),
      );
    const only = Q.on("Thing").only().select("id");
    const kept = async (item) =>
      (await client.run(edges(item))).search.map((row) => row?.__typename);
    expect(await kept(only)).toEqual(["Thing", undefined]);
    expect(await kept(only.skip(true))).toEqual(["Thing", undefined]);
    expect(await kept(Q.on().select(only).skip(true))).toEqual(["Thing", "Other"]);
  });

  test("with .required(), another type throws", async () => {
    const client = await clientOf({ node: ({ id }) => rows[id] });
    const op = Q.query(
      f("node")
        .args({ id: Q.var("id") })
        .required()
        .select(Q.on("Thing").only().select("id")),
    );
    expect(await client.run(op, { id: "0" })).toEqual({ node: { id: "0" } });
    await expect(client.run(op, { id: "1" })).rejects.toThrow(/^node: A value is required.*only/);
  });

  test("what send returns can be parsed, and so can a subscription's events", async () => {
    const op = Q.query(f("search").nodes(Q.on("Thing").only().select("id")));
    const { data } = await (await clientOf({ search })).send(op);
    expect(op.parse(data, { dropNulls: true })).toEqual({ search: things });

    const { subscribe } = await import("graphql");
    const subscriptions = {
      subscribe({ query }, sink) {
        const rootValue = {
          async *found() {
            for (const found of rows.slice(0, 2)) yield { found };
          },
        };
        void (async () => {
          for await (const event of (await subscribe({
            schema,
            document: parse(query),
            rootValue,
          })) as any)
            sink.next(event);
          sink.complete();
        })();
        return () => {};
      },
    };
    const client = await clientOf({}, { subscriptions });
    const found = f("found").select(Q.on("Thing").only().select("id"));
    expect(await collect(client.subscribe(Q.subscription(found)))).toEqual([
      { found: { id: "0" } },
      { found: null },
    ]);
    expect(
      await failure(collect(client.subscribe(Q.subscription(found.required())))),
    ).toBeInstanceOf(ResultError);
  });
});

describe(".orThrow()", () => {
  const blank = { code: "BLANK", field: ["input", "title"], message: "Too short" };
  const stock = { __typename: "StockError", errorCode: "STOCK", message: "Too few", available: 2 };
  const CONVENTIONS = [
    ["shopify", { userErrors: [] }, { userErrors: [blank] }, [blank]],
    ["shopifyLong", { customerUserErrors: [] }, { customerUserErrors: [blank] }, [blank]],
    ["gitlab", { errors: [] }, { errors: ["Too short"] }, [{ message: "Too short" }]],
    ["saleor", { errors: [] }, { errors: [blank, blank] }, [blank, blank]],
    ["linear", { success: true }, { success: false }, []],
    ["graphene", { ok: true }, { ok: null }, []],
    ["gitlab", { errors: [] }, { errors: [""] }, [{ message: "" }]],
    ["github", {}, null, []],
    ["unions", { errors: null }, { errors: [stock] }, [stock]],
    ["custom", { problems: null }, { problems: [blank] }, [blank], { errors: "problems" }],
    ["custom", { done: true }, { done: false }, [], { success: "done" }],
  ];
  const write = (name, options?, q = Q) =>
    q
      .field(name)
      .args({ ok: q.var("ok", "Boolean!") })
      .orThrow(options);

  test.each<any[]>(CONVENTIONS)("%s: a success and a failure", async (name, ...rest) => {
    const [good, bad, errors, options] = rest;
    const client = await clientOf({ [name]: ({ ok }) => (ok ? { thing, ...good } : bad) });
    const op = Q.mutation(
      write(name, options).as("saved").select(f("thing").required().select("id")),
    );
    expect(await client.run(op, { ok: true })).toEqual({ saved: { thing: { id: "1" } } });
    const error = await failure(client.run(op, { ok: false }));
    expect(error).toBeInstanceOf(MutationError);
    expect([error.path, error.errors, error.data]).toEqual([
      ["saved"],
      errors,
      { saved: bad && { thing: null } },
    ]);
    expect(await client.run(Q.mutation(write(name, options)), { ok: true })).toEqual({
      [name]: {},
    });
    const faked = await createClient(fakeServer(Q).options).run(op, { ok: true });
    expect(faked).toEqual({ saved: { thing: { id: expect.any(String) } } });
  });

  test("vendure: a union's error members throw, alone and in a list", async () => {
    const vendure = ({ ok }) => (ok ? thing : stock);
    const client = await clientOf({ vendure, vendureMany: (args) => [thing, vendure(args)] });
    const op = (name) => Q.mutation(write(name).select(Q.on("Thing").select("id")));
    expect(await client.run(op("vendure"), { ok: true })).toEqual({ vendure: { id: "1" } });
    expect(await failure(client.run(op("vendure"), { ok: false }))).toMatchObject({
      message: "vendure failed: Too few",
      errors: [stock],
    });
    expect((await failure(client.run(op("vendureMany"), { ok: false }))).path).toEqual([
      "vendureMany",
      1,
    ]);
    const fake = (data?): any => createClient(fakeServer(Q, data).options);
    expect((await fake().run(op("vendure"), { ok: true })).vendure.id).toBeDefined();
    await expect(
      fake({ vendure: { errorCode: "X" } }).run(op("vendure"), { ok: true }),
    ).rejects.toThrow(MutationError);
  });

  test("without a schema it selects a message, or what the user selects of the errors", async () => {
    const client = await clientOf({
      shopify: { userErrors: [blank] },
      gitlab: { errors: ["No"] },
      linear: { success: false },
    });
    const errorsOf = async (field) =>
      (await failure(client.run(Plain.mutation(field), { ok: false }))).errors;
    const shopify = write("shopify", { errors: "userErrors" }, Plain);
    expect(await errorsOf(shopify)).toEqual([{ message: "Too short" }]);
    expect(await errorsOf(shopify.select(Plain.field("userErrors").select("code")))).toEqual([
      { code: "BLANK" },
    ]);
    expect(await errorsOf(write("gitlab", { errors: "errors" }, Plain).select("errors"))).toEqual([
      { message: "No" },
    ]);
    expect(await errorsOf(write("linear", { success: "success" }, Plain))).toEqual([]);
  });

  test("a member of a union may have a list of errors too", async () => {
    const client = await clientOf({
      mixed: ({ ok }) => ({ __typename: "ShopifyPayload", userErrors: ok ? [] : [blank] }),
    });
    expect(await client.run(Q.mutation(write("mixed")), { ok: true })).toEqual({ mixed: {} });
    expect((await failure(client.run(Q.mutation(write("mixed")), { ok: false }))).errors).toEqual([
      blank,
    ]);
  });

  test.each([{ userErrors: [null] }, { userErrors: [blank] }, { done: "FAILED" }])(
    "op.parse takes %j for a failure",
    (payload) => {
      const op = Plain.mutation(
        Plain.field("a").orThrow({ errors: "userErrors", success: "done" }),
      );
      expect(() => op.parse({ a: payload })).toThrow(MutationError);
    },
  );

  test("a member with no convention is not judged by the names of another member's fields", async () => {
    const op = Q.mutation(write("mixed").select(Q.on("Thing").select(f("name").as("errors"))));
    expect(await (await clientOf({ mixed: thing })).run(op, { ok: true })).toEqual({
      mixed: { errors: "Hat" },
    });
  });

  test("a marked key that the server leaves out throws, unless a condition may explain that", () => {
    expect(() => Q.mutation(write("linear")).parse({})).toThrow(
      "linear: A value is required, but the server sent nothing.",
    );
    const name = f("name").required();
    expect(() => Q.query(f("thing").select(name)).parse({ thing: {} })).toThrow(ResultError);
    const node = f("node").args({ id: "1" }).select(Q.on("Thing").select(name));
    expect(Q.query(node).parse({ node: {} })).toEqual({ node: {} });
    const deferred = Plain.query(Plain.on().directive("defer").select(Plain.field("a").required()));
    expect(deferred.parse({})).toEqual({});
    const twice = Q.query(f("thing").skip(true).select(name), f("thing").select("id"));
    expect(twice.parse({ thing: { id: "1" } })).toEqual({ thing: { id: "1" } });
  });

  test("a scalar payload must not be null, and a skipped payload is no failure", async () => {
    const client = await clientOf({ count: ({ ok }) => (ok ? 0 : null) });
    const op = Q.mutation(write("count"), write("linear").skip(true));
    expect(await client.run(op, { ok: true })).toEqual({ count: 0 });
    await expect(client.run(op, { ok: false })).rejects.toThrow(
      "count failed: Its payload is null.",
    );
  });

  test("secrets are hidden in the error, which both entry points export", async () => {
    const message = "Bad token s3cret-token";
    const client = await clientOf(
      { gitlab: { errors: [message] } },
      { headers: { authorization: "Bearer s3cret-token" } },
    );
    const error = await failure(
      client.run(Q.mutation(write("gitlab").select("errors")), { ok: true }),
    );
    expect(error).toBeInstanceOf(clientEntry.MutationError);
    expect(JSON.stringify([error, error.stack])).not.toContain("s3cret");
    expect(error.errors).toEqual([{ message: "Bad token [hidden]" }]);
  });

  test("a list in the payload is paged", async () => {
    const whole = { ...thing, parts: search };
    const client = await clientOf({ linear: { success: true, thing: whole }, node: whole });
    const parts = f("parts").args({ first: 2 }).all().nodes(Q.on("Thing").only().select("id"));
    const op = Q.mutation(write("linear").select(f("thing").select(parts)));
    const value = { linear: { thing: { parts: things } } };
    expect(await client.run(op, { ok: true }, { dropNulls: true })).toEqual(value);
    expect(
      await client.mutateMany(
        times(2, () => [op, { ok: true }]),
        { size: 2, dropNulls: true },
      ),
    ).toEqual(times(2, () => ({ status: "fulfilled", value })));
  });
});

test.each([
  [
    () => Q.query(f("thing").orThrow().select("id")),
    "thing: .orThrow() checks a mutation's payload, and this is a query.",
  ],
  [
    () => Plain.mutation(Plain.field("a").orThrow().select("id")),
    "a: .orThrow() cannot tell where",
  ],
  [
    () => Q.mutation(f("custom").args({ ok: true }).orThrow({ errors: "problem" })),
    'custom: .orThrow() names "problem", but CustomPayload has no such field. Did you mean "problems"?',
  ],
  [
    () => Q.mutation(f("custom").args({ ok: true }).orThrow({ success: "thing" })),
    "custom: .orThrow()'s success must name a Boolean",
  ],
  [() => Plain.mutation(Plain.field("a").orThrow({ errors: "b){c" })), "is not a path"],
  [() => f("custom").orThrow({ error: "problems" }), '.orThrow() has no option "error".'],
  [
    () => Q.query(Q.on("Query").only().select("__typename")),
    "The fragment on Query has .only(), but the operation's root",
  ],
  [() => Q.on().only(), ".only() belongs on a fragment with a type"],
  [() => f("thing").only(), 'not on the field "thing"'],
  [() => Q.on("Thing").required(), ".required() belongs on a field"],
])("a mark that can mean nothing is refused: %#", (build, message) => {
  expect(faultsOf(build)).toEqual([expect.stringContaining(message)]);
});

test("a marked operation gives the same text saved, hoisted and as a document", () => {
  const parts = f("parts").nodes(Q.on("Thing").only().select("id"));
  const op = Q.mutation(
    f("shopify").args({ ok: true }).orThrow().select(f("thing").required().select(parts)),
  );
  const saved = JSON.parse(JSON.stringify(op.toAST()));
  expect(serialize(saved)).toBe(op.toString());
  expect(op.build({}, { hoist: true }).query).toBe(
    op.toString().replace("{", "($ok:Boolean!){").replace("true", "$ok"),
  );
  expect(validate(schema, op.toDocument())).toEqual([]);
  expect(Q.query(f("thing").required().select("id"))).not.toEqual(Q.query(f("thing").select("id")));
});

test("page.data has the fields beside the list, and only that page's rows", async () => {
  const op = Q.query(
    f("thing").select("name"),
    f("search").args({ first: 4 }).all().select("totalCount").nodes(Q.on("Node").select("id")),
  );
  const pages = await collect(
    (await clientOf({ thing, search })).pages(op, {}, { prefetch: true }),
  );
  expect(pages.map(({ nodes }) => nodes.length)).toEqual([4, 3]);
  for (const { data, nodes } of pages) {
    expect(data).toEqual({ thing: { name: "Hat" }, search: { totalCount: 7, nodes } });
  }
});
