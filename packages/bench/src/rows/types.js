// A whole tsc run over the same 100 operations. Each library's schema types are in the form that
// its generator writes by default.
import assert from "node:assert/strict";
import { github, parseValid } from "../judge.js";
import { interleave, mapValues } from "../measure.js";
import { generateGenql, generateQuerent, generateTada, node, TSC, write } from "../setup.js";
import {
  genqlSource,
  graphqlText,
  querentSource,
  randomOperations,
  tadaSource,
} from "../type-workload.js";

const ROUNDS = 3;

const compilerOptions = {
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  target: "es2022",
  // genql's imports have no extensions, which rules out nodenext.
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
};

/** Writes a project, and returns a function that times tsc on it. Any type error throws. */
function typeChecker(source, name) {
  write(`types/${name}.ts`, source);
  const config = JSON.stringify({ compilerOptions, files: [`${name}.ts`] });
  const project = write(`types/tsconfig.${name}.json`, config);
  return () => {
    const start = performance.now();
    node(TSC, "--project", project);
    return performance.now() - start;
  };
}

export default async function measure() {
  const operations = randomOperations(github);
  const texts = new Set(operations.map(graphqlText));
  assert.equal(texts.size, 100);
  texts.forEach(parseValid);

  generateQuerent("types/github.ts");
  generateGenql();
  generateTada();
  const sources = {
    querent: querentSource(operations, "./github.js"),
    genql: genqlSource(operations, "../genql/index.js"),
    tada: tadaSource(operations, "../tada/graphql-env.js"),
  };

  const medians = await interleave(mapValues(sources, typeChecker), ROUNDS);
  const querent = { work: "`tsc`, 100 operations", ours: medians.querent };
  return [
    { ...querent, beside: "genql", theirs: medians.genql, must: 1.5, aim: 1 },
    { ...querent, beside: "gql.tada", theirs: medians.tada, must: 0.3 },
  ];
}
