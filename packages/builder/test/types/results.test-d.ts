import { Q as Plain, simplify, type Item, type Operation, type ResultOf } from "querent";
import * as z from "zod";

import { Q } from "../../../examples/generated/github";
import { expectType } from "../../../support/expect";
import { Q as Shop } from "./shop-format-1";

declare const flag: boolean;
declare const names: string[];
const repository = Q.field("repository").args({ owner: "o", name: "n" });
const product = Shop.field("product").args({ by: { id: 1 } });

// Nulls, enums, aliases, lists and stripped connections.
const issues = Q.query(
  repository.select(
    Q.field("name").as("label"),
    Q.field("issues")
      .args({ first: 1 })
      .nodes(
        "number",
        "state",
        "url",
        Q.field("labels").select("totalCount", Q.field("nodes").select("name")),
      ),
  ),
);
type Issue<Null> = {
  number: number;
  state: "OPEN" | "CLOSED";
  url: unknown;
  labels: { totalCount: number; nodes: ({ name: string } | Null)[] | null } | null;
};
expectType<ResultOf<typeof issues>>().toBe<{
  repository: { label: string; issues: (Issue<null> | null)[] | null } | null;
}>();
expectType(issues.parse({}, { dropNulls: true })).toBe<{
  repository: { label: string; issues: Issue<never>[] | null } | null;
}>();
expectType(Shop.query(product.select("bio", "grid")).parse({})).toBe<{
  product: { bio: string | null; grid: (number[] | null)[] | null } | null;
}>();

// Edge fields, aliased wrappers, and levels that stay.
const products = Shop.field("products");
const edges = Shop.field("edges");
const node = Shop.field("node").select("name");
const shapes = Shop.query(
  products.as("a").select("__typename", edges.as("e").select("cursor", node.as("n"))),
  products.as("b").select(edges.select("cursor")),
  products.as("c").select(edges.select(node), Shop.field("nodes").select("bio")),
  products
    .as("d")
    .select(flag && "totalCount")
    .nodes("name"),
  products.as("e").select(Shop.field("totalCount").skip(flag)).nodes("name"),
);
expectType<ResultOf<typeof shapes>>().toBe<{
  a: { name: string; $edge: { cursor: string } }[];
  b: { edges: { cursor: string }[] };
  c: { edges: { node: { name: string } }[]; nodes: { bio: string | null }[] };
  d: { name: string }[] | { totalCount?: number; nodes: { name: string }[] };
  e: { totalCount?: number; nodes: { name: string }[] };
}>();

// Unions, with __typename from a fragment, and members without a branch.
const kind = Shop.fragment("Kind", "Media").select("__typename");
const media = Shop.query(
  product.select(Shop.field("media").select(kind, Shop.on("Photo").select("width"))),
);
expectType<ResultOf<typeof media>>().toBe<{
  product: { media: ({ __typename: "Photo"; width: number } | { __typename: "Video" })[] } | null;
}>();

// Interfaces.
const owner = Q.query(
  repository.select(
    Q.field("owner").select(
      "__typename",
      "login",
      Q.on("User").select("bio"),
      Q.on("Node").select("id"),
    ),
  ),
);
expectType<ResultOf<typeof owner>>().toBe<{
  repository: {
    owner:
      | { __typename: "User"; login: string; bio: string | null; id: string }
      | { __typename: "Organization"; login: string; id: string };
  } | null;
}>();

// Conditional fields, and one key selected twice.
const status = Q.field("status");
const conditional = Q.query(
  Q.field("viewer").select(
    "id",
    Q.field("id").skip(true),
    flag && "login",
    flag ? "name" : "bio",
    Q.fragment("F", "User").select("email").include(Q.var("x")),
    status.select("message"),
    status.include(flag).select("message", "emoji"),
  ),
);
expectType<ResultOf<typeof conditional>>().toBe<{
  viewer: {
    id: string;
    login?: string;
    name?: string | null;
    bio?: string | null;
    email?: string;
    status: { message: string | null; emoji?: string | null } | null;
  };
}>();

