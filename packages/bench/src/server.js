import { fork } from "node:child_process";
import { once } from "node:events";

/** What the server holds under this number. */
export const issue = (number) => ({
  number,
  title: `Something is wrong with page ${number}`,
  url: `https://example.com/github/docs/issues/${number}`,
  id: `I_${number}`,
});

/**
 * Serves `total` issues from another process, whose CPU and memory are then not counted.
 * It ends with `stop`, or with this process.
 */
export async function startServer(total) {
  const child = fork(new URL("processes/server.js", import.meta.url), [String(total)]);
  const [url] = await once(child, "message");
  return { url, stop: () => child.kill() };
}
