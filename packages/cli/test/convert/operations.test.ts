import * as fs from "node:fs";
import { join } from "node:path";

import { parse, valueFromASTUntyped } from "graphql";

import { COMPILERS, tsc, tsconfig } from "../../../support/compilers";
import { loadModule, generatedQ, runCli, tempDir } from "../../../support/cli";

const IMPORT = 'import { Q } from "querent";\n\n';

let dir;
beforeEach(() => (dir = tempDir()));

/** Writes files by name, and returns their paths. */
function save(files) {
  return Object.entries<any>(files).map(([name, contents]) => {
    fs.writeFileSync(join(dir, name), contents);
    return join(dir, name);
  });
}

/** The code for standard input, or for files by name. */
async function convert(input, ...args) {
  const isStdin = typeof input === "string";
  const { code, stdout, stderr } = await (isStdin
    ? runCli(["convert", ...args], input)
    : runCli(["convert", ...save(input), ...args]));
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return stdout;
}

const namesIn = (code) => [...code.matchAll(/^export const (\S+)/gm)].map(([, name]) => name);

test("--from imports a generated Q", async () => {
  const code = await convert("query A { a(e: X) } query B { b }", "--from", "./shop.js");
  expect(code).toMatch(/^import { Q } from "\.\/shop\.js";\n/);
  const Q = await generatedQ("enum E { X } type Query { a(e: E): Int }");
  const { A, B } = loadModule(code, { "./shop.js": { Q } });
  expect(String(A)).toBe("query A{a(e:X)}");
  expect(() => String(B)).toThrow('Query has no field "b".');
});

test("Relay's directives get a warning each", async () => {
  const text =
    "{ ...F @arguments(n: 1) }\nfragment F on T @argumentDefinitions @refetchable { a @connection }";
  const { code, stderr } = await runCli(["convert"], text);
  expect([code, stderr.match(/@\w+/g).join(" ")]).toEqual([
    0,
    "@arguments @argumentDefinitions @refetchable @connection",
  ]);
  expect(stderr).toContain(
    ":1:8: Only Relay's compiler understands @arguments, so the converted code will fail. Remove the directive, and make the fragment a function of its arguments.",
  );
});

describe("identifiers", () => {
  test.each([
    ["list-open issues.graphql", "listOpenIssues"],
    ["user.query.GQL", "userQuery"],
    ["2fa.graphql", "_2fa"],
    ["übersicht.graphql", "übersicht"],
    ["delete.graphql", "deleteQuery"],
    ["---.graphql", "query"],
  ])("an anonymous operation in %s is %s, and stays anonymous", async (file, name) => {
    const exported = loadModule(await convert({ [file]: "{ a }" }));
    expect(Object.keys(exported)).toEqual([name]);
    expect(String(exported[name])).toBe("query{a}");
  });

  test("anonymous operations in one file are numbered, once though it is named twice", async () => {
    const code = await convert({ "a.gql": "{ a } { b } { c }" }, `${dir}/./a.gql`);
    expect(namesIn(code)).toEqual(["a", "aQuery", "aQuery2"]);
  });

  test("of those that want one name, a named operation gets it", async () => {
    const code = await convert({
      "User.gql": "{ a } fragment User on T { a }",
      "b.gql": "query User { ...User } query UserFragment { a }",
      "c.gql": "mutation User { a }",
    });
    expect(Object.entries(loadModule(code)).map(([name, value]) => `${name} ${value}`)).toEqual(
      expect.arrayContaining([
        "UserQuery query{a}",
        "User query User{...User}fragment User on T{a}",
        "UserFragment query UserFragment{a}",
        "UserMutation mutation User{a}",
      ]),
    );
    expect(namesIn(code)).toContain("UserFragment2");
  });

  test("keywords and globals load and compile, and keep their names in the text", async () => {
    const names = `class default await yield let static eval arguments enum Q undefined NaN Object
      Promise Symbol Record exports require module __proto__ constructor toString then type async
      as of any globalThis`.split(/\s+/);
    const textOf = (n) => `query ${n}($${n}:Int){${n}:a(${n}:{${n}:$${n}})}`;
    const operations = await convert(names.map(textOf).join("\n"));
    expect(Object.values(loadModule(operations)).map(String).sort()).toEqual(
      names.map(textOf).sort(),
    );
    const fragments = await convert(
      `{ ${names.map((n) => `...${n}`)} } ${names.map((n) => `fragment ${n} on T { a }`)}`,
    );
    expect(parse(String(loadModule(fragments).query)).definitions).toHaveLength(names.length + 1);

    save({
      "operations.ts": operations,
      "fragments.ts": fragments,
      "tsconfig.json": tsconfig(),
    });
    for (const [, compiler] of COMPILERS)
      expect(tsc(compiler, "-p", dir)).toMatchObject({ stdout: "", status: 0 });
  }, 180_000);
});

