// What an editor asks of TypeScript after a keystroke, at the positions of the sweep.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { buildSchema } from "graphql";
import { register } from "tsx/esm/api";
import { elapsed, interleave, mapValues, type Sampler } from "../measure.js";
import { randomOperations, type Selection } from "../operations.js";
import type { Comparison } from "../report.js";
import { COMPILER_OPTIONS, generateGenql, generateQuerent, GITHUB_SDL, write } from "../setup.js";
import { genqlSource, querentSource } from "../type-workload.js";

register();
const { questionsIn } = await import("../../../conformance/src/editor/cursors");
const { languageService } = await import("../../../conformance/src/editor/language-service");

const WARM_UP_ROUNDS = 10;
const ROUNDS = 301;
// A prime, so that the questions are spread over each operation.
const STRIDE = 7919;

const SOURCES = {
  querent: (operation: Selection): string =>
    querentSource([operation, operation], "../../types/github.js", { halfInline: true }),
  genql: (operation: Selection): string =>
    genqlSource([operation, operation], "../../genql/index.js"),
};

export default async function measure(): Promise<Comparison[]> {
  generateQuerent("types/github.ts");
  generateGenql();
  const github = buildSchema(readFileSync(GITHUB_SDL, "utf8"), { assumeValid: true });
  const operations = randomOperations(github, { count: WARM_UP_ROUNDS + ROUNDS });
  const worst = { querent: 0, genql: 0 };

  const editors = mapValues(SOURCES, (sourceOf, name): Sampler => {
    write(
      `completion/${name}/tsconfig.json`,
      JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
    );
    const editor = languageService("typescript", dirname(write(`completion/${name}/open.ts`, "")));
    let round = 0;
    return async () => {
      const source = sourceOf(operations[round++] ?? assert.fail());
      const questions = questionsIn(source, source.indexOf("const result0"));
      const question = questions[(round * STRIDE) % questions.length]?.() ?? assert.fail();
      const ms = await elapsed(async () => {
        const names = (await editor.completions(question)).offered.map((one) => one.name);
        assert.ok(
          !question.wanted || names.includes(question.wanted),
          `${name} lacks ${question.wanted}`,
        );
      });
      if (round > WARM_UP_ROUNDS) worst[name] = Math.max(worst[name], ms);
      return ms;
    };
  });
  await interleave(editors, WARM_UP_ROUNDS);
  const median = await interleave(editors, ROUNDS);
  return Object.entries({ median, worst }).map(([which, { querent, genql }]) => ({
    work: `Completion after an edit, the ${which} of ${ROUNDS} positions`,
    beside: "genql",
    ours: querent,
    theirs: genql,
  }));
}