// Callbacks, reusable pieces, and .map.
const common = ["id", "login"] as const;
const mapped = Q.query(
  (s) =>
    s
      .field("viewer")
      .select(
        common,
        (s) => [s.field("name"), "email"],
        ...(["bio", "company"] as const).map((name) => Q.field(name)),
      ),
  [1, 2].map((n) =>
    Q.field("user")
      .as(`u${n}`)
      .args({ login: `${n}` })
      .select("id"),
  ),
).parse({});
expectType(mapped.viewer).toBe<{
  id: string;
  login: string;
  name: string | null;
  email: string;
  bio?: string | null;
  company?: string | null;
}>();
expectType(mapped.u1).toBe<{ id: string } | null | undefined>();

// What is only known at run time is allowed, and unknown.
const items: Item[] = [names, (s) => s.field("login")];
const dynamic = Q.query(Q.field("viewer").select("id", names, items)).parse({});
expectType(dynamic.viewer.id).toBe<string>();
expectType(dynamic.viewer.anything).toBe<unknown>();

// Builders can grow in a loop.
let growing = Plain.field("a");
growing = growing.select("b").args({ c: 1 }).include(flag);
let op = Plain.query(growing);
for (const name of names) op = op.select(Plain.field("x").as(name));
let typedOp = Q.query(Q.field("viewer").select("id"));
if (flag) typedOp = typedOp.select(Q.field("rateLimit").select("cost"));
export const annotated: Operation<{ viewer: { id: string } }>[] = [typedOp];
export const anyOperations: Operation[] = [op, issues, conditional];

// But a builder never passes for one whose result has another form.
let listed = products.nodes("name");
// @ts-expect-error the list would then be under `nodes`
listed = listed.select("totalCount");
const name = Shop.field("name");
const either = Shop.query(
  flag ? listed.select("totalCount") : listed,
  product.select(flag ? name.skip(true) : name, Shop.field("bio").as(flag ? "x" : "y")),
  listed.as("open").select(names),
).parse({});
expectType(either.product).toBe<{ name?: string; x?: string | null; y?: string | null } | null>();
const forms: (typeof either.products)[] = [[{ name: "" }], { totalCount: 1, nodes: [] }];
expectType(Array.isArray(either.open) ? either.open : either.open.nodes).toBe<{ name: string }[]>();

// Custom scalars.
const Dated = Shop.scalars({
  DateTime: z.codec(z.string(), z.date(), { decode: (text) => new Date(text), encode: String }),
});
const sold = Dated.query(
  Dated.field("products").args({ since: new Date() }).nodes(Dated.field("soldAt").as("at")),
);
expectType<ResultOf<typeof sold>>().toBe<{ products: { at: Date[] }[] }>();
expectType<ReturnType<NonNullable<ReturnType<typeof sold.toDocument>["__apiType"]>>>().toBe<{
  products: { edges: { node: { at: string[] } }[] };
}>();

// Without a schema.
expectType(Plain.query("a").parse({})).toBe<Record<string, unknown>>();
expectType(
  Plain.query("a")
    .returns(z.object({ a: z.number() }))
    .name("A")
    .parse({}),
).toBe<{ a: number }>();

declare const raw: {
  nodes: {
    when: Date;
    books: {
      edges:
        ({ node: { reviews: { total: number; nodes: { id: string }[] } } | null } | null)[] | null;
    };
  }[];
  starred: { __typename: "C"; edges: { cursor: string; node: { id: string } }[] };
  scalars: { edges: { cursor: string; node: number }[] };
  count: { nodes: number };
};
type Stripped<Null> = {
  nodes: {
    when: Date;
    books: ({ reviews: { total: number; nodes: { id: string }[] } } | Null)[] | null;
  }[];
  starred: { id: string; $edge: { cursor: string } }[];
  scalars: { edges: { cursor: string; node: number }[] };
  count: { nodes: number };
};
expectType(simplify(raw)).toBe<Stripped<null>>();
expectType(simplify(raw, { dropNulls: true })).toBe<Stripped<never>>();