describe("fragments", () => {
  test("come before their first use, and the rest keeps its order", async () => {
    const code = await convert({
      "a.gql": "query Z { a } query A { ...Outer ...Inner } fragment Unused on T { a }",
      "b.gql": "fragment Outer on T { ...Inner } fragment Inner on T { a }",
    });
    expect(namesIn(code)).toEqual(["Z", "Inner", "Outer", "A", "Unused"]);
  });

  test("that two other files define alike count as one", async () => {
    const { A } = loadModule(
      await convert({
        a: "query A { ...F }",
        b: "fragment F on T { ...G } fragment G on T { g }",
        c: "fragment F on T {\n  ...G # again\n} fragment G on T { g }",
      }),
    );
    expect(String(A)).toMatch(/^query A{...F}.*fragment G on T{g}/);
  });

  test("resolve in their own file first", async () => {
    const { A, B } = loadModule(
      await convert({
        "a.gql": "query A { ...F } fragment F on T { a }",
        "b.gql": "query B { ...F } fragment F on T { b }",
      }),
    );
    expect(String(A)).toBe("query A{...F}fragment F on T{a}");
    expect(String(B)).toBe("query B{...F}fragment F on T{b}");
  });
});

describe("literals", () => {
  test.each([
    ["9007199254740991", "9007199254740991"],
    ["9007199254740993", "9007199254740993n"],
    ["-123456789012345678901234567890", "-123456789012345678901234567890n"],
    ["1.5", "1.5"],
    ["1.0", 'Q.float("1.0")'],
    ["1.50", 'Q.float("1.50")'],
    ["1e999", 'Q.float("1e999")'],
    ["0.12345678901234567890123", 'Q.float("0.12345678901234567890123")'],
    ["OPEN", 'Q.enum("OPEN")'],
    ['"OPEN"', '"OPEN"'],
    ["[true,null,[],{}]", "[true, null, [], {}]"],
    ["{__proto__:{toJSON:1}}", '{ ["__proto__"]: { toJSON: 1 } }'],
  ])("%s is written %s, and prints as it was", async (literal, written) => {
    const code = await convert(`{ a(v: ${literal}) }`);
    expect(code).toContain(`.args({ v: ${written} })`);
    expect(String(loadModule(code).query)).toBe(`query{a(v:${literal})}`);
  });

  test.each([
    [String.raw`"\" \\ \n \u0000 \u2028 \u{1F600}"`, '" \\ \n \0 \u2028 😀'],
    ['"` ${x} */ $v"', "` ${x} */ $v"],
    ['"""\n    one \\n\n      \\"""two"\n  """', 'one \\n\n  """two"'],
  ])("the string %j keeps its value", async (literal, value) => {
    const text = String(loadModule(await convert(`{ a(v: ${literal}) }`)).query);
    const [operation]: any = parse(text).definitions;
    expect(valueFromASTUntyped(operation.selectionSet.selections[0].arguments[0].value)).toBe(
      value,
    );
  });
});

describe("the code", () => {
  test("reads as a person would write it", async () => {
    const code = await convert(`
      "Open issues. */"
      query Issues($owner: String!, $first: Int = 20, $full: Boolean!) @cached(ttl: 60) {
        repo: repository(owner: $owner, name: "docs") {
          issues(first: $first, orderBy: { field: CREATED_AT, direction: DESC }, labels: ["bug", "help wanted"]) {
            totalCount
            edges { node { title body @include(if: $full) author { ...Who @skip(if: $full) } } }
            pageInfo { endCursor }
          }
        }
      }
      fragment Who on Actor { login ... on User { name } }`);
    expect(code).toBe(`${IMPORT}\
export const Who = Q.fragment("Who", "Actor").select("login", Q.on("User").select("name"));

/**
 * Open issues. *\\/
 */
export const Issues = Q.query()
  .name("Issues")
  .vars({ owner: "String!", first: { type: "Int", default: 20 }, full: "Boolean!" })
  .directive("cached", { ttl: 60 })
  .select(
    Q.field("repository")
      .as("repo")
      .args({ owner: Q.var("owner"), name: "docs" })
      .select(
        Q.field("issues")
          .args({
            first: Q.var("first"),
            orderBy: { field: Q.enum("CREATED_AT"), direction: Q.enum("DESC") },
            labels: ["bug", "help wanted"],
          })
          .select("totalCount")
          .nodes(
            "title",
            Q.field("body").include(Q.var("full")),
            Q.field("author").select(Who.skip(Q.var("full"))),
          )
          .select(Q.field("pageInfo").select("endCursor")),
      ),
  );
`);
  });

  test.each([
    "edges{cursor node{id}}",
    "e:edges{node{id}}",
    "edges{n:node{id}}",
    "edges(first:1){node{id}}",
    "edges{node@live{id}}",
    "edges{node}",
    "nodes{id}",
  ])("does not use .nodes for %s", async (selection) => {
    const code = await convert(`{ list { ${selection} } }`);
    expect(code).not.toContain(".nodes(");
    expect(String(loadModule(code).query)).toBe(`query{list{${selection}}}`);
  });
});

