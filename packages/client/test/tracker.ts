import { ISSUES, LEVELS, serveFetch, trackerSDL, trackerWith } from "@querent/servers";
import { createClient } from "querent/client";

import { qFor } from "../../support/schemas";
import { started } from "../../support/http";
import { rootKeysIn } from "./in-memory";

export const trackerQ = () => qFor(trackerSDL());

export function exportOf(Q, levels = 3, args = {}) {
  const level = (depth) =>
    depth < levels &&
    Q.field(LEVELS[depth])
      .args(args)
      .all()
      .nodes("text", level(depth + 1));
  return Q.query(level(0));
}

export function truthOf(levels = 3, rows = ISSUES, depth = 0) {
  const below = (row) => depth + 1 < levels && truthOf(levels, row.rows, depth + 1);
  return { [LEVELS[depth]]: rows.map((row) => ({ text: row.text, ...below(row) })) };
}

export function lookUps(Q, count) {
  const op = Q.query(
    Q.field("issue")
      .args({ number: Q.var("n", "Int!") })
      .select("text"),
  );
  return Array.from({ length: count }, (_, n): any => [op, { n }]);
}

export const lookedUp = (count) =>
  Array.from({ length: count }, (_, n) => ({
    status: "fulfilled",
    value: { issue: { text: ISSUES[n % ISSUES.length].text } },
  }));

/** A server that records each request, and whether it was refused. */
export function recorded(server) {
  const requests = [];
  const fetch = async (url, init) => {
    const request = { ...JSON.parse(init.body), headers: init.headers, at: Date.now() };
    requests.push(request);
    const response = await server(url, init);
    const text = await response.text();
    request.isRefused = !response.ok || text.includes('"errors"');
    return new Response(text, response);
  };
  return { fetch, requests, refusals: () => requests.filter(({ isRefused }) => isRefused).length };
}

/** A client of such a server, over loopback. */
export async function clientOf(server, options = {}) {
  const { fetch, ...record } = recorded(server);
  const { url } = await started(serveFetch(fetch));
  const events = [];
  const client: any = createClient({ url, onEvent: (event) => events.push(event), ...options });
  return { client, events, ...record };
}

export const refusing =
  (error, status = 200, headers = {}) =>
  async () =>
    Response.json(
      { errors: [typeof error === "string" ? { message: error } : error] },
      { status, headers },
    );

/** How many queries a request holds, if each has one root field. */
export const queriesIn = (request) => rootKeysIn(request).length;

export const sizesIn = ({ query }) =>
  [...query.matchAll(/first:(\d+)/g)].map(([, size]) => Number(size));
export const largest = (request) => Math.max(0, ...sizesIn(request));

/** The tracker, but for the requests that `refuse` answers. */
export function trackerUnless(refuse) {
  const tracker = trackerWith();
  return async (url, init) => (await refuse(JSON.parse(init.body))) || tracker(url, init);
}

/** A mutation with an `.all()` in its result. */
export async function pagedMutation() {
  const Q = qFor(`${trackerSDL()} type Mutation { save: Issue }`);
  return Q.mutation(Q.field("save").select(Q.field("comments").all().nodes("text")));
}
