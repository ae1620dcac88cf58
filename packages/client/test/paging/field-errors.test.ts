// Errors in the rows of a paged list, and their paths.
import { connection as byPlace, serveYoga } from "@querent/servers";
import { buildSchema, GraphQLError } from "graphql";
import { Q, Q as Plain } from "querent";
import { createClient, ResponseError } from "querent/client";

import { numbered, part, refuse, ROWS } from "../../../support/apis";
import { qFor } from "../../../support/schemas";
import { collect, failure, json, proxy, started } from "../../../support/http";
import { clientWith, reply, resultFrom, times } from "../in-memory";
import { allNodes, setUp } from "../schema-server";

function pageOf(rows, args) {
  const page: any = byPlace(rows, args);
  return { ...page, people: page.nodes, tags: ["a", "b"] };
}

function forbidden() {
  throw new GraphQLError("Forbidden");
}

const person = (id) => ({
  id,
  secret: id === 3 ? forbidden : `s${id}`,
  must: id === 3 ? forbidden : "",
  friends: (args) => pageOf([1, 2, 3].map(person), args),
});

const PEOPLE = `
  type PageInfo { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }
  type Person { id: ID! secret: String must: String! friends(first: Int, after: String): People }
  type Edge { cursor: String! node: Person }
  type People { totalCount: Int! pageInfo: PageInfo! edges: [Edge] nodes: [Person!] people: [Person] tags: [String] }
  type Query { people(first: Int, last: Int, after: String, before: String): People one: Person }`;

async function setUpPeople(
  people = (args) => pageOf([1, 2, 3, 4, 5].map(person), args),
  intercept = undefined,
) {
  const server = await started(serveYoga(buildSchema(PEOPLE), { people, one: person(3) }));
  const { url, requests } = await proxy(server.url, intercept);
  const events = [];
  return {
    requests,
    events,
    client: createClient({ url, onEvent: (event) => events.push(event) }) as any,
  };
}

const people = (options = {}, args: any = { first: 2 }) =>
  Q.field("people").args(args).all(options);

const secrets = Q.query(people().nodes("secret"));

function collecting() {
  const paths = [];
  return { paths, options: { onError: ({ path }) => void paths.push(path.join(".")) } };
}

const SECRETS = ["s1", "s2", null, "s4", "s5"].map((secret) => ({ secret }));

describe("a field error on a later page", () => {
  test("throws, with that page in the data", async () => {
    const error = await failure((await setUpPeople()).client.run(secrets));
    expect(error).toBeInstanceOf(ResponseError);
    expect(error.errors).toMatchObject([{ path: ["people", "edges", 2, "node", "secret"] }]);
    expect(error.data).toEqual({
      people: { edges: SECRETS.slice(0, 4).map((node) => ({ node })) },
    });
  });

  test("goes to onError in run, batch and pages, which go on", async () => {
    const { client } = await setUpPeople();
    const { paths, options } = collecting();
    expect(await client.run(secrets, {}, options)).toEqual({ people: SECRETS });
    const one = Q.query(Q.field("one").select("secret"));
    expect((await client.batch([one, secrets], options)).map(({ value }) => value)).toEqual([
      { one: { secret: null } },
      { people: SECRETS },
    ]);
    expect(
      (await collect(client.pages(secrets, {}, options))).flatMap(({ nodes }) => nodes),
    ).toEqual(SECRETS);
    const path = "people.edges.2.node.secret";
    expect(paths).toEqual([path, "one.secret", path, path]);
  });

  test("has its path in the result: inside other lists, backwards, and not at all beyond a limit", async () => {
    const { client } = await setUpPeople();
    const { paths, options } = collecting();
    const friends = Q.field("friends").args({ first: 2 }).all().nodes("secret");
    await client.run(Q.query(people({}, { last: 2 }).nodes("id", friends)), {}, options);
    await client.run(Q.query(people({ limit: 2 }, { first: 2 }).nodes("secret")), {}, options);
    expect(paths.sort()).toEqual(
      [0, 1, 2, 3, 4].map((n) => `people.edges.${n}.node.friends.edges.2.node.secret`),
    );
  });

  test("has its path under a plain connection that is read backwards", async () => {
    const { paths, options } = collecting();
    const friends = Q.field("friends").args({ first: 2 }).all().nodes("id");
    const op = Q.query(Q.field("people").args({ last: 4 }).nodes("secret", friends));
    await (await setUpPeople()).client.run(op, {}, options);
    expect(paths).toEqual(["people.edges.1.node.secret"]);
  });

  test("ends the call if onError throws", async () => {
    const { client, requests } = await setUpPeople();
    await expect(client.run(secrets, {}, { onError: forbidden })).rejects.toThrow("Forbidden");
    expect(requests.length).toBeLessThanOrEqual(2);
  });

  test("still throws if it would cut the list short, or leaves no data", async () => {
    const { options } = collecting();
    const cut = Q.query(people().select(Q.field("nodes").select("must")));
    const error = await failure((await setUpPeople()).client.run(cut, {}, options));
    expect(error).toMatchObject({
      errors: [{ path: ["people", "nodes", 2, "must"] }],
      data: { people: { nodes: [{}, {}] } },
    });

    const refusal = json({ errors: [{ message: "No" }] }, 403);
    const { client } = await setUpPeople(undefined, (_, number) => number > 1 && refusal);
    await expect(client.run(secrets, {}, options)).rejects.toThrow("No");
    await expect(
      collect((await setUpPeople(forbidden)).client.pages(secrets, {}, options)),
    ).rejects.toThrow("Forbidden");
  });
});

