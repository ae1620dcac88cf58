import { refusal, sum, type Field, type Rules } from "./rules";

const countOf = (fields: readonly Field[]): number =>
  sum(fields, ({ children }) => 1 + countOf(children));
const depthOf = (fields: readonly Field[]): number =>
  Math.max(0, ...fields.map(({ children }) => 1 + depthOf(children)));

/** GitLab's limits. A root field named `once` may be resolved once in a request. */
export function gitlab({ once = "" } = {}): Rules {
  return async ({ text, roots }, execute) => {
    if (text.length > 10_000) return refusal({ message: "Query too large" }, 422);
    const [complexity, depth] = [countOf(roots), depthOf(roots)];
    if (depth > 20) {
      return refusal({ message: `Query has depth of ${depth}, which exceeds max depth of 20` });
    }
    if (complexity > 250) {
      return refusal({
        message: `Query has complexity of ${complexity}, which exceeds max complexity of 250`,
      });
    }
    const result = await execute();
    for (const { key } of roots.filter(({ name }) => name === once).slice(1)) {
      result.data = { ...result.data, [key]: null };
      const message = `"${once}" field can be requested only for 1 Query(s) at a time.`;
      (result.errors ??= []).push({ message, path: [key] });
    }
    return Response.json(result);
  };
}
