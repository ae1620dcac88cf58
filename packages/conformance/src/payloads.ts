import {
  getNamedType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isRequiredArgument,
  isRequiredInputField,
  parse,
  validate,
  type GraphQLInputType,
  type GraphQLSchema,
} from "graphql";
import type { NoSchema, Querent } from "querent";
import { createClient } from "querent/client";

/** The objections of graphql-js to what `run` sends for each of a schema's mutations, with and without `.orThrow()`. */
export async function checkPayloads(
  schema: GraphQLSchema,
  Q: Querent<NoSchema>,
): Promise<{ count: number; failures: string[] }> {
  const failures: string[] = [];
  const sent: string[] = [];
  const client = createClient({
    url: "http://localhost/graphql",
    fetch: async (_, { body }) => {
      sent.push(((await new Response(body).json()) as { query: string }).query); // the client's own body
      return Response.json({ errors: [{ message: "Not run." }] }, { status: 400 });
    },
  });

  const mutations = Object.values(schema.getMutationType()?.getFields() ?? {});
  for (const { name, args, type } of mutations) {
    const values = args
      .filter(isRequiredArgument)
      .map((arg) => [arg.name, leastOf(arg.type)] as const);
    const field = Q.field(name).args(Object.fromEntries(values));
    const selected = field.select(isCompositeType(getNamedType(type)) && "__typename");
    for (const op of [Q.mutation(selected), Q.mutation(field.orThrow())]) {
      const thrown = await client.run(op).catch(String);
      const text = sent.pop();
      const objections = text
        ? validate(schema, parse(text)).map(String)
        : [JSON.stringify(thrown)];
      failures.push(...objections.map((objection) => `${name}: ${objection}`));
    }
  }
  return { count: mutations.length, failures };
}

/** The smallest value of a type. A lone value stands for a list of one. */
function leastOf(wrapped: GraphQLInputType): unknown {
  const type = getNamedType(wrapped);
  if (isEnumType(type)) return type.getValues()[0]?.name;
  if (!isInputObjectType(type)) return { Int: 1, Float: 1, Boolean: true }[type.name] ?? "a";
  const fields = Object.values(type.getFields());
  const needed = type.isOneOf ? fields.slice(0, 1) : fields.filter(isRequiredInputField);
  return Object.fromEntries(needed.map((field) => [field.name, leastOf(field.type)]));
}
