// Queries on servers that others wrote.
import { serve, serveYoga } from "@querent/servers";
import { createHandler } from "graphql-http/lib/use/http";
import { Q } from "querent";
import { createClient, ResponseError } from "querent/client";

import { serveApollo as serveAnyApollo } from "../../../support/apollo";
import { failure, started } from "../../../support/http";
import { echo, rootValue, schema } from "./echo";

const serveApollo = (options = {}) => serveAnyApollo({ schema, rootValue, ...options });

describe.each([
  ["graphql-yoga", () => serveYoga(schema, rootValue)],
  ["graphql-http", () => serve(createHandler({ schema, rootValue }))],
  ["Apollo Server", () => serveApollo()],
])("%s", (_, start) => {
  test.each([false, true])("gets awkward text unchanged, with persisted: %s", async (persisted) => {
    const client = createClient({ url: (await started(start())).url, persisted });
    const text = 'Two lines:\n"quoted", back\\slash, 😀, \u0000\u007f\u2028';
    expect(await client.run(echo, { text })).toEqual({ echo: text });
    expect(await client.run(Q.query(Q.field("echo").args({ text })))).toEqual({ echo: text });
  });

  test("reports a validation error, alone in a batch", async () => {
    const client = createClient({ url: (await started(start())).url });
    expect(await failure(client.run(Q.query("nope")))).toBeInstanceOf(ResponseError);
    expect(await client.batch([Q.query("nope"), [echo, { text: "a" }]])).toMatchObject([
      { status: "rejected" },
      { value: { echo: "a" } },
    ]);
  });
});
