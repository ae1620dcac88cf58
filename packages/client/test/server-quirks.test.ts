// Ways in which real servers page differently from what a client might assume.
import { buildSchema, GraphQLError, graphqlSync } from "graphql";
import { BuildError, Q as Plain, serialize } from "querent";
import { PagingError, ResponseError } from "querent/client";

import { numbered, part, refuse, ROWS } from "../../support/apis";
import { qFor } from "../../support/cli";
import { failure } from "../../support/http";
import { Random } from "../../support/random";
import { clientWith, reply, times } from "./in-memory";
import { allItems, allRows, connection, RELAY, setUp } from "./schema-server";

describe("an error on a later page is no end", () => {
  const sdl =
    "type Page { items: [Row] totalCount: Int } type Query { rows(page: Int = 1, limit: Int): Page }";

  test.each([0, 40])("if the rows have passed a count of %i", async (totalCount) => {
    const { Q, client } = await setUp(sdl, {
      rows: ({ page, limit }) =>
        page * limit > 100 ? refuse("Broken") : { items: numbered(page, limit), totalCount },
    });
    await expect(client.run(allItems(Q))).rejects.toThrow("Broken");
  });

  test.each(["UNAUTHENTICATED", "RATE_LIMITED"])("if its code is %s", async (code) => {
    const rows = ({ page }) =>
      page === 2
        ? new GraphQLError("Not now", { extensions: { code } })
        : { items: numbered(page, 100), totalCount: 100 };
    const { Q, client } = await setUp(sdl, { rows });
    await expect(client.run(allItems(Q))).rejects.toThrow("Not now");
  });
});

test("a total that the rows have passed does not end the list", async () => {
  const sdl =
    "type Page { items: [Row] total: Int } type Query { rows(offset: Int, limit: Int): Page }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ offset, limit }) => ({ items: part(offset, limit), total: 0 }),
  });
  expect(await client.run(allItems(Q, {}, { total: "total" }))).toEqual({ rows: { items: ROWS } });
});

test("a list that has reached its total is complete, though the server claims more and sends no cursor", async () => {
  const rows = (args) => {
    const page = connection(ROWS, args);
    return { ...page, pageInfo: { ...page.pageInfo, hasNextPage: true } };
  };
  const { Q, client } = await setUp(
    `${RELAY} type Query { rows(first: Int, after: String): Rows! }`,
    { rows },
  );
  const op = (options) => Q.query(Q.field("rows").all(options).nodes("id"));
  expect(await client.run(op({ total: "total" }))).toEqual({ rows: ROWS });
  await expect(client.run(op({}))).rejects.toThrow(PagingError);
});

