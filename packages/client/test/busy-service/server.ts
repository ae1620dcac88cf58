// An API with many tenants, which fails in every way that real ones do. Its ledger is the judge.
import { connection } from "@querent/servers";
import { buildSchema, graphqlSync, GraphQLError } from "graphql";

import { delay } from "../clock";

export const SDL = `
  type Query {
    note(owner: String!, number: Int!): Note
    notes(owner: String!, first: Int, after: String): NoteConnection
    user(owner: String!, login: String!): String
    count(owner: String!, of: Int!): Int
    busy(owner: String!): String
  }
  type Mutation {
    pay(owner: String!, key: String!): Payment
    prepay(owner: String!, key: String!): Payment!
  }
  type Payment { key: String! account: String! errors: [String!]! }
  type Note { id: ID! text: String! tags(first: Int, after: String): TagConnection }
  type Tag { id: ID! text: String! }
  type NoteConnection { edges: [NoteEdge!]! pageInfo: PageInfo! }
  type NoteEdge { cursor: String! node: Note! }
  type TagConnection { edges: [TagEdge!]! pageInfo: PageInfo! }
  type TagEdge { cursor: String! node: Tag! }
  type PageInfo { hasNextPage: Boolean! endCursor: String }`;
const schema = buildSchema(SDL);
const nullableSchema = buildSchema(SDL.replace("Payment!", "Payment"));

/** As graphql-ruby does: after a non-null root field has failed, the later ones still run, and `data` is null. */
function executeEveryRoot(args) {
  const { data, errors } = graphqlSync({ ...args, schema: nullableSchema });
  const hasFailed =
    args.source.includes("prepay(") && errors?.some(({ path }) => path?.length === 1);
  return { data: hasFailed ? null : data, errors };
}

export const notesOf = (tenant) =>
  Array.from({ length: 5 }, (_, note) => ({
    text: `Note ${note} of ${tenant}`,
    tags: Array.from({ length: note % 4 }, (_, tag) => ({
      text: `Tag ${note}.${tag} of ${tenant}`,
    })),
  }));

/** Tenants are called `tenant-1` and so on, and every token, row and message names its tenant. */
export const tenantsIn = (text) => [...new Set(text.match(/tenant-\d+/g))];

const json = (body, status = 200, headers = {}) => Response.json(body, { status, headers });
const QUOTA = (remaining = 4000, seconds = 3000) => ({
  "x-ratelimit-remaining": String(remaining),
  "x-ratelimit-reset": String(Math.floor(Date.now() / 1000) + seconds),
});

/** Each of these executes nothing. */
const REJECTIONS = {
  "429": (tenant) =>
    new Response(`Slow down, ${tenant}`, { status: 429, headers: { "retry-after": "2" } }),
  "429 with no wait": (tenant) => json({ errors: [{ message: `Slow down, ${tenant}` }] }, 429),
  "Hasura's limit": (tenant) =>
    json({
      errors: [{ message: `Limit of ${tenant}`, extensions: { code: "rate-limit-exceeded" } }],
    }),
  "a long limit": (tenant) =>
    json(
      {
        errors: [
          { message: `No quota for ${tenant}`, extensions: { code: "RATELIMITED", tenant } },
        ],
        extensions: { tenant },
      },
      400,
      { "retry-after": "125", "x-account": tenant },
    ),
  "a refused connection": () =>
    Promise.reject(new TypeError("fetch failed", { cause: { code: "ECONNREFUSED" } })),
  "503": (tenant) => new Response(`Down for ${tenant}`, { status: 503 }),
  "a drop before": () => Promise.reject(new Error("Reset")),
};

/** Drops the errors, unless `data` is null: the client cannot tell a bare null under a 401 from a rejected token. */
const leastProofOfExecution = ({ data, errors }) => (data ? { data } : { data, errors });

/** Each of these follows a whole execution. */
const LOSSES = {
  "a drop after": () => Promise.reject(new Error("Reset")),
  "a timeout": () => new Promise(() => {}),
  "a 502": () => new Response("", { status: 502 }),
  "a 500": () => new Response("", { status: 500 }),
  "data under a 429": (result) => json(leastProofOfExecution(result), 429),
  "data under a 401": (result) => json(leastProofOfExecution(result), 401),
  "data under a redirect": (result) =>
    json(leastProofOfExecution(result), 307, { location: "/graphql" }),
  "an error without its path": () =>
    json({ data: null, errors: [{ message: "No document found for query 7" }] }),
};

/** Each of these comes from the last root field of a mutation, after the others have run. */
const ABORTS = {
  "GitLab's abort": (tenant) =>
    json({ errors: [{ message: `Too many requests by ${tenant}` }] }, 429),
  "GitLab's 422": (tenant) => json({ errors: [{ message: `Query missing for ${tenant}` }] }, 422),
  "Hasura's abort": (tenant) =>
    json({ errors: [{ message: `Not now, ${tenant}`, extensions: { code: "RATE_LIMITED" } }] }),
  "Hasura's dead token": (tenant) =>
    json({ errors: [{ message: `Who is ${tenant}?`, extensions: { code: "UNAUTHENTICATED" } }] }),
};

