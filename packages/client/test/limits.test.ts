import { github, gitlab, LIMITED, rowsIn, trackerWith } from "@querent/servers";
import { Q as Plain } from "querent";
import { BuildError, createClient, HttpError, ResponseError } from "querent/client";
import { buildSchema } from "graphql";
import { createYoga } from "graphql-yoga";

import { sample } from "../../support/effort";
import { collect, failure } from "../../support/http";
import { clientWith, NULLS, nullsFor, reply } from "./in-memory";
import {
  clientOf,
  exportOf,
  lookedUp,
  lookUps,
  pagedMutation,
  queriesIn,
  recorded,
  refusing,
  trackerQ,
  truthOf,
} from "./tracker";

let Q;
beforeAll(async () => (Q = await trackerQ()));

const quick = { retry: { maxWaitMs: 1 } };
const sizesIn = ({ query }) => [...query.matchAll(/first:(\d+)/g)].map(([, size]) => Number(size));
const largest = (request) => Math.max(0, ...sizesIn(request));
/** The tracker, but for the requests that `refuse` answers. */
function unless(refuse) {
  const tracker = trackerWith();
  return async (url, init) => (await refuse(JSON.parse(init.body))) || tracker(url, init);
}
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
    expect(events.slice(0, 2)).toEqual([
      { type: "request", attempt: 1 },
      { type: "request", attempt: 1, smaller: "timeout" },
    ]);
  });

  test("of the client's own counts too", async () => {
    const never = new Promise(() => {});
    const server = unless((request) => largest(request) > 30 && never);
    const { client } = await clientOf(server, { timeoutMs: 1000 });
    expect(await client.run(exportOf(Q, 1))).toEqual(truthOf(1));
  });

  test("at every size is an outage, after which sizes grow back", async () => {
    let isDown = true;
    const { client, requests } = await clientOf(
      unless(() => isDown && new Response("", { status: 502 })),
      quick,
    );
    const error = await failure(client.run(exportOf(Q, 1)));
    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toMatch(
      /answered 502.*\nAfter 3 larger requests, this query was sent alone, with the smallest pages that it could use\.$/,
    );
    expect(requests.map(largest)).toEqual([100, 24, 5, 1, 1, 1, 1, 1]);
    isDown = false;
    await client.run(exportOf(Q, 1));
    expect(requests.length).toBeLessThan(8 + 15);
  });
});

