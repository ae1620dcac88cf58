import { oversized, refusal, sum, type Field, type Rules } from "./rules";

const MAX_TYPE_COST = 1000;
const MAX_PAGE_SIZE = 50;

/** One point for each object that the answer can hold. */
function typeCostOf(fields: readonly Field[], rows = 1): number {
  return sum(fields, ({ name, size, children }) => {
    if (children.length === 0) return 0;
    return (name === "edges" || name === "nodes" ? rows : 1) * (1 + typeCostOf(children, size));
  });
}

/** Hot Chocolate's defaults. It works out the cost before any resolver sees its page size. */
export const hotChocolate: Rules = async ({ roots }, execute) => {
  const typeCost = typeCostOf(roots);
  if (typeCost > MAX_TYPE_COST) {
    const extensions = { code: "HC0047", typeCost, maxTypeCost: MAX_TYPE_COST };
    return refusal({ message: "The maximum allowed type cost was exceeded.", extensions }, 400);
  }
  const page = oversized(roots, MAX_PAGE_SIZE);
  if (!page) return Response.json(await execute());
  const extensions = {
    code: "HC0051",
    requestedItems: page.field.size,
    maxAllowedItems: MAX_PAGE_SIZE,
  };
  return refusal({
    message: "The maximum allowed items per page were exceeded.",
    path: page.path,
    extensions,
  });
};