describe("arguments for the first page only", () => {
  test("the caller's skip, beside a key or a token", async () => {
    const sdl = `type Page { items: [Row] nextToken: String total: Int }
      type Query { rows(first: Int, skip: Int, above: ID): [Row] page(limit: Int, offset: Int, nextToken: String): Page }`;
    const { Q, client } = await setUp(sdl, {
      rows: ({ first, skip = 0, above = 0 }) => part(Number(above) + skip, first),
      page({ limit, offset = 0, nextToken = 0 }) {
        const items = part(Number(nextToken) + offset, limit);
        return { items, nextToken: items.length === limit ? items.at(-1).id : null, total: 250 };
      },
    });
    const by = { key: "id", after: "above", size: "first" };
    expect(await client.run(allRows(Q, { skip: 10 }, { by }))).toEqual({ rows: ROWS.slice(10) });
    const page = Q.field("page")
      .args({ offset: 10 })
      .all({ total: "total" })
      .select(Q.field("items").select("id"));
    expect(await client.run(Q.query(page))).toEqual({ page: { items: ROWS.slice(10) } });
  });

  test("monday.com's filter, which it rejects beside a cursor", async () => {
    const sdl =
      "input Params { above: Int } type Page { cursor: String items: [Row!]! } type Query { rows(cursor: String, limit: Int! = 25, query_params: Params): Page! }";
    function rows({ cursor, limit, query_params }) {
      if (cursor && query_params) refuse("Either a cursor or query_params");
      const items = part(Number(cursor ?? query_params.above), limit);
      return { items, cursor: items.length === limit ? items.at(-1).id : null };
    }
    const { Q, client } = await setUp(sdl, { rows });
    const op = allItems(Q, { query_params: Q.var("filter") }, { firstPageOnly: ["query_params"] });
    const filter = { above: 20 };
    expect(await client.run(op, { filter })).toEqual({ rows: { items: ROWS.slice(20) } });
    const { cursor } = (await client.pages(op, { filter }).next()).value;
    expect((await client.pages(op, { filter }, { cursor }).next()).value.nodes).toEqual(
      part(120, 100),
    );

    expect(serialize(JSON.parse(JSON.stringify(op.toAST())))).toBe(op.toString());
    expect(() => allItems(Q, {}, { firstPageOnly: ["query_param"] }).toString()).toThrow(
      `.all()'s firstPageOnly names "query_param", but rows has no such argument. Did you mean "query_params"?`,
    );
    expect(() => allItems(Q, {}, { firstPageOnly: "query_params" })).toThrow(
      "must be a list of paths",
    );
  });
});

test("a path through a list is refused, since paging would drop the filter there", async () => {
  const { client, requests } = clientWith(() => undefined);
  const [where, options] = [
    { _and: [{ tenant: 7 }] },
    { by: { key: "id", after: "where._and.id._gt" } },
  ];
  const message = `.all()'s by names "where._and.id._gt", but "where._and" is no input object.`;
  expect(() => allRows(Plain, { where }, options).toString()).toThrow(message);
  const error = await failure(
    client.run(allRows(Plain, { where: Plain.var("where", "Where") }, options), { where }),
  );
  expect([error instanceof BuildError, error.message.includes(message), requests]).toEqual([
    true,
    true,
    [],
  ]);
});

describe("a row's id", () => {
  const changing = (name, more = "") => {
    const rows = ROWS.map(({ id }) => ({ [name]: id, n: Number(id) }));
    const change = (_, number) => void (number === 2 && rows.unshift({ [name]: "new", n: 0 }));
    const sdl = `type Row { ${name}: ID! n: Int! } type Query { rows(offset: Int, limit: Int): [Row!]! ${more} }`;
    return setUp(
      sdl,
      { rows: ({ offset = 0, limit }) => rows.slice(offset, offset + limit) },
      change,
    );
  };
  const numbers = ROWS.map(({ id }) => ({ n: Number(id) }));

  test.each([
    ["_id"],
    ["uuid"],
    ["guid"],
    ["documentId", "row(documentId: ID!, status: String): Row"],
  ])("may be called %s", async (name, more = "") => {
    const { Q, client } = await changing(name, more);
    expect(await client.run(Q.query(Q.field("rows").all().select("n")))).toEqual({ rows: numbers });
  });

  test("is none if its values repeat", async () => {
    const rows = numbers.map(({ n }) => ({ id: n % 7, n }));
    const { Q, client } = await setUp(
      "type Row { id: ID! n: Int! } type Query { rows(offset: Int, limit: Int): [Row!]! }",
      { rows: ({ offset = 0, limit }) => rows.slice(offset, offset + limit) },
    );
    expect(await client.run(Q.query(Q.field("rows").all().select("n")))).toEqual({ rows: numbers });
  });
});

