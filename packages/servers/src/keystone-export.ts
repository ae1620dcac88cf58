// The export that the tests and the benchmarks run on Keystone, and the database's own answer to it.
import type { Item, NoSchema, Operation, Querent } from "@querent/builder";

import type { Database } from "./databases";

export function keystoneExport(Q: Querent<NoSchema>): Operation<unknown, object> {
  const level = (name: string, inner?: Item): Item =>
    Q.field(name)
      .args({ orderBy: [{ id: "asc" }] })
      .all()
      .select("text", inner);
  return Q.query(level("authors", level("posts", level("comments"))));
}

const TRUTH = `
  select json_object('authors', json_group_array(json_object('text', Author.text, 'posts', json((
    select json_group_array(json_object('text', Post.text, 'comments', json((
      select json_group_array(json_object('text', Comment.text) order by Comment.id) from Comment where post = Post.id
    ))) order by Post.id) from Post where author = Author.id
  ))) order by Author.id)) as json from Author`;

export async function keystoneTruth({ sql }: Database): Promise<unknown> {
  const [{ json }] = (await sql(TRUTH)) as [{ json: string }]; // one row of one column
  return JSON.parse(json);
}
