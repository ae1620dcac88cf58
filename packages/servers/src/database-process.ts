import type { RequestListener } from "node:http";
import { text } from "node:stream/consumers";

import { PGlite } from "@electric-sql/pglite";

import { serve } from "./serve";

/** Most authors have a few posts, some have none, and some have hundreds. */
const SETUP = `
  create table authors (id int primary key, name text not null, rank int);
  create table posts (id int primary key, author_id int not null references authors, title text not null);
  create table jobs (id int primary key, success boolean, error text);
  create table tasks (id bigint primary key, priority int not null, due int, score numeric not null);
  create function sorted_authors() returns setof authors as 'table authors' language sql stable;
  comment on function sorted_authors is '@sortable';
  create index on posts (author_id);
  create view post_titles as select title, author_id from posts order by id;
  insert into authors select n, 'Author ' || n, case when n <= 30 then n end from generate_series(1, 120) n;
  insert into posts
    select n, case when n % 4 = 0 then 1 + n % 97 else 7 * (1 + n % 9) end, 'Post ' || n
    from generate_series(1, 3000) n;`;

/** The main of a process that serves a database: GraphQL at /graphql, and SQL at /sql. */
export async function serveDatabase(
  graphqlFor: (db: PGlite) => RequestListener | Promise<RequestListener>,
): Promise<void> {
  const db = await PGlite.create();
  await db.exec(SETUP);
  const graphql = await graphqlFor(db);
  const { url } = await serve(async (request, response) => {
    if (request.url !== "/sql") return graphql(request, response);
    const { rows } = await db.query(await text(request));
    response.end(JSON.stringify(rows));
  });
  process.on("disconnect", () => process.exit());
  process.send?.(url);
}
