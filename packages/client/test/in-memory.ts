import { parse } from "graphql";
import { createClient } from "querent/client";

/**
 * A client whose server is a function, for tests on a fake clock. `answer` gets each request and its
 * number, and returns a `Response`, or nothing for `{ data: { a: 1 } }`.
 */
export function clientWith(answer, options = {}) {
  const requests = [];
  async function fetch(_, { headers, body }: any) {
    const request = { ...JSON.parse(body), headers, token: headers.authorization, at: Date.now() };
    requests.push(request);
    const response = await answer(request, requests.length);
    return response === NULLS ? nullsFor(request) : response || Response.json({ data: { a: 1 } });
  }
  const client: any = createClient({ url: "http://localhost/graphql", fetch, ...options });
  return { client, requests };
}

/** As an answer, it stands for a null in each root field. */
export const NULLS = Symbol("nulls");

export function nullsFor({ query }) {
  const { selections } = (parse(query).definitions[0] as any).selectionSet;
  return Response.json({
    data: Object.fromEntries(selections.map(({ alias, name }) => [(alias ?? name).value, null])),
  });
}

export const reply = (body, status = 200, headers = {}) =>
  typeof body === "string"
    ? new Response(body, { status, headers })
    : Response.json(body, { status, headers });

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