test.each([2, 3, 10, 250])(
  "ties of %i rows that come in any order give every row, or an error",
  async (tied) => {
    let thrown = 0;
    for (let seed = 1; seed <= 20; seed++) {
      const random = new Random(seed);
      const shuffled = () =>
        ROWS.map((row, index) => ({
          row,
          order: Math.floor((index + seed) / tied) + random.next(),
        }))
          .sort((a, b) => a.order - b.order)
          .map(({ row }) => row);
      const { client } = clientWith(({ query }) => {
        const offset = Number(/offset:(\d+)/.exec(query)?.[1] ?? 0);
        return reply({ data: { rows: shuffled().slice(offset, offset + 100) } });
      });
      const result = await client
        .run(allRows(Plain, {}, { by: { offset: "offset", size: "limit" } }))
        .catch((error) => error);
      if (result instanceof PagingError) thrown++;
      else
        expect([seed, result.rows.map(({ id }) => id).sort()]).toEqual([
          seed,
          ROWS.map(({ id }) => id),
        ]);
    }
    expect(thrown).toBeGreaterThan(0);
  },
);

test("members of a union keep their own fields and limits, through a look-up", async () => {
  const sdl = `interface Node { id: ID! } type Row { id: ID! name: String! } ${RELAY}
    type User implements Node { id: ID! rows(first: Int, after: String): Rows! }
    type Issue { author: User! } type Pull { author: User! } union Item = Issue | Pull type Query { items: [Item!]! node(id: ID!): Node }`;
  const user = {
    __typename: "User",
    id: "u",
    rows: (args) =>
      connection(
        ROWS.map(({ id }) => ({ id, name: `n${id}` })),
        args,
      ),
  };
  const { Q, client } = await setUp(sdl, {
    items: ["Issue", "Pull"].map((__typename) => ({ __typename, author: user })),
    node: user,
  });
  const on = (type, field, limit) =>
    Q.on(type).select(
      Q.field("author").select(Q.field("rows").args({ first: 100 }).all({ limit }).nodes(field)),
    );
  expect(
    await client.run(
      Q.query(Q.field("items").select(on("Issue", "id", 120), on("Pull", "name", undefined))),
    ),
  ).toEqual({
    items: [
      { author: { rows: ROWS.slice(0, 120) } },
      { author: { rows: ROWS.map(({ id }) => ({ name: `n${id}` })) } },
    ],
  });
});

describe("with first, last, after and before all as variables", () => {
  const sdl = `${RELAY} type Query { rows(first: Int, last: Int, after: String, before: String): Rows! }`;
  const opFor = (Q, limit) =>
    Q.query(
      Q.field("rows")
        .args(
          Object.fromEntries(
            ["first", "last", "after", "before"].map((name) => [name, Q.var(name)]),
          ),
        )
        .all({ limit })
        .nodes("id"),
    );

  test.each([
    [{ after: "010" }, 10],
    [{}, 0],
    [{ before: "010" }, 6],
    [{ last: 5 }, 247],
  ])("%j gives three rows from index %i", async (variables, start) => {
    const { Q, client } = await setUp(sdl, { rows: (args) => connection(ROWS, args) });
    expect(await client.run(opFor(Q, 3), variables)).toEqual({ rows: part(start, 3) });
  });

  test("a cursor from a release, which paged backwards, goes on backwards, and a new one forwards", async () => {
    const { Q, client } = await setUp(sdl, { rows: (args) => connection(ROWS, args) });
    const next = async (cursor) =>
      (await client.pages(opFor(Q, undefined), {}, { cursor }).next()).value;
    const second = await next("q1.r2pgsv.100.%5B%22151%22%5D");
    expect([second.nodes, (await next(second.cursor)).nodes]).toEqual([part(50, 100), part(0, 50)]);
    expect((await next((await next(undefined)).cursor)).nodes).toEqual(part(100, 100));
  });
});

