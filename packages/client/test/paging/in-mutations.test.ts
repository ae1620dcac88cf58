// An `.all()` in a mutation's result is finished by queries.
import { Q } from "querent";

import { part, ROWS } from "../../../support/apis";
import { qFor } from "../../../support/schemas";
import { failure } from "../../../support/http";
import { reply } from "../in-memory";
import { RELAY, rowsOf, setUp } from "../schema-server";
import { all, grow, names, setUpTree, treeSDL } from "./tree-server";

test("a mutation's connection is finished by queries, or refused before it is sent", async () => {
  const tree = grow([5]);
  const { client, calls } = await setUpTree(tree);
  const touch = (q) => q.mutation(q.field("touch").select(all(q, "left", 2)));
  expect(await client.run(touch(qFor(treeSDL())))).toEqual({
    touch: { left: names(tree.left) },
  });
  await expect(client.run(touch(Q))).rejects.toThrow(
    "touch.left: .all() outside a query needs a schema with node(id:)",
  );
  expect(calls.touch).toBe(1);
});

test("a mutation's connection is finished inside a fragment whose type has no id", async () => {
  const [tree, q] = [grow([5]), qFor(treeSDL())];
  const op = q.mutation(q.field("touch").select(q.on("Branching").select(all(q, "left", 2))));
  expect(await (await setUpTree(tree)).client.run(op)).toEqual({
    touch: { left: names(tree.left) },
  });
});

test.each([
  ["its parent has gone", () => reply({ data: { parent: null } })],
  ["the server fails", () => reply({ errors: [{ message: "No" }] })],
  ["the connection is lost", () => Promise.reject(new Error("Reset"))],
])("a mutation whose follow-up fails because %s says that it has run", async (_, answer) => {
  const sdl = `type Parent { id: ID! rows(first: Int, after: String): Rows } ${RELAY} type Query { parent(id: ID!): Parent } type Mutation { save: Parent }`;
  const { Q, client } = await setUp(
    sdl,
    { save: { id: 1, rows: rowsOf(ROWS) } },
    (_, number) => number > 1 && answer(),
  );
  const { message } = await failure(
    client.run(Q.mutation(Q.field("save").select(Q.field("rows").all().nodes("id")))),
  );
  expect(message).toMatch(
    /The mutation has run, so do not run it again\. Fetch the list with a query\.$/,
  );
  expect(message).not.toContain("Run the operation again");
});

test("a mutation that deletes a parent keeps that parent's one numbered page", async () => {
  const sdl = `type Page { items: [Row!]! hasNextPage: Boolean! } type Post { id: ID! rows(page: Int = 1, size: Int): Page! }
    type Query { post(id: ID!): Post } type Mutation { remove: Post }`;
  const { Q, client } = await setUp(sdl, {
    remove: { id: 1, rows: { items: part(0, 3), hasNextPage: false } },
  });
  const op = Q.mutation(
    Q.field("remove").select(Q.field("rows").all().select(Q.field("items").select("id"))),
  );
  expect(await client.run(op)).toEqual({ remove: { rows: { items: part(0, 3) } } });
});

test("a rejected mutation does not say that it has run, and one whose follow-up fails keeps its page", async () => {
  const sdl =
    "type Post { id: ID! rows(page: Int = 1, size: Int): [Row] } type Query { post(id: ID!): Post } type Mutation { save: Post }";
  const { Q, client } = await setUp(
    sdl,
    { save: { id: 1, rows: part(0, 3) } },
    (_, number) => number !== 2 && reply({ errors: [{ message: "No", type: "FORBIDDEN" }] }),
  );
  const op = Q.mutation(Q.field("save").select(Q.field("rows").all().select("id")));
  expect((await failure(client.run(op))).message).toBe("No");
  expect((await failure(client.run(op))).data).toEqual({ save: { rows: part(0, 3) } });
});
