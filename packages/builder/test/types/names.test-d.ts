import type { InputOf, Operation, ResultOf, SelectionOn, VariablesOf } from "querent";
import { createClient } from "querent/client";
import * as z from "zod";

import { Q as GitHub } from "../../../examples/generated/github";
import { Q } from "../../../support/blog-format-2";
import { expectType } from "../../../support/expect";
import { Q as Shop } from "./shop-format-1";

declare const flag: boolean;
const client = createClient({ url: "" });
const f = Q.field;

// The result of a fragment.
const card = Q.fragment("Card", "Post").select("title", f("replies").nodes("id"));
expectType<ResultOf<typeof card>>().toBe<{
  title: string | null;
  replies: ({ id: string } | null)[] | null;
}>();
const actor = Q.on("Actor").select("__typename", Q.on("User").select("age"));
expectType<ResultOf<typeof actor>>().toBe<
  { __typename: "User"; age: number } | { __typename: "Bot" }
>();
const skipped = Q.on("Post").select("id").skip(flag);
expectType<ResultOf<typeof skipped>>().toBe<{ id?: string }>();

// Helpers that take a selection.
async function getRepo<Picked>(
  name: string,
  pick: SelectionOn<typeof GitHub, "Repository", Picked>,
) {
  const { repository } = await client.run(
    GitHub.query(GitHub.field("repository").args({ owner: "github", name }).select(pick)),
  );
  return repository;
}
expectType(await getRepo("docs", GitHub.on("Repository").select("name"))).toBe<{
  name: string;
} | null>();

async function* eachPost<Picked>(pick: SelectionOn<typeof Q, "Post", Picked>) {
  const op = Q.query(f("posts").all().nodes(pick));
  for await (const { nodes } of client.pages(op, {}, { dropNulls: true })) yield* nodes;
}
const withId = <Picked>(pick: SelectionOn<typeof Q, "Post", Picked>) =>
  eachPost(Q.on("Post").select("id", pick));
for await (const post of eachPost(card)) expectType(post.title).toBe<string | null>();
for await (const post of withId(Q.on("Post").select("tags"))) {
  expectType(post).toBe<{ id: string; tags: string[] }>();
}
async function getPost<Picked>(
  pick: SelectionOn<typeof Q, "Post", Picked>,
): Promise<ResultOf<typeof pick> | null> {
  return (await client.run(Q.query(f("post").args({ url: "" }).select(pick)))).post;
}
// @ts-expect-error another type
await getPost(Q.on("User").select("name"));
// @ts-expect-error a variable
await getPost(Q.on("Post").select(f("excerpt").args({ length: Q.var("n") })));
// @ts-expect-error a condition
await getPost(skipped);
// @ts-expect-error nothing selected
await getPost(Q.on("Post"));

// Inputs.
expectType<InputOf<typeof Q, "Mood">>().toBe<"GLAD" | "MEH" | "SAD">();
expectType<InputOf<typeof Shop, "Text">>().toBe<{
  eq?: string | null | undefined;
  in?: readonly string[] | null | undefined;
}>();
const Dated = Shop.scalars({
  DateTime: z.codec(z.string(), z.date(), { decode: (text) => new Date(text), encode: String }),
});
expectType<InputOf<typeof Dated, "DateTime">>().toBe<Date>();
// @ts-expect-error an output type
type NoInput = InputOf<typeof Q, "Post">;

const filter = Q.input("PostFilter").parse({});
expectType(filter).toBe<InputOf<typeof Q, "PostFilter">>();
expectType(Q.input("Mood").options).toBe<("GLAD" | "MEH" | "SAD")[]>();
const found = Q.query(
  f("posts")
    .args({ filter: Q.var("filter") })
    .nodes("id"),
);
found.build({ filter });
Q.query(f("posts").args({ filter }).nodes("id"));
z.object({ filter: Q.input("PostFilter").optional() });

// All the scalar fields.
expectType(Q.query(f("posts").nodes(Q.scalarFields({ except: ["tags"] }))).parse({}).posts).toBe<
  ({
    id: string;
    title: string | null;
    mood: "GLAD" | "MEH" | "SAD";
    summary: string | null;
  } | null)[]
>();
const user = Q.on("User").select("__typename");
expectType(
  Q.query(f("actor").select(Q.scalarFields(), user, f("friend").select(Q.scalarFields()))).parse({})
    .actor,
).toBe<
  | { __typename: "User"; name: string; friend: { name: string } | null }
  | { name: string; friend: { name: string } | null }
  | null
>();

// Values whose type is a type parameter are left to the run-time check.
const byURL = Q.query(
  f("post")
    .args({ url: Q.var("url") })
    .select("id"),
);
const words = <Text extends string>(text: Text) => f("posts").args({ filter: { words: text } });
const typed = <Type extends string>(type: Type) => Q.var("x", type);
const run = <Values extends { url: string }>(values: Values) => [
  byURL.build(values),
  client.run(byURL, values),
];
const runAny = <Op extends Operation<unknown, { url: unknown }>>(
  op: Op,
  values: VariablesOf<Op>,
): Promise<ResultOf<Op>> => client.run(op, values);

// So is a value that is `unknown`, and a key that may be absent.
declare const anything: { url: unknown; extra?: number };
byURL.build(anything);
const dto = { url: "", views: 1 };
// @ts-expect-error a key too many
await client.run(byURL, dto);
// @ts-expect-error the variable is required
client.pages(byURL, { url: null });

// A batch can be made before the call.
const jobs = ["a"].map((url) => [byURL, { url }]);
expectType(await client.batch(jobs)).toBe<
  PromiseSettledResult<{ post: { id: string } | null }>[]
>();
const wrongJobs = ["a"].map((link) => [byURL, { link }]);
// @ts-expect-error the variable is missing
await client.batch(wrongJobs);
