import { connection, serveYoga } from "@querent/servers";
import { buildSchema } from "graphql";
import { Q } from "querent";
import { createClient } from "querent/client";

import { proxy, started } from "../../../support/http";

export function treeSDL({ withNode = true, withIds = true } = {}) {
  const page = "first: Int, last: Int, after: String, before: String";
  return `
    interface Node { id: ID! }
    type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }
    interface Branching { left(${page}): TreeConnection! }
    type Tree implements Branching ${withIds ? "& Node" : ""} {
      ${withIds ? "id: ID!" : ""}
      name: String!
      heavy: String!
      left(${page}): TreeConnection!
      right(${page}): TreeConnection!
      list: [Tree]!
      favourite: Tree
    }
    type Shrub implements Node { id: ID! left(${page}): TreeConnection! }
    union Plant = Tree | Shrub
    type TreeConnection { totalCount: Int! pageInfo: PageInfo! edges: [TreeEdge] nodes: [Tree] }
    type TreeEdge { cursor: String! node: Tree }
    type Query { root: Tree nobody: Tree plants: [Plant!]! ${withNode ? "node(id: ID!): Node" : ""} }
    type Mutation { touch: Tree }`;
}

/** Plain data: `sizes` gives the number of children at each level, or a function of the name does. */
export function grow(sizes, name = "t") {
  const [size = 0, ...below] = sizes;
  const children = (side) =>
    Array.from({ length: typeof size === "function" ? size(name + side) : size }, (_, index) =>
      grow(below, `${name}${side}${index}`),
    );
  return { name, left: children("L"), right: children("R"), list: children("P").slice(0, 2) };
}

/** Cursors are positions, as on many real servers, so they prove nothing about what is there. */
export async function serveTree(root, options = {}) {
  const byId = new Map();
  const calls = { heavy: 0, touch: 0 };
  const resolvable = (tree, __typename = "Tree") => {
    if (!tree) return null;
    const side = (trees) => (page) =>
      connection(
        trees().map((one) => resolvable(one)),
        page,
      );
    const node = {
      __typename,
      id: __typename + tree.name,
      name: tree.name,
      heavy: () => `${++calls.heavy}`,
      left: side(() => tree.left),
      right: side(() => tree.right),
      list: () => tree.list.map((one) => resolvable(one)),
      favourite: () => resolvable(tree.left[0]),
    };
    byId.set(node.id, node);
    return node;
  };
  const server = await started(
    serveYoga(buildSchema(treeSDL(options)), {
      root: () => resolvable(root),
      plants: () => [resolvable(root), resolvable(root.left[0], "Shrub")],
      node: ({ id }) => byId.get(id),
      touch: () => (calls.touch++, resolvable(root)),
    }),
  );
  return { url: server.url, calls, byId };
}

export async function setUpTree(tree, options = {}, intercept = undefined) {
  const server = await serveTree(tree, options);
  const { url, requests } = await proxy(server.url, intercept);
  return { ...server, requests, client: createClient({ url }) };
}

export const names = (trees) => trees.map(({ name }) => ({ name }));

export const fromRoot = (q, ...items) => q.query(q.field("root").select(...items));

export const inner = Q.field("right").args({ first: 2 }).all().nodes("name");

export const branches = (limit = undefined, side = "left") =>
  Q.query(
    Q.field("root").select(
      "heavy",
      Q.field(side).args({ first: 2 }).all({ limit }).nodes("name", inner),
    ),
  );

export const namesIn = (pages) => pages.map(({ nodes }) => nodes.map(({ name }) => name).join());

export const all = (q, side, size, ...items) =>
  q
    .field(side)
    .args({ first: size })
    .all()
    .nodes("name", ...items);
