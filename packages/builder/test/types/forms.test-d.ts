import { Q as Plain, type Item } from "querent";

import { Q } from "../../../support/blog-format-2";
import { expectType } from "../../../support/expect";

// Where an item may be missing from the query, the type has each form that the result may take.

declare const flag: boolean;
declare const items: Item[];
const f = Q.field;
const posts = f("posts").select(f("nodes").select("id"));
type Post = { id: string };

const either = Q.query(flag ? posts.select("totalCount") : posts).parse({});
const bothForms: (typeof either.posts)[] = [[{ id: "" }], { totalCount: 1, nodes: [] }];

expectType(Q.query(posts.select(flag && f("edges").select("cursor"))).parse({}).posts).toBe<
  Post[] | { nodes: Post[]; edges?: { cursor: string }[] }
>();
expectType(Q.query(f("posts").select(items)).parse({}).posts).toBe<
  unknown[] | { [key: string]: unknown }
>();

const title = Q.on("Post").select("title");
expectType(Q.query(f("posts").nodes(flag ? title.skip(true) : title)).parse({}).posts).toBe<
  ({ title?: string | null } | null)[]
>();

declare const member: "User" | "Bot";
expectType(Q.query(f("actor").select(Q.on(member).select("name"))).parse({}).actor).toBe<{
  name?: string;
} | null>();

expectType(
  Q.query(f("posts").nodes("id", ...(flag ? (["title"] as const) : []))).parse({}).posts,
).toBe<({ id: string; title?: string | null } | null)[]>();

// A union's connection narrows by its name, in either form.
const denied = Q.on("Denied").select("reason");
const page = Q.on("PostConnection").select(f("nodes").select("id"));
const { bare, counted } = Q.query(
  f("feed").as("bare").select("__typename", denied, page),
  f("feed").as("counted").select("__typename", denied, page.select("totalCount")),
).parse({});
if (bare.__typename === "PostConnection") expectType(bare[0]).toBe<Post | undefined>();
else expectType(bare.reason).toBe<string>();
if (counted.__typename === "PostConnection") expectType(counted.nodes).toBe<Post[]>();
else expectType(counted.reason).toBe<string>();

// A builder may be replaced by a larger one, if its result keeps its form.
let op = Q.query(f("posts").nodes("id"), f("nodes").select("id"));
op = op.select(f("posts").nodes("title"), f("actor").select("name"));
// @ts-expect-error the list would then be under `nodes`
op = op.select(f("posts").select("totalCount"));

let count = f("posts").select("totalCount");
count = count.select(f("nodes").select("id"));

let edges = f("posts").select(f("edges").select("cursor"));
// @ts-expect-error the edges would then be stripped
edges = edges.select(f("edges").select(f("node").select("id")));

let skipped = Q.query(f("actor").select("name").skip(flag));
// @ts-expect-error there could then be an actor without a name
skipped = skipped.select(f("actor").select("__typename"));

let fragment = title;
fragment = fragment.select(f("excerpt").args({ length: Q.var("length") }));
fragment = Q.fragment("Title", "Post").select("title");
// @ts-expect-error the title could then be absent
fragment = fragment.directive("skip", { if: true });

let sized = f("posts").args({ first: 10, filter: { words: "a" } });
sized = sized.args({ first: 100 }).args({ filter: { words: "b", mood: "SAD" } });
let variable = f("posts").args({ first: Q.var("n") });
// @ts-expect-error `build` would then refuse the variable
variable = variable.args({ first: 1 });

// Without a schema a result has no type, so anything goes.
let plain = Plain.on("A").select(Plain.field("nodes").select("a"));
plain = plain.select("b").skip(flag);
