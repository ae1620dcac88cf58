import { BuildError, describePlace, type Data } from "@querent/ast";
import { mapFields } from "@querent/schema";
import type { Prepared } from "@querent/serializer";

/** How Node, Bun and Deno ask an object what `console.log` should show. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** Logging or comparing a builder must not throw, so a faulty one stands for its error's message. */
export function orProblem<T>(build: () => T): T | string {
  try {
    return build();
  } catch (error) {
    if (error instanceof BuildError) return `[BuildError: ${error.message}]`;
    throw error;
  }
}

/** An operation's text, and whatever else changes its requests or its result. */
export function outlineOf({ text, node, paged, marked, rules }: Prepared): Data {
  const [all, marks]: [Data, Data] = [{}, {}];
  let [lists, count] = [0, 0];
  mapFields(node.selections, undefined, undefined, (field, _, place) => {
    if (field.all) all[`${++lists}. ${describePlace(place)}`] = field.all;
    if (field.marks) marks[`${++count}. ${describePlace(place)}`] = field.marks;
    return field;
  });
  return {
    text,
    ...(paged && { all }),
    ...(marked && { marks }),
    ...(rules.length > 0 && { rules }),
  };
}
