import { Q as Plain, type Operation, type VariablesOf } from "querent";
import { createClient } from "querent/client";
import * as z from "zod";

import { Q } from "../../../examples/generated/github";
import { Q as Blog } from "../../../support/blog-format-2";
import { expectType } from "../../../support/expect";
import { Q as Shop } from "./shop-format-1";

const client = createClient({ url: "" });
const user = Q.query(
  Q.field("user")
    .args({ login: Q.var("login") })
    .select("id"),
);
const mine = Q.query(
  Q.field("viewer").select(Q.field("repositories").all().select("totalCount").nodes("name")),
);
type User = { user: { id: string } | null };

expectType(await client.run(user, { login: "a" })).toBe<User>();
expectType((await client.send(user, { login: "a" })).data).toBe<User | null | undefined>();
// @ts-expect-error the variables are missing
await client.run(user);
// @ts-expect-error there are no variables
await client.run(mine, { dropNulls: true });

// Wrappers can be generic.
const run = <Data, Values>(op: Operation<Data, Values>, values: Values) => (
  op.build(values),
  client.run(op, values)
);
const runAny = <Op extends Operation>(op: Op, values: VariablesOf<Op>) => client.run(op, values);
expectType(await run(user, { login: "a" })).toBe<User>();
expectType(await runAny(user, { login: "a" })).toBe<User>();

for await (const { nodes } of client.pages(mine))
  expectType(nodes).toBe<({ name: string } | null)[]>();
for await (const { nodes } of client.pages(mine, {}, { dropNulls: true }))
  expectType(nodes).toBe<{ name: string }[]>();
expectType((await client.page(mine, {}, { dropNulls: true })).nodes).toBe<{ name: string }[]>();
client.pages(mine, {}, { until: (row) => (expectType(row).toBe<{ name: string } | null>(), true) });
client.pages(mine, {}, { dropNulls: true, until: ({ name }) => name > "" });
// @ts-expect-error until is not awaited
client.pages(mine, {}, { until: async () => true });
const items = Plain.query(Plain.field("items").all().nodes("n"));
for await (const { nodes } of client.pages(items)) expectType(nodes).toBe<unknown[]>();
const checked = items.returns(z.object({ items: z.array(z.object({ n: z.int() })) }));
for await (const { nodes } of client.pages(checked)) expectType(nodes).toBe<{ n: number }[]>();

expectType(await client.batch(["a"].map((login) => [user, { login }]))).toBe<
  PromiseSettledResult<User>[]
>();
expectType(await client.batch([[user, { login: "a" }], checked])).toBe<
  [PromiseSettledResult<User>, PromiseSettledResult<{ items: { n: number }[] }>]
>();
// @ts-expect-error a variable of the wrong type
await client.batch([[user, { login: 1 }]]);
// @ts-expect-error the variables are missing
await client.batch([user]);
// @ts-expect-error a mutation
await client.batch([Plain.mutation("a")]);

// Pages have typed rows in every style.
const rowsOf = async <Op extends Parameters<typeof client.pages>[0]>(op: Op) => {
  for await (const { nodes } of client.pages(op, {})) return nodes;
  throw new Error();
};
const all = Blog.field("nodes").all({ by: { offset: "skip" } });
expectType(await rowsOf(Blog.query(all.select("id")))).toBe<({ id: string } | null)[]>();
const product = Shop.field("product").args({ by: { id: 1 } });
const media = Shop.field("media").as("rows").select("__typename");
type Media = { __typename: "Photo" | "Video" }[];
expectType(await rowsOf(Shop.query(product.all().select("name", media)))).toBe<Media>();
const listed = product.all({ by: { page: "page", list: "media" } }).select("grid", media);
expectType(await rowsOf(Shop.query(listed))).toBe<Media>();
// @ts-expect-error a key needs its argument
Blog.field("nodes").all({ by: { key: "id" } });
// @ts-expect-error a misspelt option
Blog.field("nodes").all({ limt: 5 });
