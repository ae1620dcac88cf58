// For Node, Bun and Deno. Its arguments are the servers' URLs, and perhaps a module that exports a `fetch`.
import process from "node:process";

import { callsTo, report } from "./calls.mjs";

const [urls, from] = process.argv.slice(2);
const other = from && (await import(from));
const calls = callsTo(JSON.parse(urls), other?.fetch ?? other?.default);
console.log(JSON.stringify(await report((name, text) => calls[name](text))));
