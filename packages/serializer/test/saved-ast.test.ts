import { readFileSync } from "node:fs";
import { join } from "node:path";

import { Q, serialize } from "querent";

import { faultsOf } from "../../support/faults";
import { Q as GitHub } from "../../examples/generated/github";

const stored = (version = 1) =>
  JSON.parse(readFileSync(join(__dirname, `ast-version-${version}.json`), "utf8"));

test.each([
  [
    1,
    'query N($n:Int=1@v)@o{b:a(first:$n,x:{l:[1.5,"s",E,true,null]}){edges{node{...F@skip(if:false)}}} ...on T{c}}fragment F on U@d{d}',
  ],
  [2, "query{posts(take:5){items}}"],
  [3, 'query{rows(filter:"a",first:100){nodes{id}}}'],
  [4, "mutation{remove{_querent_status_0:status{_querent_success:result}}}"],
])("a stored AST of version %i opens", (version, text) => {
  expect(serialize(stored(version))).toBe(text);
});

test("a paged list saves its options", () => {
  const by = { offset: "skip", size: "take", list: "items" };
  expect(
    Q.query(Q.field("posts").all({ limit: 5, total: "count", by }).select("items")).toAST(),
  ).toEqual({ ...stored(2), version: 4 });
});

test("an AST keeps what the schema supplied", () => {
  const op = GitHub.query(
    GitHub.field("search")
      .args({ query: GitHub.var("q"), type: "ISSUE" })
      .select("issueCount"),
  );
  expect(serialize(op.toAST())).toBe("query($q:String!){search(query:$q,type:ISSUE){issueCount}}");
});

test("the deepest builder can be saved and opened", () => {
  let [value, field]: any = [1, undefined];
  for (let depth = 0; depth < 256; depth++) value = { a: value };
  for (let depth = 0; depth < 256; depth++)
    field = field ? Q.fragment(`F${depth}`, "T").select(field) : Q.field("a").args({ value });
  expect(serialize(Q.query(field).toAST())).toBe(Q.query(field).toString());
});

test.each<[(ast) => unknown, string]>([
  [
    (ast) => (ast.version = 5),
    "The AST has version 5, and this Querent reads versions up to 4. Update Querent.",
  ],
  [(ast) => delete ast.version, "The AST has no version."],
  [(ast) => (ast.selections[0].name = "a{b}"), "selections[0].name: This is not a GraphQL name."],
  [(ast) => (ast.operation = "query{a}"), "operation: Invalid option"],
  [
    (ast) => (ast.variables[0].default.value = "1){a}"),
    "variables[0].default.value: This is not a GraphQL integer.",
  ],
  [(ast) => (ast.selections[0].raw = "x"), 'selections[0]: Unrecognized key: "raw"'],
  [(ast) => (ast.selections = {}), "selections: This must be a list."],
  [(ast) => (ast.selections[0].all = { by: null }), "all.by: Invalid input"],
  [(ast) => (ast.selections[0].all = { by: { size: "a b" } }), "all.by.size: This is not a path."],
  [(ast) => (ast.selections[0].all = { by: { ...Array(21).fill("a") } }), "too many paths."],
  [(ast) => (ast.selections[0].all = { firstPageOnly: ["a b"] }), "[0]: This is not a path."],
  [(ast) => ast.variables.push(ast.variables[0]), "variables: A name is used twice."],
  [(ast) => (ast.variables = []), "$n: The variable has no type."],
  [(ast) => ast.selections[0].selections.push(ast.selections[0]), "Nesting goes past 256 levels."],
  [
    (ast) => {
      for (let i = 0; i < 40; i++)
        ast.selections = [0, 1].map(() => ({ ...ast.selections[0], selections: ast.selections }));
    },
    "The AST has over 4 million JSON values.",
  ],
])("serialize trusts nothing: %#", (damage, message) => {
  const ast = stored();
  damage(ast);
  expect(faultsOf(() => serialize(ast))).toEqual([expect.stringContaining(message)]);
});

test("serialize stops reading a damaged AST at the 1,000th fault", () => {
  const selections = Array(1_000_000).fill({ kind: "Field" });
  const read = jest.fn(() => "Field");
  selections[1000] = Object.defineProperty({}, "kind", { get: read });
  const faults = faultsOf(() => serialize({ ...stored(), selections }));
  expect(faults).toHaveLength(1000);
  expect(faults[0]).toContain("selections[0].name: ");
  expect(read).not.toHaveBeenCalled();
});

test("serialize leaves the AST as it was", () => {
  const ast = stored();
  const { selections } = ast.selections[0];
  serialize(ast);
  expect(ast).toEqual(stored());
  expect(ast.selections[0].selections).toBe(selections);
});
