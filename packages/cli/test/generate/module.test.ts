import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";

import fc from "fast-check";
import { buildSchema, introspectionFromSchema } from "graphql";
import ts from "typescript";

import { loadModule, moduleFor, runCli, tempDir } from "../../../support/cli";
import { COMPILERS, tsc, tsconfig } from "../../../support/compilers";
import { isThorough, runs } from "../../../support/effort";

let dir;
beforeEach(() => (dir = tempDir()));

function save(name, contents) {
  fs.writeFileSync(join(dir, name), contents);
  return join(dir, name);
}

test.each([
  ["q.mjs", "q.d.mts", "commonjs", "import"],
  ["q.cjs", "q.d.cts", "module", "require"],
  ["src/q.js", "src/q.d.ts", "module", "import"],
  ["src/q.js", "src/q.d.ts", undefined, "require"],
])("%s and %s, in a package of type %s, load by %s", async (module, types, type, how) => {
  save("package.json", JSON.stringify({ type }));
  const [source, out] = [save("s.graphql", "type Query { title: ID }"), join(dir, module)];
  const { stdout } = await runCli(["generate", source, "-o", out]);
  expect(stdout).toBe(`Wrote ${out} and ${join(dir, types)}.\n`);
  expect(fs.readFileSync(join(dir, types), "utf8")).toContain("declare const Q: Querent<Schema>;");
  const { Q } = loadModule(fs.readFileSync(out, "utf8"));
  expect(() => String(Q.query("titel"))).toThrow('Did you mean "title"?');

  // Node decides whether the syntax suits the file. A stand-in spares building the package.
  fs.mkdirSync(join(dir, "node_modules/querent"), { recursive: true });
  save("node_modules/querent/index.js", "exports.defineSchema = ({ roots }) => roots.query;");
  const script = `Promise.resolve(${how}("./${module}")).then(({ Q }) => console.log(Q))`;
  const node = spawnSync(process.execPath, ["-e", script], { cwd: dir, encoding: "utf8" });
  expect(node).toMatchObject({ status: 0, stdout: "Query\n" });
});

describe("GitHub's module", () => {
  const sdl = fs.readFileSync("node_modules/@octokit/graphql-schema/schema.graphql", "utf8");
  let module;
  beforeAll(async () => (module = await moduleFor(sdl)));

  test("is under 2 MB, and a third smaller without descriptions", async () => {
    expect(Buffer.byteLength(module)).toBeLessThan(2_000_000);
    expect(Buffer.byteLength(await moduleFor(sdl, "q.ts", "--no-descriptions"))).toBeLessThan(
      1_200_000,
    );
  });

  test.each([
    "extend type AbortQueuedMigrationsPayload { novel(first: Int, novel: ID): Issue }",
    'extend type AddedToProjectEvent { "New." issues("How many." first: Int, after: String, novel: ID): IssueConnection! }',
  ])("changes by at most 30 lines for one new field: %#", async (added) => {
    const [before, after] = [module, await moduleFor(sdl + added)].map((text) => text.split("\n"));
    const missingFrom =
      (lines, others = new Set(lines)) =>
      (line) =>
        !others.has(line);
    const changed = [...before.filter(missingFrom(after)), ...after.filter(missingFrom(before))];
    expect(changed.length).toBeGreaterThan(0);
    expect(changed.length + Math.abs(after.length - before.length)).toBeLessThanOrEqual(30);
  });
});

describe("descriptions and deprecations", () => {
  const OLD_AND_NEW = `type Query {
    "A field." a("An argument." x: Int, y: Int @deprecated, i: I, e: E): Int
    b: Int @deprecated(reason: "Use a.")
  }
  enum E { NEW OLD @deprecated }
  input I { "A key." k: Int old: Int @deprecated }`;

  test("are doc comments, which --no-descriptions cuts to the deprecations", async () => {
    const comments = (text) => new Set(text.match(/\/\*\*.*?\*\/ \w+/g));
    const deprecations = [
      "/** @deprecated Use a. */ b",
      "/** @deprecated No longer supported */ y",
      "/** @deprecated No longer supported */ old",
    ];
    expect(comments(await moduleFor(OLD_AND_NEW))).toEqual(
      new Set([...deprecations, "/** A field. */ a", "/** An argument. */ x", "/** A key. */ k"]),
    );
    expect(comments(await moduleFor(OLD_AND_NEW, "q.ts", "--no-descriptions"))).toEqual(
      new Set(deprecations),
    );
  });

  test("--no-deprecated leaves out fields, arguments, input fields and enum values", async () => {
    const current = `type Query { "A field." a("An argument." x: Int, i: I, e: E): Int }
      enum E { NEW } input I { "A key." k: Int }`;
    // Only the reasons of the fields stay, for the message that a use of one gets.
    const reasons = /,"leftOut":{.*?}| {2}leftOut: {.*?\n {2}};\n/gs;
    const module = await moduleFor(OLD_AND_NEW, "q.ts", "--no-deprecated");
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
    const module = await moduleFor(JSON.stringify(result));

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

    const bare = await moduleFor(JSON.stringify(result), "q.ts", "--no-descriptions");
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
    expect(await moduleFor(JSON.stringify(result))).toBe(module);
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
