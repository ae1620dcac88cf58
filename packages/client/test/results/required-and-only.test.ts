// `.required()` and `.only()`, against graphql-yoga on loopback.
import { connection } from "@querent/servers";
import { graphqlSync, validate } from "graphql";
import { Q as Plain, ResultError, serialize } from "querent";

import { qFor } from "../../../support/schemas";
import { faultsOf } from "../../../support/faults";
import { collect, failure } from "../../../support/http";
import { rows, schema, search, serveThings, thing, things, THINGS_SDL } from "../things";

let Q, f;
beforeAll(async () => (f = (Q = qFor(THINGS_SDL)).field));

describe(".required()", () => {
  test("it leaves the text alone, and a null throws with its path", async () => {
    for (const q of [Q, Plain]) {
      const op = q.query(q.field("thing").as("a").required().select(q.field("name").required()));
      expect(op.toString()).toBe("query{a:thing{name}}");
      expect(await (await serveThings({ thing })).run(op)).toEqual({ a: { name: "Hat" } });
      const error = await failure((await serveThings({ thing: { name: null } })).run(op));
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
    const client = await serveThings({ thing: null });
    expect(await collect(client.pages(Q.query(f("thing").select(parts))))).toEqual([]);
    const op = Q.query(f("thing").required().select(parts));
    expect(await failure(collect(client.pages(op)))).toBeInstanceOf(ResultError);
    const empty = await serveThings({ thing: { ...thing, parts: (page) => connection([], page) } });
    expect(await collect(empty.pages(op))).toEqual([]);
  });

  test("onError does not excuse it, and in a batch it fails only its own query", async () => {
    const client = await serveThings({ thing: () => new Error("No"), search });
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
    const client = await serveThings({ search });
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
    const client = await serveThings({ search });
    const only = (type) => Plain.on(type).only().select("id");
    for (const items of [[only("Thing"), only("Other")], [only("Node")]]) {
      const { search } = await client.run(Plain.query(Plain.field("search").nodes(items)));
      expect(search).toEqual(rows.map(({ id }) => ({ id })));
    }
  });

  test("a row goes with its edge, and a filter that is skipped whole does nothing", async () => {
    const client = await serveThings({ search });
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
    const client = await serveThings({ node: ({ id }) => rows[id] });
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
    const { data } = await (await serveThings({ search })).send(op);
    expect(op.parse(data, { dropNulls: true })).toEqual({ search: things });

    const subscriptions = {
      subscribe(request, sink) {
        for (const found of rows.slice(0, 2))
          sink.next(graphqlSync({ schema, source: request.query, rootValue: { found } }));
        sink.complete();
        return () => {};
      },
    };
    const client = await serveThings({}, { subscriptions });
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