describe("an issue that is edited between requests, in a list by updatedAt", () => {
  async function exportIssues(lookUp, toResponse = (result) => result) {
    const sdl = `type Row { id: ID! } ${RELAY} type Issue { id: ID! rows(first: Int, after: String): Rows! }
      type IssueEdge { cursor: String! node: Issue! } type Issues { edges: [IssueEdge!]! pageInfo: Info! }
      type Query { issues(first: Int, after: String): Issues! ${lookUp} }`;
    const issues = [..."abc"].map((id) => ({
      id,
      rows: (args) =>
        connection(
          ROWS.map((row) => ({ id: id + row.id })),
          args,
        ),
    }));
    const rootValue = {
      issues: (args) => connection(issues, args),
      issue: ({ id }) => issues.find((one) => one.id === id),
    };
    const { client, requests } = clientWith(({ query }, number) => {
      if (number === 2) issues.unshift(issues.pop());
      return reply(toResponse(graphqlSync({ schema: buildSchema(sdl), rootValue, source: query })));
    });
    const Q = await qFor(sdl);
    const result = await client
      .run(Q.query(Q.field("issues").all().nodes(Q.field("rows").all().nodes("id"))))
      .catch((error) => error);
    return { result, isLookedUp: requests.some(({ query }) => query.includes("issue(")) };
  }
  const whole = {
    issues: [..."abc"].map((id) => ({ rows: ROWS.map((row) => ({ id: id + row.id })) })),
  };

  test("is reached through issue(id:)", async () => {
    expect(await exportIssues("issue(id: ID!): Issue!")).toEqual({
      result: whole,
      isLookedUp: true,
    });
  });

  test("is not reached through a field with another argument, which could change its children", async () => {
    const { result, isLookedUp } = await exportIssues("issue(id: ID!, locale: String): Issue!");
    expect([result instanceof ResponseError, isLookedUp]).toEqual([true, false]);
  });
});

test("if a look-up gives another object, or another parent rejects the cursor, the next route is tried", async () => {
  const sdl = `type Parent { id: ID! rows(first: Int, after: String): Rows } ${RELAY} type Query { parents(offset: Int, limit: Int): [Parent!]! parent(id: ID!): Parent }`;
  const parents = [..."ab"].map((id) => ({
    id,
    rows: (args) =>
      connection(
        ROWS.map((row) => ({ id: id + row.id })),
        args,
      ),
  }));
  const other = { id: "x", rows: () => connection([], { first: 1 }) };
  const { Q, client } = await setUp(
    sdl,
    { parents: ({ offset = 0, limit }) => parents.slice(offset, offset + limit), parent: other },
    (_, number) => void (number === 3 && parents.reverse()),
  );
  const result = await client.run(
    Q.query(Q.field("parents").all({ limit: 2 }).select(Q.field("rows").all().nodes("id"))),
  );
  expect(result.parents.map(({ rows }) => rows.at(-1).id)).toEqual(["a250", "b250"]);
});

