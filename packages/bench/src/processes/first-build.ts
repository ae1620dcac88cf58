// Times importing a generated module and building the example, in a process that has done neither.
// Querent's time includes loading zod.
import { variables, withGenql, withQuerent, type AnyQ, type GenqlBuilder } from "../example.js";
import { consume } from "../measure.js";

const [contender, url = ""] = process.argv.slice(2);

const start = performance.now();
const { Q, generateQueryOp } = (await import(url)) as { Q: AnyQ; generateQueryOp: GenqlBuilder }; // one of the two
const request =
  contender === "querent" ? withQuerent(Q, 0).build(variables) : withGenql(generateQueryOp, 0);
consume(request.query);
const elapsed = performance.now() - start;

console.log(JSON.stringify({ elapsed, request }));