describe("a failure names the place and the fix, and leaves the old output", () => {
  async function expectFailure(args, message) {
    const [out] = save({ "out.ts": "old" });
    const { code, stdout, stderr } = await runCli(["convert", "--out", out, ...args]);
    expect({
      code,
      stdout,
      stderr: stderr.replaceAll(`${dir}/`, "").replace(/^To convert the rest.*\n/m, ""),
    }).toEqual({
      code: 1,
      stdout: "",
      stderr: `querent: ${message}\n`,
    });
    expect(fs.readFileSync(out, "utf8")).toBe("old");
  }

  test.each([
    [
      "a missing fragment",
      { a: "{\n  ...User\n}" },
      'a:2:3: The fragment "User" is missing. Name the file that defines it as well.',
    ],
    [
      "a misspelt fragment",
      { a: "{\r\n\r\n...UserFeilds }", b: "fragment UserFields on T { a }" },
      'a:3:1: The fragment "UserFeilds" is missing. Did you mean "UserFields"?',
    ],
    [
      "a fragment in two other files",
      { a: "{ ...F }", b: "fragment F on T { b }", c: "\nfragment F on T { c }" },
      'a:1:3: The fragment "F" is ambiguous: it is defined at b:1:1 and c:2:1. Rename or leave out all but one.',
    ],
    [
      "copies of a fragment that spread different ones",
      {
        a: "{ ...F }",
        b: "fragment F on T { ...G } fragment G on T { b }",
        c: "fragment F on T { ...G } fragment G on T { c }",
      },
      'a:1:3: The fragment "F" is ambiguous: it is defined at b:1:1 and c:1:1. Rename or leave out all but one.',
    ],
    [
      "a fragment twice in its own file",
      { a: "{ ...F }\nfragment F on T { b }\nfragment F on T { c }" },
      'a:1:3: The fragment "F" is ambiguous: it is defined at a:2:1 and a:3:1. Rename or leave out all but one.',
    ],
    [
      "a cycle across files",
      { a: "{ ...F } fragment F on T { ...G }", b: "fragment G on T {\n  a { ...F }\n}" },
      "b:2:7: The fragments form a cycle: F -> G -> F. Remove one of the spreads.",
    ],
    [
      "an unused fragment that spreads itself",
      { a: "fragment F on T { ...F }" },
      "a:1:19: The fragments form a cycle: F -> F. Remove one of the spreads.",
    ],
    [
      "a syntax error",
      { a: "{ a }", b: "{\n  a(" },
      "b:2:5: Syntax Error: Expected Name, found <EOF>. Mend it, and try again.",
    ],
    [
      "a schema",
      { a: "{ a }\ntype Query { a: Int }" },
      "a:2:1: This is part of a schema, not an operation. Pass schemas to node_modules/.bin/querent generate.",
    ],
    ["an argument twice", { a: "{ a(x: 1, x: 2) }" }, 'a:1:11: "x" is given twice. Remove one.'],
    [
      "a variable twice",
      { a: "query($x: ID, $x: ID) { a }" },
      'a:1:16: "x" is given twice. Remove one.',
    ],
    ["no operations", { a: "", b: "# no" }, "a, b: There is no operation or fragment to convert."],
    [
      "absurd nesting",
      { a: "{a".repeat(50_000) + "}".repeat(50_000) },
      "a: The text is nested too deeply to read. Mend it, and try again.",
    ],
  ])("%s", (_, files, message) => expectFailure(save(files), message));

  test("empty standard input", () =>
    expectFailure([], "<stdin>: There is no operation or fragment to convert."));
});
