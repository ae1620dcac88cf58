// `.all({ limit })`
import { Q } from "querent";

import { ROWS } from "../../../support/apis";
import { collect } from "../../../support/http";
import { allNodes, allRows, BY_OFFSET, connection, RELAY, setUp, slice } from "../schema-server";
import { sizesIn } from "../tracker";
import { fromRoot, grow, names, setUpTree } from "./tree-server";

test("a limit of 120 among 1,000 gives 120 rows, and fetches hardly more", async () => {
  const tree = grow([1000]);
  const { client, requests } = await setUpTree(tree);
  const { root }: any = await client.run(
    fromRoot(Q, Q.field("left").all({ limit: 120 }).nodes("name")),
  );
  expect(root.left).toEqual(names(tree.left.slice(0, 120)));
  expect(requests.flatMap(sizesIn).reduce((sum, size) => sum + size)).toBeLessThanOrEqual(125);
});

test("a limit keeps the last nodes when paging backwards, and may be 0", async () => {
  const tree = grow([9]);
  const { client } = await setUpTree(tree);
  const last = (limit) =>
    Q.field("left")
      .as(`l${limit}`)
      .args({ last: Q.var("n", "Int") })
      .all({ limit })
      .nodes("name");
  expect(await client.run(fromRoot(Q, last(6), last(3), last(0)), { n: 4 })).toEqual({
    root: { l6: names(tree.left.slice(3)), l3: names(tree.left.slice(6)), l0: [] },
  });
});

test("a limit below the page size works when the field is selected twice", async () => {
  const { client } = await setUpTree(grow([9]));
  const left = Q.field("left").args({ first: 5 });
  expect(
    await client.run(fromRoot(Q, left.select("totalCount"), left.all({ limit: 1 }).nodes("name"))),
  ).toEqual({
    root: { left: { totalCount: 9, nodes: [{ name: "tL0" }] } },
  });
});

test("backwards, a limit keeps the last rows of a page that is longer than asked for", async () => {
  const { Q, client } = await setUp(`${RELAY} type Query { rows(before: String): Rows! }`, {
    rows: (args) => connection(ROWS, { ...args, last: 10 }),
  });
  expect(await client.run(allNodes(Q, {}, { limit: 13 }))).toEqual({
    rows: ROWS.slice(-13),
  });
});

test("pages gives no total unless one is named, and fetches nothing past its limit", async () => {
  const { Q, client, requests } = await setUp(BY_OFFSET, { rows: (args) => slice(ROWS, args) });
  const op = allRows(Q, {}, { limit: 5 });
  const [page] = await collect(client.pages(op));
  expect(Object.keys(page)).toEqual(["nodes", "cursor", "data"]);
  expect([await collect(client.pages(op, {}, { cursor: page.cursor })), requests.length]).toEqual([
    [],
    1,
  ]);
});
