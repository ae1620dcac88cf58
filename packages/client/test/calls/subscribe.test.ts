import { EventEmitter, on, once } from "node:events";
import { Readable } from "node:stream";

import { serve } from "@querent/servers";
import { buildSchema } from "graphql";
import * as sse from "graphql-sse";
import { createHandler } from "graphql-sse/lib/use/http";
import * as ws from "graphql-ws";
import { useServer } from "graphql-ws/use/ws";
import { Q } from "querent";
import { createClient, NetworkError, ResponseError } from "querent/client";
import { WebSocket, WebSocketServer } from "ws";

import { ROWS } from "../../../support/apis";
import { collect, failure, started } from "../../../support/http";
import { connection, RELAY, setUp } from "../schema-server";

const schema = buildSchema(`
  type Item { n: Int! }
  type Edge { node: Item! }
  type Items { edges: [Edge!]! }
  type Query { unused: Int }
  type Subscription { count(to: Int!): Items! endless: Int! }`);
const signals = new EventEmitter();
const fields = schema.getSubscriptionType().getFields();
fields.count.subscribe = async function* (_, { to }) {
  for (let n = 1; n <= to; n++) yield { count: { edges: [{ node: { n } }] } };
};
fields.endless.subscribe = () => {
  const events = on(signals, "never");
  let isFirst = true;
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: async () =>
      isFirst ? ((isFirst = false), { value: { endless: 1 }, done: false }) : events.next(),
    return: () => (signals.emit("unsubscribed"), events.return()),
  };
};

async function overWebSocket(options = {}) {
  const { url, server } = await started(serve(() => {}));
  const sockets = new WebSocketServer({ server });
  useServer({ schema, ...options }, sockets);
  const subscriptions = ws.createClient({
    url: url.replace("http", "ws"),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
  });
  return { url, subscriptions, cut: () => sockets.clients.forEach((socket) => socket.terminate()) };
}

async function overSSE() {
  const handler = createHandler({ schema });
  const { url, server } = await started(
    serve((request, response) => handler(request, response).catch(() => {})),
  );
  return {
    url,
    subscriptions: sse.createClient({ url, retryAttempts: 0 }),
    cut: () => server.closeAllConnections(),
  };
}

describe("a refused connection is no passing failure", () => {
  const kindOf = async (url, subscriptions) => {
    const results = createClient({ url, subscriptions }).subscribe(Q.subscription("endless"));
    return (await failure(results.next())).kind;
  };

  test.each([
    [400, "final"],
    [401, "signed-out"],
    [429, "rate-limit"],
    [503, "passing"],
  ])("over graphql-sse, a %i is %s", async (status, kind) => {
    const { url } = await started(serve((_, response) => response.writeHead(status).end()));
    expect(await kindOf(url, sse.createClient({ url, retryAttempts: 0 }))).toBe(kind);
  });

  test("over graphql-ws", async () => {
    const { url, subscriptions } = await overWebSocket({ onConnect: () => false });
    expect(await kindOf(url, subscriptions)).toBe("final");
  });
});

describe.each([
  ["graphql-ws", overWebSocket],
  ["graphql-sse", overSSE],
])("over %s", (_, connect) => {
  let client, cut;
  beforeEach(async () => {
    const { url, subscriptions, ...rest } = await connect();
    [client, cut] = [createClient({ url, subscriptions }), rest.cut];
  });
  const endless = Q.subscription("endless");

  test("yields stripped results until the server completes", async () => {
    const count = Q.subscription(
      Q.field("count")
        .args({ to: Q.var("to", "Int!") })
        .nodes("n"),
    );
    expect(await collect(client.subscribe(count, { to: 2 }))).toEqual([
      { count: [{ n: 1 }] },
      { count: [{ n: 2 }] },
    ]);
  });

  test("leaving the loop unsubscribes", async () => {
    const unsubscribed = once(signals, "unsubscribed");
    for await (const result of client.subscribe(endless)) {
      expect(result).toEqual({ endless: 1 });
      break;
    }
    await unsubscribed;
  });

  test("an abort unsubscribes, and ends the wait for an event", async () => {
    const controller = new AbortController();
    const results = client.subscribe(endless, {}, { signal: controller.signal });
    await results.next();
    const [waiting, unsubscribed] = [results.next(), once(signals, "unsubscribed")];
    controller.abort("stop");
    await expect(waiting).rejects.toBe("stop");
    await unsubscribed;
  });

  test("GraphQL errors and a lost connection are typed errors", async () => {
    await expect(collect(client.subscribe(Q.subscription("nope")))).rejects.toThrow(ResponseError);
    const results = client.subscribe(endless);
    await results.next();
    cut();
    await expect(results.next()).rejects.toThrow(NetworkError);
  });
});

