import { Q as Plain, serialize } from "querent";

import { faultsOf } from "../../support/faults";
import { Q as Blog } from "../../support/blog-format-2";

const Q: any = Blog;
const post = (...items) => Q.query(Q.field("nodes").select(items));

test("it selects the leaves that are current and need no argument, in name order", () => {
  expect(String(post(Q.scalarFields()))).toBe("query{nodes{id mood summary tags title}}");
  expect(String(post("headline", Q.scalarFields({ except: ["tags", "author"] }), "id"))).toBe(
    "query{nodes{headline id mood summary title id}}",
  );
});

test("one item serves any parent", () => {
  const all = Q.scalarFields();
  const actor = Q.field("actor").select(all, Q.fragment("F", "User").select(all));
  expect(String(Q.query(actor))).toBe("query{actor{name ...F}}fragment F on User{age name}");
  expect(String(Q.field("author").select(all))).toBe("author{name}");
});

test("a saved AST holds the fields themselves", () => {
  const saved = JSON.parse(JSON.stringify(post(Q.scalarFields()).toAST()));
  expect(saved).toEqual(post("id", "mood", "summary", "tags", "title").toAST());
  expect(serialize(saved)).toBe("query{nodes{id mood summary tags title}}");
});

test.each([
  [
    () => post(Q.scalarFields({ except: ["titel"] })),
    'nodes: Post has no field "titel" to leave out. Did you mean "title"?',
  ],
  [
    () => Q.query(Q.field("feed").select(Q.scalarFields())),
    "feed: Q.scalarFields() finds no field of Feed. Select at least one.",
  ],
  [
    () => Q.query(Q.field("node").select(Q.scalarFields())),
    'node: Query has no field "node". Did you mean "nodes"?',
  ],
  [
    () => Q.scalarFields({ exept: [] }),
    'Q.scalarFields() has no option "exept". Did you mean "except"?',
  ],
  [
    () => Q.scalarFields({ except: "id" }),
    "Q.scalarFields()'s except takes a list of strings, but got a string.",
  ],
  [
    () => Plain.query(Plain.field("a").select(Q.scalarFields())),
    "a: Q.scalarFields() needs its parent's type. Start the operation with a generated Q.",
  ],
])("%#: a mistake is refused with its cause", (build, message) => {
  expect(faultsOf(build)).toEqual([message]);
});
