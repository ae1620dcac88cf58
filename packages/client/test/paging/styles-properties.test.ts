// Random mixes of paging styles. graphql-js answers, and the data is the judge.
import { PagingError } from "@querent/paging";
import { graphqlSync } from "graphql";

import { qFor } from "../../../support/schemas";
import { runs } from "../../../support/effort";
import { Random } from "../../../support/random";
import { growRows, KINDS, sdlOf, selectionOf, truthOf, worldOf } from "../../../support/world";
import { clientWith, refusal, reply } from "../in-memory";

const RUNS = runs(250);
const IDS = ["none", "id", "node", "node that finds nothing"];

/** `intercept` may answer a request itself. */
function clientIn({ schema, rootValue }, intercept: any = () => undefined, limits = {}) {
  function execute({ query: source, variables: variableValues }) {
    const { data, errors } = graphqlSync({ schema, rootValue, source, variableValues });
    expect([source, errors]).toEqual([source, undefined]);
    return reply({ data });
  }
  return clientWith((request, number) => intercept(number) || execute(request), {
    limits,
    retry: false,
  }).client;
}

function withNulls(row, [level, ...below]: any[], random) {
  // By key there is no way past a page of nulls, so there they stand alone.
  const isRoomy = level.kind !== "key" || Math.min(level.size ?? 9, level.clamp) > 2;
  const kids = row.kids.map((kid, index) => {
    const isNull = isRoomy && index % 3 === 1 && index < row.kids.length - 1 && random.chance(0.3);
    return isNull ? null : below.length > 0 ? withNulls(kid, below, random) : kid;
  });
  return { ...row, kids };
}

test("any mix of styles, sizes, clamps, empty pages and nulls gives the truth", async () => {
  const seen = new Set();
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    const levels = random.times(1, 3, () => ({
      kind: random.pick(Object.keys(KINDS)),
      size: random.pick([1, 2, 3, 4, 6]),
      clamp: random.pick([2, 3, 100, 100]),
      limit: random.pick([undefined, undefined, undefined, 0, 1, 5]),
      total: random.chance(0.3),
    }));
    if (levels.every(({ kind }) => KINDS[kind].isPlain)) continue;
    const ids = random.pick(IDS);
    const root = withNulls(
      growRows(levels.length, () => random.pick([0, 1, 2, 4, 6, 7])),
      levels,
      random,
    );
    // A server that gives an empty page where it once gave rows has changed, which only an id gets past.
    const hasEmptyPages = ids === "node" || levels.length === 1;
    const world = worldOf(levels, ids, root, () => hasEmptyPages && random.chance(0.2));
    const Q = qFor(sdlOf(levels, ids));
    const op = Q.query(selectionOf(Q, levels));
    // Pages shrink in mid-list. A request that cannot shrink fails with the cap, and the call is repeated.
    const [capAt, cap] = [random.pick([0, 2, 3, 5]), `first cannot exceed ${random.pick([1, 2])}`];
    const client = clientIn(world, (number) => number === capAt && refusal(cap), {
      pageSize: random.pick([1, 2, 100, 100]),
    });

    const where = { seed, ids, levels: JSON.stringify(levels) };
    const result = await client
      .run(op)
      .catch((error) => (error.message.includes(cap) ? client.run(op) : String(error)));
    expect({ where, result }).toEqual({ where, result: truthOf(root, levels) });
    for (const [depth, { kind }] of levels.entries())
      seen.add(`${kind} ${depth > 0 ? "inside" : "outermost"}`);
  }
  expect(seen.size).toBe(Object.keys(KINDS).length * 2);
}, 300_000);

test("while parents come, go and move, no child lands under another parent", async () => {
  const outcomes = { whole: 0, refused: 0 };
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    const kinds = Object.keys(KINDS).filter((kind) => kind !== "key");
    // Either the parent has a name of its own, or only its children tell it from the others.
    const fields = random.pick([["same", "name"], ["same"]]);
    const levels = [
      { kind: random.pick(kinds), size: random.pick([2, 3, 9]), fields },
      { kind: random.pick(Object.keys(KINDS).filter((kind) => !KINDS[kind].isPlain)), size: 2 },
    ];
    const ids = random.pick(IDS);
    const parent = (name) => growRows(1, () => 5, name);
    const root = { kids: Array.from({ length: 5 }, (_, index) => parent(`p${index}`)) };
    let changes = 0;
    const somewhere = () => Math.floor(random.next() * root.kids.length);
    const between = () => {
      if (changes === 3 || random.chance(0.6)) return;
      const moved = random.chance(0.6)
        ? root.kids.splice(somewhere(), 1)
        : [parent(`new${changes}`)];
      if (random.chance(0.7)) root.kids.splice(somewhere(), 0, ...moved);
      changes++;
    };
    const Q = qFor(sdlOf(levels, ids));

    const rowsOf = ({ kids }) => kids.items ?? kids;
    let result;
    try {
      const client = clientIn(worldOf(levels, ids, root), (number) => number > 1 && between(), {
        queries: 1,
      });
      result = await client.run(Q.query(selectionOf(Q, levels)));
    } catch (error) {
      if (!(error instanceof PagingError)) throw error;
      outcomes.refused++;
      continue;
    }
    for (const row of rowsOf(result)) {
      const names = rowsOf(row).map(({ name }) => name);
      const own = row.name ?? names[0].split(".")[0];
      expect([seed, names]).toEqual([seed, parent(own).kids.map(({ name }) => name)]);
    }
    if (changes > 0) outcomes.whole++;
  }
  expect(outcomes.whole).toBeGreaterThan(RUNS / 4);
  expect(outcomes.refused).toBeGreaterThan(RUNS / 10);
}, 300_000);

describe.each(["none", "id"])("with ids: %s, rows served grow with rows wanted", (ids) => {
  test.each(
    [
      ["plain list", "relay", () => 150],
      ["plain list", "offset", () => 150],
      ["token", "page", () => 150],
      ["relay", "relay", () => 150],
      ["offset", "offset", () => 150],
      ["plain list", "offset", (index) => 100 + index],
      // Short lists cost more without ids: each first page comes again, as the proof of its parent.
      ["plain list", "offset", (index) => 1 + index, 5],
    ].map(([outer, inner, countOf, times = 3]) => [outer, inner, countOf, times]),
  )("60 parents in a %s, with children by %s", async (outer, inner, countOf, times) => {
    const levels = [{ kind: outer }, { kind: inner }];
    const root = {
      kids: Array.from({ length: 60 }, (_, index) =>
        growRows(1, () => countOf(index), `p${index}`),
      ),
    };
    const world = worldOf(levels, ids, root);
    const Q = qFor(sdlOf(levels, ids));
    expect(await clientIn(world).run(Q.query(selectionOf(Q, levels)))).toEqual(
      truthOf(root, levels),
    );
    const rows = root.kids.reduce((sum, { kids }) => sum + 1 + kids.length, 0);
    expect(world.served.rows).toBeLessThanOrEqual(times * rows);
  });
});
