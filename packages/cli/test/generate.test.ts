import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";

import { serve, serveYoga } from "@querent/servers";
import fc from "fast-check";
import { buildSchema, graphqlSync, introspectionFromSchema } from "graphql";
import ts from "typescript";

import { COMPILERS, tsc, tsconfig } from "../../support/compilers";
import { isThorough, runs } from "../../support/effort";
import { loadModule, moduleFor, qFor, runCli, tempDir } from "../../support/cli";

const PARTS = [
  `"The café's shelves"
type Query {
  "One book, by its ${"`id`"}."
  book(id: ID!, "Paper or not." format: Format = PAPER): Book
  search(by: Key!, limit: Int! = 10): [Found!]!
}`,
  `interface Node { id: ID! }
type Book implements Node { id: ID! title: String added: Date @deprecated(reason: "Unknown.") }
type Author implements Node { id: ID! }
union Found = Book | Author`,
  `enum Format { PAPER AUDIO }
input Key @oneOf { isbn: String title: String }
scalar Date
directive @tag(name: String!) repeatable on FIELD
directive @cost(weight: Float) on FIELD_DEFINITION`,
];
const SDL = PARTS.join("\n");
const INTROSPECTION = introspectionFromSchema(buildSchema(SDL));
const OLD = "// the old module\n";

let dir, out, expected;
const servers = [];
beforeAll(async () => (expected = await moduleFor(SDL)));
beforeEach(() => {
  dir = tempDir();
  out = save("out.ts", OLD);
});
afterEach(() => Promise.all(servers.splice(0).map((server) => server.close())));

const read = (path) => fs.readFileSync(path, "utf8");

function save(name, contents) {
  fs.writeFileSync(join(dir, name), contents);
  return join(dir, name);
}

async function urlOf(starting) {
  servers.push(await starting);
  return servers.at(-1).url;
}

function answering(status, body, headers = {}) {
  const text = typeof body === "string" ? body : JSON.stringify(body);
  return urlOf(serve((_, response) => response.writeHead(status, headers).end(text)));
}

/** A server for SDL. `refuse` sees each request first, and may return a status and a message. */
function introspecting(refuse) {
  return urlOf(
    serve(async (request, response) => {
      const { query }: any = await json(request);
      const [status = 200, message] = refuse(request, query) ?? [];
      const result = message
        ? { errors: [{ message }] }
        : graphqlSync({ schema: buildSchema(SDL), source: query });
      response.writeHead(status).end(JSON.stringify(result));
    }),
  );
}

async function generated(...args) {
  const result = await runCli(["generate", ...args, "--out", out]);
  expect(result).toEqual({ code: 0, stdout: `Wrote ${out}.\n`, stderr: "" });
  return read(out);
}

async function expectFailure(args, message) {
  const before = fs.readdirSync(dir);
  const result = await runCli(["generate", "--out", out, ...args]);
  expect(result).toEqual({ code: 1, stdout: "", stderr: `querent: ${message}\n` });
  expect(read(out)).toBe(OLD);
  expect(fs.readdirSync(dir)).toEqual(before);
}

