import assert from "node:assert/strict";
import process from "node:process";

import { report } from "./calls.mjs";

async function call(name, text = "") {
  const response = await fetch(`http://127.0.0.1:${process.argv[2]}/${name}/${text}`);
  return response.ok ? response.json() : response.status;
}

// The first dropped call holds the only slot, and the others are ahead in the queue.
await call("abandon", "300");
const texts = ["a", "b", "c"];
assert.deepEqual(
  await Promise.all(texts.map((text) => call("narrow", text))),
  texts.map((slow) => ({ slow })),
);

console.log(JSON.stringify(await report(call)));
