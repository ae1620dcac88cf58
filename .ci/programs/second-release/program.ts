// Every export, option and flag that the second release added. It must go on compiling and passing, so never edit it to suit a change.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";

import { Q as Plain, serialize } from "querent";
import type {
  AcceptedValue,
  Facts,
  InputObject,
  InputOf,
  Piece,
  ScalarFields,
  Sealed,
  Selected,
  Selection,
  SelectionOn,
} from "querent";
import { createClient, type ClientEvent, type GraphQLErrorEntry } from "querent/client";
import { fakeServer, type FakeData, type FakeServer } from "querent/testing";

import { Q } from "./shop-format-2.js";

export type { AcceptedValue, Facts, InputObject, Piece, ScalarFields, Sealed, Selected, Selection };
const same = (actual: unknown, expected: unknown): void => assert.deepEqual(actual, expected);

const rows = ["a", "b", "c", "d", "e"].map((note) => ({ note }));
const data: FakeData<typeof Q> = {
  orders: { items: rows, count: 5 },
  recent: rows,
  broken: () => {
    throw new Error("Broken");
  },
  order: ({ input }) => ({ id: "1", note: input.note, state: "OPEN" }),
};
const server: FakeServer = fakeServer(Q, data);
const events: ClientEvent[] = [];
const client = createClient({
  ...server.options,
  limits: { pageSize: 2, queries: 5, nodes: 1000 },
  classify: ({ status, headers, errors, extensions }) =>
    status === 418 && headers.has("x") && errors[0] && extensions
      ? { cause: "passing", waitMs: 1 }
      : undefined,
  onEvent: (event) => events.push(event),
});

// Inputs and helpers.

const input: InputOf<typeof Q, "NewOrder"> = Q.input("NewOrder").parse({ note: "f" });
const order = <Picked>(pick: SelectionOn<typeof Q, "Order", Picked>) =>
  client.run(Q.mutation(Q.field("order").args({ input }).select(pick)));
same(await order(Q.on("Order").select(Q.scalarFields({ except: ["id"] }))), {
  order: { note: "f", state: "OPEN" },
});
same(server.requests, [{ query: 'mutation{order(input:{note:"f"}){...on Order{note state}}}' }]);

// Paging in other styles than Relay's.

const orders = Q.query(
  Q.field("orders").all({ total: "count" }).select(Q.field("items").select("note")),
);
same(await client.run(orders), { orders: { items: rows } });
same(events.slice(1, 3), [
  { type: "request", operationName: undefined, attempt: 1, smaller: "limits" },
  { type: "page", path: ["orders"], count: 2, done: false, total: 5 },
]);
const byHand = Plain.query(
  Plain.field("orders")
    .all({ by: { offset: "offset", size: "limit", list: "items" }, limit: 3 })
    .select(Plain.field("items").select("note")),
);
same(await client.run(byHand), { orders: { items: rows.slice(0, 3) } });

const passedOver: GraphQLErrorEntry[] = [];
same(await client.run(Q.query("broken"), {}, { onError: (error) => void passedOver.push(error) }), {
  broken: null,
});
same(
  passedOver.map(({ path }) => path),
  [["broken"]],
);

// What the release stored: a cursor of each format, and an AST.

const stored = JSON.parse(readFileSync("stored.json", "utf8"));
const recent = Q.query(Q.field("recent").all().nodes("note"));
const resumed: unknown[] = [];
for await (const { nodes, total } of client.pages(
  orders,
  {},
  { cursor: stored.offsetCursor, prefetch: true },
))
  resumed.push([nodes, total]);
same(resumed, [
  [rows.slice(2, 4), 5],
  [rows.slice(4), 5],
]);
same(
  (await client.pages(recent, {}, { cursor: stored.relayCursor }).next()).value?.nodes,
  rows.slice(2, 4),
);
same([stored.ast.version, serialize(stored.ast)], [2, byHand.toString()]);

// The commands.

execSync("npx querent generate shop.graphql --no-descriptions --no-deprecated --out bare.ts");
assert.doesNotMatch(readFileSync("bare.ts", "utf8"), /What the buyer wrote|\bcode\??: number/);
