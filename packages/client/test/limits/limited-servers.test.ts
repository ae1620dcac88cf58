// Exports and batches on servers with real limits.
import { github, gitlab, LIMITED, rowsIn, trackerWith } from "@querent/servers";
import { buildSchema } from "graphql";
import { createYoga } from "graphql-yoga";
import { BuildError, Q as Plain } from "querent";
import { createClient, HttpError, ResponseError } from "querent/client";

import { sample } from "../../../support/effort";
import { collect, failure } from "../../../support/http";
import { rootKeysIn } from "../in-memory";
import {
  clientOf,
  exportOf,
  largest,
  lookedUp,
  lookUps,
  queriesIn,
  refusing,
  trackerQ,
  trackerUnless,
  truthOf,
} from "../tracker";

const quick = { retry: { maxWaitMs: 1 } };

function yogaOf(sdl, resolvers) {
  const schema = buildSchema(sdl);
  for (const field of [schema.getQueryType(), schema.getMutationType()].flatMap((type) =>
    Object.values(type?.getFields() ?? {}),
  )) {
    field.resolve = resolvers[field.name];
  }
  const yoga = createYoga({ schema, logging: false, maskedErrors: false });
  return async (url, init) => yoga.fetch(url, init);
}

let Q;
beforeAll(async () => (Q = await trackerQ()));

describe.each(sample(Object.keys(LIMITED)))("under %s", (name) => {
  test.each([1, 2])("an export of %s levels is whole, and the client remembers", async (levels) => {
    const { client, refusals } = await clientOf(LIMITED[name]());
    expect(await client.run(exportOf(Q, levels))).toEqual(truthOf(levels));
    const first = refusals();
    expect(first).toBeLessThanOrEqual(20);
    expect(await client.run(exportOf(Q, levels))).toEqual(truthOf(levels));
    expect(refusals() - first).toBeLessThanOrEqual(4);
  });

  test("pages are whole, also without a schema and from a page size that is too large", async () => {
    const { client } = await clientOf(LIMITED[name]());
    const pages = await collect(client.pages(exportOf(Plain, 2, { first: 300 })));
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual(truthOf(2).issues);
  });

  test("500 look-ups each get what they would alone, and the size that worked is kept", async () => {
    const { client, refusals } = await clientOf(LIMITED[name]());
    expect(await client.batch(lookUps(Q, 500))).toEqual(lookedUp(500));
    expect(refusals()).toBeLessThanOrEqual(6);
  });
});

describe("a timeout", () => {
  test("above 25 rows is met with smaller requests, never the same one", async () => {
    const { client, requests, events } = await clientOf(trackerWith(github({ timeoutRows: 25 })));
    expect(await client.run(exportOf(Q, 2))).toEqual(truthOf(2));
    const refused = requests.filter(({ isRefused }) => isRefused).map(({ query }) => query);
    expect(new Set(refused).size).toBe(refused.length);
    expect(events).toContainEqual({ type: "request", attempt: 1, smaller: "timeout" });
  });

  test("at every size is an outage, after which sizes grow back", async () => {
    let isDown = true;
    const { client, requests } = await clientOf(
      trackerUnless(() => isDown && new Response("", { status: 502 })),
      quick,
    );
    const error = await failure(client.run(exportOf(Q, 1)));
    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toMatch(
      /answered 502.*\nAfter \d larger requests, this query was sent alone, with the smallest pages that it could use\.$/,
    );
    expect(requests.length).toBeLessThanOrEqual(10);
    isDown = false;
    await client.run(exportOf(Q, 1));
    expect(requests.length).toBeLessThan(8 + 15);
  });
});

