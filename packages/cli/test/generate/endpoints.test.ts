import { Readable, pipeline } from "node:stream";
import { json } from "node:stream/consumers";

import { EnvelopArmorPlugin } from "@escape.tech/graphql-armor";
import { serve, serveYoga } from "@querent/servers";
import { buildSchema, graphqlSync, introspectionFromSchema } from "graphql";

import { generate, moduleFor } from "../../../support/cli";

const SDL = `type Query { find(by: Key!, tags: [String!]!, old: Int @deprecated): [[Int!]] }
  input Key @oneOf { a: ID b: ID }
  directive @tag repeatable on FIELD`;
const schema = buildSchema(SDL);

let whole;
beforeAll(async () => (whole = { code: 0, module: await moduleFor(SDL), stderr: "" }));
const failure = (message) => ({ code: 1, stderr: `querent: ${message}\n` });
const errors = (message, extensions?) => ({ errors: [{ message, extensions }] });

/** Runs `generate` on a server, and closes it. */
async function generateFrom(starting, argsFor = (url) => [url]) {
  const { url, close } = await starting;
  const result = await generate(argsFor(url)).finally(close);
  return { ...result, stderr: result.stderr.replaceAll(new URL(url).origin, "URL") };
}

/** `alter` may return a status, a body and headers, to send in place of the query's result. */
function server(alter) {
  let count = 0;
  return serve(async (request, response) => {
    const { query }: any = await json(request);
    const result = graphqlSync({ schema, source: query });
    const [status, body, headers] = alter({ request, query, result, count: ++count }) || [
      200,
      result,
    ];
    response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));
  });
}

describe("the module is whole", () => {
  test("from a server that needs headers", async () => {
    let seen;
    const lines = ["Authorization: Bearer a:b", "X-Flag:one", "x-flag: two", "User-Agent: mine"];
    const watching = server(({ request }) => void (seen = request.headers));
    const argsFor = (url) => [url, ...lines.flatMap((line) => ["--header", line])];
    expect(await generateFrom(watching, argsFor)).toEqual(whole);
    expect(seen).toMatchObject({
      authorization: "Bearer a:b",
      "x-flag": "one, two",
      "user-agent": "mine",
    });
  });

  test.each([301, 308])("after a %i to a stored result in the same origin", async (status) => {
    const moving = server(({ request }) =>
      request.url === "/moved"
        ? [200, introspectionFromSchema(schema)]
        : [status, "", { location: "/moved" }],
    );
    expect(await generateFrom(moving)).toEqual(whole);
  });

  test.each([
    [1, 500, errors("Internal server error")],
    [1, 503, "Down"],
    [1, 429, errors("Slow down."), { "retry-after": "0.01" }],
    [1, 200, errors("Throttled", { code: "THROTTLED" })],
    [3, 200, errors("Oops.")],
  ])("after %i passing failures of %i %j", async (last, ...trouble) => {
    expect(await generateFrom(server(({ count }) => count <= last && trouble))).toEqual(whole);
  });
});

