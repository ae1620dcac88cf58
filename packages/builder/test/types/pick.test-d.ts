import { Q as Plain, type ResultOf, type VariablesOf } from "querent";
import { createClient } from "querent/client";
import { introspect, loadSchema } from "querent/schema";
import { fakeServer } from "querent/testing";
import * as z from "zod";

import { Q } from "../../../examples/generated/github";
import { expectType } from "../../../support/expect";

const client = createClient({ url: "", dropNulls: true });
const issue = Q.on("Issue");
const args = { labels: { first: 20 } };
declare const fields: string[];
declare function resultOf<Of extends { readonly "~dense": unknown }>(of: Of): Of["~dense"];

// Literal paths give the exact result.
expectType(
  resultOf(issue.pick(["title", "author.login", "labels.name", "labels.color"], { args })),
).toBe<{
  title: string;
  author: { login: string } | null;
  labels: { name: string; color: string }[] | null;
}>();
expectType(
  resultOf(issue.select("id").pick(["comments.author.login"], { all: ["comments"] })),
).toBe<{
  id: string;
  comments: { author: { login: string } | null }[] | null;
}>();
expectType(resultOf(Q.fragment("L", "Language").pick(["*"]))).toBe<{
  color: string | null;
  id: string;
  name: string;
}>();

// With a literal allow, each allowed path is optional.
const allow = ["number", "title", "author.login", "labels.name"] as const;
expectType(resultOf(issue.pick(fields, { allow, args }))).toBe<{
  number?: number;
  title?: string;
  author?: { login?: string } | null;
  labels?: { name?: string }[] | null;
}>();
expectType(resultOf(issue.pick(["*"], { allow, args }))).toBe<{ number: number; title: string }>();
expectType(resultOf(issue.pick(["number", ...fields], { allow: ["number", "title"] }))).toBe<{
  number: number;
  title?: string;
}>();
declare const some: ("number" | "title")[];
expectType(resultOf(issue.pick(some))).toBe<{ number?: number; title?: string }>();

expectType(resultOf(issue.pick(["*"], { allow: some }))).toBe<{
  number?: number;
  title?: string;
}>();
const byRole = Math.random() > 0.5 ? (["number", "body"] as const) : (["number"] as const);
expectType(resultOf(issue.pick(["*"], { allow: byRole }))).toBe<{
  number: number;
  body?: string;
}>();
issue.pick(["comments.body"], { all: { comments: { limit: 5, total: "totalCount" } } });

// Anything else is typed as an Item is.
expectType(resultOf(issue.pick(fields)).anything).toBe<unknown>();
expectType(resultOf(issue.pick(fields, { allow: fields })).anything).toBe<unknown>();
Plain.query(
  Plain.field("a").select(Plain.on("A").pick(["b.c", ...fields], { args: { b: { n: 1 } } })),
);

// Variables in args are the operation's.
const sized = issue.pick(["labels.name"], { args: { labels: { first: Q.var("n", "Int!") } } });
const op = Q.query(Q.field("viewer").select(Q.field("issues").all().nodes(sized)));
expectType(null as unknown as VariablesOf<typeof op>["n"]).toBe<number>();
expectType((await client.page(op, { n: 1 })).nodes).toBe<{ labels: { name: string }[] | null }[]>();
export type Result = ResultOf<typeof op>;

// @ts-expect-error a misspelt name
issue.pick(["titel"]);
// @ts-expect-error a misspelt name in a connection
issue.pick(["labels.nmae"], { args });
// @ts-expect-error a path that ends at an object
issue.pick(["author"]);
// @ts-expect-error a path that goes on after a scalar
issue.pick(["title.length"]);
// @ts-expect-error a mistake in allow
issue.pick(fields, { allow: ["title", "author.lgoin"] });

// A loaded Q takes any name, and has what needs a schema.
const Loaded = loadSchema(await introspect(client, { headers: {} })).scalars({
  DateTime: z.string(),
});
const loaded = Loaded.query(
  Loaded.field("any")
    .args({ at: Loaded.var("at", "Any!") })
    .select(Loaded.scalarFields(), Loaded.on("Any").pick(fields)),
);
expectType(await client.run(loaded, { at: 1 })).toBe<Record<string, unknown>>();
expectType(Loaded.input("Any").parse({})).toBe<unknown>();
fakeServer(Loaded, { any: [{ id: 1 }] });