describe("in words that no service knows", () => {
  const atRoots = ({ query }) => {
    const keys = rootKeysIn({ query });
    return Response.json({
      data: Object.fromEntries(keys.map((key) => [key, null])),
      errors: keys.map((key) => ({ message: "Nope", path: [key] })),
    });
  };
  describe.each([
    ["an error with no path", refusing("Nope")],
    ["an error in each root field", atRoots],
    ["a 500", () => new Response("Nope", { status: 500 })],
  ])("%s", (_, refuse) => {
    test("is got past by a batch", async () => {
      const { client, refusals } = await clientOf(
        trackerUnless((request) => queriesIn(request) > 7 && refuse(request)),
      );
      expect(await client.batch(lookUps(Q, 200))).toEqual(lookedUp(200));
      expect(refusals()).toBeLessThanOrEqual(10);
    });
  });

  test("a mistake in a paged query costs one more request", async () => {
    const { client, requests } = await clientOf(trackerWith());
    const error = await failure(client.run(Plain.query(Plain.field("issues").all().nodes("nope"))));
    expect(error.message).toContain('Cannot query field "nope"');
    expect(requests.length).toBeLessThanOrEqual(2);
  });

  test("one bad query fails alone, and later batches are still merged", async () => {
    const { client, requests } = await clientOf(
      trackerUnless(({ variables }) => Object.values(variables).includes(30) && refusing("Bad")()),
    );
    const results = await client.batch(lookUps(Q, 200));
    expect(results).toEqual(
      lookedUp(200).with(30, { status: "rejected", reason: expect.any(ResponseError) } as any),
    );
    expect(requests.length).toBeLessThanOrEqual(45);
    requests.length = 0;
    await client.batch(lookUps(Q, 30));
    expect(requests.length).toBeLessThan(5);
  });

  test("classify teaches them, before the services", async () => {
    const seen = [];
    const classify = (reply) => (seen.push(reply), { cause: "too-large" });
    const { client, requests } = await clientOf(
      trackerUnless((request) => largest(request) > 30 && refusing("Nope", 429)()),
      { classify },
    );
    expect(await client.run(exportOf(Q, 1))).toEqual(truthOf(1));
    expect(requests.filter(({ isRefused }) => isRefused).length).toBeLessThanOrEqual(4);
    expect(seen[0]).toEqual({
      status: 429,
      headers: expect.any(Headers),
      errors: [{ message: "Nope" }],
      extensions: undefined,
    });
  });

  test.each([{ cause: "slow" }, { cause: "passing", waitMs: -1 }, "final"])(
    "classify may not return %j",
    async (verdict) => {
      const { client } = await clientOf(refusing("Nope"), { classify: () => verdict });
      await expect(client.run(Plain.query("a"))).rejects.toThrow("classify() must return");
    },
  );
});

test("a batch gets past a field that GitLab resolves once in a request", async () => {
  const { client } = await clientOf(trackerWith(gitlab({ once: "issue" })));
  expect(await client.batch(lookUps(Q, 10))).toEqual(lookedUp(10));
});

describe("a batch of 200 on a server that refuses everything", () => {
  const code = (name, status = 200) =>
    refusing({ message: "No", extensions: { code: name } }, status);
  test.each([
    ["Hasura's rate limit", code("rate-limit-exceeded"), 5],
    ["Hasura's dead token", code("invalid-jwt"), 1],
    ["a 401", () => new Response("", { status: 401 }), 1],
    ["a cost", code("MAX_COST_EXCEEDED"), 12],
    ["a depth", code("MAX_DEPTH_LIMIT", 400), 12],
    ["a 413", () => new Response("", { status: 413 }), 12],
    ["a 502", () => new Response("", { status: 502 }), 12],
    ["a 503", () => new Response("", { status: 503 }), 12],
    ["unknown words", refusing("Nope"), 24],
    ["unknown words with an id", () => refusing(`Request ${Math.random()} failed`, 400)(), 24],
    ["a 500", () => new Response("", { status: 500 }), 24],
  ])("with %s", async (_, server, most) => {
    const { client, requests } = await clientOf(server, quick);
    const results = await client.batch(lookUps(Q, 200));
    expect(
      results.filter(
        ({ reason }) => reason instanceof ResponseError || reason instanceof HttpError,
      ),
    ).toHaveLength(200);
    expect(requests.length).toBeLessThanOrEqual(most);
  });
});

