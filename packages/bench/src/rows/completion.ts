// What an editor asks of TypeScript after a keystroke: the completions inside a 20-line query.
import assert from "node:assert/strict";
import ts from "typescript";
import { elapsed, interleave, mapValues, type Sampler } from "../measure.js";
import type { Comparison } from "../report.js";
import { COMPILER_OPTIONS, generateGenql, generateQuerent, write } from "../setup.js";

const WARM_UP_ROUNDS = 5;
const ROUNDS = 21;

// The cursor is at the |.
const SOURCES = {
  querent: `import { createClient } from "querent/client";
import { Q } from "../types/github.js";
const client = createClient({ url: "" });
export const result = await client.run(Q.query(
  Q.field("repository")
    .args({ owner: "github", name: "docs" })
    .select(
      "name",
      "stargazerCount",
      Q.field("owner").select("login"),
      Q.field("issues")
        .args({ first: 20, states: ["OPEN"] })
        .nodes(
          "number",
          "title",
          Q.field("author").select("login"),
          Q.field("labels").args({ first: 5 }).nodes("name", "color"),
          Q.field("comments").args({ last: 3 }).nodes("body", "createdAt"),
          "|",
        ),
      Q.field("licenseInfo").select("name"),
    ),
));`,
  genql: `import { createClient } from "../genql/index.js";
const client = createClient();
export const result = await client.query({
  repository: {
    __args: { owner: "github", name: "docs" },
    name: true,
    stargazerCount: true,
    owner: { login: true },
    issues: {
      __args: { first: 20, states: ["OPEN"] },
      edges: { node: {
        number: true,
        title: true,
        author: { login: true },
        labels: { __args: { first: 5 }, edges: { node: { name: true, color: true } } },
        comments: { __args: { last: 3 }, edges: { node: { body: true, createdAt: true } } },
        |
      } },
    },
    licenseInfo: { name: true },
  },
});`,
};

const texts = new Map<string, string>();

/** As an editor does, it reads a file that is not being edited only once. */
function read(path: string): string {
  const text = texts.get(path) ?? ts.sys.readFile(path) ?? "";
  texts.set(path, text);
  return text;
}

function editor(source: string, name: string): Sampler {
  const file = write(`completion/${name}.ts`, source);
  const { options } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, ".");
  let edits = 0;
  const typed = (): string => "closed".slice(0, 1 + (edits % 5));
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (path) => String(path === file && edits),
    getScriptSnapshot: (path) =>
      ts.ScriptSnapshot.fromString(path === file ? source.replace("|", typed()) : read(path)),
  });
  return () =>
    elapsed(() => {
      edits++;
      const found = service.getCompletionsAtPosition(
        file,
        source.indexOf("|") + typed().length,
        {},
      );
      assert.ok(
        found?.entries.some((entry) => entry.name === "closedAt"),
        `${name} offers no closedAt`,
      );
    });
}

export default async function measure(): Promise<Comparison[]> {
  generateQuerent("types/github.ts");
  generateGenql();
  const editors = mapValues(SOURCES, editor);
  await interleave(editors, WARM_UP_ROUNDS);
  const { querent, genql } = await interleave(editors, ROUNDS);
  const work = "Completion after an edit, in a 20-line query";
  return [{ work, beside: "genql", ours: querent, theirs: genql }];
}
