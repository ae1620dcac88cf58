// An `.all()` inside other lists gives every row of every parent.
import { startGitHubServer } from "@querent/servers";
import { Q } from "querent";
import { createClient, PagingError } from "querent/client";

import { Q as GitHub } from "../../../examples/generated/github";
import { qFor } from "../../../support/schemas";
import { failure, proxy, started } from "../../../support/http";
import { times } from "../in-memory";
import { connection, onSecond, RELAY, setUp } from "../schema-server";
import { all, fromRoot, grow, names, setUpTree, treeSDL } from "./tree-server";

describe.each([
  ["a schema", GitHub],
  ["no schema", Q],
])("300 issues, 30 with 250 comments, with %s", (_, q: any) => {
  test("arrive whole and in order in 6 requests", async () => {
    const { url, requests } = await proxy((await started(startGitHubServer())).url);
    const issues = q
      .field("issues")
      .all()
      .nodes("id", "number", "title", q.field("comments").all().nodes("body"));
    const op = q.query(
      q.field("repository").args({ owner: "github", name: "docs" }).select("name", issues),
    );

    const { repository }: any = await createClient({ url }).run(op);

    expect(repository.issues).toEqual(
      Array.from({ length: 300 }, (_, i) => ({
        id: `I_docs_${i + 1}`,
        number: i + 1,
        title: `Issue ${i + 1}`,
        comments: Array.from({ length: (i + 1) % 10 ? (i + 1) % 4 : 250 }, (_, j) => ({
          body: `Comment ${j + 1} on #${i + 1}`,
        })),
      })),
    );
    expect(requests.length).toBeLessThanOrEqual(6);
    expect(requests.at(-1).query).not.toMatch(/title|number/);
  });
});

describe.each([
  ["no schema", {}, false],
  ["a schema with node(id:)", {}, true],
  ["a schema without node(id:)", { withNode: false }, true],
  ["a schema without ids", { withNode: false, withIds: false }, true],
])("with %s", (_, options, typed) => {
  let q;
  beforeAll(async () => (q = typed ? qFor(treeSDL(options)) : Q));

  test("each parent has its children, and a parent with an id is resolved once", async () => {
    const hasIds = !("withIds" in options);
    const tree = grow([3, 5]);
    const { client, calls } = await setUpTree(tree, options);
    const { root }: any = await client.run(
      fromRoot(q, all(q, "left", 2, hasIds && ["id", "heavy"], all(q, "left", 2))),
    );
    expect(root.left.map((one) => one.left)).toEqual(tree.left.map((one) => names(one.left)));
    expect(calls.heavy).toBe(hasIds ? 3 : 0);
  });

  test("members of a union page one field each", async () => {
    const tree = grow([3, 5]);
    const { client } = await setUpTree(tree, options);
    const members = ["Tree", "Shrub"].map((type) => q.on(type).select(all(q, "left", 2)));
    expect(await client.run(q.query(q.field("plants").select(members)))).toEqual({
      plants: [{ left: names(tree.left) }, { left: names(tree.left[0].left) }],
    });
  });

  test("a parent that moves is never mistaken for another", async () => {
    const tree = grow([3, 5]);
    const expected = tree.left.map((one) => ({ name: one.name, left: names(one.left) }));
    const { client } = await setUpTree(
      tree,
      options,
      onSecond(() => tree.left.unshift(grow([5], "new"))),
    );
    const result = await client.run(fromRoot(q, all(q, "left", 5, all(q, "left", 2))));
    expect(result).toEqual({ root: { left: expected } });
  });

  test("a parent that vanishes is an error at its list", async () => {
    const tree = grow([3, 5]);
    const server = await setUpTree(tree, options, (_, number) => {
      if (number === 2) tree.left.shift();
      server.byId.clear();
    });
    const error = await failure(
      server.client.run(fromRoot(q, all(q, "left", 5, all(q, "left", 2)))),
    );
    expect(error).toBeInstanceOf(PagingError);
    expect(error.message).toMatch(
      /^root.left.edges\[0\].node.left: Its parent moved or vanished between pages/,
    );
  });
});

test("paging goes on after a page whose last node is null", async () => {
  const tree = grow([4]);
  tree.left[1] = null;
  const { client } = await setUpTree(tree);
  const op = fromRoot(Q, all(Q, "left", 2));
  expect(await client.run(op)).toEqual({
    root: { left: [{ name: "tL0" }, null, { name: "tL2" }, { name: "tL3" }] },
  });
  expect(await client.run(op, {}, { dropNulls: true })).toEqual({
    root: { left: names(tree.left.filter(Boolean)) },
  });
});

test("1,000 aliases each get their own parents and children", async () => {
  const sdl = `${RELAY} type Row { id: ID! rows(first: Int, after: String): Rows }
    type Query { rows(of: Int, first: Int, after: String): Rows }`;
  const idsUnder = (id, count) => times(count, (n) => `${id}.${n}`);
  const rowsUnder = (id, count) => (args) =>
    connection(
      idsUnder(id, count).map((id) => ({ id, rows: rowsUnder(id, 3) })),
      args,
    );
  const { Q, client } = await setUp(sdl, { rows: (args) => rowsUnder(args.of, 1)(args) });
  const inner = Q.field("rows").args({ first: 2 }).all().nodes("id");
  const aliases = times(1000, (of) =>
    Q.field("rows").as(`a${of}`).args({ of, first: 2 }).all().nodes(inner),
  );
  const expected = times(1000, (of) => [
    `a${of}`,
    [{ rows: idsUnder(`${of}.0`, 3).map((id) => ({ id })) }],
  ]);
  expect(await client.run(Q.query(aliases))).toEqual(Object.fromEntries(expected));
});