test.each([50, 500])(
  "200 of 500 missing from a non-null root field, %s to a request, fail alone and within a budget",
  async (size) => {
    const issue = (_, { number }) => {
      if (number % 5 < 2) throw new Error(`No issue ${number}`);
      return { text: number };
    };
    const { client, requests } = await clientOf(
      yogaOf("type Query { issue(number: Int!): Issue! } type Issue { text: Int }", { issue }),
    );
    const results = await client.batch(lookUps(Plain, 500), { size });
    expect(results.map(({ value, reason }) => value?.issue.text ?? reason.message)).toEqual(
      results.map((_, number) => (number % 5 < 2 ? `issue: No issue ${number}` : number)),
    );
    expect(requests.reduce((sum, request) => sum + queriesIn(request), 0)).toBeLessThan(
      500 * Math.log2(size) * 1.4,
    );
  },
);

test("errors that name their row cost a few more requests in all", async () => {
  const issue = (_, { name }) => Promise.reject(new Error(`No issue ${name}`));
  const { client, requests } = await clientOf(
    yogaOf("type Query { issue(name: String!): Int }", { issue }),
    { concurrency: 1 },
  );
  const names = [..."abcdefghijkl"];
  await client.batch(
    names.map((name) => Plain.query(Plain.field("issue").args({ name }))),
    { size: 2 },
  );
  expect(requests.length).toBeLessThanOrEqual(6 + 4);
});

test("one faulty query does not hide a limit that has the same message", async () => {
  const isBad = (request) => queriesIn(request) > 5 || Object.values(request.variables).includes(0);
  const { client, refusals } = await clientOf(
    trackerUnless((request) => isBad(request) && refusing("Bad request")()),
  );
  expect((await client.batch(lookUps(Q, 300))).slice(1)).toEqual(lookedUp(300).slice(1));
  expect(refusals()).toBeLessThan(35);
});

describe("what is never changed", () => {
  test("a query without .all()", async () => {
    const { client, requests } = await clientOf(LIMITED["Hot Chocolate"](), {
      limits: { pageSize: 5, nodes: 5 },
    });
    const op = Q.query(Q.field("issues").args({ first: 60 }).nodes("text"));
    await expect(client.run(op)).rejects.toThrow("maximum allowed items");
    await client.batch([op, op]);
    expect(requests.map(({ query }) => query)).toEqual(Array(3).fill(op.build().query));
  });

  test("a size beside an .all()", async () => {
    const { client, requests } = await clientOf(LIMITED["GitHub's nodes"]());
    const op = Q.query(
      Q.field("issues")
        .all()
        .nodes(Q.field("comments").args({ first: 101 }).nodes("text")),
    );
    await expect(client.run(op)).rejects.toThrow("Requesting 101 records");
    expect(requests).toHaveLength(1);
  });
});

describe("the limits option", () => {
  test("spare the refusals", async () => {
    const { client, requests, refusals, events } = await clientOf(LIMITED["Hot Chocolate"](), {
      limits: { pageSize: 50, queries: 3, nodes: 200 },
    });
    expect(await client.run(exportOf(Q, 2))).toEqual(truthOf(2));
    expect(refusals()).toBe(0);
    expect(Math.max(...requests.map(largest))).toBe(50);
    expect(Math.max(...requests.map(queriesIn))).toBe(3);
    expect(events[0].smaller).toBe("limits");
  });

  test("that no page size can meet cut nothing", async () => {
    const { client, requests } = await clientOf(trackerWith(), { limits: { nodes: 10 } });
    await client.run(
      Q.query(
        Q.field("issues")
          .all()
          .nodes(Q.field("comments").args({ first: 20 }).nodes("text")),
      ),
    );
    expect(requests.length).toBeLessThan(6);
  });

  test.each([{ pageSize: 0 }, { queries: 1.5 }, { node: 5 }])("%j is refused", (limits) => {
    expect(() => createClient({ url: "http://localhost", limits })).toThrow(BuildError);
  });

  test("maxResponseBytes is met with smaller pages", async () => {
    const { client } = await clientOf(trackerWith(), { maxResponseBytes: 20_000 });
    expect(rowsIn(await client.run(exportOf(Q, 2)))).toBe(rowsIn(truthOf(2)));
  });
});
