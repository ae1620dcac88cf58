// A cold start: import GitHub's generated module, and the library behind it, and build one operation.
import { expected } from "../example.js";
import { confirmRequest } from "../judge.js";
import { interleave, mapValues } from "../measure.js";
import { genqlModule, node, querentModule } from "../setup.js";

const ROUNDS = 21;
const FIRST_BUILD = new URL("../processes/first-build.js", import.meta.url);

/** Confirms one cold start, which also fills the file cache, and returns a function that times more. */
function coldStarter(url, name) {
  const start = () => JSON.parse(node(FIRST_BUILD, name, url));
  confirmRequest(name, start().request, expected(0));
  return () => start().elapsed;
}

export default async function measure() {
  const modules = { querent: querentModule(), genql: await genqlModule() };
  const { querent, genql } = await interleave(mapValues(modules, coldStarter), ROUNDS);
  const work = "Import GitHub's module and build once";
  return [{ work, beside: "genql", ours: querent, theirs: genql, must: 0.2, aim: 0.1 }];
}
