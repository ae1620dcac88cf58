// Imports products into a shop. Each handle that is written goes into a checkpoint file, so a second run resumes.
// Usage: SHOP_TOKEN=… tsx import-products.ts URL PRODUCTS.json CHECKPOINT
import { appendFile, readFile } from "node:fs/promises";

import { createClient } from "querent/client";
import * as z from "zod";

import { Q } from "../generated/shop";

const f = Q.field;

const [url = "", productsFile = "", checkpointFile = ""] = process.argv.slice(2);

const Products = z.array(z.object({ handle: z.string(), title: z.string() }));
const products = Products.parse(JSON.parse(await readFile(productsFile, "utf8")));
const written = new Set(
  (await readFile(checkpointFile, { encoding: "utf8", flag: "a+" })).split("\n"),
);
const todo = products.filter(({ handle }) => !written.has(handle));

// The handle makes this an upsert, so a product whose result was "unknown" is safe to send again.
const save = Q.mutation(
  f("productSet")
    .args({ identifier: { handle: Q.var("handle") }, input: Q.var("input") })
    .orThrow()
    .select(f("product").required().select("handle")),
);

const shop = createClient({ url, headers: { "x-shopify-access-token": process.env.SHOP_TOKEN } });
const results = await shop.mutateMany(
  todo.map((input) => [save, { handle: input.handle, input }]),
  {
    size: 20,
    async onResult(result, index) {
      if (result.status === "fulfilled") {
        await appendFile(checkpointFile, `${result.value.productSet.product.handle}\n`);
      } else if (result.status === "rejected") {
        console.log(`${todo[index]?.handle}: ${String(result.reason)}`);
      }
      if ((index + 1) % 50 === 0 && result.status !== "skipped") {
        console.log(`${index + 1} of ${todo.length}`);
      }
    },
  },
);

const count = (wanted: string): number => results.filter(({ status }) => status === wanted).length;
console.log(
  `${count("fulfilled")} written, ${count("rejected")} rejected, ${count("unknown")} unknown, ${count("skipped")} skipped.`,
);
if (count("unknown") + count("skipped") > 0) {
  console.log("Run the same command again to resume.");
  process.exitCode = 1;
}
