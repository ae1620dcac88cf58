// Reads all of a server's issues through client.pages, and prints this process's peak memory.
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
for await (const { nodes } of createClient({ url }).pages(issues)) {
  for (const { number } of nodes) assert.equal(number, ++seen);
}
assert.equal(seen, Number(total));
// Linux starts a process's peak at its parent's size, which could hide the figure that we want.
assert.ok(peakBytes() > peakAtStart, "The peak was reached before paging began");

console.log(peakBytes());