describe("an older server gives what it can, with a warning", () => {
  const FEATURES = {
    oneOf: [/isOneOf/, "@oneOf", "@oneOf"],
    inputs: [/args\(/, ", old: Int @deprecated", "deprecated arguments and input fields"],
    repeatable: [/isRepeatable/, "repeatable", "repeatable directives"],
  };
  test.each([
    [400, ["oneOf"]],
    [200, ["oneOf", "inputs"]],
    [500, ["oneOf", "repeatable"]],
    [400, ["oneOf", "inputs", "repeatable"]],
  ])("if it answers %i to %j", async (status, names) => {
    const lacks = names.map((name) => FEATURES[name]);
    const older = server(
      ({ query }) =>
        lacks.some(([asked]) => asked.test(query)) && [status, errors("Unexpected error.")],
    );
    const untold = lacks.map(([, , words]) => words).join(", or of ");
    expect(await generateFrom(older)).toEqual({
      code: 0,
      module: await moduleFor(lacks.reduce((sdl, [, written]) => sdl.replace(written, ""), SDL)),
      stderr: `querent: URL does not tell of ${untold}, so the module has none. If the schema has any, pass it as SDL.\n`,
    });
  });
});

describe("graphql-armor's depth limit", () => {
  const limitedTo = (n, sdl) =>
    serveYoga(buildSchema(sdl), {}, [
      EnvelopArmorPlugin({ maxDepth: { n, ignoreIntrospection: false } }),
    ]);

  test("still gives the whole module", async () => {
    expect(await generateFrom(limitedTo(9, SDL))).toEqual(whole);
  });

  test("is an error where a type would be cut short", async () => {
    expect(await generateFrom(limitedTo(9, "type Query { grid: [[Int!]!]! }"))).toEqual(
      failure(
        "The answer of URL cuts a list type short, since the query's depth was limited. Pass the schema as SDL.",
      ),
    );
  });
});

describe("a failure names the cause and the next step, and shows no secret", () => {
  const LOG_IN = 'Pass valid credentials, such as --header "Authorization: Bearer TOKEN"';
  const ENDPOINT = "Check that this is the API's GraphQL endpoint.";
  const OR_FILE = "or pass the schema as a file.";
  const AT_ONCE = { "retry-after": "0.01" };
  test.each([
    [401, { message: "Bad credentials" }, `401. ${LOG_IN}.`],
    [403, errors("No introspection."), `403: "No introspection." ${LOG_IN}, ${OR_FILE}`],
    [200, "<!doctype html>", `200 with HTML, not GraphQL. ${ENDPOINT}`],
    [404, "Not found", `404 with no GraphQL result. ${ENDPOINT}`],
    [302, "", `302 with no GraphQL result. ${ENDPOINT}`, { location: "http://" }],
    [502, "<html>Bad gateway", "502: it is busy or down. Try again later.", AT_ONCE],
    [429, errors("Slow down."), `429: "Slow down." Try again later, ${OR_FILE}`, AT_ONCE],
    [400, errors("No introspection."), `400: "No introspection." Try again later, ${OR_FILE}`],
    [
      200,
      errors("\u001b]0;owned\u0007 s3cret-token at /K3Y-0f-the-user"),
      `200: "\ufffd]0;owned\ufffd [hidden] at /[hidden]" Try again later, ${OR_FILE}`,
    ],
  ])("an answer of %i %j", async (...[status, body, message, headers]) => {
    let requests;
    const failing = server(({ count }) => ((requests = count), [status, body, headers]));
    const argsFor = (url) => [
      `${url}/K3Y-0f-the-user?key=s3cret`,
      "--header",
      "Authorization: Bearer s3cret-token",
    ];
    expect(await generateFrom(failing, argsFor)).toEqual(failure(`URL answered ${message}`));
    expect(requests).toBeLessThan(10);
  });

  test("a null beside an error, which is not taken for an empty list", async () => {
    const partial = server(({ result }) => {
      result.data.__schema.types[0].fields[0].args = null;
      return [200, { ...result, ...errors("No arguments today.") }];
    });
    const stderr = expect.stringContaining('It holds the error "No arguments today."');
    expect(await generateFrom(partial)).toEqual({ code: 1, stderr });
  });

  test("an answer that never ends", async () => {
    const chunk = Buffer.alloc(1e6, " ");
    const endless = serve((_, response) => {
      pipeline(
        new Readable({
          read() {
            this.push(chunk);
          },
        }),
        response,
        () => {},
      );
    });
    expect(await generateFrom(endless)).toEqual(
      failure("The answer of URL is larger than the limit of 100 MB."),
    );
  });

  test("a server that hangs up", async () => {
    expect(
      await generateFrom(serve((request) => json(request).then(() => request.socket.end()))),
    ).toEqual(
      failure("The request to URL failed: other side closed. Check the URL and the network."),
    );
  });

  test("a redirect to another origin, which never sees the headers", async () => {
    const visited = jest.fn();
    const other = await server(visited);
    const result = await generateFrom(server(() => [307, "", { location: other.url }]));
    await other.close();
    expect(result).toEqual(
      failure(`URL redirects to ${other.url}. If you trust that address, pass it instead.`),
    );
    expect(visited).not.toHaveBeenCalled();
  });

  const USAGE = "\nRun it with --help for usage.";
  test.each([
    [() => ["http://"], "The URL is not valid. Check its spelling."],
    [(url) => [url, "s.graphql"], "A URL must be the only source. Remove the others."],
    [
      (url) => [url.replace("//", "//me:s3cret@")],
      'The URL holds credentials. Pass them with --header "Authorization: …" instead.',
    ],
    [
      (url) => [url, "-H", "A: b", "-H", "Bearer s3cret"],
      '--header number 2 is not valid. Write it as "Name: value".',
    ],
    [(url) => [url, "Authorization: s3cret"], "looks like a header. Put --header before it."],
    [(url) => [url, "--headers=Authorization: s3cret"], `unknown option '--headers'`],
    [(url) => [url, "-xAuthorization: s3cret"], `unknown option '-x'${USAGE}`],
  ])("a wrong command, before anything is sent: %#", async (argsFor, message) => {
    const visited = jest.fn();
    const result = await generateFrom(server(visited), argsFor);
    expect(result).toEqual({ code: 1, stderr: expect.stringContaining(message) });
    expect(result.stderr).not.toContain("s3cret");
    expect(visited).not.toHaveBeenCalled();
  });
});
