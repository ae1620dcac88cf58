// Every export, option and flag of the first release. It must go on compiling and passing, so never edit it to suit a change.
import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";

import { print } from "graphql";
import { BuildError, Q as Plain, QuerentError, ResultError, serialize, simplify } from "querent";
import type {
  Arg,
  AST,
  EnumValue,
  Estimate,
  Field,
  FieldShape,
  FloatValue,
  Fragment,
  GraphQLRequest,
  Group,
  Issue,
  Item,
  NoSchema,
  Operation,
  OperationBuilder,
  Querent,
  ResultOf,
  Simplified,
  TypedDocumentNode,
  Use,
  Variable,
  VariablesOf,
  WithScalars,
} from "querent";
import * as all from "querent/client";
import type {
  CallOptions,
  Client,
  ClientEvent,
  ClientOptions,
  GraphQLErrorEntry,
  Page,
  Reply,
} from "querent/client";
import * as z from "zod";

import { Q as Base } from "./library-format-1.js";
import { origin, server, TITLES } from "./server.js";

const { createClient, HttpError, NetworkError, PagingError, ResponseError, TimeoutError } = all;
const same = (actual: unknown, expected: unknown): void => assert.deepEqual(actual, expected);

// Building.

const plain: Querent<NoSchema> = Plain;
const id: Variable<"id", "ID!"> = Plain.var("id", "ID!");
const open: EnumValue<"OPEN"> = Plain.enum("OPEN");
const exact: FloatValue = Plain.float("1.0");
const leaf: Field<NoSchema, string, "a"> = Plain.field("a");
const inline: Fragment<NoSchema, string, "T", "INLINE_FRAGMENT"> = Plain.on("T");
const empty: OperationBuilder<NoSchema, "query", never> = Plain.query();
export type InDeclarations = [
  Arg<"a", 1>,
  Use<"a", "Int", undefined, true>,
  FieldShape<"a", "a", never, never, never>,
  Group<"T", "a", never>,
  Querent<WithScalars<NoSchema, object>>,
];

const directives = [{ name: "cached", args: { ttl: 1 } }];
const items: Item[] = ["b", false, null, undefined, ["c"], (s) => s.field("d")];
const everything = empty
  .name("All")
  .vars({ n: { type: "Int", default: 5, directives }, on: "Boolean!" })
  .directive("cached")
  .select(
    leaf
      .as("x")
      .args({ id, open, exact, n: plain.var("n"), at: new Date(0), big: 1n })
      .select(items),
    Plain.field("e")
      .args({ size: 1 }, z.object({ size: z.int() }))
      .skip(false)
      .nodes("f"),
    inline
      .include(Plain.var("on"))
      .select(Plain.on().directive("defer", { label: "l" }).select("g")),
    Plain.fragment("F", "T", { directives }).select("h"),
  );
const text =
  'query All($n:Int=5@cached(ttl:1),$on:Boolean!,$id:ID!)@cached{x:a(id:$id,open:OPEN,exact:1.0,n:$n,at:"1970-01-01T00:00:00.000Z",big:1){b c d} e(size:1)@skip(if:false){edges{node{f}}} ...on T@include(if:$on){...@defer(label:"l"){g}} ...F}fragment F on T@cached(ttl:1){h}';
const request: GraphQLRequest = everything.build({ id: 1, on: true });
same(request, { query: text, operationName: "All", variables: { on: true, id: 1 } });
const ast: AST = JSON.parse(JSON.stringify(everything.toAST()));
same([ast.version, serialize(ast), serialize(leaf.toAST())], [1, text, leaf.toString()]);
same(serialize(ast, { pretty: true }), everything.toString({ pretty: true }));

// A schema, whose module calls `defineSchema`, and results.

const DateTime = z.codec(z.string(), z.date(), {
  decode: (at) => new Date(at),
  encode: (at) => at.toISOString(),
});
const Q = Base.scalars({ DateTime });
const book = Q.query(
  Q.field("book")
    .args({ title: Q.var("title") })
    .select("added"),
);
const books = (limit?: number) =>
  Q.query(Q.field("books").args({ first: 2, order: "ASC" }).all({ limit }).nodes("title"));
const emma: VariablesOf<typeof book> = { title: "Emma" };
const found: ResultOf<typeof book> = { book: { added: new Date("2000-01-01") } };
const rows = TITLES.map((title) => ({ title }));

const document: TypedDocumentNode<{ book: { added: string } | null }, { title: string }> =
  book.toDocument();
same(print(document), book.toString({ pretty: true }));
const estimate: Estimate = books().estimate();
same(estimate, { depth: 4, fields: 4, nodes: 2, points: 1 });
same(books().build({}, { hoist: true }).variables, { first: 2, order: "ASC" });

const wire = { books: { edges: [{ node: { title: "Kim" } }, { node: null }] } };
const dense: Simplified<typeof wire, true> = simplify(wire, { dropNulls: true });
same(
  [dense, books().parse(wire, { dropNulls: true })],
  Array(2).fill({ books: [{ title: "Kim" }] }),
);
const checked: Operation<{ a: number }> = Plain.query("a").returns(z.object({ a: z.number() }));
assert.throws(() => checked.parse({ a: "1" }), ResultError);
assert.throws(
  () => Plain.query("a b").toString(),
  (error) => {
    const issues: readonly Issue[] = error instanceof BuildError ? error.issues : [];
    return (
      error instanceof QuerentError &&
      issues[0]?.code === "invalid-name" &&
      issues[0].path.length === 0
    );
  },
);
same([all.BuildError, all.QuerentError, all.ResultError], [BuildError, QuerentError, ResultError]);

