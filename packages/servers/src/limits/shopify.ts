import { oversized, refusal, sum, type Field, type Rules } from "./rules";

const MAX_COST = 1000;
/** These only wrap a connection's nodes, and cost nothing. */
const WRAPPERS = ["edges", "nodes", "node", "pageInfo"];

function costOf(fields: readonly Field[], isInConnection = false): number {
  return sum(fields, ({ name, size, children }) => {
    if (size !== undefined) {
      return 2 + Math.floor(2 * Math.log(Math.max(2, size))) * (1 + costOf(children, true));
    }
    if (isInConnection && WRAPPERS.includes(name)) return costOf(children, name === "edges");
    return children.length > 0 ? 1 + costOf(children) : 0;
  });
}

/** Shopify's cost limit and its leaky bucket, on the smallest plan. It refunds no unused points. */
export function shopify({ capacity = 2000, perSecond = 100 } = {}): Rules {
  let available = capacity;
  let at = Date.now();
  return async ({ roots }, execute) => {
    if (oversized(roots, 250)) return refusal({ message: "first cannot exceed 250" });
    const cost = costOf(roots);
    if (cost > MAX_COST) {
      const message = `Query cost is ${cost}, which exceeds the single query max cost limit (${MAX_COST}).`;
      return refusal({
        message,
        extensions: { code: "MAX_COST_EXCEEDED", cost, maxCost: MAX_COST },
      });
    }

    available = Math.min(capacity, available + ((Date.now() - at) / 1000) * perSecond);
    at = Date.now();
    const isTaken = cost <= available;
    if (isTaken) available -= cost;
    const throttleStatus = {
      maximumAvailable: capacity,
      currentlyAvailable: Math.floor(available),
      restoreRate: perSecond,
    };
    const extensions = {
      cost: { requestedQueryCost: cost, actualQueryCost: isTaken ? cost : null, throttleStatus },
    };
    const result = isTaken
      ? await execute()
      : { errors: [{ message: "Throttled", extensions: { code: "THROTTLED" } }] };
    return Response.json({ ...result, extensions });
  };
}