describe("paging arguments in an input object are found", () => {
  test("nestjs-query's cursors", async () => {
    const sdl = `${RELAY} input Paging { first: Int after: String last: Int before: String } type Query { rows(paging: Paging! = { first: 10 }): Rows! }`;
    const { Q, client } = await setUp(sdl, { rows: ({ paging }) => connection(ROWS, paging) });
    const op = (args, limit?) => Q.query(Q.field("rows").args(args).all({ limit }).nodes("id"));
    expect(await client.run(op({}))).toEqual({ rows: ROWS });
    expect(await client.run(op({ paging: { last: 2 } }, 3))).toEqual({ rows: ROWS.slice(-3) });
    expect(
      await client.run(op({ paging: Q.var("p") }), { p: { first: 70, after: "010" } }),
    ).toEqual({ rows: ROWS.slice(10) });
    const { cursor } = (await client.pages(op({ paging: { first: 5 } })).next()).value;
    expect(
      (await client.pages(op({ paging: { first: 7 } }), {}, { cursor }).next()).value.nodes,
    ).toEqual(part(5, 7));
  });

  test.each([
    ["Vendure's search", "skip: Int take: Int", ({ skip, take }) => ({ items: part(skip, take) })],
    [
      "a page number",
      "page: Int = 1 limit: Int",
      ({ page, limit }) => ({ items: numbered(page, limit) }),
    ],
    [
      "a token",
      "cursor: String limit: Int",
      ({ cursor = 0, limit }) => ({
        items: part(+cursor, limit),
        nextCursor: +cursor < 200 ? String(+cursor + limit) : null,
      }),
    ],
  ])("%s", async (_, fields, resolve: any) => {
    const sdl = `input Search { term: String ${fields} } type Page { items: [Row!]! nextCursor: String } type Query { rows(input: Search!): Page! }`;
    const { Q, client } = await setUp(sdl, {
      rows: ({ input }) => (input.term ? resolve(input) : refuse("No term")),
    });
    expect(await client.run(allItems(Q, { input: { term: "a" } }))).toEqual({
      rows: { items: ROWS },
    });
  });

  test("and so is Railway's connection, whose list has a name of its own", async () => {
    const sdl = `${RELAY} type Page { usage: [Row!]! pageInfo: Info! } type Query { rows(first: Int, after: String): Page! }`;
    function rows(args) {
      const { edges, pageInfo } = connection(ROWS, args);
      return { usage: edges.map(({ node }) => node), pageInfo };
    }
    const { Q, client } = await setUp(sdl, { rows });
    expect(
      await client.run(Q.query(Q.field("rows").all().select(Q.field("usage").select("id")))),
    ).toEqual({ rows: { usage: ROWS } });
  });

  test("or else the error names the field's own arguments", async () => {
    const Q = await qFor(
      "type Row { id: ID } input Range { von: Int anzahl: Int } type Query { rows(q: String, range: Range): [Row] }",
    );
    expect(() => allRows(Q).toString()).toThrow(
      "rows: .all() cannot tell how to page from the arguments of rows: q, range, range.anzahl, range.von. Name them in by, with offset, page, token or key, or remove .all().",
    );
  });
});

describe("on a server that filters rows after it cuts the page, no row is lost", () => {
  /** Each list is given as its length, and the length of its first page. */
  async function expectWhole(lists) {
    const parents = [[250], ...lists].map(([length, firstPage = Infinity], id) => ({
      id,
      rows: ({ offset = 0, limit }) =>
        ROWS.slice(0, length).slice(offset, offset + Math.min(limit, offset ? limit : firstPage)),
    }));
    const { Q, client } = await setUp(
      "type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents: [Parent!]! }",
      { parents },
    );
    const result = await client.run(
      Q.query(Q.field("parents").select(Q.field("rows").all().select("id"))),
    );
    expect(result.parents.slice(1).map(({ rows }) => rows.length)).toEqual(
      lists.map(([length]) => length),
    );
  }

  test("from more short lists than are probed at once", () => expectWhole(times(80, () => [3, 2])));
  test("from the longest short list, though it comes last", () =>
    expectWhole([...times(80, () => [1]), [90, 60]]));
});