describe("in words that no service knows", () => {
  const atRoots = ({ query }) => {
    const keys =
      queriesIn({ query }) > 1
        ? query.match(/q\d+_\w+(?=:(?:issue|node))/g)
        : [/\{(\w+)/.exec(query)[1]];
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
    test("is got past by an export", async () => {
      const { client } = await clientOf(
        unless((request) => (largest(request) > 30 || queriesIn(request) > 4) && refuse(request)),
      );
      expect(await client.run(exportOf(Q, 2))).toEqual(truthOf(2));
    });

    test("is got past by a batch", async () => {
      const { client, refusals } = await clientOf(
        unless((request) => queriesIn(request) > 7 && refuse(request)),
      );
      expect(await client.batch(lookUps(Q, 200))).toEqual(lookedUp(200));
      expect(refusals()).toBeLessThanOrEqual(10);
    });
  });

  test("a mistake in a paged query costs one more request", async () => {
    const { client, requests } = await clientOf(trackerWith());
    const error = await failure(client.run(Plain.query(Plain.field("issues").all().nodes("nope"))));
    expect(error.message).toContain('Cannot query field "nope"');
    expect(requests.map(largest)).toEqual([100, 1]);
  });

  test("one bad query fails alone, and later batches are still merged", async () => {
    const { client, requests } = await clientOf(
      unless(({ variables }) => Object.values(variables).includes(30) && refusing("Bad")()),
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
      unless((request) => largest(request) > 30 && refusing("Nope", 429)()),
      { classify },
    );
    expect(await client.run(exportOf(Q, 1))).toEqual(truthOf(1));
    expect(requests.slice(0, 2).map(largest)).toEqual([100, 24]);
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

describe("a field that may be used once in a request", () => {
  test("on GitLab", async () => {
    const { client } = await clientOf(trackerWith(gitlab({ once: "issue" })));
    expect(await client.batch(lookUps(Q, 10))).toEqual(lookedUp(10));
  });

  test("in other words", async () => {
    const issue = (_, { number }, context) => {
      if (context.isUsed) throw new Error("Once is enough");
      context.isUsed = true;
      return { text: `Text of i-${number}` };
    };
    const { client } = await clientOf(
      yogaOf("type Query { issue(number: Int!): Issue } type Issue { text: String }", { issue }),
    );
    expect(await client.batch(lookUps(Plain, 10))).toEqual(lookedUp(10));
  });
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
  "200 of 500 missing from a non-null root field, %s to a request, are not resent with the square",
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

  test("a size beside an .all(), whose refusal is then the call's", async () => {
    const { client, requests } = await clientOf(LIMITED["GitHub's nodes"]());
    const op = Q.query(
      Q.field("issues")
        .all()
        .nodes(Q.field("comments").args({ first: 101 }).nodes("text")),
    );
    await expect(client.run(op)).rejects.toThrow("Requesting 101 records");
    expect(requests).toHaveLength(1);
  });

  test.each([
    refusing({ message: "No", type: "RESOURCE_LIMITS_EXCEEDED" }),
    refusing("Nope"),
    () => new Response("", { status: 502 }),
  ])("a mutation, which is sent once", async (server) => {
    const { client, requests } = await clientOf(server, quick);
    await failure(client.run(await pagedMutation()));
    expect(requests).toHaveLength(1);
  });
});

describe("limits", () => {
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

test("a learned limit outlasts many queries without .all(), and a guessed one is tested again in time", async () => {
  let cap = 3;
  const costly = refusing("Query too complex");
  const { fetch, requests, refusals } = recorded(async (_, { body }) =>
    queriesIn(JSON.parse(body)) > cap ? costly() : nullsFor(JSON.parse(body)),
  );
  const client: any = createClient({ url: "http://localhost/graphql", fetch });
  await client.batch(lookUps(Plain, 50));
  const rejections = refusals();
  for (let length = 1; length < 300; length++) await client.run(Plain.query("a".repeat(length)));
  await client.batch(lookUps(Plain, 50));
  expect(refusals()).toBeLessThanOrEqual(rejections + 1);

  cap = Infinity;
  await client.batch(lookUps(Plain, 3200));
  expect(Math.max(...requests.slice(-3).map(queriesIn))).toBe(50);
});

describe("under a stated cost limit, queries are still merged", () => {
  const page = (name, ...items) => Plain.field(name).all().nodes("id", items);
  const [light, nested] = [Plain.query("a"), Plain.query(page("a", page("b")))];
  function setUp(max) {
    return clientWith(({ query }) => {
      const sizes = [...query.matchAll(/a\(first:(\d+)\).*?b\(first:(\d+)/g)];
      const cost = sizes.reduce((sum, [, a, b]) => sum + a * (1 + Number(b)), 1);
      const message = `Query has complexity of ${cost}, which exceeds max complexity of ${max}`;
      return cost > max ? reply({ errors: [{ message }] }) : NULLS;
    });
  }

  test("after a light one has shared a request with a heavy one", async () => {
    const { client, requests } = setUp(5000);
    await client.batch([nested, light]);
    requests.length = 0;
    await client.batch(Array(100).fill(light));
    expect(requests).toHaveLength(2);
  });

  test("once their inner pages have shrunk", async () => {
    const { client, requests } = setUp(10_000);
    await client.batch(Array(300).fill(nested));
    expect(requests.length).toBeLessThan(25);
  });
});

test("one faulty query does not hide a limit that has the same message", async () => {
  const isBad = (request) => queriesIn(request) > 5 || Object.values(request.variables).includes(0);
  const { client, refusals } = await clientOf(
    unless((request) => isBad(request) && refusing("Bad request")()),
  );
  expect((await client.batch(lookUps(Q, 300))).slice(1)).toEqual(lookedUp(300).slice(1));
  expect(refusals()).toBeLessThan(35);
});
