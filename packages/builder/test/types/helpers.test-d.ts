// Everyday code around the builders: generic helpers, pieces that are put together, and names for results.
import { Q as Plain, type ResultOf, type RowOf } from "querent";
import { createClient, type Client, type Page } from "querent/client";

import { Q } from "../../../examples/generated/github";
import { expectType } from "../../../support/expect";

const f = Q.field;
const client = createClient({ url: "", dropNulls: true });
const [a, b] = [Math.random() < 2, Math.random() < 2];
const repository = f("repository")
  .args({ owner: "o", name: Q.var("name") })
  .required();
const issue = f("issue").args({ number: 1 }).required();

// A helper that is generic in its field names gives its caller the fields that it named.
type Name = "title" | "number";
const list = <K extends Name>(fields: K[]) =>
  client.run(Q.query(repository.select(f("issues").required().nodes(fields))), { name: "n" });
expectType((await list(["title"])).repository.issues).toBe<{ title?: string }[]>();

const spread = <K extends Name>(fields: K[]) => Q.query(repository.select(issue.select(...fields)));
expectType(spread(["number"]).parse({}).repository.issue).toBe<{ number?: number }>();
// @ts-expect-error Its other variables are still required.
spread(["number"]).build({});

const one = <K extends Name>(field: K) => Q.query(repository.select(issue.select("id", field)));
expectType(one("number").parse({}).repository.issue).toBe<{ id: string; number: number }>();

const tuple = <const Names extends readonly Name[]>(...fields: Names) =>
  Q.query(repository.select(issue.select(Q.on("Issue").select(...fields))));
expectType(tuple("title").parse({}).repository.issue).toBe<{ title: string }>();

// @ts-expect-error The constraint is checked.
const misspelt = <K extends "titel">(fields: K[]) => f("issues").nodes(fields);

// Pieces of one connection make an optional array.
const labels = f("labels").required();
const pieces = Q.on("Issue").select(a && labels.nodes("name"), b && labels.nodes("color"));
expectType<ResultOf<typeof pieces, { dropNulls: true }>>().toBe<{
  labels?: { name?: string; color?: string }[];
}>();
const listed = Q.on("Issue").select((["name", "color"] as const).map((name) => labels.nodes(name)));
const names = (row: ResultOf<typeof listed>) => row.labels?.map((label) => label?.name);
const parts = [labels.nodes("name"), labels.nodes("color")];
const fromArray = Q.on("Issue").select(parts);
const colors = (row: ResultOf<typeof fromArray>) => row.labels?.map((label) => label?.color);

// One alias for either of two fields is always there.
const kind = a ? "issues" : "pullRequests";
const either = Q.query(repository.select(f(kind).as("rows").required().nodes("id")));
const ids: string[] = either.parse({}, { dropNulls: true }).repository.rows.map(({ id }) => id);

// The operation's Q decides what Q.scalarFields() stands for.
const plain = Q.query(f("rateLimit").required().select(Plain.scalarFields()));
expectType(plain.parse({}).rateLimit.cost).toBe<number>();

// The client's dropNulls is the default of each call, which can override it.
const all = Q.query(f("viewer").select(f("issues").all().required().nodes("id")));
type Dense = { viewer: { issues: { id: string }[] } };
type Sparse = { viewer: { issues: ({ id: string } | null)[] } };
expectType<ResultOf<typeof all, { dropNulls: true }>>().toBe<Dense>();
expectType<ResultOf<typeof all, { dropNulls: false }>>().toBe<Sparse>();
expectType<RowOf<typeof all>>().toBe<{ id: string } | null>();
expectType<RowOf<typeof all, { dropNulls: true }>>().toBe<{ id: string }>();
expectType(await client.run(all, {}, { signal: undefined })).toBe<Dense>();
expectType(await client.run(all, {}, { dropNulls: false })).toBe<Sparse>();
expectType((await client.batch([all]))[0]).toBe<PromiseSettledResult<Dense>>();
for await (const page of client.pages(all)) expectType(page).toBe<Page<{ id: string }, Dense>>();
expectType(await createClient({ url: "" }).run(all)).toBe<Sparse>();
expectType(await createClient({ url: "", dropNulls: a }).run(all)).toBe<Sparse>();
const anyClient: Client = client;
// @ts-expect-error It keeps nulls.
const denseClient: Client<true> = createClient({ url: "" });
const bare: Page<number> = { nodes: [], cursor: "" };

// Nulls leave the type only if dropNulls is certain.
const plainClient = createClient({ url: "" });
expectType(await plainClient.run(all, {}, { dropNulls: a ? true : undefined })).toBe<Sparse>();
expectType(await plainClient.run(all, {}, { ...(a && { dropNulls: true }) })).toBe<Sparse>();
expectType(await client.run(all, {}, { dropNulls: a ? true : undefined })).toBe<Dense>();
expectType(await createClient({ url: "", dropNulls: a || undefined }).run(all)).toBe<Sparse>();

// A generic helper may pass its rows on.
const present = async <K extends Name>(fields: K[]) =>
  (await list(fields)).repository.issues.filter((row) => row !== null).map((row) => row);
