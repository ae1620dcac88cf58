import { EventEmitter, on, once } from "node:events";

import { serve } from "@querent/servers";
import { buildSchema } from "graphql";
import * as sse from "graphql-sse";
import { createHandler } from "graphql-sse/lib/use/http";
import * as ws from "graphql-ws";
import { useServer } from "graphql-ws/use/ws";
import { Q } from "querent";
import { createClient, NetworkError, ResponseError } from "querent/client";
import { WebSocket, WebSocketServer } from "ws";

import { collect, started } from "../../support/http";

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

async function overWebSocket() {
  const { url, server } = await started(serve(() => {}));
  const sockets = new WebSocketServer({ server });
  useServer({ schema }, sockets);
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
