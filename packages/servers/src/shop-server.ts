import { readFileSync } from "node:fs";

import { buildSchema } from "graphql";

import { connection, type PageArguments } from "./connection";
import { yogaOf } from "./github-server";
import { withRules } from "./limits/rules";
import { shopify } from "./limits/shopify";
import { serveFetch, type Running } from "./serve";

interface ProductSetArguments {
  readonly identifier?: { readonly handle?: string };
  readonly input: { readonly handle?: string; readonly title?: string };
}

/** A shop with Shopify's payloads, costs and bucket, on loopback. `writes` lists the handle of each write that took effect. */
export async function startShopServer(): Promise<Running & { readonly writes: readonly string[] }> {
  const products = new Map<string, { readonly id: string }>();
  const writes: string[] = [];

  function productSet({ identifier, input }: ProductSetArguments): object {
    if (!input.title?.trim()) {
      const error = {
        code: "INVALID_INPUT",
        field: ["input", "title"],
        message: "Title can't be blank",
      };
      return { product: null, userErrors: [error] };
    }
    const handle = identifier?.handle ?? input.handle ?? `product-${products.size + 1}`;
    const id = products.get(handle)?.id ?? `gid://shop/Product/${products.size + 1}`;
    const product = { ...input, handle, id };
    products.set(handle, product);
    writes.push(handle);
    return { product, userErrors: [] };
  }

  const yoga = yogaOf(buildSchema(readFileSync("packages/servers/src/shop.graphql", "utf8")), {
    products: (page: PageArguments) => connection([...products.values()], page),
    productSet,
  });
  const running = await serveFetch(
    withRules(async (url, init) => yoga.fetch(url, init), shopify()),
  );
  return { ...running, writes };
}
