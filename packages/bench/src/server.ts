import { fork } from "node:child_process";
import { once } from "node:events";

export type Issue = { number: number; title: string; url: string; id: string };

/** What the server holds under this number. */
export const issue = (number: number): Issue => ({
  number,
  title: `Something is wrong with page ${number}`,
  url: `https://example.com/github/docs/issues/${number}`,
  id: `I_${number}`,
});

/**
 * Serves `total` issues from another process, whose CPU and memory are then not counted.
 * It ends with `stop`, or with this process.
 */
export async function startServer(
  total: number,
  latencyMs = 0,
): Promise<{ url: string; stop: () => void }> {
  const child = fork(
    new URL("processes/server.js", import.meta.url),
    [total, latencyMs].map(String),
  );
  return { url: String(await once(child, "message")), stop: () => child.kill() };
}