test("without a transport, the error says what to pass", async () => {
  const results = createClient({ url: "http://127.0.0.1/" }).subscribe(Q.subscription("a"));
  await expect(results.next()).rejects.toThrow("Pass a graphql-ws or graphql-sse client");
});

describe("with a transport that calls back by hand", () => {
  const op = Q.subscription(Q.field("a").args({ password: "hunter2" }));
  const thrownAfter = (send) => {
    const subscribe = (_, sink) => (setTimeout(send, 0, sink), () => undefined);
    const client = createClient({ url: "http://localhost/", subscriptions: { subscribe } });
    return failure(collect(client.subscribe(op)));
  };

  test.each<[string, any, string]>([
    [
      "an event with errors",
      (sink) => sink.next({ errors: [{ message: "hunter2?" }] }),
      "[hidden]?",
    ],
    ["an event that is no response", (sink) => sink.next("ping"), "is no GraphQL response."],
    [
      "a closed socket",
      (sink) => sink.error({ code: 4403, reason: "Bad hunter2", message: "" }),
      "failed: closed with code 4403: Bad [hidden]",
    ],
    ["a string", (sink) => sink.error("Gone"), "failed: Gone"],
    ["a socket's bare event", (sink) => sink.error({}), "failed: the connection was lost"],
  ])("%s is explained, with secrets hidden", async (_, send, ending) => {
    expect((await thrownAfter(send)).message.slice(-ending.length)).toBe(ending);
  });

  test("an abort ends the loop though events are waiting", async () => {
    const subscribe = (_, sink) => (
      [1, 2].forEach((a) => sink.next({ data: { a } })),
      () => undefined
    );
    const client = createClient({ url: "http://localhost/", subscriptions: { subscribe } });
    const controller = new AbortController();
    const results = client.subscribe(op, {}, { signal: controller.signal });
    await results.next();
    controller.abort("stop");
    await expect(results.next()).rejects.toBe("stop");
  });

  test.each<[string, any]>([
    ["return()", (results) => results.return()],
    [
      "destroying a stream of it",
      (results) => once(Readable.from(results).resume().destroy(), "close"),
    ],
  ])("%s ends it at once while no event comes", async (_, leave) => {
    const unsubscribe = jest.fn();
    const subscriptions = { subscribe: () => unsubscribe };
    const results = createClient({ url: "http://localhost/", subscriptions }).subscribe(op);
    const waiting = results.next();
    await leave(results);
    expect(await waiting).toEqual({ done: true, value: undefined });
    expect(unsubscribe).toHaveBeenCalledTimes(1);
  });

  test("a backlog arrives whole and in order", async () => {
    const events = Array.from({ length: 20_000 }, (_, a) => ({ a }));
    const subscribe = (_, sink) => {
      for (const data of events) sink.next({ data });
      sink.complete();
      return () => undefined;
    };
    const client = createClient({ url: "http://localhost/", subscriptions: { subscribe } });
    expect(await collect(client.subscribe(op))).toEqual(events);
  });

  test("an .all() in each event is finished by queries, and events are told of", async () => {
    const sdl = `${RELAY} type Post { id: ID! rows(first: Int, after: String): Rows! }
      type Query { post(id: ID!): Post } type Subscription { posted: Post! }`;
    const post = { id: 1, rows: (args) => connection(ROWS, args) };
    const types = [];
    const { Q, client, execute } = await setUp(sdl, { post, posted: post }, undefined, {
      onEvent: ({ type }) => types.push(type),
      subscriptions: {
        subscribe(request, sink) {
          for (const event of [execute(request), execute(request)]) sink.next(event);
          setTimeout(() => sink.complete(), 50);
          return () => undefined;
        },
      },
    });
    const posted = Q.subscription(Q.field("posted").select(Q.field("rows").all().nodes("id")));
    expect(await collect(client.subscribe(posted))).toEqual(
      Array(2).fill({ posted: { rows: ROWS } }),
    );
    expect(types.slice(0, 3)).toEqual(["request", "page", "request"]);
  });
});
