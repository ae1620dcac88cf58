// The cases of the growth row: one or more for each public interface.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { BuildError, Q, serialize, simplify, type Item, type Operation } from "querent";
import { createClient, type Client, type ClientOptions } from "querent/client";
import { loadSchema } from "querent/schema";
import { fakeServer } from "querent/testing";
import type { AnyQ } from "./example.js";
import { consume, times } from "./measure.js";
import { CLI, generateFrom, loadQ, write } from "./setup.js";

/** Only `run` is timed. Its output, or the `outline` of that, must equal `expected`. */
interface Trial {
  readonly run: () => unknown;
  outline?(this: void, output: unknown): unknown;
  readonly expected: unknown;
}

interface Case {
  /** `#` stands for the size. */
  readonly work: string;
  readonly size: number;
  readonly prepare: (size: number) => Trial | Promise<Trial>;
}

const grow = (work: string, size: number, prepare: Case["prepare"]): Case => ({
  work,
  size,
  prepare,
});

const SDL = `
  type Row { id: ID! n: Int }
  type PageInfo { hasNextPage: Boolean! endCursor: String }
  type Rows { nodes: [Row] pageInfo: PageInfo! }
  input NewRow { id: ID! n: Int }
  type Query { row(id: ID!): Row rows(first: Int, after: String): Rows keyed(first: Int, n_gt: Int): [Row!]! }
  type Mutation { add(rows: [NewRow!]!): Int }`;
const typedQ = (): Promise<AnyQ> => loadQ(generateFrom("growth", SDL));

const rows = (count: number): object[] => times(count, (n) => ({ id: `R${n}`, n }));
const edges = (count: number): object => ({
  rows: { edges: rows(count).map((node) => ({ node })) },
});
const lookUps = (
  q: AnyQ,
  count: number,
  id: (n: number) => string | ReturnType<AnyQ["var"]> = String,
): Item[] =>
  times(count, (n) =>
    q
      .field("row")
      .as(`r${n}`)
      .args({ id: id(n) })
      .select("id"),
  );
const lookUpText = (count: number): string =>
  `query{${times(count, (n) => `r${n}:row(id:"${n}"){id}`).join(" ")}}`;

function print(q: AnyQ, count: number): string {
  const text = q.query(lookUps(q, count)).toString();
  consume(text);
  return text;
}

function faultsIn(work: () => unknown): number {
  try {
    work();
  } catch (error) {
    if (error instanceof BuildError) return error.issues.length;
  }
  return 0;
}