// The client.

const events = new Set<ClientEvent["type"]>();
function describe(event: ClientEvent): unknown {
  switch (event.type) {
    case "request":
      return [event.operationName, event.attempt];
    case "wait":
      return [event.ms, event.reason satisfies "rate-limit" | "server" | "network" | "timeout"];
    case "page":
      return [event.path, event.count, event.done];
  }
}
const key = { "x-key": "key" };
const options: ClientOptions = {
  url: new URL("/graphql", origin),
  headers: async () => new Headers(key),
  fetch: (url, init) => fetch(url, init),
  timeoutMs: 20_000,
  maxResponseBytes: 1e6,
  retry: { attempts: 2, maxWaitMs: 5000 },
  concurrency: 2,
  persisted: true,
  subscriptions: {
    subscribe({ query }, sink) {
      sink.next({ data: { added: { title: query } } });
      sink.complete();
      return () => undefined;
    },
  },
  onEvent: (event) => describe(event) && events.add(event.type),
};
const client: Client = createClient(options);
const call: CallOptions = {
  signal: new AbortController().signal,
  headers: { "x-other": undefined },
};

same(await client.run(book, emma, call), found);
same(await client.run(books(), undefined, { ...call, dropNulls: true }), { books: rows });
same(await client.run(books(1)), { books: rows.slice(0, 1) });
const { data, errors, extensions, status, headers }: Reply = await client.send(
  book,
  { title: "" },
  call,
);
const entry: GraphQLErrorEntry | undefined = errors?.[0];
same(
  [data, entry?.path, extensions, status, headers.has("date")],
  [{ book: null }, ["book"], undefined, 200, true],
);

const pages: Page<{ title: string }>[] = [];
for await (const page of client.pages(books(), {}, { ...call, cursor: null, dropNulls: true }))
  pages.push(page);
same(
  pages.flatMap(({ nodes }) => nodes),
  rows,
);
same(
  (await client.pages(books(), {}, { cursor: pages[0]?.cursor }).next()).value?.nodes,
  rows.slice(2),
);

const [one, two, three] = await client.batch([[book, emma], [book, { title: "" }], books()], {
  ...call,
  size: 2,
  dropNulls: true,
});
same(
  [one, two.status, three],
  [
    { status: "fulfilled", value: found },
    "rejected",
    { status: "fulfilled", value: { books: rows } },
  ],
);

const heard: string[] = [];
for await (const { added } of client.subscribe(
  Q.subscription(Q.field("added").select("title")),
  {},
  call,
))
  heard.push(added.title);
same(heard, ["subscription{added{title}}"]);
const upload = Q.mutation(Q.field("upload").args({ file: Q.var("file") }));
same(await client.run(upload, { file: new File(["Hello"], "a.txt") }), { upload: "a.txt" });

// Errors.

const at = (path: string, more: Partial<ClientOptions> = {}) =>
  createClient({ url: origin + path, retry: false, ...more }).run(book, emma);
await assert.rejects(client.run(book, { title: "" }), {
  name: "ResponseError",
  data: { book: null },
  status: 200,
  retryAt: undefined,
});
await assert.rejects(at("/graphql"), { name: "HttpError", status: 403, sample: "Who are you?" });
await assert.rejects(at("/cut", { ...options, url: `${origin}/cut`, headers: key }), NetworkError);
await assert.rejects(at("/slow", { timeoutMs: 20 }), TimeoutError);
await assert.rejects(client.pages(books(), {}, { cursor: "x" }).next(), PagingError);
same([...events].sort(), ["page", "request", "wait"]);

const later = new Date();
same(new ResponseError({ data, errors, extensions, status, headers }, later).retryAt, later);
same(new HttpError("No", { status, headers, sample: "" }, later).retryAt, later);
same(new PagingError(["a"], "No").path, ["a"]);

// The commands.

const querent = async (words: string) => (await promisify(exec)(`npx querent ${words}`)).stdout;
await querent("generate library.graphql -o from-file.ts");
await querent(
  `generate ${origin}/graphql -H "x-other: 1" --header "x-key: key" --out from-file.ts --check`,
);
await querent("generate library.graphql --out plain.js");
assert.match(readFileSync("plain.d.ts", "utf8"), /export declare const Q/);
writeFileSync("mine.graphql", "query Mine { a }");
await querent("convert mine.graphql --from ./plain.js -o mine.ts");
await querent("convert --from ./plain.js --out piped.ts < mine.graphql");
same(readFileSync("piped.ts", "utf8"), await querent("convert mine.graphql --from ./plain.js"));
assert.match(readFileSync("mine.ts", "utf8"), /from ".\/plain.js";\s+export const Mine/);
assert.match(await querent("--version"), /^\d+\.\d+/);
same(
  [await querent("-V"), await querent("-h")],
  [await querent("--version"), await querent("help")],
);
assert.match(await querent("generate --help"), /--check/);

server.closeAllConnections();
server.close();
