// Reads all of a server's issues through client.pages, and prints the live heap at the last page.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { Q } from "querent";
import { createClient } from "querent/client";
import { allIssues } from "../example.js";
import type { Issue } from "../server.js";

const [url = "", total] = process.argv.slice(2);

let seen = 0;
for await (const { nodes } of createClient({ url }).pages(allIssues(Q))) {
  for (const node of nodes) assert.equal((node as Issue).number, ++seen); // the plain Q's rows are unknown
  if (seen < Number(total)) continue;
  // Inside the loop, so that whatever the iterator holds is still alive.
  assert.ok(globalThis.gc, "Run with --expose-gc.");
  // Node's `fetch` frees some of its objects only in finalizers, which run between collections.
  for (let round = 0; round < 4; round++) {
    await setTimeout(20);
    globalThis.gc();
  }
  console.log(process.memoryUsage().heapUsed);
}
assert.equal(seen, Number(total));