async function collect(items: AsyncIterable<unknown>): Promise<unknown[]> {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const url = "http://localhost/graphql";
type Variables = Record<string, unknown>;

/** Its server is in memory, and answers on a later turn of the event loop. */
function clientFor(answer: (variables: Variables) => object): Client {
  return createClient({
    url,
    headers: () => Promise.resolve({ authorization: "Bearer token" }),
    async fetch(_, { body }) {
      await setImmediate();
      const { variables = {} } = JSON.parse(body as string) as { variables?: Variables }; // as the client sends it
      return Response.json({ data: answer(variables) });
    },
  });
}

const echoField = Q.field("echo").args({ n: Q.var("n", "Int!") });
const [ask, change] = [Q.query(echoField), Q.mutation(echoField)];
const echoes = (count: number): object[] => times(count, (echo) => ({ echo }));
const settled = (count: number): object[] =>
  echoes(count).map((value) => ({ status: "fulfilled", value }));
const echoing = (): Client =>
  clientFor((variables) =>
    Object.fromEntries(
      Object.entries(variables).map(([name, n]) => [name.replace(/n$/, "echo"), n]),
    ),
  );

/** Every event has come before the first is read. */
const backlog = (count: number): ClientOptions["subscriptions"] => ({
  subscribe(_, sink) {
    for (const data of echoes(count)) sink.next({ data });
    sink.complete();
    return () => undefined;
  },
});

/** Answers with the number of whole megabytes in the request. */
const weigh: ClientOptions["fetch"] = async (_, { body }) => {
  let bytes = 0;
  for await (const chunk of new Response(body).body ?? []) bytes += (chunk as Uint8Array).length; // as a body's are
  return Response.json({ data: { upload: Math.floor(bytes / 1e6) } });
};

const faking = (q: AnyQ, data: Record<string, unknown>): Client =>
  createClient(fakeServer(q, data).options);

async function exportFake(data: Record<string, unknown>, list: Item): Promise<Trial> {
  const q = await typedQ();
  const op: Operation<unknown, object> = q.query(list);
  return { run: () => faking(q, data).run(op), expected: data };
}

function chainOfTypes(count: number): string {
  const type = (i: number): string =>
    `"Type ${i}" type T${i} { id: ID! next(first: Int): [T${(i + 1) % count}!] }`;
  return `type Query { first: T0 } ${times(count, type).join("\n")}`;
}

/** Runs the built command, start-up included, in a thread, so that this process's figures count it. */
function command(name: string, input: string, pattern: RegExp, expected: number): Trial {
  const out = write(`${name}/out.ts`, "");
  const argv = [name, write(`${name}/${expected}.graphql`, input), "--out", out];
  return {
    run: async () =>
      assert.deepEqual(
        await once(new Worker(CLI, { argv, stdout: true, stderr: true }), "exit"),
        [0],
      ),
    outline: () => new Set(readFileSync(out, "utf8").match(pattern)).size,
    expected,
  };
}

export const CASES: readonly Case[] = [
  grow("Build and print # aliased fields, plain `Q`", 1000, (n) => ({
    run: () => print(Q, n),
    expected: lookUpText(n),
  })),
  grow("Build and print # aliased fields, generated `Q`", 1000, async (n) => {
    const q = await typedQ();
    return { run: () => print(q, n), expected: lookUpText(n) };
  }),
  grow("`build` with a variable of # rows", 10_000, async (n) => {
    const [q, variables] = [await typedQ(), { rows: rows(n) }];
    const op = q.mutation(q.field("add").args({ rows: q.var("rows", "[NewRow!]!") }));
    return { run: () => op.build(variables as never).variables, expected: variables }; // the type is the schema's
  }),
  grow("`build` with # misnamed variables", 100, (n) => {
    const op: Operation<unknown, object> = Q.query(
      lookUps(Q, n, (i) => Q.var(`variable${i}`, "ID")),
    );
    const variables = Object.fromEntries(times(n, (i) => [`varaible${i}`, "1"]));
    return { run: () => faultsIn(() => op.build(variables)), expected: n };
  }),
  grow("`toAST` of # fields", 1000, (n) => {
    const op = Q.query(lookUps(Q, n));
    return { run: () => op.toAST(), outline: serialize, expected: lookUpText(n) };
  }),
  grow("`serialize` of # fields", 1000, (n) => {
    const ast = Q.query(lookUps(Q, n)).toAST();
    return { run: () => serialize(ast), expected: lookUpText(n) };
  }),
  grow("`parse` of # nodes", 10_000, (n) => {
    const [op, data] = [Q.query(Q.field("rows").nodes("id", "n")), edges(n)];
    return { run: () => op.parse(data), expected: { rows: rows(n) } };
  }),
  grow("`simplify` of # nodes", 10_000, (n) => {
    const data = edges(n);
    return { run: () => simplify(data), expected: { rows: rows(n) } };
  }),
  grow("`fakeServer` pages # rows by cursor", 5000, (n) =>
    exportFake({ rows: rows(n) }, Q.field("rows").all().nodes("id", "n")),
  ),
  grow("`fakeServer` pages # rows by key", 5000, (n) => {
    const by = { key: "n", after: "n_gt", size: "first" };
    return exportFake({ keyed: rows(n) }, Q.field("keyed").all({ by }).select("id", "n"));
  }),
  grow("# calls of `run`, started at once", 2000, (count) => ({
    run: (client = echoing()) => Promise.all(times(count, (n) => client.run(ask, { n }))),
    expected: echoes(count),
  })),
  grow("`batch` of # queries in one request", 2000, (size) => ({
    run: () =>
      echoing().batch(
        times(size, (n) => [ask, { n }] as const),
        { size },
      ),
    expected: settled(size),
  })),
  grow("`mutateMany` of # entries", 5000, (count) => ({
    run: () =>
      echoing().mutateMany(
        times(count, (n) => [change, { n }] as const),
        { size: 10 },
      ),
    expected: settled(count),
  })),
  grow("`pages` yields # pages of a fake server", 200, async (n) => {
    const [q, data] = [await typedQ(), { rows: rows(n) }];
    const op = q.query(q.field("rows").args({ first: 1 }).all().nodes("id", "n"));
    return {
      run: () => collect(faking(q, data).pages(op)),
      outline: (pages: { nodes: object[] }[]) => pages.map(({ nodes }) => nodes),
      expected: data.rows.map((row) => [row]),
    };
  }),
  grow("`page` gets # rows of a fake server", 1000, async (first) => {
    const [q, data] = [await typedQ(), { rows: rows(2 * first) }];
    const op = q.query(q.field("rows").args({ first }).all().nodes("id", "n"));
    return { run: async () => (await faking(q, data).page(op)).nodes, expected: rows(first) };
  }),
  grow("`until` sees # rows of one page", 1000, async (first) => {
    const [q, data] = [await typedQ(), { rows: rows(first) }];
    const op = q.query(q.field("rows").args({ first }).all().nodes("id", "n"));
    return {
      run: () => collect(faking(q, data).pages(op, {}, { until: () => false })),
      outline: ([page]: { nodes: object[] }[]) => page?.nodes,
      expected: data.rows,
    };
  }),
  grow("# calls at once, each with a token of its own", 2000, (count) => ({
    run: (client = echoing()) =>
      Promise.all(
        times(count, (n) => client.run(ask, { n }, { headers: { authorization: `${n}` } })),
      ),
    expected: echoes(count),
  })),
  grow("`.pick` of # paths, with `allow`", 100, (n) => {
    const allow = times(n, (i) => `f${i % 10}.g${i}`);
    return {
      run: () => Q.query(Q.on().pick(allow, { allow })).toString(),
      outline: (text: string) => text.match(/g\d+/g)?.length,
      expected: n,
    };
  }),
  grow("`loadSchema` of # types", 500, (n) => {
    const sdl = chainOfTypes(n);
    const run = (q = loadSchema(sdl)): string => q.query(q.field("first").select("id")).toString();
    return { run: () => run(), expected: "query{first{id}}" };
  }),
  grow("`subscribe` with a backlog of # events", 10_000, (n) => ({
    run: () =>
      collect(createClient({ url, subscriptions: backlog(n) }).subscribe(Q.subscription("echo"))),
    expected: echoes(n),
  })),
  grow("An upload of # MB", 10, (upload) => {
    const op = Q.mutation(Q.field("upload").args({ file: Q.var("file", "Upload!") }));
    const file = new File(
      times(upload, () => new Uint8Array(1e6)),
      "file.bin",
    );
    return {
      run: () => createClient({ url, fetch: weigh }).run(op, { file }),
      expected: { upload },
    };
  }),
  grow("`generate` of # types", 500, (n) => command("generate", chainOfTypes(n), /\bT\d+\b/g, n)),
  grow("`convert` of # anonymous operations", 500, (n) =>
    command("convert", times(n, (i) => `{ row(id: "R${i}") { id } }`).join("\n"), /\bR\d+\b/g, n),
  ),
];
