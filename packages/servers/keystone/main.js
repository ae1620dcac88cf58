import { execSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

import { getContext } from "@keystone-6/core/context";

import { serve } from "../src/serve.ts";
import config from "./keystone.ts";

/** Most lists have a few rows or none, and some have over a hundred. */
const SETUP = `
  create table Author (id integer primary key, text text not null);
  create table Post (id integer primary key, text text not null, author integer);
  create table Comment (id integer primary key, text text not null, post integer);
  create index by_author on Post (author);
  create index by_post on Comment (post);
  create view n as with recursive up(n) as (select 1 union all select n + 1 from up where n < 2000) select n from up;
  insert into Author select n, 'Author ' || n from n where n <= 120;
  insert into Post select n, 'Post ' || n, case when n % 3 = 0 then 1 + n % 113 else 7 * (1 + n % 4) end from n where n <= 900;
  insert into Comment select n, 'Comment ' || n, case when n % 5 > 0 then 1 + n % 797 else 11 * (1 + n % 3) end from n`;

// Prisma's client is generated code. Only migrations need its schema engine, which it would otherwise download.
const cwd = fileURLToPath(new URL(".", import.meta.url));
const env = {
  ...process.env,
  CHECKPOINT_DISABLE: "1",
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};
mkdirSync(`${cwd}generated`, { recursive: true });
execSync("npx keystone build --no-ui", { cwd, env, stdio: "pipe" });

const context = getContext(config, await import("./generated/prisma/client.ts"));
for (const statement of SETUP.split(";")) await context.prisma.$executeRawUnsafe(statement);

const { url } = await serve(async (request, response) => {
  const body = await text(request);
  const result = await (request.url === "/sql"
    ? context.prisma.$queryRawUnsafe(body)
    : context.graphql.raw(JSON.parse(body)));
  response.setHeader("content-type", "application/json").end(JSON.stringify(result));
});
process.on("disconnect", () => process.exit());
process.send(url);
