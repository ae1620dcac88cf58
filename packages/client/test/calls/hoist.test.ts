import { parse, visit } from "graphql";
import { Q as Plain } from "querent";

import { ROWS } from "../../../support/apis";
import { collect, failure } from "../../../support/http";
import { connection, RELAY, setUp } from "../schema-server";

const SDL = `${RELAY} scalar JSON
  type Row { id: ID! rows(first: Int, after: String, tag: JSON): Rows }
  type Saved { errors: [String!]! row: Row echo: JSON }
  type Query { echo(value: JSON): JSON row(id: ID!): Row rows(first: Int, after: String, tag: JSON): Rows }
  type Mutation { save(value: JSON): Saved }
  type Subscription { echo(value: JSON): JSON }`;
const ODD = { "a-b": [{ "1 x": null }], é: "" };
const row = { id: "1", rows: (args) => connection(ROWS, args) };
const root = {
  echo: ({ value }) => value,
  row,
  rows: (args) => connection([row], args),
  save: ({ value }) => ({ errors: [], row, echo: value }),
};

function literalsIn({ query }) {
  const found = [];
  const onArgument = ({ value }) => void (value.kind !== "Variable" && found.push(value.kind));
  visit(parse(query), { Argument: onArgument });
  return found;
}

test("every kind of call sends no literal, and a JSON scalar may have any keys", async () => {
  const subscribe = (request, sink) => {
    requests.push(request);
    sink.next(execute(request));
    sink.complete();
    return () => undefined;
  };
  const { Q, client, requests, execute } = await setUp(SDL, root, undefined, {
    hoist: true,
    subscriptions: { subscribe },
  });
  const f = Q.field;
  const echo = f("echo").args({ value: ODD });
  const inner = f("rows").args({ tag: ODD }).all().nodes("id");
  const nested = Q.query(f("rows").all().nodes(inner));
  const save = Q.mutation(f("save").args({ value: ODD }).select("echo", f("row").select(inner)));
  const saved = { save: { echo: ODD, row: { rows: ROWS } } };
  const values = (results) => results.map(({ value, reason }) => value ?? reason);

  expect(await client.run(Q.query(echo))).toEqual({ echo: ODD });
  expect(requests[0]).toMatchObject(Q.query(echo).build({}, { hoist: true }));
  expect((await client.send(Q.query(echo))).data).toEqual({ echo: ODD });
  expect(await client.run(nested)).toEqual({ rows: [{ rows: ROWS }] });
  expect((await client.page(nested)).nodes).toEqual([{ rows: ROWS }]);
  expect(
    (await collect(client.pages(Q.query(f("row").args({ id: 1 }).select(inner))))).length,
  ).toBe(3);
  expect(await client.run(Q.query(f("rows").args({ tag: ODD, first: 1 }).nodes("id")))).toEqual({
    rows: [{ id: "1" }],
  });
  expect(values(await client.batch([Q.query(echo), nested]))).toEqual([
    { echo: ODD },
    { rows: [{ rows: ROWS }] },
  ]);
  expect(await client.run(save)).toEqual(saved);
  expect(values(await client.mutateMany([save, save], { size: 2 }))).toEqual([saved, saved]);
  expect(await collect(client.subscribe(Q.subscription(echo)))).toEqual([{ echo: ODD }]);
  expect(requests.flatMap(literalsIn)).toEqual([]);
});

test("a cursor from a client without hoist goes on in one with it", async () => {
  const [plain, hoisting] = [
    await setUp(SDL, root),
    await setUp(SDL, root, undefined, { hoist: true }),
  ];
  const { Q } = plain;
  const op = Q.query(
    Q.field("row")
      .args({ id: 1 })
      .select(
        Q.field("rows")
          .args({ tag: [1] })
          .all()
          .nodes("id"),
      ),
  );
  const { cursor } = await plain.client.page(op);
  expect((await hoisting.client.page(op, {}, { cursor })).nodes).toEqual(ROWS.slice(100, 200));
});

test("batch still refuses a mutation, and an operation without a schema is refused", async () => {
  const { Q, client, requests } = await setUp(SDL, root, undefined, { hoist: true });
  const save = Q.mutation(Q.field("save").args({ value: ODD }).select("echo"));
  expect((await failure(client.batch([save]))).message).toMatch("takes only queries");
  expect((await failure(client.run(Plain.query("echo")))).message).toMatch("hoist needs a schema");
  expect(requests).toEqual([]);
});
