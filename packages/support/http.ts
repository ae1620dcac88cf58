import { text } from "node:stream/consumers";

import { serve } from "@querent/servers";

const running = [];
afterEach(() => Promise.all(running.splice(0).map((server) => server.close())));

/** Closes a server when the test ends. */
export async function started(starting) {
  running.push(await starting);
  return running.at(-1);
}

export function json(body, status = 200, headers = {}) {
  return (response) => {
    response.writeHead(status, { "content-type": "application/json", ...headers });
    response.end(JSON.stringify(body));
  };
}

export function plain(body, status, headers = {}) {
  return (response) =>
    response.writeHead(status, { "content-type": "text/html", ...headers }).end(body);
}

export const reset = (response) => response.socket.destroy();

export function cutBody(response) {
  response.writeHead(200, { "content-type": "application/json", "content-length": 999 });
  response.write('{"data":', () => response.socket.destroy());
}

/**
 * Records every request. `intercept` gets its body and number, and returns how to answer it, or
 * nothing to pass it on to `upstream`.
 */
export async function proxy(upstream, intercept: any = () => undefined) {
  const requests = [];
  const server = await started(
    serve(async (request, response) => {
      const raw = await text(request);
      const body = JSON.parse(raw || "{}");
      requests.push({ ...body, headers: request.headers, url: request.url, at: Date.now() });
      const answer = await intercept(body, requests.length);
      if (answer) return answer(response);
      const headers = { "content-type": "application/json", accept: request.headers.accept };
      const passed = await fetch(upstream, { method: "POST", headers, body: raw });
      response.writeHead(passed.status, { "content-type": passed.headers.get("content-type") });
      response.end(await passed.text());
    }),
  );
  return { url: server.url, requests };
}

/** Gives these answers in turn, and the last one from then on. */
export function scripted(...answers) {
  return proxy(undefined, (_, number) => answers[Math.min(number, answers.length) - 1]);
}

export async function failure(promise) {
  return promise.then(
    () => Promise.reject(new Error("Expected a failure")),
    (error) => error,
  );
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
