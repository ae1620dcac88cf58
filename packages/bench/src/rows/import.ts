// A cold start: import GitHub's generated module, and the library behind it, and build one operation.
import type { GraphQLRequest } from "querent";
import { expected } from "../example.js";
import { confirmRequest } from "../judge.js";
import { interleave, mapValues, type Sampler } from "../measure.js";
import type { Comparison } from "../report.js";
import { genqlModule, node, querentModule } from "../setup.js";

const ROUNDS = 21;
const FIRST_BUILD = new URL("../processes/first-build.js", import.meta.url);

type ColdStart = { elapsed: number; request: GraphQLRequest };

/** Confirms one cold start, which also fills the file cache, and returns a function that times more. */
function coldStarter(url: string, name: string): Sampler {
  const start = (): ColdStart => JSON.parse(node(FIRST_BUILD, name, url)) as ColdStart; // as that file prints it
  confirmRequest(name, start().request, expected(0));
  return () => start().elapsed;
}

export default async function measure(): Promise<Comparison[]> {
  const modules = { querent: querentModule(), genql: await genqlModule() };
  const { querent, genql } = await interleave(mapValues(modules, coldStarter), ROUNDS);
  const work = "Import GitHub's module and build once";
  return [{ work, beside: "genql", ours: querent, theirs: genql, must: 1 }];
}
