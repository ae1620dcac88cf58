import { createRequire } from "node:module";

import { main } from "./index";

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// `require` returns `any`.
const { version } = createRequire(import.meta.url)("../package.json") as { version?: string };

process.exitCode = await main(process.argv.slice(2), process, version);
