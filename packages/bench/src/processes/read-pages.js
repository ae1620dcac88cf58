// Reads all of a server's issues through client.pages, and prints the memory that this took.
import assert from "node:assert/strict";
import { Q } from "querent";
import { createClient } from "querent/client";

const [url, total] = process.argv.slice(2);
const peakBytes = () => process.resourceUsage().maxRSS * 1024;

const issues = Q.query(
  Q.field("repository")
    .args({ owner: "github", name: "docs" })
    .select(Q.field("issues").args({ first: 100 }).nodes("number", "title", "url", "id").all()),
);

const peakAtStart = peakBytes();
let seen = 0;
let memory;
for await (const { nodes } of createClient({ url }).pages(issues)) {
  for (const { number } of nodes) assert.equal(number, ++seen);
  // Inside the loop, so that whatever the iterator holds is still alive.
  if (seen === Number(total)) {
    const peak = peakBytes();
    globalThis.gc();
    memory = { peak, live: process.memoryUsage().heapUsed };
  }
}
assert.equal(seen, Number(total));
// Linux starts a process's peak at its parent's size, which could hide the figure that we want.
assert.ok(memory.peak > peakAtStart, "The peak was reached before paging began");

console.log(JSON.stringify(memory));
