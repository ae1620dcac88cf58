// Random limits, wordings and faults. graphql-js answers, and the data is the judge.
import { rowsIn } from "@querent/servers";
import { graphqlSync, parse, valueFromASTUntyped } from "graphql";
import { createClient, HttpError, ResponseError } from "querent/client";

import { qFor } from "../../../support/schemas";
import { runs } from "../../../support/effort";
import { Random } from "../../../support/random";
import { growRows, KINDS, sdlOf, selectionOf, truthOf, worldOf } from "../../../support/world";
import { pagedMutation } from "../tracker";

const RUNS = runs(150);

const errorOf = (error, status = 200, data = undefined) =>
  Response.json({ data, errors: [error] }, { status });

const WORDINGS = {
  numbers: (cost, max) =>
    errorOf({ message: `Query has complexity of ${cost}, which exceeds max complexity of ${max}` }),
  "wrong numbers": () =>
    errorOf({ message: "Query has complexity of 101, which exceeds max complexity of 100" }),
  "partial data": (_, __, data) =>
    errorOf(
      { type: "RESOURCE_LIMITS_EXCEEDED", message: "Out", path: [Object.keys(data)[0]] },
      200,
      data,
    ),
  timeout: () => new Response("", { status: 504 }),
  unknown: (cost) => errorOf({ message: `Zu teuer: ${cost}` }, 400),
  "unknown, in a root field": (_, __, data) =>
    errorOf({ message: "Zu teuer", path: [Object.keys(data)[0]] }, 200, null),
  "unknown, and no GraphQL": () => new Response("Oops", { status: 500 }),
};

const FAULTS = [
  () => new Response("", { status: 502 }),
  () => new Response("", { status: 503 }),
  () => new Response("", { status: 429 }),
  () => Promise.reject(new Error("Reset")),
];

const SIZED = Object.keys(KINDS).filter(
  (kind) => !KINDS[kind].isPlain && kind !== "relay without first",
);

function sizeOf({ arguments: args = [] }) {
  const { first, last, limit, size, options }: any = Object.fromEntries(
    args.map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
  );
  return first ?? last ?? limit ?? size ?? options?.take;
}

/** Adds up a query's fields. `of` gets a field's page size, and the sum below it. */
const walk = (node, of) =>
  (node.selectionSet?.selections ?? []).reduce(
    (sum, child) => sum + of(sizeOf(child), walk(child, of)),
    0,
  );

const sizesIn = (node) =>
  (node.selectionSet?.selections ?? []).flatMap((child) => [sizeOf(child) ?? 0, ...sizesIn(child)]);

const COSTS = {
  nodes: (op) => walk(op, (size, below) => (size ? size * (1 + below) : below)),
  logarithm: (op) =>
    walk(op, (size, below) =>
      size ? 2 + Math.floor(2 * Math.log(size + 1)) * (1 + below) : below,
    ),
  squares: (op) => walk(op, (size, below) => (size ?? 0) ** 2 + below),
  fields: (op) => walk(op, (_, below) => 1 + below),
  roots: (op) => op.selectionSet.selections.length,
  page: (op) => Math.max(0, ...sizesIn(op)),
  rows: (_, data) => rowsIn(data),
};

const clientOf = (fetch, concurrency): any =>
  createClient({
    url: "http://localhost",
    fetch,
    concurrency,
    retry: { attempts: 30, maxWaitMs: 0 },
  });

/** Faults never come twice in a row, so that retries get past them. */
function faulty(random, server) {
  const rate = random.pick([0, 0, 0.2]);
  let wasFault = false;
  return async (_, { body }) => {
    wasFault = !wasFault && random.chance(rate);
    return wasFault ? random.pick(FAULTS)() : server(JSON.parse(body));
  };
}

test("whenever the smallest request is taken the result is the truth, and else the call soon ends", async () => {
  const outcomes = { fitted: 0, refused: 0 };
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    const levels = random.times(1, 3, () => ({
      kind: random.pick(SIZED),
      size: random.pick([undefined, undefined, 3, 20]),
    }));
    const root = growRows(levels.length, (depth) =>
      depth === 0 ? 9 : random.pick([0, 1, 1, 2, 2, 11]),
    );
    const { schema, rootValue } = worldOf(levels, "node", root);
    const Q = qFor(sdlOf(levels, "node"));
    const op = Q.query(selectionOf(Q, levels));
    const [rule, wording] = [random.pick(Object.keys(COSTS)), random.pick(Object.keys(WORDINGS))];

    let [max, requests, refusals, dearest] = [Infinity, 0, 0, 0];
    const server = ({ query: source }) => {
      if (++requests > 3000) throw new RangeError("No end");
      const { data, errors } = graphqlSync({ schema, rootValue, source });
      expect(errors).toBeUndefined();
      const cost = COSTS[rule](parse(source).definitions[0], data);
      dearest = Math.max(dearest, cost);
      if (cost > max) refusals++;
      return cost > max ? WORDINGS[wording](cost, max, data) : Response.json({ data });
    };

    // The dearest of the smallest requests.
    const fetch = async (_, { body }) => server(JSON.parse(body));
    await createClient({
      url: "http://localhost",
      fetch,
      limits: { pageSize: 1, queries: 1 },
    } as any).run(op);
    const isPossible = random.chance(0.8);
    [max, requests] = [isPossible ? dearest * random.pick([1, 2, 5, 30]) : 0, 0];

    const client = clientOf(faulty(random, server), random.pick([1, 8]));
    const results = await client.batch(Array(random.pick([1, 1, 3])).fill(op));
    const where = JSON.stringify({ seed, levels, rule, wording, max });
    for (const { value, reason } of results) {
      if (isPossible) expect([where, reason ?? value]).toEqual([where, truthOf(root, levels)]);
      else
        expect([where, reason instanceof ResponseError || reason instanceof HttpError]).toEqual([
          where,
          true,
        ]);
    }
    // After a timeout or a 500, the smallest request has all its attempts: with and without a page 0.
    const isRetried = wording === "timeout" || wording === "unknown, and no GraphQL";
    if (!isPossible)
      expect([
        where,
        requests <=
          results.length *
            (isRetried ? 45 : 15) *
            (levels.some(({ kind }) => kind.startsWith("page")) ? 3 : 1),
      ]).toEqual([where, true]);
    if (refusals > 0) outcomes[isPossible ? "fitted" : "refused"]++;
  }
  expect(outcomes.fitted).toBeGreaterThan(RUNS / 3);
  expect(outcomes.refused).toBeGreaterThan(RUNS / 10);
}, 300_000);

test("no mutation runs twice, whatever answers it", async () => {
  const op = await pagedMutation();
  let ran = 0;
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    let executions = 0;
    const fetch = async () => {
      if (random.chance(0.3)) return new Response("", { status: random.pick([401, 429]) });
      executions++;
      const hasRun = FAULTS.filter((_, index) => index !== 2);
      return random.pick([...Object.values(WORDINGS), ...hasRun])(2, 1, { save: null });
    };
    const headers = () => ({ authorization: String(random.next()) });
    const client = createClient({
      url: "http://localhost",
      fetch,
      headers,
      retry: { maxWaitMs: 0 },
    });
    await expect(client.run(op)).rejects.toThrow();
    ran += executions;
    expect([seed, executions <= 1]).toEqual([seed, true]);
  }
  expect(ran).toBeGreaterThan(RUNS / 2);
});
