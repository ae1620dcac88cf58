// Queries from run-time data: loading GitHub's schema, and picking fields by their paths.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

import { buildClientSchema, buildSchema, introspectionFromSchema } from "graphql";
import { loadSchema } from "querent/schema";
import type { AnyQ } from "../example.js";
import { confirmRequest } from "../judge.js";
import { cpuTime, interleave, raceBuilders, type Builder } from "../measure.js";
import type { Comparison } from "../report.js";
import { GITHUB_SDL, loadGenql, loadQ } from "../setup.js";

const OWN = "id number title body url state closed locked createdAt updatedAt".split(" ");
const NESTED = {
  author: ["login", "url"],
  milestone: ["title", "dueOn"],
  repository: ["name", "isFork"],
  labels: ["name", "color"],
  assignees: ["login", "name"],
};
const PATHS = [
  ...OWN,
  ...Object.entries(NESTED).flatMap(([parent, names]) => names.map((name) => `${parent}.${name}`)),
];
const REPOSITORY = { owner: "github", name: "docs" };
const args = { labels: { first: 20 }, assignees: { first: 10 } };

const picking =
  (Q: AnyQ, options: object): Builder =>
  (serial) => {
    const picked = Q.on("Issue").pick(PATHS, { args, ...options });
    const issue = Q.field("issue").args({ number: serial }).select(picked);
    return { query: Q.query(Q.field("repository").args(REPOSITORY).select(issue)).toString() };
  };

async function measurePicking(): Promise<Comparison[]> {
  const [Q, generateQueryOp] = [await loadQ(), await loadGenql()];
  // genql is given the finished selection, so it pays nothing for the paths.
  const all = (names: string[]): object => Object.fromEntries(names.map((name) => [name, true]));
  const fields = {
    ...all(OWN),
    author: all(NESTED.author),
    milestone: all(NESTED.milestone),
    repository: all(NESTED.repository),
    labels: { __args: args.labels, edges: { node: all(NESTED.labels) } },
    assignees: { __args: args.assignees, edges: { node: all(NESTED.assignees) } },
  };
  const builders = {
    free: picking(Q, {}),
    allowed: picking(Q, { allow: PATHS }),
    genql: (serial: number) =>
      generateQueryOp({
        repository: { __args: REPOSITORY, issue: { __args: { number: serial }, ...fields } },
      }),
  };
  for (const [name, build] of Object.entries(builders)) {
    confirmRequest(name, build(1), builders.genql(1));
  }
  const { free, allowed, genql } = await raceBuilders(builders);
  const beside = { beside: "genql", theirs: genql, must: 0.5 };
  return [
    { work: "Pick 20 paths and print", ours: free, ...beside },
    { work: "The same with `allow`", ours: allowed, ...beside },
  ];
}

export default async function measure(): Promise<Comparison[]> {
  const picked = await measurePicking();
  const schema = buildSchema(readFileSync(GITHUB_SDL, "utf8"), { assumeValid: true });
  const result = introspectionFromSchema(schema, { descriptions: false });
  function use(): void {
    const Q = loadSchema(result);
    assert.equal(Q.query(Q.field("viewer").select("login")).toString(), "query{viewer{login}}");
  }
  const { ours, theirs } = await interleave(
    { ours: () => cpuTime(use), theirs: () => cpuTime(() => buildClientSchema(result)) },
    21,
  );

  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void; // what that flag defines
  const liveHeap = (): number => (collect(), collect(), process.memoryUsage().heapUsed);
  const before = liveHeap();
  for (let count = 0; count < 100; count++) use();
  return [
    {
      work: "`loadSchema` and a first query",
      beside: "`buildClientSchema`",
      ours,
      theirs,
      must: 2,
    },
    {
      work: "The live heap after 100 schemas",
      beside: "Before them",
      unit: "bytes",
      ours: liveHeap(),
      theirs: before,
      must: 1.02,
    },
    ...picked,
  ];
}
