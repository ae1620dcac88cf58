import { startGitHubServer } from "@querent/servers";
import { BuildError, Q } from "querent";
import { createClient, PagingError, ResponseError } from "querent/client";

import { qFor } from "../../support/cli";
import { Q as GitHub } from "../../examples/generated/github";
import { failure, json, proxy, scripted, started } from "../../support/http";
import { grow, serveTree, treeSDL } from "./tree-server";

const names = (trees) => trees.map(({ name }) => ({ name }));
const all = (q, side, size, ...items) =>
  q
    .field(side)
    .args({ first: size })
    .all()
    .nodes("name", ...items);
const fromRoot = (q, ...items) => q.query(q.field("root").select(...items));

async function setUp(tree, options = {}, intercept = undefined) {
  const server = await serveTree(tree, options);
  const { url, requests } = await proxy(server.url, intercept);
  return { ...server, requests, client: createClient({ url }) };
}

describe.each([
  ["node(id:)", GitHub, true],
  ["walking back", Q, false],
])("300 issues, 30 with 250 comments, by %s", (_, q: any, usesNode) => {
  test("arrive whole and in order in 5 requests", async () => {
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
    expect(requests).toHaveLength(5);
    expect(requests.at(-1).query.includes("node(id:")).toBe(usesNode);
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
  beforeAll(async () => (q = typed ? await qFor(treeSDL(options)) : Q));

  test("3 parents with 5 children each, 2 to a page, and given an id, no parent's field twice", async () => {
    const hasIds = !("withIds" in options);
    const tree = grow([3, 5]);
    const { client, calls } = await setUp(tree, options);
    const { root }: any = await client.run(
      fromRoot(q, all(q, "left", 2, hasIds && ["id", "heavy"], all(q, "left", 2))),
    );
    expect(root.left.map((one) => one.left)).toEqual(tree.left.map((one) => names(one.left)));
    expect(calls.heavy).toBe(hasIds ? 3 : 0);
  });

  test("siblings of different lengths are both complete", async () => {
    const tree = grow([(name) => (name === "tL" ? 7 : 2)]);
    const { client } = await setUp(tree, options);
    expect(await client.run(fromRoot(q, all(q, "left", 2), all(q, "right", 1)))).toEqual({
      root: { left: names(tree.left), right: names(tree.right) },
    });
  });

  test("members of a union page one field each", async () => {
    const tree = grow([3, 5]);
    const { client } = await setUp(tree, options);
    const members = ["Tree", "Shrub"].map((type) => q.on(type).select(all(q, "left", 2)));
    expect(await client.run(q.query(q.field("plants").select(members)))).toEqual({
      plants: [{ left: names(tree.left) }, { left: names(tree.left[0].left) }],
    });
  });

  test("a parent that moves is never mistaken for another", async () => {
    const tree = grow([3, 5]);
    const expected = tree.left.map((one) => ({ name: one.name, left: names(one.left) }));
    const { client } = await setUp(
      tree,
      options,
      (_, number) => void (number === 2 && tree.left.unshift(grow([5], "new"))),
    );
    const result = await client.run(fromRoot(q, all(q, "left", 5, all(q, "left", 2))));
    expect(result).toEqual({ root: { left: expected } });
  });

  test("nor is one that vanishes", async () => {
    const tree = grow([3, 5]);
    const server = await setUp(tree, options, (_, number) => {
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

test("a limit of 120 among 1,000 takes two requests, the second for 20", async () => {
  const tree = grow([1000]);
  const { client, requests } = await setUp(tree);
  const { root }: any = await client.run(
    fromRoot(Q, Q.field("left").all({ limit: 120 }).nodes("name")),
  );
  expect(root.left).toEqual(names(tree.left.slice(0, 120)));
  expect(requests.map(({ query }) => /first:(\d+)/.exec(query)[1])).toEqual(["100", "20"]);
});

test("a limit keeps the last nodes when paging backwards, and may be 0", async () => {
  const tree = grow([9]);
  const { client } = await setUp(tree);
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
  const { client } = await setUp(grow([9]));
  const left = Q.field("left").args({ first: 5 });
  expect(
    await client.run(fromRoot(Q, left.select("totalCount"), left.all({ limit: 1 }).nodes("name"))),
  ).toEqual({
    root: { left: { totalCount: 9, nodes: [{ name: "tL0" }] } },
  });
});

test("a null parent is null", async () => {
  const { client } = await setUp(grow([]));
  expect(await client.run(Q.query(Q.field("nobody").select(all(Q, "left", 2))))).toEqual({
    nobody: null,
  });
});

test("paging goes on after a page whose last node is null", async () => {
  const tree = grow([4]);
  tree.left[1] = null;
  const { client } = await setUp(tree);
  const op = fromRoot(Q, all(Q, "left", 2));
  expect(await client.run(op)).toEqual({
    root: { left: [{ name: "tL0" }, null, { name: "tL2" }, { name: "tL3" }] },
  });
  expect(await client.run(op, {}, { dropNulls: true })).toEqual({
    root: { left: names(tree.left.filter(Boolean)) },
  });
});

test("the user's own pageInfo spans the result, and cursors appear only if selected", async () => {
  const { client } = await setUp(grow([3]));
  const info = Q.field("pageInfo").select(
    "startCursor",
    Q.field("endCursor").as("end"),
    "hasNextPage",
  );
  const left = Q.field("left")
    .args({ first: 1 })
    .all()
    .select(info, Q.field("edges").select("cursor", Q.field("node").select("name")));
  const { root }: any = await client.run(fromRoot(Q, left));
  const cursors = root.left.nodes.map(({ $edge }) => $edge.cursor);
  expect(cursors).toHaveLength(3);
  expect(root.left.pageInfo).toEqual({
    startCursor: cursors[0],
    end: cursors[2],
    hasNextPage: false,
  });
});

test("a mutation's connection is finished by queries, or refused before it is sent", async () => {
  const tree = grow([5]);
  const { client, calls } = await setUp(tree);
  const touch = (q) => q.mutation(q.field("touch").select(all(q, "left", 2)));
  expect(await client.run(touch(await qFor(treeSDL())))).toEqual({
    touch: { left: names(tree.left) },
  });
  await expect(client.run(touch(Q))).rejects.toThrow(
    "touch.left: .all() outside a query needs a schema with node(id:)",
  );
  expect(calls.touch).toBe(1);
});

test("so is one inside a fragment whose type has no id", async () => {
  const [tree, q] = [grow([5]), await qFor(treeSDL())];
  const op = q.mutation(q.field("touch").select(q.on("Branching").select(all(q, "left", 2))));
  expect(await (await setUp(tree)).client.run(op)).toEqual({ touch: { left: names(tree.left) } });
});

test("a parent that node(id:) does not find is reached by the next route", async () => {
  const q = await qFor(treeSDL());
  const tree = grow([3, 5]);
  const server = await setUp(tree, {}, () => void server.byId.clear());
  const { root }: any = await server.client.run(fromRoot(q, all(q, "left", 2, all(q, "left", 2))));
  expect(root.left.map((one) => one.left)).toEqual(tree.left.map((one) => names(one.left)));
});

test("a parent without an id whose fields change is an error that says what to select", async () => {
  const { client } = await setUp(grow([1, 3]));
  await expect(
    client.run(fromRoot(Q, all(Q, "left", 2, "heavy", all(Q, "left", 2)))),
  ).rejects.toThrow(
    "Its parent moved or vanished between pages, or changed. Select its id, or leave out fields that change. Run the operation again.",
  );
});

test("page 3 is rate-limited inside a 200, and is asked for again", async () => {
  const tree = grow([7]);
  const limited = json({ errors: [{ type: "RATE_LIMITED", message: "API rate limit exceeded" }] });
  const { client, requests } = await setUp(tree, {}, (_, number) => number === 3 && limited);
  expect(await client.run(fromRoot(Q, all(Q, "left", 2)))).toEqual({
    root: { left: names(tree.left) },
  });
  expect(requests[3].query).toBe(requests[2].query);
});

test("follow-ups that a server rejects together go through in smaller requests", async () => {
  const tree = grow([6, 3]);
  const tooComplex = json({ errors: [{ message: "Query has too high a complexity" }] });
  const { client } = await setUp(tree, {}, ({ query }) => query.includes("q2_") && tooComplex);
  const { root }: any = await client.run(fromRoot(Q, all(Q, "left", 6, all(Q, "left", 2))));
  expect(root.left.map((one) => one.left)).toEqual(tree.left.map((one) => names(one.left)));
});

describe("a server that misbehaves", () => {
  const op = Q.query(all(Q, "items", 1));
  const page = (info, errors = undefined) =>
    json({ data: { items: { edges: [{ node: { name: "a" } }], _q0: info } }, errors });

  test.each([
    [
      { hasNextPage: true, endCursor: "c" },
      "items: The server sent the same endCursor twice, so paging would repeat itself.",
    ],
    [
      { hasNextPage: true, endCursor: null },
      "items: The server reports more pages, but sent no endCursor.",
    ],
    [{ endCursor: "c" }, "items: The server sent no pageInfo.hasNextPage."],
    [undefined, "items: The server sent no pageInfo.hasNextPage."],
  ])("with pageInfo %j never gives a short list", async (info, message) => {
    const error = await failure(createClient({ url: (await scripted(page(info))).url }).run(op));
    expect(error).toBeInstanceOf(PagingError);
    expect(error).toMatchObject({ message, path: ["items"] });
  });

  test("an error on a later page has its path in the result, and data without helpers", async () => {
    const { url } = await scripted(
      page({ hasNextPage: true, endCursor: "c" }),
      page({ hasNextPage: false, endCursor: "d" }, [
        { message: "No", path: ["items", "edges", 0, "node"] },
      ]),
    );
    const error = await failure(createClient({ url }).run(op));
    expect(error).toBeInstanceOf(ResponseError);
    expect(error.errors[0].path).toEqual(["items", "edges", 1, "node"]);
    expect(error.data).toEqual({ items: { edges: Array(2).fill({ node: { name: "a" } }) } });
  });
});

test(".all() is refused where there is nothing to page", async () => {
  const q = await qFor(treeSDL());
  expect(() => fromRoot(q, q.field("list").all().select("name")).toString()).toThrow(
    "root.list: .all() needs arguments that page a list",
  );
  expect(() => fromRoot(Q, Q.field("left").all().select("totalCount")).toString()).toThrow(
    BuildError,
  );
});
