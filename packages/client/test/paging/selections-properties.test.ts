// Random selections of a tree, over a network that fails.
import fc from "fast-check";
import { Q } from "querent";
import { createClient } from "querent/client";

import { qFor } from "../../../support/schemas";
import { runs } from "../../../support/effort";
import { collect, cutBody, json, plain, proxy, reset } from "../../../support/http";
import { grow, serveTree, treeSDL } from "./tree-server";

const scatter = (name) =>
  [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 997, 0) % 7;

const tree = grow([5, scatter, scatter]);

const FAULTS = [
  reset,
  plain("<h1>Bad gateway</h1>", 502),
  cutBody,
  plain("", 429, { "retry-after": "0" }),
  json({ errors: [{ type: "RATE_LIMITED", message: "API rate limit exceeded" }] }),
];

const branch = (depth) =>
  fc.record({
    field: fc.constantFrom("left", "right", "left", "right", "list", "favourite"),
    size: fc.integer({ min: 1, max: 4 }),
    backward: fc.boolean(),
    paging: fc.constantFrom("all", "all", "all", "limit", "none"),
    form: fc.constantFrom("edges", "nodes"),
    wrapper: fc.constantFrom("none", "inline", "named"),
    below: depth === 0 ? fc.constant([]) : fc.array(branch(depth - 1), { maxLength: 2 }),
  });

const LIMIT = 3;

function toItems(q, branches, trail = "") {
  const items = branches.map(({ field, size, backward, paging, form, wrapper, below }, index) => {
    const inner = toItems(q, below, `${trail}_${index}`);
    let item = q.field(field).as(`k${index}`);
    if (field === "list" || field === "favourite") item = item.select(inner);
    else {
      item = item.args({ [backward ? "last" : "first"]: size });
      item = form === "edges" ? item.nodes(inner) : item.select(q.field("nodes").select(inner));
      if (paging !== "none") item = item.all({ limit: paging === "limit" ? LIMIT : undefined });
    }
    if (wrapper === "none") return item;
    return (wrapper === "inline" ? q.on("Tree") : q.fragment(`F${trail}_${index}`, "Tree")).select(
      item,
    );
  });
  return ["name", ...items];
}

/** What the result must be, worked out from the server's data alone. */
function expected(tree, branches) {
  if (!tree) return null;
  const entries = branches.map(({ field, size, backward, paging, below }, index) => {
    if (field === "favourite") return [`k${index}`, expected(tree.left[0], below)];
    const count = field === "list" ? Infinity : { all: Infinity, limit: LIMIT, none: size }[paging];
    const trees = backward ? tree[field].slice(-count) : tree[field].slice(0, count);
    return [`k${index}`, trees.map((one) => expected(one, below))];
  });
  return { name: tree.name, ...Object.fromEntries(entries) };
}

describe.each([
  ["no schema", {}, false],
  ["node(id:)", {}, true],
  ["a schema without node(id:)", { withNode: false }, true],
])("with %s", (_, options, typed) => {
  test.each([
    ["a sound network", 0],
    ["a fifth of the requests failing", 0.2],
  ])("random trees arrive exactly, over %s", async (_, failing) => {
    const q = typed ? qFor(treeSDL(options)) : Q;
    const dice = fc.sample(fc.nat({ max: 99 }), { seed: 7, numRuns: 5000, unbiased: true });
    let faults = 0;
    const { url, requests } = await proxy(
      (await serveTree(tree, options)).url,
      (_, number) => dice[number % dice.length] < failing * 100 && FAULTS[faults++ % FAULTS.length],
    );
    const client = createClient({ url, retry: { attempts: 20, maxWaitMs: 1 } });
    const numRuns = runs(30);

    await fc.assert(
      fc.asyncProperty(fc.array(branch(2), { minLength: 1, maxLength: 2 }), async (branches) => {
        const op = q.query(q.field("root").select(toItems(q, branches)));
        expect(await client.run(op)).toEqual({ root: expected(tree, branches) });
      }),
      { seed: 20240 + failing * 10, numRuns },
    );
    await fc.assert(
      fc.asyncProperty(branch(2), async (random) => {
        const outer = { ...random, field: "left", paging: "all" };
        const pages = await collect(
          client.pages(q.query(q.field("root").select(toItems(q, [outer])))),
        );
        if (outer.backward) pages.reverse();
        expect(pages.flatMap(({ nodes }) => nodes)).toEqual(expected(tree, [outer]).k0);
      }),
      { seed: 1, numRuns: runs(8) },
    );
    expect(requests.length).toBeGreaterThan(numRuns * 2);
    expect(faults >= FAULTS.length).toBe(failing > 0);
  });
});
