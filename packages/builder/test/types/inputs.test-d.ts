import { Q as Plain, type VariablesOf } from "querent";
import * as z from "zod";

import { expectType } from "../../../support/expect";
import { Q } from "./shop-format-1";

declare const flag: boolean;
declare const text: string;
declare const anything: any;
const products = Q.field("products").select("totalCount");

// Variables from type strings, without a schema.
const plain = Plain.query(
  Plain.field("a").args({
    x: { y: [Plain.var("repo", "String!")] },
    n: Plain.var("n"),
    z: Plain.var("ids", "[Int!]"),
  }),
  Plain.on("T")
    .include(Plain.var("on"))
    .select(Plain.field("b").args({ c: Plain.var("custom", "Custom!") })),
).vars({ n: { type: "Int!", default: 20 } });
expectType<VariablesOf<typeof plain>>().toBe<{
  repo: string;
  on: boolean;
  custom: unknown;
  n?: number | undefined;
  ids?: readonly number[] | null | undefined;
}>();
plain.build({ repo: "r", on: true, custom: {} });
// @ts-expect-error a required variable is missing
plain.build();
// @ts-expect-error a variable of the wrong type
plain.build({ repo: 1, on: true, custom: {} });
// @ts-expect-error a variable that is not there
plain.build({ repo: "r", on: true, custom: {}, other: 1 });
// @ts-expect-error the same, where there are none
Plain.query("a").build({ other: 1 });

// Variables from where they are used.
const inferred = Q.query(
  products
    .args({ size: Q.var("size"), filter: { name: { in: [Q.var("name")] } } })
    .directive("cached", { ttl: Q.var("ttl") }),
  flag &&
    Q.field("product")
      .args({ by: Q.var("by") })
      .select("name"),
);
expectType<VariablesOf<typeof inferred>>().toBe<{
  name: string;
  ttl: number;
  size?: number | undefined;
  by?:
    { id: string | number | bigint; sku?: undefined } | { sku: string; id?: undefined } | undefined;
}>();

// Recursive inputs, as literals and as variables.
const recursive = Q.query(
  products.args({
    filter: {
      and: [
        {
          reviews: {
            or: [{ product: { not: { reviews: { product: { name: { eq: Q.var("deep") } } } } } }],
          },
        },
      ],
    },
    sort: [
      { reviews: { product: { reviews: { body: "ASC" } } } },
      { name: Q.enum("DESC") },
      { name: Q.enum(text) },
    ],
  }),
  products.as("other").args({ filter: Q.var("filter"), sort: { name: "ASC" } }),
);
recursive.build({ deep: "x", filter: { reviews: { product: { and: [{ name: { eq: null } }] } } } });
// @ts-expect-error three levels down, in a variable
recursive.build({ filter: { reviews: { product: { name: { eq: 1 } } } } });
declare const filter: VariablesOf<typeof recursive>["filter"];
Q.query(products.args({ filter }));

// Values that tsc cannot see are left to the run-time check.
Q.query(products.args(anything), products.args({ filter: anything, sort: [anything] }));
// Arguments may come in several calls.
Q.query(
  Q.field("product")
    .args({})
    .args({ by: { sku: text } })
    .select("name"),
);
// A custom scalar may hold anything, even variables.
const meta = Q.query(
  Q.field("products").nodes(Q.field("meta").args({ query: { a: [Q.var("a", "Int!")] } })),
);
expectType<VariablesOf<typeof meta>>().toBe<{ a: number }>();

// A variable whose name is only known at run time does not hide the others.
const open = Plain.query(
  Plain.field("f").args({ a: Plain.var(text, "Int!"), b: Plain.var("b", "String!") }),
);
open.build({ [text]: 1, other: 2, b: "b" });
// @ts-expect-error b is still a string
open.build({ b: 1 });

// Rules type the values.
const rules = z.object({ size: z.int(), since: z.date().transform(String).optional() });
const ruled = Q.query(products.args({ size: Q.var("n", "Int!"), since: new Date() }, rules));
expectType<VariablesOf<typeof ruled>>().toBe<{ n: number }>();
// @ts-expect-error the rule wants a number
Plain.field("f").args({ size: "1" }, rules);
// @ts-expect-error the rule wants a size
Plain.field("f").args({}, rules);
