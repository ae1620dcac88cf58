import { isRequiredArgument, parse, validate, type GraphQLSchema } from "graphql";
import type { NoSchema, Querent } from "querent";

/** The objections of graphql-js to a bare `.orThrow()` on each of a schema's mutations. */
export function checkPayloads(
  schema: GraphQLSchema,
  Q: Querent<NoSchema>,
): { count: number; failures: string[] } {
  const mutations = Object.values(schema.getMutationType()?.getFields() ?? {});
  const failures = mutations.flatMap(({ name, args }) => {
    const variables = args
      .filter(isRequiredArgument)
      .map((arg) => [arg.name, Q.var(arg.name)] as const);
    const text = Q.mutation(Q.field(name).args(Object.fromEntries(variables)).orThrow()).toString();
    return validate(schema, parse(text)).map(({ message }) => `${name}.orThrow(): ${message}`);
  });
  return { count: mutations.length, failures };
}
