import { oversized, refusal, sum, type Field, type Rules } from "./rules";

const MAX_COST = 1000;
const MUTATION_COST = 10;
/** These only wrap a connection's nodes, and cost nothing. */
const WRAPPERS = ["edges", "nodes", "node", "pageInfo"];

function costOf(fields: readonly Field[], isInConnection = false): number {
  return sum(fields, ({ name, size, children }) => {
    if (size === 0) return 2;
    if (size !== undefined) {
      return 2 + Math.floor(2 * Math.log(Math.max(2, size))) * (1 + costOf(children, true));
    }
    if (isInConnection && WRAPPERS.includes(name)) return costOf(children, name === "edges");
    return children.length > 0 ? 1 + costOf(children) : 0;
  });
}

function valuesUnder(parents: readonly unknown[], key: string): unknown[] {
  return parents.flatMap((parent): unknown => Reflect.get(Object(parent), key) ?? []);
}

/** The fields that returned something, with each connection as large as its longest page. */
function asReturned(fields: readonly Field[], parents: readonly unknown[]): Field[] {
  return fields.flatMap((field) => {
    const values = valuesUnder(parents, field.key);
    if (values.length === 0) return [];
    const lists = field.children.filter(({ name }) => name === "edges" || name === "nodes");
    const lengths = values.flatMap((page) =>
      lists.map(({ key }) => valuesUnder([page], key).length),
    );
    const size = field.size === undefined ? undefined : Math.max(0, ...lengths);
    return { ...field, size, children: asReturned(field.children, values) };
  });
}

/**
 * Shopify's cost limit and its leaky bucket, on the smallest plan. A request's cost is taken first, and
 * what it did not use is refunded after `executionMs`.
 */
export function shopify({ capacity = 2000, perSecond = 100, executionMs = 0 } = {}): Rules {
  let level = capacity;
  let at = Date.now();
  function add(points: number): number {
    level = Math.min(capacity, level + ((Date.now() - at) / 1000) * perSecond + points);
    at = Date.now();
    return level;
  }
  function costReport(requestedQueryCost: number, actualQueryCost: number | null): object {
    const throttleStatus = {
      maximumAvailable: capacity,
      currentlyAvailable: Math.floor(level),
      restoreRate: perSecond,
    };
    return { cost: { requestedQueryCost, actualQueryCost, throttleStatus } };
  }

  return async ({ roots, text }, execute) => {
    const writeCost = text.startsWith("mutation") ? MUTATION_COST * roots.length : 0;
    if (oversized(roots, 250)) return refusal({ message: "first cannot exceed 250" });
    const cost = writeCost || costOf(roots);
    if (cost > MAX_COST) {
      const message = `Query cost is ${cost}, which exceeds the single query max cost limit (${MAX_COST}).`;
      return refusal({
        message,
        extensions: { code: "MAX_COST_EXCEEDED", cost, maxCost: MAX_COST },
      });
    }

    if (cost > add(0)) {
      const errors = [{ message: "Throttled", extensions: { code: "THROTTLED" } }];
      return Response.json({ errors, extensions: costReport(cost, null) });
    }
    add(-cost);
    const result = await execute();
    if (executionMs > 0) await new Promise((resolve) => setTimeout(resolve, executionMs));
    const actual = writeCost || costOf(asReturned(roots, [result.data]));
    add(cost - actual);
    return Response.json({ ...result, extensions: costReport(cost, actual) });
  };
}