test("backwards, onError leaves every row in place, and gets each error at its row's index", async () => {
  const isBroken = (n) => n % 7 === 3;
  const rows = times(1000, (id) => ({ id, secret: isBroken(id) ? forbidden : `s${id}` }));
  const { client } = await setUpPeople((args) => pageOf(rows, args));
  const { paths, options } = collecting();
  const result = await client.run(
    Q.query(people({}, { last: 60 }).nodes("id", "secret")),
    {},
    options,
  );
  expect(result.people).toEqual(
    times(1000, (n) => ({ id: String(n), secret: isBroken(n) ? null : `s${n}` })),
  );
  const broken = rows.filter(({ id }) => isBroken(id));
  expect(paths.sort()).toEqual(broken.map(({ id }) => `people.edges.${id}.node.secret`).sort());
});

test.each([null, "rows", 7, {}, [null]])(
  "an error on a later page whose path is %j is a ResponseError",
  async (path) => {
    const { client } = clientWith((request, number) => {
      const { data } = resultFrom(
        { rows: (args) => pageOf([{ id: 1 }, { id: 2 }], args) },
        request,
      );
      return reply({ data, errors: number > 1 ? [{ message: "No", path }] : undefined });
    });
    await expect(client.run(allNodes(Q, { first: 1 }))).rejects.toThrow(ResponseError);
  },
);

describe("an error's path", () => {
  const pathsOf = async (call) => {
    const { paths, options } = collecting();
    await call(options);
    return paths;
  };

  test("counts from the list's start when paging backwards, and from the first page to arrive in pages", async () => {
    const { client } = await setUpPeople((args) => pageOf([1, 2, 3, 4, 5, 6, 7].map(person), args));
    const op = Q.query(people({}, { last: 2 }).nodes("secret"));
    expect(await pathsOf((options) => client.run(op, {}, options))).toEqual([
      "people.edges.2.node.secret",
    ]);
    const reported = collecting();
    const pages = client.pages(op, {}, reported.options);
    for (let page = 0; page < 3; page++) await pages.next();
    expect(reported.paths).toEqual(["people.edges.5.node.secret"]);
  });

  test("is given when a call fails before a backward list is whole", async () => {
    const { client } = await setUpPeople();
    const { errors } = await failure(client.run(Q.query(people({}, { last: 3 }).nodes("secret"))));
    expect(errors[0].path).toEqual(["people", "edges", 0, "node", "secret"]);
  });

  test("is not given for a row that the server sends beyond the limit, at any level", async () => {
    const three = (args) => pageOf([1, 2, 3].map(person), { ...args, first: 3 });
    const { client } = await setUpPeople((args) =>
      pageOf([{ ...person(1), friends: three }, person(2), person(3)], { ...args, first: 3 }),
    );
    const friends = Q.field("friends").all({ limit: 2 }).nodes("secret");
    const op = Q.query(people({ limit: 2 }).nodes("secret", friends));
    expect(await pathsOf((options) => client.run(op, {}, options))).toEqual([]);
  });

  test("counts only the row's index from the list's start, if the error has nulled a later page", async () => {
    const errors = [{ message: "No", path: ["rows", 0, "tags", 1] }];
    const { client } = clientWith((_, number) =>
      reply(number === 1 ? { data: { rows: [{ tags: [] }] } } : { data: { rows: null }, errors }),
    );
    const op = Q.query(
      Q.field("rows")
        .all({ by: { offset: "offset" } })
        .select("tags"),
    );
    expect((await failure(client.run(op))).errors[0].path).toEqual(["rows", 1, "tags", 1]);
  });

  test("is not made up for an error that has none", async () => {
    const { client } = await setUpPeople(
      undefined,
      (_, number) => number > 1 && json({ errors: [{ message: "No" }] }),
    );
    expect((await failure(client.run(secrets))).errors).toEqual([{ message: "No" }]);
  });
});

test("an error at the root of a later page is not taken for a parent that has vanished", async () => {
  const errors = [{ message: "Suspended", path: ["one"] }];
  const { client } = await setUpPeople(
    undefined,
    (_, number) => number > 1 && json({ data: { one: null }, errors }),
  );
  const friends = Q.field("friends").args({ first: 1 }).all().nodes("id");
  await expect(client.run(Q.query(Q.field("one").select(friends)))).rejects.toThrow("Suspended");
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
    [5, true],
    [5, false],
    [105, true],
  ])(
    "changes nothing else on numbered pages, at row %i, with a schema: %s",
    async (index, withSchema) => {
      const rows = ({ page, size }) => named(numbered(page, size), (id) => id === ROWS[index].id);
      await expectOneNull("rows", { rows }, index, withSchema);
    },
  );

  test("stays null, though the next page has it whole", async () => {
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
});

test("a third list of the nodes is whole with a schema, and refused without", async () => {
  const { client } = await setUpPeople();
  const op = (q, list) =>
    q.query(q.field("people").args({ first: 2 }).all().nodes("id").select(list));
  const typed = qFor(PEOPLE);
  const ids = ["1", "2", "3", "4", "5"].map((id) => ({ id }));
  expect(await client.run(op(typed, typed.field("people").select("id")))).toEqual({
    people: { nodes: ids, people: ids },
  });
  await expect(client.run(op(Q, Q.field("people").select("id")))).rejects.toThrow(
    "people: people comes in pages too, and would be short. Leave it out, or use a schema.",
  );
  expect(await client.run(op(Q, "tags"))).toEqual({ people: { nodes: ids, tags: ["a", "b"] } });
});
