// A server that ignores the position, or has no fixed order, is an error.
import { Q as Plain } from "querent";
import { PagingError } from "querent/client";

import { part, refuse, ROWS } from "../../../support/apis";
import { failure } from "../../../support/http";
import { clientOn, clientWith, reply, times } from "../in-memory";
import {
  allItems,
  allNodes,
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  connection,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";

describe("a server that ignores the offset", () => {
  const op = (field, id?) =>
    Plain.query(
      Plain.field("rows")
        .all({ by: { offset: "offset" }, id })
        .select(field),
    );

  test("is found out after a few pages, if rows have ids", async () => {
    const { client, requests } = clientWith(() => reply({ data: { rows: part(0, 20) } }));
    expect(await failure(client.run(op("id")))).toBeInstanceOf(PagingError);
    expect(requests.length).toBeLessThan(20);
  });

  test("is found out at once, if ten different rows without ids come again", async () => {
    const rows = part(0, 10).map(({ id }) => ({ n: id }));
    const { client, requests } = clientWith(() => reply({ data: { rows } }));
    await expect(client.run(op("n"))).rejects.toThrow("does not start where the last one ended");
    expect(requests.length).toBeLessThanOrEqual(3);
  });

  test.each([
    [1, "A page does not start where the last one ended"],
    [2, "The list starts again"],
  ])("is found out if each page has %i equal rows", async (length, message) => {
    const { client } = clientWith(() => reply({ data: { rows: Array(length).fill({ n: 1 }) } }));
    await expect(client.run(op("n"))).rejects.toThrow(message);
  });

  test("is found out after 1,000 equal pages in a row, if pages are not checked", async () => {
    const rowsUntil = (last) => (_, number) =>
      reply({ data: { rows: number > last ? [] : [{ n: Math.floor(number / 600) % 2 && last }] } });
    expect((await clientWith(rowsUntil(1199)).client.run(op("n", false))).rows).toHaveLength(1199);
    const { client } = clientWith(() => reply({ data: { rows: [{ n: 1 }] } }));
    await expect(client.run(op("n", false))).rejects.toThrow("The list starts again");
  });
});

test.each(["first", "last"])(
  "a connection that starts again is an error, with %s",
  async (size) => {
    const page = (ids, cursor) => ({
      edges: [...ids].map((id) => ({ node: { id } })),
      pageInfo: {
        hasNextPage: true,
        hasPreviousPage: true,
        startCursor: cursor,
        endCursor: cursor,
      },
    });
    const { client } = clientOn(
      ...["", "abc", "abc"].map((ids, n) => ({ rows: page(ids, `c${n}`) })),
    );
    await expect(client.run(allNodes(Plain, { [size]: 3 }))).rejects.toThrow(
      "rows: The list starts again",
    );
  },
);

test("by offset, an order that changes between requests is an error", async () => {
  const rows = (args) => slice(args.offset > 0 ? ROWS.toReversed() : ROWS, args);
  const { Q, client } = await setUp(BY_OFFSET, { rows });
  await expect(client.run(allRows(Q))).rejects.toThrow("rows: A page repeats earlier rows");
});

test.each<[string, any]>([
  [
    "tie at a page's end",
    (above) => times(300, (n) => (n === 100 ? 99 : n)).filter((n) => n > above),
  ],
  ["come out of order", (above) => times(300, (n) => (n * 77) % 300).filter((n) => n > above)],
  ["the server ignores", () => times(5, (n) => n)],
])("keys that %s are an error", async (_, keysAbove) => {
  const rows = ({ above = -1, limit }) =>
    keysAbove(above)
      .slice(0, limit)
      .map((id) => ({ id }));
  const op = allRows(Plain, {}, { by: { key: "id", after: "above", size: "limit" } });
  await expect(clientOn({ rows }).client.run(op)).rejects.toThrow(PagingError);
});

test("a server that answers last newest first is an error that says to page forwards", async () => {
  function rows(args) {
    const { edges, pageInfo } = connection(rowsUpTo(230), args);
    return {
      edges: edges.toReversed(),
      pageInfo: { ...pageInfo, startCursor: pageInfo.endCursor },
    };
  }
  const { Q, client } = await setUp(BY_CURSOR, { rows });
  await expect(client.run(allNodes(Q, { last: 40 }))).rejects.toThrow("Page forwards");
});

test("by offset, a server whose pages become too short to join is an error", async () => {
  const list = [...part(0, 7), null, ...part(8, 8)];
  const sdl =
    "type Rows { items: [Row] hasMore: Boolean } type Query { rows(offset: Int, limit: Int): Rows }";
  function rows({ offset = 0 }) {
    if (requests.length > 40) refuse("No end");
    return { items: list.slice(offset, offset + (requests.length > 1 ? 2 : 8)), hasMore: true };
  }
  const { Q, client, requests } = await setUp(sdl, { rows });
  await expect(client.run(allItems(Q))).rejects.toThrow(PagingError);
});
