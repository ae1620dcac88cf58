import fc from "fast-check";
import { Q, simplify } from "querent";

import { runs } from "../../support/effort";
import { arbitraryResponses } from "./arbitrary-responses";

const seed = 20_262;

/** Text that ignores the order of keys, and unlike `toEqual` sees an own `__proto__`. */
function spell(value): string {
  if (Array.isArray(value)) return `[${value.map(spell)}]`;
  if (typeof value !== "object" || value === null) return String(JSON.stringify(value));
  const members = Object.entries(value).map(([key, part]) => `${key}:${spell(part)}`);
  return `{${members.sort()}}`;
}

/** As it comes off the wire, but any attempt to change it throws. */
const frozen = (value) => JSON.parse(JSON.stringify(value), (_, part) => Object.freeze(part));

test("simplify and op.parse keep every node, in order, and agree", () => {
  const seen = { edges: 0, nested: 0, nulls: 0 };
  fc.assert(
    fc.property(arbitraryResponses({ aliased: false }), ({ op, raw, kept, dropped }) => {
      const data = frozen(raw);
      expect(spell(simplify(data))).toBe(spell(kept));
      expect(spell(op.parse(data))).toBe(spell(kept));
      expect(spell(simplify(data, { dropNulls: true }))).toBe(spell(dropped));
      expect(spell(op.parse(data, { dropNulls: true }))).toBe(spell(dropped));

      if (spell(kept).includes("$edge")) seen.edges++;
      if (/node:\{\w+:\{edges:\[\{/.test(spell(raw))) seen.nested++;
      if (spell(kept) !== spell(dropped)) seen.nulls++;
    }),
    { seed, numRuns: 800 },
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

test("op.parse keeps every node, in order, behind aliases", () => {
  fc.assert(
    fc.property(arbitraryResponses({ aliased: true }), ({ op, raw, kept, dropped }) => {
      const data = frozen(raw);
      expect(spell(op.parse(data))).toBe(spell(kept));
      expect(spell(op.parse(data, { dropNulls: true }))).toBe(spell(dropped));
    }),
    { seed: seed + 1, numRuns: runs(400) },
  );
});

describe("on data that only looks like connections", () => {
  const keys = fc.constantFrom("edges", "edges", "node", "node", "nodes", "cursor", "__proto__");
  const leaf = fc.oneof(fc.nat(), fc.constant(null));
  const around = (inner) =>
    fc.oneof(
      leaf,
      fc.array(inner, { maxLength: 3 }),
      fc.array(fc.tuple(keys, inner), { minLength: 1, maxLength: 2 }).map(Object.fromEntries),
      fc
        .array(
          inner.map((node) => ({ node })),
          { maxLength: 3 },
        )
        .map((edges) => ({ edges })),
    );
  const lookalikes = around(around(around(around(leaf))));

  test("simplify invents nothing, and loses only what stands beside a null node", () => {
    const numbersIn = (value, skip) => {
      if (typeof value === "number") return [value];
      if (value === null || skip(value)) return [];
      return Object.values(value).flatMap((part) => numbersIn(part, skip));
    };
    fc.assert(
      fc.property(lookalikes, (value) => {
        const data = frozen({ value });
        const result = numbersIn(simplify(data), () => false);
        expect(numbersIn(data, () => false)).toEqual(expect.arrayContaining(result));
        const needed = numbersIn(data, (part) => part.node === null);
        expect(result).toEqual(expect.arrayContaining(needed));
      }),
      { seed, numRuns: runs(1000) },
    );
  });

  test("op.parse never looks inside a scalar", () => {
    const op = Q.query(Q.field("items").nodes("json"));
    fc.assert(
      fc.property(lookalikes, (json) => {
        const data = frozen({ items: { edges: [{ node: { json } }] } });
        expect(spell(op.parse(data, { dropNulls: true }))).toBe(spell({ items: [{ json }] }));
      }),
      { seed, numRuns: runs(300) },
    );
  });
});
