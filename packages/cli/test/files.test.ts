import * as fs from "node:fs";
import { dirname, join } from "node:path";

import { moduleFor, runCli, saved } from "../../support/cli";

const SDL = '"""\n  é\n    😀\n"""\ntype Query {\n  "é" a: Int\n}\n';
const QUERY = 'query A {\n  a(s: """\n    é\n      😀\n  """)\n}\n';
const OLD = "// the old module\n";

let out, dir;
beforeEach(() => (dir = dirname((out = saved("out.ts", OLD)))));

const read = (path) => fs.readFileSync(path, "utf8");
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

async function expectFailure(args, message) {
  const before = fs.readdirSync(dir);
  const [command, ...rest] = args;
  const result = await runCli([command, "--out", out, ...rest]);
  expect(result).toEqual({ code: 1, stdout: "", stderr: `querent: ${message}\n` });
  expect([read(out), fs.readdirSync(dir)]).toEqual([OLD, before]);
}

describe.each([
  ["generate", SDL],
  ["convert", QUERY],
])("%s", (command, text) => {
  async function output(contents, to = out) {
    const result = await runCli([command, saved("A.GRAPHQL", contents), "--out", to]);
    expect(result).toMatchObject({ code: 0, stderr: "" });
    return read(to);
  }

  test.each([
    ["a byte-order mark", `\ufeff${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["UTF-16, as PowerShell redirects", utf16(text.replaceAll("\n", "\r\n"))],
    ["big-endian UTF-16", utf16(text).swap16()],
    ["comments and #import lines", `#import "./b.graphql"\n${text.replace("{", "{ # why")}# end`],
  ])("reads a file with %s as it reads a plain one", async (_, contents) => {
    expect(await output(contents)).toBe(await output(text));
  });

  test("refuses a file in a legacy code page", async () => {
    const file = saved("a", Buffer.from(text, "latin1"));
    await expectFailure([command, file], `${file} is not valid text: save it as UTF-8.`);
  });

  test("refuses a file past the limit", async () => {
    const file = saved("a", "");
    fs.truncateSync(file, 100_000_001);
    await expectFailure([command, file], `${file} is larger than the limit of 100 MB.`);
  });

  test("says what is wrong with a path", async () => {
    const file = saved("a", text);
    for (const [args, message] of [
      [[`${dir}/no`], `Cannot read ${dir}/no: there is no such file. Check the path.`],
      [[dir], `Cannot read ${dir}: it is a folder. Name a file.`],
      [[out], `--out ${out} would overwrite an input. Name another file.`],
      [
        [file, "-o", `${file}/q.ts`],
        `Cannot write ${file}/q.ts: part of the path is not a folder. Check the path.`,
      ],
    ]) {
      await expectFailure([command, ...args], message);
    }
  });

  test("replaces the output in one step, and keeps its mode", async () => {
    fs.chmodSync(out, 0o600);
    const reader = fs.openSync(out, "r");
    expect(await output(text)).toContain('from "querent"');
    expect(read(reader)).toBe(OLD);
    fs.closeSync(reader);
    expect([fs.statSync(out).mode & 0o777, fs.readdirSync(dir)]).toEqual([0o600, ["out.ts"]]);
  });

  test("makes folders, and writes through a link", async () => {
    fs.symlinkSync(out, join(dir, "link.ts"));
    await output(text, join(dir, "link.ts"));
    expect(await output(text, join(dir, "a/b/q.ts"))).toBe(read(out));
  });
});

test("convert reads UTF-16 from standard input too", async () => {
  expect(await runCli(["convert"], utf16(QUERY))).toEqual(await runCli(["convert"], QUERY));
});

describe("generate's output", () => {
  const generate = (...args) => ["generate", saved("s.graphql", SDL), ...args];
  const STALE = "is out of date. Run the command without --check.";

  test("must be named, and as a module", async () => {
    expect((await runCli(generate())).stderr).toContain("required option '-o, --out <file>'");
    for (const name of [`${dir}/q.txt`, `${dir}/q.d.ts`]) {
      const message = `--out ${name} is not a module's name. End it in .ts, or in .js for plain JavaScript.`;
      await expectFailure(generate("-o", name), message);
    }
  });

  test("stays as it was if its declarations cannot be written", async () => {
    fs.renameSync(out, (out = join(dir, "q.js")));
    fs.mkdirSync(join(dir, "q.d.ts"));
    await expectFailure(generate(), `Cannot write ${dir}/q.d.ts: it is a folder. Name a file.`);
  });

  test.each(["\n", "\r\n"])(
    "passes --check if it is current, with lines that end in %j",
    async (end) => {
      const text = (await moduleFor(SDL)).replaceAll("\n", end);
      fs.writeFileSync(out, text);
      const result = await runCli(generate("--out", out, "--check"));
      expect(result).toEqual({ code: 0, stdout: `${out} is up to date.\n`, stderr: "" });
      expect(read(out)).toBe(text);
    },
  );

  test("fails --check if it or its declarations are stale or missing", async () => {
    await expectFailure(generate("--check"), `${out} ${STALE}`);
    const args = generate("-o", `${dir}/q.mjs`);
    await expectFailure(
      [...args, "--check"],
      `${dir}/q.mjs is missing. Run the command without --check.`,
    );
    await runCli(args);
    fs.writeFileSync(`${dir}/q.d.mts`, OLD);
    await expectFailure([...args, "--check"], `${dir}/q.d.mts ${STALE}`);
  });
});
