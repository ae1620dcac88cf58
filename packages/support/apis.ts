import { GraphQLError } from "graphql";

// Each API's shape, as its documentation gives it, with the trap that it is known for.

export const ROWS = Array.from({ length: 250 }, (_, index) => ({
  id: String(index + 1).padStart(3, "0"),
}));
export const part = (start = 0, size = 10, clamp = Infinity) =>
  ROWS.slice(start, start + Math.min(size, clamp));
export const numbered = (page = 1, size = 10, clamp = Infinity) =>
  part((page - 1) * Math.min(size, clamp), size, clamp);

export function refuse(message) {
  throw new GraphQLError(message);
}

function strapi({ pagination: { start, limit, page, pageSize } }) {
  if ((start ?? limit) && (page ?? pageSize)) refuse("Cannot use both page & offset pagination");
  return pageSize ? numbered(page, pageSize, 30) : part(start, limit, 30);
}
export const STRAPI = "input Pagination { start: Int limit: Int page: Int pageSize: Int }";

export const APIS = {
  "Hasura, which clamps silently": {
    sdl: "type Query { rows(limit: Int, offset: Int): [Row!]! }",
    rows: ({ offset, limit }) => part(offset, limit, 30),
  },
  "Directus, which also has page": {
    sdl: "type Query { rows(limit: Int, offset: Int, page: Int): [Row!]! }",
    rows: ({ offset, limit, page }) => (page ? refuse("Mixed") : part(offset, limit)),
  },
  "Keystone, whose cursor is no token": {
    sdl: "input Unique { id: ID } type Query { rows(take: Int, skip: Int! = 0, cursor: Unique): [Row!] }",
    rows: ({ skip, take }) => part(skip, take),
  },
  "Hygraph, whose list takes after": {
    sdl: "type Query { rows(first: Int, skip: Int, after: String): [Row!]! }",
    rows: ({ skip, first }) => part(skip, first),
  },
  "The Graph, by key, past the ceiling of skip": {
    sdl: "input Filter { id_gt: ID id_not: ID } type Query { rows(first: Int, skip: Int, where: Filter): [Row!]! }",
    rows: ({ skip, first, where }) =>
      skip > 100 || where.id_not !== "x"
        ? refuse("Too far")
        : part(Number(where.id_gt ?? 0), first),
    args: { where: { id_not: "x" } },
    by: { key: "id", after: "where.id_gt", size: "first" },
  },
  "Contentful, with broken links": {
    sdl: "type Page { total: Int! items: [Row]! } type Query { rows(limit: Int, skip: Int): Page }",
    rows: ({ skip, limit }) => ({
      total: 250,
      items: part(skip, limit).map((row) =>
        row.id.endsWith("00") ? new GraphQLError("Broken link") : row,
      ),
    }),
    list: "items",
    expected: ROWS.map((row) => (row.id.endsWith("00") ? null : row)),
  },
  Vendure: {
    sdl: "input Options { skip: Int take: Int } type Page { totalItems: Int! items: [Row!]! } type Query { rows(options: Options): Page! }",
    rows: ({ options: { skip, take } }) =>
      take > 100 ? refuse("Too many") : { totalItems: 250, items: part(skip, take) },
    list: "items",
  },
  "commercetools, whose total stops early": {
    sdl: "type Page { total: Int! results: [Row!]! } type Query { rows(limit: Int, offset: Int): Page! }",
    rows: ({ offset, limit }) => ({ total: 100, results: part(offset, limit) }),
    list: "results",
  },
  "Strapi 4, which clamps silently": {
    sdl: `${STRAPI} type Page { data: [Row!]! } type Query { rows(pagination: Pagination = {}): Page }`,
    rows: (args) => ({ data: strapi(args) }),
    list: "data",
  },
  "Strapi 5, whose nodes look like Relay's": {
    sdl: `${STRAPI} type Info { pageCount: Int! total: Int! } type Page { nodes: [Row!]! pageInfo: Info! } type Query { rows(pagination: Pagination = {}): Page }`,
    rows: (args) => ({ nodes: strapi(args), pageInfo: { pageCount: 9, total: 250 } }),
    list: "nodes",
  },
  "Strapi 5, by page, as the user's arguments ask": {
    sdl: `${STRAPI} type Query { rows(pagination: Pagination = {}): [Row]! }`,
    rows: strapi,
    args: { pagination: { pageSize: 40 } },
    by: { firstPage: 1 },
  },
  "Payload, with short pages in the middle": {
    sdl: "type Page { docs: [Row] hasNextPage: Boolean } type Query { rows(page: Int = 1, limit: Int): Page }",
    rows: ({ page = 1, limit }) => ({
      docs: numbered(page, limit).filter(({ id }) => !id.startsWith("1")),
      hasNextPage: page * limit < 250,
    }),
    list: "docs",
    expected: ROWS.filter(({ id }) => !id.startsWith("1")),
  },
  "Magento, where a page past the end is an error": {
    sdl: "type Page { items: [Row] suggestions: [Row] total_count: Int } type Query { rows(currentPage: Int = 1, pageSize: Int = 20): Page }",
    rows: ({ currentPage, pageSize }) =>
      (currentPage - 1) * pageSize >= 250
        ? refuse("No such page")
        : { items: numbered(currentPage, pageSize), total_count: 250 },
    list: "items",
  },
  "AniList, whose total is wrong": {
    sdl: "type Info { total: Int hasNextPage: Boolean } type Page { pageInfo: Info users: [Row] media: [Row] } type Query { rows(page: Int = 1, perPage: Int): Page }",
    rows: ({ page = 1, perPage }) => ({
      pageInfo: { total: 5, hasNextPage: page < 5 },
      media: numbered(page, perPage, 50),
    }),
    list: "media",
  },
  "Rick and Morty, without a size": {
    sdl: "type Info { next: Int } type Page { info: Info results: [Row] } type Query { rows(page: Int = 1): Page }",
    rows: ({ page = 1 }) => ({
      info: { next: page < 13 ? page + 1 : null },
      results: numbered(page, 20),
    }),
    list: "results",
  },
  "AppSync, with an empty page that has a token": {
    sdl: "type Page { items: [Row]! nextToken: String } type Query { rows(limit: Int, nextToken: String): Page }",
    rows: ({ limit, nextToken = "0" }) =>
      nextToken === "100"
        ? { items: [], nextToken: "100.0" }
        : {
            items: part(+nextToken, limit),
            nextToken: +nextToken + limit < 250 ? String(+nextToken + limit) : null,
          },
    list: "items",
  },
};
