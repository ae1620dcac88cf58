import { at, collectFields, type Issues, type OperationNode } from "@querent/ast";

/** https://spec.graphql.org/September2025/#sec-Single-Root-Field */
export function checkSubscription(node: OperationNode, hasSchema: boolean, issues: Issues): void {
  const roots = collectFields(node.selections);
  if (roots.size > 1) {
    const problem = `A subscription takes one root field, but has ${[...roots.keys()].join(", ")}. Make one subscription for each.`;
    issues.add("invalid-subscription", undefined, problem);
  }
  if (!hasSchema) return;
  for (const [key, group] of roots) {
    const place = at(undefined, "field", key);
    if (group.some(({ field }) => field.name.startsWith("__"))) {
      const problem = "An introspection field cannot be subscribed to. Ask for it in a query.";
      issues.add("invalid-subscription", place, problem);
    }
    if (group.some(({ conditional }) => conditional)) {
      const problem =
        "The root of a subscription cannot be conditional. Remove .include() and .skip().";
      issues.add("invalid-subscription", place, problem);
    }
  }
}
