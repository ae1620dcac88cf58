import { oversized, refusal, rowsIn, sum, type Field, type Result, type Rules } from "./rules";

const MAX_NODES = 500_000;

function nodesIn(fields: readonly Field[]): number {
  return sum(fields, ({ size, children }) =>
    size === undefined ? nodesIn(children) : size * (1 + nodesIn(children)),
  );
}

/** Nulls each row after the first `most`, and reports it, as GitHub does when its resources run out. */
function runOut(result: Result, most: number): Result {
  const errors: unknown[] = [];
  let left = most;
  const visit = (value: unknown, path: readonly (string | number)[]): unknown => {
    if (Array.isArray(value)) {
      return value.map((row, index) => {
        if (left-- > 0) return visit(row, [...path, index]);
        errors.push({
          type: "RESOURCE_LIMITS_EXCEEDED",
          path: [...path, index],
          message: "Resource limits for this query exceeded.",
        });
        return null;
      });
    }
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, visit(inner, [...path, key])]),
    );
  };
  return { data: visit(result.data, []) as Result["data"], errors }; // it keeps the shape
}

/** GitHub's limits. It publishes no rule for time and resources, so here both count the rows of an answer. */
export function github({ timeoutRows = Infinity, resourceRows = Infinity } = {}): Rules {
  return async ({ roots }, execute) => {
    const page = oversized(roots, 100);
    if (page) {
      const message = `Requesting ${page.field.size} records on the \`${page.field.name}\` connection exceeds the \`first\` limit of 100 records.`;
      return refusal({ type: "EXCESSIVE_PAGINATION", path: page.path, message });
    }
    const nodes = nodesIn(roots);
    if (nodes > MAX_NODES) {
      const message = `This query requests up to ${nodes.toLocaleString("en-US")} possible nodes which exceeds the maximum limit of 500,000.`;
      return refusal({ type: "MAX_NODE_LIMIT_EXCEEDED", message });
    }
    const result = await execute();
    const rows = rowsIn(result.data);
    if (rows > timeoutRows) return new Response("<h1>502 Bad Gateway</h1>", { status: 502 });
    return Response.json(rows > resourceRows ? runOut(result, resourceRows) : result);
  };
}
