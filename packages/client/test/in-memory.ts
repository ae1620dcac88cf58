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
    return (await answer(request, requests.length)) || Response.json({ data: { a: 1 } });
  }
  const client: any = createClient({ url: "http://localhost/graphql", fetch, ...options });
  return { client, requests };
}

export const reply = (body, status = 200, headers = {}) =>
  typeof body === "string"
    ? new Response(body, { status, headers })
    : Response.json(body, { status, headers });

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
