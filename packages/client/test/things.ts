// A schema with payloads and unions, on graphql-yoga.
import { readFileSync } from "node:fs";

import { connection, serveYoga } from "@querent/servers";
import { buildSchema } from "graphql";
import { createClient } from "querent/client";

import { started } from "../../support/http";
import { times } from "./in-memory";

export const THINGS_SDL = readFileSync("packages/support/payloads.graphql", "utf8");

export const schema = buildSchema(THINGS_SDL);

export async function serveThings(root, options = {}): Promise<any> {
  return createClient({ url: (await started(serveYoga(schema, root))).url, ...options });
}

export const thing = { __typename: "Thing", id: "1", name: "Hat" };

export const rows = times(7, (n) => ({ __typename: n % 2 ? "Other" : "Thing", id: String(n) }));

export const search = (page) => ({ ...connection(rows, { first: 100, ...page }), totalCount: 7 });

export const things = [{ id: "0" }, { id: "2" }, { id: "4" }, { id: "6" }];
