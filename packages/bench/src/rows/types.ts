// A whole tsc run over the same 100 operations. Each library's schema types are in the form that
// its generator writes by default.
import assert from "node:assert/strict";
import { github, parseValid } from "../judge.js";
import { elapsed, interleave, mapValues, type Sampler } from "../measure.js";
import { randomOperations } from "../operations.js";
import type { Comparison } from "../report.js";
import {
  COMPILER_OPTIONS,
  generateGenql,
  generateQuerent,
  generateTada,
  node,
  TSC,
  write,
} from "../setup.js";
import { genqlSource, graphqlText, querentSource, tadaSource } from "../type-workload.js";

const ROUNDS = 3;

/** Writes a project, and returns a function that times tsc on it. Any type error throws. */
function typeChecker(source: string, name: string): Sampler {
  write(`types/${name}.ts`, source);
  const config = JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files: [`${name}.ts`] });
  const project = write(`types/tsconfig.${name}.json`, config);
  return () => elapsed(() => node(TSC, "--project", project));
}

export default async function measure(): Promise<Comparison[]> {
  const operations = randomOperations(github);
  const texts = new Set(operations.map(graphqlText));
  assert.equal(texts.size, 100);
  texts.forEach(parseValid);

  generateQuerent("types/github.ts");
  generateGenql();
  generateTada();
  const sources = {
    querent: querentSource(operations, "./github.js", { halfInline: true }),
    genql: genqlSource(operations, "../genql/index.js"),
    tada: tadaSource(operations, "../tada/graphql-env.js"),
  };

  const medians = await interleave(mapValues(sources, typeChecker), ROUNDS);
  const querent = { work: "`tsc`, 100 operations", ours: medians.querent };
  return [
    { ...querent, beside: "genql", theirs: medians.genql },
    { ...querent, beside: "gql.tada", theirs: medians.tada, must: 0.3 },
  ];
}