describe("with many short inner lists", () => {
  const sdl =
    "type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents(offset: Int, limit: Int): [Parent!]! }";
  const lengths = times(300, (index) => (index % 50 === 7 ? 250 : index % 4));
  async function exportWith(resolve, answer = undefined) {
    const parents = lengths.map((length, id) => ({
      id,
      rows: (args) => resolve(ROWS.slice(0, length), args),
    }));
    const { Q, client, requests } = await setUp(
      sdl,
      { parents: (args) => resolve(parents, args) },
      answer,
    );
    const result = await client.run(
      Q.query(Q.field("parents").all().select(Q.field("rows").all().select("id"))),
    );
    expect(result.parents.map(({ rows }) => rows.length)).toEqual(lengths);
    return { requests, queries: requests.flatMap(({ query }) => query.match(/parents\(/g)).length };
  }
  const slice = (rows, { offset = 0, limit }) => rows.slice(offset, offset + limit);

  test("lists of one length share the query for their end", async () => {
    expect((await exportWith(slice)).queries).toBeLessThan(75);
  });

  test("a short page that is not the last loses no row", async () => {
    await exportWith((rows, args) =>
      slice(rows, rows.length === 3 && !args.offset ? { limit: 2 } : args),
    );
  });

  test.each([
    [
      "at the field",
      (rows, args) => (args.limit > 40 ? refuse("Zu viel") : slice(rows, args)),
      undefined,
    ],
    [
      "at inner fields only",
      (rows, args) => (args.limit > 40 && !rows[0]?.rows ? refuse("Zu viel") : slice(rows, args)),
      undefined,
    ],
    [
      "with no path",
      slice,
      ({ query }) =>
        /limit:(?:4[1-9]|[5-9]\d|100)/.test(query) && reply({ errors: [{ message: "Zu viel" }] }),
    ],
  ])("a cap in unknown words %s is got past", async (_, resolve, answer) => {
    const { requests } = await exportWith(resolve, answer);
    expect(requests.length).toBeLessThan(60);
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
    { save: { id: 1, rows: (args) => connection(ROWS, args) } },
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

describe("a row that an error has nulled", () => {
  const sdl =
    "type Row { id: ID! name: String! } type Query { rows(page: Int = 1, size: Int): [Row] offsets(offset: Int, limit: Int): [Row] }";
  const named = (rows, isBroken) =>
    rows.map(({ id }) => ({ id, name: () => (isBroken(id) ? refuse("Broken") : id) }));
  async function expectOneNull(field, rootValue, index, withSchema = true) {
    const { Q, client } = await setUp(sdl, rootValue);
    const paths = [];
    const list = withSchema
      ? Q.field(field).all()
      : Plain.field(field).all({ by: { page: "page", size: "size", firstPage: 1 } });
    const result = await client.run(
      (withSchema ? Q : Plain).query(list.select("name")),
      {},
      { onError: ({ path }) => paths.push(path) },
    );
    expect([result[field], paths]).toEqual([
      ROWS.map(({ id }): any => ({ name: id })).with(index, null),
      [[field, index, "name"]],
    ]);
  }

  test.each([
    [1, 5, true],
    [1, 5, false],
    [1, 105, true],
  ])(
    "changes nothing else, with pages from %i, at row %i, with a schema: %s",
    async (first, index, withSchema) => {
      const rows = ({ page, size }) =>
        named(numbered(Math.max(1, page + 1 - first), size), (id) => id === ROWS[index].id);
      await expectOneNull("rows", { rows }, index, withSchema);
    },
  );

  test("is not taken again from the overlap", async () => {
    let reads = 0;
    await expectOneNull(
      "offsets",
      {
        offsets: ({ offset, limit }) =>
          named(part(offset, limit), (id) => id === "100" && reads++ === 0),
      },
      99,
    );
  });

  test("is reported once, though the next request asks for its id", async () => {
    const rows = ({ page, size }) =>
      numbered(Math.max(1, page), size).map((row) =>
        row.id === "106" ? new GraphQLError("Broken") : row,
      );
    const { Q, client } = await setUp(sdl, { rows });
    const onError = jest.fn();
    await client.run(allRows(Q), {}, { onError });
    expect(onError.mock.calls.map(([{ path }]) => path)).toEqual([["rows", 105]]);
  });
});

test("the argument of a root field is no id, unless its name says so", async () => {
  const prices = times(450, (n) => ({ symbol: `S${n % 150}`, n }));
  const sdl =
    "type Row { symbol: String! n: Int! } type Query { rows(offset: Int, limit: Int): [Row!]! row(symbol: String!): Row }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ offset = 0, limit }) => prices.slice(offset, offset + limit),
  });
  expect(await client.run(Q.query(Q.field("rows").all().select("symbol", "n")))).toEqual({
    rows: prices,
  });
});

describe("a look-up that could give other children is not used", () => {
  async function exportWith({
    argument = "mode",
    roots = "post(id: ID!): Post",
    ids = "ab",
    isMoved = true,
  }) {
    const sdl = `type Post { id: ID! rows(first: Int, after: String): Rows } ${RELAY} type Query { posts(${argument}: String, offset: Int, limit: Int): [Post!]! ${roots} }`;
    const rowsOf = (prefix) => (args) => ({
      ...connection(ROWS, args),
      edges: connection(ROWS, args).edges.map(({ cursor }) => ({
        cursor,
        node: { id: prefix + cursor },
      })),
    });
    const posts = [...ids].map((id, index) => ({ id, rows: rowsOf(`right ${index} `) }));
    const wrong = ({ id }) => ({ id, rows: rowsOf("wrong ") });
    const rootValue = {
      posts: ({ offset = 0, limit }) => posts.slice(offset, offset + limit),
      post: wrong,
      draft: wrong,
      archived: wrong,
    };
    const { Q, client } = await setUp(
      sdl,
      rootValue,
      (_, number) => void (isMoved && number === 2 && posts.reverse()),
    );
    const op = Q.query(
      Q.field("posts")
        .args({ [argument]: "de" })
        .all({ limit: 2 })
        .select(Q.field("rows").all().nodes("id")),
    );
    return client.run(op).then(
      ({ posts }) => posts.map(({ rows }) => rows.at(-1).id),
      ({ name }) => name,
    );
  }
  const right = ["right 0 250", "right 1 250"];

  test("while the way that the user wrote still works", async () =>
    expect(await exportWith({ isMoved: false })).toEqual(right));
  test("below a locale", async () =>
    expect(await exportWith({ argument: "locale" })).toEqual(right));
  test("if it is one of several, and not named for its type", async () =>
    expect(await exportWith({ roots: "draft(id: ID!): Post archived(id: ID!): Post" })).toEqual(
      right,
    ));
  test("for ids that repeat", async () => expect(await exportWith({ ids: "aa" })).toEqual(right));
});

describe("where two nodes of a connection have the same id", () => {
  async function exportOf(posts, roots, answer = undefined) {
    const sdl = `interface Node { id: ID! } type Post implements Node { id: ID! name: String rows(first: Int, after: String): Rows } ${RELAY}
      type PostEdge { cursor: String! node: Post! } type Posts { edges: [PostEdge!]! pageInfo: Info! }
      type Query { posts(first: Int, after: String): Posts ${roots} }`;
    const rootValue = {
      posts: ({ first, after = 0 }) => ({
        edges: posts
          .map((node, index) => ({ node, cursor: String(index + 1) }))
          .slice(Number(after), Number(after) + first),
        pageInfo: { hasNextPage: false },
      }),
      node: posts[0],
    };
    const { Q, client, requests } = await setUp(sdl, rootValue, answer);
    const rows = Q.field("rows").all().nodes("id");
    return { requests, run: client.run(Q.query(Q.field("posts").all().nodes("name", rows))) };
  }
  const post = (name, rows) => ({
    __typename: "Post",
    id: "a",
    name,
    rows: (args) => connection(rows, args),
  });

  test("the id does not identify a node, so each keeps its own rows after a swap", async () => {
    const posts = [post("long", ROWS), post("short", ROWS.slice(0, 150))];
    const { run } = await exportOf(
      posts,
      "",
      (_, number) => void (number === 2 && posts.reverse()),
    );
    expect((await run).posts).toEqual([
      { name: "long", rows: ROWS },
      { name: "short", rows: ROWS.slice(0, 150) },
    ]);
  });

  test("Relay's global id is still looked up", async () => {
    const same = post("same", ROWS);
    const { run, requests } = await exportOf([same, same], "node(id: ID!): Node");
    expect(await run).toEqual({ posts: times(2, () => ({ name: "same", rows: ROWS })) });
    expect(requests.at(-1).query).toContain("node(id:");
  });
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
