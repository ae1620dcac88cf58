// A user's program. Everything is exported, so that `declaration: true` has to name its type.
import { Q as Plain, simplify, type InputOf, type SelectionOn } from "querent";
import { createClient } from "querent/client";
import { introspect, loadSchema } from "querent/schema";
import { fakeServer } from "querent/testing";
import * as z from "zod";

import { Q } from "../../packages/examples/generated/github";

export const titles = Q.field("issues")
  .args({ first: Q.var("n") })
  .nodes("title");
export const person = Q.fragment("Person", "User")
  .select("id", Math.random() > 1 && "bio")
  .skip(Q.var("s"));
export const op = Q.query(Q.field("viewer").select("login", titles));
export const Dated = Q.scalars({ URI: z.string() });
export const ruled = Dated.query(
  Dated.field("user")
    .args({ login: "a" }, z.object({ login: z.string() }))
    .select("url", person),
);
export const plain = Plain.query(
  Plain.field("a")
    .args({ e: Plain.enum("E"), f: Plain.float("1.0") })
    .all()
    .nodes("b"),
)
  .vars({ n: { type: "Int", default: 1 } })
  .returns(z.object({ a: z.unknown() }));
export const marked = Q.query(
  Q.field("node").args({ id: "1" }).required().select(Q.on("User").only().select("id")),
);
export const star = Q.field("addStar")
  .args({ input: { starrableId: "1" } })
  .orThrow();
export const many = () => client.mutateMany([Q.mutation(star)]);
export function must<Picked>(pick: SelectionOn<typeof Q, "User", Picked>) {
  return client.run(Q.query(Q.field("user").args({ login: "a" }).required().select(pick)));
}
export const document = op.toDocument();
export const scalars = Q.scalarFields({ except: ["bio"] });
export const order = Q.input("IssueOrder");
export const sorted = (orderBy: InputOf<typeof Q, "IssueOrder">) => titles.args({ orderBy });
export const me = <Picked extends object>(pick: SelectionOn<typeof Q, "User", Picked>) =>
  Q.query(Q.field("viewer").select(pick));
export const simple = simplify({ a: { edges: [{ node: 1 }] } });

export const server = fakeServer(Q, { viewer: { login: "octocat" } });
// @ts-expect-error the data is checked through the published declarations too
export const wrong = () => fakeServer(Q, { viewer: { login: 1 } });
export const client = createClient(server.options);
export const send = () => client.send(op);
export const pages = () => client.pages(plain);

export const page = () => client.page(plain);
export const picked = Q.on("Issue").pick("title".split(","), { allow: ["title", "author.login"] });
export const Loaded = loadSchema("type Query { a: Int }");
export const reloaded = async () => loadSchema(await introspect(client));

export const done = client.run(op).then(({ viewer }) => {
  // @ts-expect-error with types that had collapsed to `any`, this would compile
  const login: number = viewer.login;
  console.log(op.toString(), login, Loaded.query("a").toString());
});