/** Each of these is the error of a root field whose write has been made. */
const LATE_FAILURES = {
  "a masked error": ["Unexpected error.", { code: "INTERNAL_SERVER_ERROR" }],
  "a gateway's lost subgraph": ["Bad gateway", { code: "BAD_REPLY", response: { status: 502 } }],
  "a timeout with a code": ["Too slow", { code: "TIMEOUT" }],
  "a timeout in words": ["context deadline exceeded", {}],
};

export const FAULTS = Object.keys({
  ...LATE_FAILURES,
  ...REJECTIONS,
  ...LOSSES,
  ...ABORTS,
  "an expired token": 0,
  "a lost cache": 0,
  "a spent quota": 0,
});

/** With a `victim`, only that tenant's requests fail. */
export function busyServer(random, faults, faultRate, victim) {
  const execute = random.pick([graphqlSync, executeEveryRoot]);
  const mostWrites = random.pick([4, Infinity]);
  /** `requests` has who wrote each request and whose token it carried, and `writes` each mutation that ran. */
  const ledger = { requests: [], writes: [], faults: new Set<string>() };
  const versions = new Map();
  const texts = new Map();
  const tokenOf = (tenant) => `${tenant}/${versions.get(tenant) ?? 0}`;

  function rootOf(tenant, allowedWrites, fault) {
    const notes = notesOf(tenant).map(({ text, tags }) => ({
      id: text,
      text,
      tags: (args) =>
        connection(
          tags.map((tag) => ({ id: tag.text, ...tag })),
          args,
        ),
    }));
    function pay({ key }) {
      if (allowedWrites-- <= 0) return null;
      if (key.endsWith("refused"))
        throw new GraphQLError(`${tenant} may not pay`, { extensions: { code: "FORBIDDEN" } });
      if (key.endsWith("declined")) return { key, account: tenant, errors: [`${tenant} is broke`] };
      ledger.writes.push({ key, tenant });
      if (fault in LATE_FAILURES) {
        const [message, extensions] = LATE_FAILURES[fault];
        ledger.faults.add(fault);
        throw new GraphQLError(message, { extensions });
      }
      return { key, account: key.endsWith("garbled") ? null : tenant, errors: [] };
    }
    return {
      note: ({ number }) => notes[number],
      notes: (args) => connection(notes, args),
      user: ({ login }) => {
        throw new GraphQLError(`${login} is no user of ${tenant}`, {
          extensions: { code: "NOT_FOUND" },
        });
      },
      busy: () => {
        throw new GraphQLError(`Not so fast, ${tenant}`, { extensions: { code: "RATE_LIMITED" } });
      },
      pay,
      prepay: pay,
    };
  }

  async function fetch(_, { headers, body }) {
    const { query, variables, extensions } = JSON.parse(body);
    const token = headers.authorization;
    const [tenant] = tenantsIn(token);
    ledger.requests.push({
      authors: tenantsIn(body),
      tenant,
      id: headers["x-request-id"],
      at: Date.now(),
    });
    await delay(random.pick([1, 5, 20, 80]));

    // Mutations are few and matter most, so more of them fail.
    const isWrite = body.includes("payment");
    const fails = (victim ?? tenant) === tenant && random.chance(faultRate * (isWrite ? 3 : 1));
    const fault = fails ? random.pick(faults) : undefined;
    if (fault === "an expired token") versions.set(tenant, (versions.get(tenant) ?? 0) + 1);
    if (fault === "a lost cache") texts.clear();
    if (fault && !(fault in ABORTS || fault in LATE_FAILURES)) ledger.faults.add(fault);
    if (token !== tokenOf(tenant))
      return json({ errors: [{ message: `Sign in, ${tenant}` }] }, 401);
    if (fault in REJECTIONS) return REJECTIONS[fault](tenant);

    const hash = extensions?.persistedQuery.sha256Hash;
    if (hash && query) texts.set(hash, query);
    const source = query ?? texts.get(hash);
    if (!source) return json({ errors: [{ message: "PersistedQueryNotFound" }] });
    // Coercion comes before execution, so this echo has no path.
    if (typeof variables?.of === "string")
      return json({ errors: [{ message: `${variables.of} is no number` }] }, 400, QUOTA());

    const roots = source.match(/pay\(/g)?.length ?? 0;
    if (roots > mostWrites) {
      return json(
        { errors: [{ message: `Number of mutations exceed the limit of ${mostWrites}` }] },
        400,
      );
    }
    const isAborted = fault in ABORTS && roots > 0;
    const rootValue = rootOf(tenant, isAborted ? roots - 1 : Infinity, fault);
    const result = execute({ schema, source, rootValue, variableValues: variables });
    await delay(random.pick([1, 5, 20]));
    if (isAborted) ledger.faults.add(fault);
    if (isAborted) return ABORTS[fault](tenant);
    const quota = fault === "a spent quota" ? QUOTA(0, 20) : QUOTA();
    return fault in LOSSES ? LOSSES[fault](result) : json(result, 200, quota);
  }

  return { fetch, ledger, tokenOf };
}
