import { Q as Plain, type Item, type Operation, type Querent } from "querent";
import { createClient } from "querent/client";
import * as z from "zod";

import { Q } from "./shop-format-1";

// Programs whose types are true, and which stricter checks could easily refuse.

declare const flag: boolean;
const client = createClient({ url: "" });
const products = Q.field("products").select("totalCount");
const optional = Q.query(products.args({ size: Q.var("size"), filter: Q.var("filter") }));
const required = Q.query(products.directive("cached", { ttl: Q.var("ttl") }));

const operations: Operation[] = [optional, required];
const run = <Data>(op: Operation<Data>) => client.run(op);
await run(optional);
const anyQ: Querent<any> = Q;

// Variables and arguments in unions, records and instances.
declare const either: { size: number } | { filter: { name: { eq: string } } };
declare const record: Record<string, unknown>;
declare const maybe: { size: number } | undefined;
for (const values of [either, record, maybe ?? {}]) optional.build(values);
await client.run(optional, either);
await client.run(optional, record);
await client.run(optional, maybe ?? {});
await client.run(required, z.looseObject({ ttl: z.int() }).parse({}));
class Settings {
  ttl = 1;
  describe() {}
}
required.build(new Settings());
Q.query(products.args(either), products.as("other").args(flag ? { size: 1 } : { sort: [] }));

// Without a schema, items may be type parameters.
const select = <Name extends string>(name: Name) => Plain.field("a").select(name);
const nodes = <Items extends Item[]>(items: Items) => Plain.field("a").nodes(items);
let named = Plain.on("A");
named = Plain.on(String(flag));
