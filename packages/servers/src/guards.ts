import { createHash, createHmac } from "node:crypto";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import type { IncomingMessage } from "node:http";

import { serve, type Running } from "./serve";

// What may stand between a service and a GraphQL server. Each lets a request through only if it is right.

function guard(
  upstream: string,
  isAllowed: (request: IncomingMessage, body: string) => boolean,
): Promise<Running> {
  return serve(async (request, response) => {
    const body = await text(request);
    if (!isAllowed(request, body)) return response.writeHead(401).end();
    const headers = { "content-type": "application/json" };
    const answer = await fetch(upstream, { method: "POST", headers, body });
    return response.writeHead(answer.status, headers).end(await answer.text());
  });
}

export function requireToken(upstream: string, token: string): Promise<Running> {
  return guard(upstream, ({ headers }) => headers.authorization === `Bearer ${token}`);
}

const sha256 = (data: string): string => createHash("sha256").update(data).digest("hex");

/** https://docs.aws.amazon.com/IAM/latest/UserGuide/reference_sigv-create-signed-request.html */
export function requireSigV4(upstream: string, secret: string): Promise<Running> {
  return guard(upstream, ({ method, url, headers }, body) => {
    const [, scope = "", names = "", signature] =
      /Credential=\w+\/(\S+), SignedHeaders=(\S+), Signature=(\w+)/.exec(
        headers.authorization ?? "",
      ) ?? [];
    const lines = names.split(";").map((name) => `${name}:${String(headers[name])}`);
    const canonical = [method, url, "", ...lines, "", names, sha256(body)].join("\n");
    const signed = ["AWS4-HMAC-SHA256", headers["x-amz-date"], scope, sha256(canonical)].join("\n");
    const expected = [...scope.split("/"), signed].reduce(
      (key, part) => createHmac("sha256", key).update(part).digest(),
      Buffer.from(`AWS4${secret}`),
    );
    return signature === expected.toString("hex");
  });
}

/** Tunnels to `upstream`, whichever host is asked for. */
export async function startProxy(upstream: string): Promise<Running> {
  const proxy = await serve((_, response) => response.writeHead(405).end());
  proxy.server.on("connect", (_, socket) => {
    socket.write("HTTP/1.1 200 Connection Established\r\n\r\n");
    const onward = connect(Number(new URL(upstream).port), "127.0.0.1");
    for (const end of [socket, onward]) end.on("error", () => end.destroy());
    socket.pipe(onward).pipe(socket);
  });
  return proxy;
}
