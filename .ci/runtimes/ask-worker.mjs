import process from "node:process";

import { report } from "./calls.mjs";

async function call(name, text = "") {
  const response = await fetch(`http://127.0.0.1:${process.argv[2]}/${name}/${text}`);
  return response.ok ? response.json() : response.status;
}
console.log(JSON.stringify(await report(call)));
