import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";

/** A server as a function, which can be a client's `fetch`. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Running {
  readonly url: string;
  readonly server: Server;
  readonly close: () => Promise<void>;
}

/** Serves on loopback, on a free port. */
export async function serve(
  listener: (...args: Parameters<RequestListener>) => unknown,
): Promise<Running> {
  const server = createServer((request, response) => void listener(request, response));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo; // a TCP server's address is never a string
  return {
    url: `http://127.0.0.1:${port}/graphql`,
    server,
    close: async () => {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

/** The same for a function. It reads each body as text. */
export function serveFetch(handle: Fetch): Promise<Running> {
  return serve(async (request, response) => {
    const {
      method,
      url,
      headers: { accept = "*/*", "content-type": type = "" },
    } = request;
    const body = (await text(request)) || undefined;
    const answer = await handle(`http://localhost${url}`, {
      method,
      body,
      headers: { accept, "content-type": type },
    });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  });
}