describe("every source gives the same module", () => {
  test("which exports a checked Q", () => {
    const { Q } = loadModule(expected);
    const book = Q.field("book").args({ id: Q.var("id"), format: "AUDIO" });
    expect(String(Q.query(book.select("title")))).toBe(
      "query($id:ID!){book(id:$id,format:AUDIO){title}}",
    );
    expect(() => String(Q.query(book.select("titel")))).toThrow('Did you mean "title"?');
  });

  test("several files, in any order, even if one is named twice or has only comments", async () => {
    const files = [...PARTS, "# nothing yet"].map((part, n) => save(`${n}.graphql`, part));
    expect(await generated(...files)).toBe(expected);
    expect(await generated(...files.toReversed(), files[0])).toBe(expected);
  });

  test.each([
    ["with data", { data: INTROSPECTION }],
    ["without data", INTROSPECTION],
  ])("introspection JSON %s", async (_, result) => {
    expect(await generated(save("schema.json", JSON.stringify(result)))).toBe(expected);
  });

  test.each(["null", '{"a": 1}', "NOT_AN_INT"])(
    "JSON that prints a default as %s",
    async (text) => {
      const odd = JSON.stringify(INTROSPECTION, (_, value) => (value === "10" ? text : value));
      expect(await generated(save("schema.json", odd))).toBe(expected);
    },
  );

  test.each([null, undefined])("JSON with %s for each value that is plainly empty", async (gap) => {
    const sparse = JSON.stringify(INTROSPECTION, (key, value) => {
      const isEmpty = value === null || value === false || (Array.isArray(value) && !value.length);
      return isEmpty || key === "interfaces" ? gap : value;
    });
    expect(await generated(save("schema.json", sparse))).toBe(expected);
  });

  test("JSON with a deprecation that has no reason", async () => {
    const text = JSON.stringify(INTROSPECTION).replace('"Unknown."', "null");
    expect(await generated(save("schema.json", text))).toBe(
      await moduleFor(SDL.replace('(reason: "Unknown.")', "")),
    );
  });

  const utf16 = (text) => Buffer.from(text, "utf16le");
  describe.each([
    ["graphql", SDL],
    ["json", JSON.stringify(INTROSPECTION, null, 2)],
  ])("a .%s file", (extension, text) => {
    test.each([
      ["a byte-order mark", `\ufeff${text}`],
      ["CRLF", text.replaceAll("\n", "\r\n")],
      ["UTF-16, as PowerShell redirects", utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
      ["big-endian UTF-16", utf16(`\ufeff${text}`).swap16()],
      ["UTF-16 and no mark", utf16(text)],
    ])("with %s", async (_, contents) => {
      expect(await generated(save(`schema.${extension}`, contents))).toBe(expected);
    });

    test("with a description in a legacy code page, and a warning", async () => {
      const file = save(`schema.${extension}`, Buffer.from(text, "latin1"));
      expect(await runCli(["generate", file, "--out", out])).toMatchObject({
        code: 0,
        stderr: `querent: ${file} has characters that are not UTF-8, and descriptions show them as \ufffd. Save it as UTF-8.\n`,
      });
      expect(read(out)).toBe(expected);
    });

    test("with an upper-case extension, or another", async () => {
      expect(await generated(save(`SCHEMA.${extension.toUpperCase()}`, text))).toBe(expected);
      expect(await generated(save("schema.txt", text))).toBe(expected);
    });
  });

  test("graphql-yoga", async () => {
    expect(await generated(await urlOf(serveYoga(buildSchema(SDL), {})))).toBe(expected);
  });

  test("a URL that needs headers", async () => {
    let seen;
    const url = await introspecting(({ headers }) => void (seen = headers));
    const lines = ["Authorization: Bearer a:b", "X-Flag:one", "x-flag: two", "User-Agent: mine"];
    expect(await generated(url, ...lines.flatMap((line) => ["--header", line]))).toBe(expected);
    expect(seen).toMatchObject({
      authorization: "Bearer a:b",
      "x-flag": "one, two",
      "user-agent": "mine",
      "content-type": "application/json",
    });
  });

  test.each([
    [308, { data: INTROSPECTION }],
    [301, INTROSPECTION],
  ])("a URL that redirects within its origin, by %i", async (status, body) => {
    const url = await urlOf(
      serve((request, response) =>
        request.url === "/moved"
          ? response.end(JSON.stringify(body))
          : response.writeHead(status, { location: "/moved" }).end(),
      ),
    );
    expect(await generated(url)).toBe(expected);
  });
});

describe("schemas as vendors ship them", () => {
  test.each([
    [
      "AppSync",
      `type Query @aws_iam { at(on: AWSDate): AWSJSON @aws_auth(cognito_groups: ["a"]) }`,
      "scalar AWSDate scalar AWSJSON type Query { at(on: AWSDate): AWSJSON }",
    ],
    [
      "a Federation subgraph",
      `extend schema @link(url: "https://example.com/federation/v2.3", import: ["@key"])
       directive @requires(fields: FieldSet!) on FIELD_DEFINITION
       extend type Query { me: User @shareable }
       extend type User @key(fields: "id") { id: ID! @external }`,
      "type Query { me: User } type User { id: ID! }",
    ],
    [
      "extensions, before or after the definition",
      `extend type Query { b(i: I): U } type Query { a: E } extend enum E { Y } enum E { X }
       union U = A extend union U = B type A { a: Int } type B { a: Int }
       interface N { a: Int } extend type A implements N
       extend input I { y: Int } input I @oneOf { x: Int }`,
      `type Query { a: E b(i: I): U } enum E { X Y } union U = A | B interface N { a: Int }
       type A implements N { a: Int } type B { a: Int } input I @oneOf { x: Int y: Int }`,
    ],
    [
      "modules that each repeat a type and the schema",
      `schema { query: R } type R { a(x: Int, y: ID): Int }
       schema { mutation: W } type R { a(y: ID, x: Int): Int b: Int } type W { c: Int }`,
      "schema { query: R mutation: W } type R { a(x: Int, y: ID): Int b: Int } type W { c: Int }",
    ],
    [
      "interfaces without &, and empty brackets",
      `interface A { a: Int } interface B { a: Int } interface C { a: Int }
       "implements A, B {}" type Query implements A, B C { a(): Int implements(i: I = {}): T }
       type T implements
         A # first
         B {}
       extend type T { a: Int } input I { x: Int } type U implements A,B
       extend type U { a: Int }`,
      `interface A { a: Int } interface B { a: Int } interface C { a: Int }
       "implements A, B {}" type Query implements A & B & C { a: Int implements(i: I = {}): T }
       type T implements A & B { a: Int } input I { x: Int } type U implements A & B { a: Int }`,
    ],
    ["operations beside the types", "type Query { a: Int } { a }", "type Query { a: Int }"],
  ])("%s", async (_, shipped, tidy) => {
    const viaJSON = JSON.stringify(introspectionFromSchema(buildSchema(tidy)));
    expect(await moduleFor(shipped)).toBe(await generated(save("tidy.json", viaJSON)));
  });

  test("renamed roots", async () => {
    const Q = await qFor(`schema { query: query_root subscription: Feed }
      type query_root { a: Int } type Feed { b: Int } type Mutation { c: Int }`);
    expect([Q.query("a"), Q.subscription("b")].map(String)).toEqual([
      "query{a}",
      "subscription{b}",
    ]);
    expect(() => String(Q.mutation("c"))).toThrow("no mutation type");
  });
});

describe("descriptions and deprecations", () => {
  const OLD_AND_NEW = `type Query {
    "A field." a("An argument." x: Int, y: Int @deprecated, i: I, e: E): Int
    b: Int @deprecated(reason: "Use a.")
  }
  enum E { NEW OLD @deprecated }
  input I { "A key." k: Int old: Int @deprecated }`;
  const source = () => save("s.graphql", OLD_AND_NEW);

  test("are doc comments, which --no-descriptions cuts to the deprecations", async () => {
    const comments = (text) => new Set(text.match(/\/\*\*.*?\*\/ \w+/g));
    const deprecations = [
      "/** @deprecated Use a. */ b",
      "/** @deprecated No longer supported */ y",
      "/** @deprecated No longer supported */ old",
    ];
    expect(comments(await generated(source()))).toEqual(
      new Set([...deprecations, "/** A field. */ a", "/** An argument. */ x", "/** A key. */ k"]),
    );
    expect(comments(await generated(source(), "--no-descriptions"))).toEqual(new Set(deprecations));
  });

  test("--no-deprecated leaves out fields, arguments, input fields and enum values", async () => {
    const current = `type Query { "A field." a("An argument." x: Int, i: I, e: E): Int }
      enum E { NEW } input I { "A key." k: Int }`;
    // Only the reasons of the fields stay, for the message that a use of one gets.
    const reasons = /,"leftOut":{.*?}| {2}leftOut: {.*?\n {2}};\n/gs;
    const module = await generated(source(), "--no-deprecated");
    expect(module.replace(reasons, "")).toBe(await moduleFor(current));
  });

  test("no text breaks the module, or adds code, a tag or a directive to it", async () => {
    const parts = [
      "*/",
      "/*",
      "*",
      "/",
      "\\",
      "`",
      "\n",
      "\r",
      "\u2028",
      "\0",
      " ",
      "\ud800",
      "{@link Q}",
      "@deprecated",
      "x@internal",
      "@ts-ignore",
      "//# sourceMappingURL=x",
      "export const x=1;",
    ];
    const text = fc.array(fc.constantFrom(...parts), { maxLength: 6 }).map((some) => some.join(""));
    const texts = fc.sample(text, { seed: 1, numRuns: runs(1500) });
    const sdl = `type Query { ${texts.map((_, n) => `f${n}(a: Int = 1): Int`).join(" ")} }`;
    const result: any = introspectionFromSchema(buildSchema(sdl));
    result.__schema.types[0].fields.forEach((field, n) => {
      field.description = field.args[0].description = texts[n];
      if (n % 2) field.deprecationReason = texts[n];
    });
    const module = await generated(save("s.json", JSON.stringify(result)));

    const tags = [];
    const file = ts.createSourceFile("q.ts", module, ts.ScriptTarget.Latest, true);
    (function collect(node: any) {
      if (ts.isPropertySignature(node)) {
        tags.push(
          ...ts.getJSDocTags(node).map(({ tagName }) => `${node.name.getText()} ${tagName.text}`),
        );
      }
      ts.forEachChild(node, collect);
    })(file);
    expect(tags.sort()).toEqual(texts.flatMap((_, n) => (n % 2 ? `f${n} deprecated` : [])).sort());
    expect(module.match(/@internal|@ts-|@link|# sourceMappingURL/)?.[0]).toBeUndefined();

    const bare = await generated(join(dir, "s.json"), "--no-descriptions");
    const code = (one) => ts.transpile(one, { removeComments: true });
    expect(code(module)).toBe(code(bare));
    const fieldsOf = (one) =>
      ts
        .createPrinter({ removeComments: true })
        .printFile(ts.createSourceFile("q.ts", one, ts.ScriptTarget.Latest))
        .match(/\bf\d+: F/g);
    expect(fieldsOf(module)).toEqual(fieldsOf(bare));
    expect((file as any).parseDiagnostics).toEqual([]);
  });
});

describe("--check", () => {
  test("passes on a current module, whatever Git did to its line endings", async () => {
    for (const text of [expected, expected.replaceAll("\n", "\r\n")]) {
      save("out.ts", text);
      const result = await runCli(["generate", save("s.graphql", SDL), "--out", out, "--check"]);
      expect(result).toEqual({ code: 0, stdout: `${out} is up to date.\n`, stderr: "" });
      expect(read(out)).toBe(text);
    }
  });

  test("fails on a stale or missing one, and writes nothing", async () => {
    const args = [save("s.graphql", SDL), "--check"];
    const advice = "Run the command without --check.";
    await expectFailure(args, `${out} is out of date. ${advice}`);
    await expectFailure([...args, "-o", `${dir}/new.ts`], `${dir}/new.ts is missing. ${advice}`);
  });

  test("looks at the declarations too", async () => {
    const args = [save("s.graphql", SDL), "--out", `${dir}/q.mjs`];
    await runCli(["generate", ...args]);
    await expectFailure(
      [...args, "--check"],
      `${save("q.d.mts", OLD)} is out of date. Run the command without --check.`,
    );
  });
});

describe("writing", () => {
  test("replaces the file in one step, and keeps its mode", async () => {
    fs.chmodSync(out, 0o600);
    const reader = fs.openSync(out, "r");
    expect(await generated(save("s.graphql", SDL))).toBe(expected);
    expect(read(reader)).toBe(OLD);
    fs.closeSync(reader);
    expect(fs.statSync(out).mode & 0o777).toBe(0o600);
    expect(fs.readdirSync(dir)).toEqual(["out.ts", "s.graphql"]);
  });

  test("makes folders, and writes through a link", async () => {
    out = join(dir, "a/b/q.ts");
    expect(await generated(save("s.graphql", SDL))).toBe(expected);
    fs.symlinkSync(join(dir, "out.ts"), (out = join(dir, "link.ts")));
    await generated(join(dir, "s.graphql"));
    expect(read(join(dir, "out.ts"))).toBe(expected);
  });

  test("leaves the old module if its declarations cannot be written", async () => {
    out = save("q.js", OLD);
    fs.mkdirSync(join(dir, "q.d.ts"));
    await expectFailure(
      [save("s.graphql", SDL)],
      `Cannot write ${dir}/q.d.ts: it is a folder. Name a file.`,
    );
  });

  test.each([
    ["q.mjs", "q.d.mts", "commonjs", "import"],
    ["q.cjs", "q.d.cts", "module", "require"],
    ["src/q.js", "src/q.d.ts", "module", "import"],
    ["src/q.js", "src/q.d.ts", undefined, "require"],
  ])("%s and %s, in a package of type %s, load by %s", async (module, types, type, how) => {
    save("package.json", JSON.stringify({ type }));
    const result = await runCli(["generate", save("s.graphql", SDL), "-o", join(dir, module)]);
    expect(result.stdout).toBe(`Wrote ${join(dir, module)} and ${join(dir, types)}.\n`);
    expect(read(join(dir, types))).toContain("export declare const Q: Querent<Schema>;");
    const { Q } = loadModule(read(join(dir, module)));
    expect(String(Q.query(Q.field("book").args({ id: 1 }).select("id")))).toBe(
      "query{book(id:1){id}}",
    );

    // Node decides whether the syntax suits the file. A stand-in spares building the package.
    fs.mkdirSync(join(dir, "node_modules/querent"), { recursive: true });
    save("node_modules/querent/index.js", "exports.defineSchema = ({ roots }) => roots.query;");
    const script = `Promise.resolve(${how}("./${module}")).then(({ Q }) => console.log(Q))`;
    const node = spawnSync(process.execPath, ["-e", script], { cwd: dir, encoding: "utf8" });
    expect(node).toMatchObject({ status: 0, stdout: "Query\n" });
  });

  test("GitHub's module is under 2 MB, and a third smaller without descriptions", async () => {
    const source = "node_modules/@octokit/graphql-schema/schema.graphql";
    expect(Buffer.byteLength(await generated(source))).toBeLessThan(2_000_000);
    expect(Buffer.byteLength(await generated(source, "--no-descriptions"))).toBeLessThan(1_200_000);
  });
});

describe("a failure names the cause and the next step, and leaves the old module", () => {
  const AGAIN = "Fetch the schema again.";
  const MEND = "Mend the file, and run the command again.";
  const NO_QUERY =
    "The schema has no query type. Pass the file that defines it, not a file of operations.";
  const TWICE = "Query.a is defined twice, with different types or arguments. Remove one.";

  test.each([
    ["type Query {\n  a Int\n}", `FILE:2:5: Syntax Error: Expected ":", found Name "Int". ${MEND}`],
    [
      "type A implements B, C { a Int }",
      `FILE:1:28: Syntax Error: Expected ":", found Name "Int". ${MEND}`,
    ],
    ["<html>", `FILE:1:1: Syntax Error: Unexpected character: "<". ${MEND}`],
    ["", `FILE: There is no text to read. ${AGAIN}`],
    ["{ viewer { id } }", NO_QUERY],
    ["type Query { a: B }", 'FILE:1:17: Unknown type "B". Name the file that defines it as well.'],
    ["type A\nenum A", "FILE:2:1: A is another kind of type at FILE:1:1. Remove one."],
    ["type Query { a: Int\na: ID }", `FILE:2:1: ${TWICE}`],
    ["type Query { a(x: ID): Int\na: Int }", `FILE:2:1: ${TWICE}`],
    ["{}", `FILE is not an introspection result: it has no "__schema". ${AGAIN}`],
    [
      '{"errors":[{"message":"Bad token"}]}',
      `FILE is not an introspection result: it has no "__schema". It holds the error "Bad token". ${AGAIN}`,
    ],
    ['{"data":', `FILE is not valid JSON: Unexpected end of JSON input. ${AGAIN}`],
    [
      '{"__schema":{"queryType":{"name":"Query"},"types":[]}}',
      `FILE is not a whole introspection result: Invalid or incomplete schema, unknown type: Query. Ensure that a full introspection query is used in order to build a client schema. ${AGAIN}`,
    ],
  ])("a file of %j", async (text, message) => {
    const file = save("schema", text);
    await expectFailure([file], message.replaceAll("FILE", file));
  });

  test.each(["Book", "title", "limit", "AUDIO", "isbn", "tag"])(
    "JSON with code in place of the name %s",
    async (name) => {
      const file = save("s.json", JSON.stringify(INTROSPECTION).replaceAll(`"${name}"`, `"a'+b"`));
      await expectFailure(
        [file],
        `${file} is not a whole introspection result: Names must only contain [_a-zA-Z0-9] but "a'+b" does not. ${AGAIN}`,
      );
    },
  );

  test("wrong paths", async () => {
    const [sdl, result] = [save("s.graphql", SDL), save("s.json", "{}")];
    const notModule = "is not a module's name. End it in .ts, or in .js for plain JavaScript.";
    for (const [args, message] of [
      [[`${dir}/no`], `Cannot read ${dir}/no: there is no such file. Check the path.`],
      [[dir], `Cannot read ${dir}: it is a folder. Name a file.`],
      [[sdl, result], `${result} is JSON, so it must be the only source. Remove the others.`],
      [[out], `--out ${out} would overwrite an input. Name another file.`],
      [[sdl, "-o", `${dir}/q.txt`], `--out ${dir}/q.txt ${notModule}`],
      [[sdl, "-o", `${dir}/q.d.ts`], `--out ${dir}/q.d.ts ${notModule}`],
      [
        [sdl, "-o", `${sdl}/q.ts`],
        `Cannot write ${sdl}/q.ts: part of the path is not a folder. Check the path.`,
      ],
    ]) {
      await expectFailure(args, message);
    }
  });

  test("no --out", async () => {
    expect(await runCli(["generate", "s.graphql"])).toEqual({
      code: 1,
      stdout: "",
      stderr:
        "error: required option '-o, --out <file>' not specified\nRun it with --help for usage.\n",
    });
  });

  const LOG_IN = 'Pass valid credentials, such as --header "Authorization: Bearer TOKEN".';
  const ENDPOINT = "Check that this is the API's GraphQL endpoint.";
  const DISABLED = "If it is disabled there, pass the schema as a file.";
  const LATER = "Try again later, or pass the schema as a file.";
  const errors = (message) => ({ errors: [{ message }] });
  test.each([
    [401, { message: "Bad credentials" }, `answered 401. ${LOG_IN}`],
    [403, errors("Forbidden"), `answered 403. ${LOG_IN}`],
    [200, "<!doctype html>", `answered 200 with HTML, not GraphQL. ${ENDPOINT}`],
    [404, "Not found", `answered 404 with no GraphQL result. ${ENDPOINT}`],
    [429, errors("Slow down."), "answered 429: it is busy or down. Try again later."],
    [502, "<html>Bad gateway", "answered 502: it is busy or down. Try again later."],
    [400, errors("No introspection."), `refused introspection: "No introspection." ${DISABLED}`],
    [403, errors("No introspection."), `refused introspection: "No introspection." ${DISABLED}`],
    [200, errors("Bad s3cret-token."), `answered with an error: "Bad [hidden]." ${LATER}`],
    [
      200,
      errors("API rate limit exceeded."),
      'limits the rate: "API rate limit exceeded." Try again later.',
    ],
  ])("an answer of %i %j", async (status, body, message) => {
    const url = await answering(status, body);
    const args = [`${url}?key=s3cret`, "--header", "Authorization: Bearer s3cret-token"];
    await expectFailure(args, `${new URL(url).origin} ${message}`);
  });

  test("a redirect to another origin, which never sees the headers", async () => {
    const visited = jest.fn();
    const location = await introspecting(visited);
    const url = await answering(307, "", { location });
    await expectFailure(
      [url, "--header", "X-Key: s3cret"],
      `${new URL(url).origin} redirects to ${location}. If you trust that address, pass it instead.`,
    );
    expect(visited).not.toHaveBeenCalled();
  });

  test("a redirect to no valid address", async () => {
    const url = await answering(302, "", { location: "http://" });
    await expectFailure(
      [url],
      `${new URL(url).origin} answered 302 with no GraphQL result. ${ENDPOINT}`,
    );
  });

  test("a server that hangs up", async () => {
    const url = await urlOf(serve((request) => json(request).then(() => request.socket.end())));
    await expectFailure(
      [url],
      `The request to ${new URL(url).origin} failed: other side closed. Check the URL and the network.`,
    );
  });

  test("a server's message cannot command the terminal, and a key in the path is not shown", async () => {
    const errors = [{ message: "No\u001b]0;owned\u0007 /api/K3Y-0f-the-user" }];
    const { origin } = new URL(await answering(200, { errors }));
    const { stderr } = await runCli(["generate", `${origin}/api/K3Y-0f-the-user`, "--out", out]);
    expect(stderr).toContain(
      `${origin} answered with an error: "No\ufffd]0;owned\ufffd /api/[hidden]"`,
    );
  });

  test.each([
    [["--headers=Authorization: Bearer s3cret"], "unknown option '--headers'"],
    [["-xAuthorization: Bearer s3cret"], "unknown option '-x'"],
    [["Authorization: Bearer s3cret"], "looks like a header. Put --header before it."],
  ])("the token in %j is not shown", async (args, message) => {
    const { code, stderr } = await runCli(["generate", "s.graphql", "--out", out, ...args]);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toContain("s3cret");
  });

  test("a wrong URL or header, before anything is sent", async () => {
    const visited = jest.fn();
    const url = await introspecting(visited);
    await expectFailure(["http://"], "The URL is not valid. Check its spelling.");
    await expectFailure([url, "s.graphql"], "A URL must be the only source. Remove the others.");
    await expectFailure(
      [url.replace("//", "//me:s3cret@")],
      'The URL holds credentials. Pass them with --header "Authorization: …" instead.',
    );
    await expectFailure(
      [url, "-H", "A: b", "-H", "Bearer s3cret"],
      '--header number 2 is not valid. Write it as "Name: value".',
    );
    expect(visited).not.toHaveBeenCalled();
  });
});

describe("no name or description breaks the module", () => {
  const NAMES = `class default delete new function typeof interface readonly get string never any
    undefined Record Array Object Promise Symbol Q Querent Schema defineSchema F0 F1 A0 exports require
    constructor prototype __proto__ toString valueOf hasOwnProperty then length type args _`.split(
    /\s+/,
  );
  const each = (make) => NAMES.map(make).join("\n");
  const NOTE = JSON.stringify("*/ ` ${x} ' \" \\ \n \u2028 </script> // @ts-nocheck");
  const HOSTILE = `
    ${NOTE} type Query { ${each((n) => `${NOTE} ${n}(${n}: Choice, input: Input): ${n}`)} }
    enum Choice { ${each((n) => `${n} @deprecated(reason: ${NOTE})`)} }
    input Input { ${each((n) => `${n}: String = ${NOTE}`)} }
    union Every = ${NAMES.join(" | ")}
    ${each((n) => `type ${n} { ${n}: Choice! } directive @${n}(${n}: Int) on FIELD`)}`;
  const USE = `import { Q } from "./hostile.js";
    ${each(
      (n) => `export const _${n} = Q.query(
        Q.field("${n}").args({ ["${n}"]: "${n}", input: { ["${n}"]: "x" } })
          .directive("${n}", { ["${n}"]: 1 }).select(Q.on("${n}").select("${n}")));
        export const read_${n} = (data: unknown): string | undefined =>
          _${n}.parse(data)?.["${n}"]?.["${n}"];`,
    )}`;
  /** The same names for each other kind of type. */
  const OTHER_KINDS = {
    scalars: (n) => `scalar ${n} extend type Query { ${n}: ${n} }`,
    enums: (n) => `enum ${n} { ${n} } extend type Query { ${n}: ${n} }`,
    inputs: (n) => `input ${n} @oneOf { ${n}: ${n} } extend type Query { ${n}(a: ${n}): Int }`,
    interfaces: (n) => `interface ${n} { ${n}: ${n} } extend type Query { ${n}: ${n} }`,
  };

  test("it loads, from SDL and from JSON", async () => {
    const module = await moduleFor(HOSTILE);
    const result = introspectionFromSchema(buildSchema(HOSTILE, { assumeValid: true }));
    expect(await generated(save("s.json", JSON.stringify(result)))).toBe(module);
    const used = loadModule(USE, { "./hostile.js": loadModule(module) });
    for (const n of NAMES) {
      expect(String(used[`_${n}`])).toBe(
        `query{${n}(${n}:${n},input:{${n}:"x"})@${n}(${n}:1){...on ${n}{${n}}}}`,
      );
      expect(used[`read_${n}`]({ [n]: { [n]: "_" } })).toBe("_");
    }
  });

  test("it compiles, with code that uses each name", async () => {
    save("hostile.ts", await moduleFor(HOSTILE));
    save("use.ts", USE);
    for (const [kind, make] of Object.entries(OTHER_KINDS)) {
      const module = await moduleFor(each(make));
      expect(String(loadModule(module).Q.query("__typename"))).toBe("query{__typename}");
      save(`${kind}.ts`, module);
    }
    for (const name of ["esm.mjs", "common.cjs"]) {
      await runCli(["generate", save("s.graphql", HOSTILE), "--out", join(dir, name)]);
    }
    // `skipLibCheck` would pass over the generated declarations. Checking all declarations is slow, so a quick run does not.
    save("tsconfig.json", tsconfig({ skipLibCheck: !isThorough }));
    for (const [, compiler] of COMPILERS)
      expect(tsc(compiler, "-p", dir)).toMatchObject({ stdout: "", status: 0 });
  }, 180_000);
});
