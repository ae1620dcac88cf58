import type { ResultOf, SelectionOn } from "querent";
import { createClient, type MutationResult, type Page } from "querent/client";

import { Q } from "../../../examples/generated/github";
import { Q as Shop } from "../../../examples/generated/shop";
import { expectType } from "../../../support/expect";

const f = Q.field;
const client = createClient({ url: "" });
const yes = Math.random() < 2;

// .required() removes null, from a connection's list too, but not from what the server sends.
const repository = f("repository").args({ owner: "o", name: "n" }).required();
const labels = Q.query(
  repository.select(f("description").required(), f("labels").required().nodes("name")),
);
expectType<ResultOf<typeof labels>>().toBe<{
  repository: { description: string; labels: ({ name: string } | null)[] };
}>();
const id = Q.query(repository.select("id"));
expectType((await client.send(id)).data).toBe<
  { repository: { id: string } | null } | null | undefined
>();
const counted = Q.query(
  repository.select(f("issues").required().select("totalCount").nodes("number")),
);
expectType(counted.parse({}, { dropNulls: true }).repository.issues).toBe<{
  totalCount: number;
  nodes: { number: number }[];
}>();

// .only() makes the other members null.
const pull = Q.on("PullRequest").only().select("number");
const search = f("search").args({ query: "", type: "ISSUE" }).all().required();
const pulls = Q.query(search.nodes(pull));
expectType(await client.run(pulls, {}, { dropNulls: true })).toBe<{
  search: { number: number }[];
}>();
const two = Q.query(search.nodes("__typename", pull, Q.on("Issue").only().select("title")));
expectType(two.parse({}).search).toBe<
  ({ __typename: "PullRequest"; number: number } | { __typename: "Issue"; title: string } | null)[]
>();
const node = f("node").args({ id: "1" }).required();
expectType(Q.query(node.select(pull)).parse({})).toBe<{ node: { number: number } }>();
const perhaps = Q.query(node.select("id", yes && pull)).parse({});
// @ts-expect-error without the filter, the node may be of any type
expectType(perhaps.node.number);

for await (const page of client.pages(pulls, {}, { dropNulls: true })) {
  expectType(page.nodes).toBe<{ number: number }[]>();
  expectType(page.data).toBe<{ search: { number: number }[] }>();
}
export const madeByHand: Page<number> = { nodes: [1], cursor: "" };

// A builder cannot gain a filter by reassignment, since its result would change form.
let author = f("author").select("login");
// @ts-expect-error it would turn bots into null
author = author.select(Q.on("User").only().select("bio"));
let user = Q.on("User").select("bio");
// @ts-expect-error as above
user = user.only();
export const reassigned = [author, user];

const viaHelper = <Picked>(pick: SelectionOn<typeof Q, "Repository", Picked>) =>
  client.run(Q.query(repository.select(pick)));
expectType(await viaHelper(Q.on("Repository").select("name"))).toBe<{
  repository: { name: string };
}>();

// .orThrow() removes null, and needs no selection.
const productSet = Shop.field("productSet")
  .args({ input: Shop.var("input") })
  .orThrow();
const save = Shop.mutation(productSet.select(Shop.field("product").required().select("id")));
type Saved = { productSet: { product: { id: string } } };
expectType(await client.run(save, { input: {} })).toBe<Saved>();
export const bare: object = Shop.mutation(productSet).parse({}).productSet;

const results = await client.mutateMany(
  ["a"].map((title) => [save, { input: { title } }]),
  { onResult: (result) => expectType(result).toBe<MutationResult<Saved>>() },
);
expectType(results).toBe<MutationResult<Saved>[]>();
// @ts-expect-error it takes only mutations
await client.mutateMany([id]);
// @ts-expect-error the variables are missing
await client.mutateMany([save]);
