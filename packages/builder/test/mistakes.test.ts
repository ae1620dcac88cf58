import * as zod from "zod";

import { loadModule } from "../../support/cli";
import * as github from "../../examples/generated/github";
import { BLOG, COMPILERS, errorsIn, GITHUB, project, SHOP } from "../../support/compilers";
import { faultsOf } from "../../support/faults";
import * as blog from "../../support/blog-format-2";
import * as shop from "./types/shop-format-1";

const PREAMBLE = `import * as z from "zod";
import { Q } from "${GITHUB}";
import { Q as Blog } from "${BLOG}";
import { Q as Shop } from "${SHOP}";
const f = Q.field;
const yes = Math.random() < 2;
const repository = f("repository").args({ owner: "o", name: "n" });
const issues = f("issues").select("totalCount");
const products = Shop.field("products").select("totalCount");
const product = Shop.field("product").args({ by: { id: 1 } });
const byURL = Blog.query(Blog.field("post").args({ url: Blog.var("url") }).select("id"));
const star = Q.mutation(f("addStar").args({ input: Q.var("input") }).select("clientMutationId"));
const misspelt = { first: 1, frist: 2 };
const dto = { url: "https://example.com", views: 1 };
const starred = { starrableId: "1", at: "noon" };
`;

// In each mistake, «…» is what tsc underlines.

/** A builder can see these. */
const ON_THE_NAME = [
  [
    'Q.query(repository.select(f("issues").args({ first: 5 }).nodes("number", «"titel"»)))',
    "Issue has no field 'titel'. Did you mean 'title'?",
  ],
  [
    'Q.query(f("viewer").select("id", «"Login"»))',
    "User has no field 'Login'. Did you mean 'login'?",
  ],
  ['Q.query(f("viewer").select(«yes && "bioo"»))', "User has no field 'bioo'. Did you mean 'bio'?"],
  [
    'Q.query(f("viewer").select(["id", «"nmae"»]))',
    "User has no field 'nmae'. Did you mean 'name'?",
  ],
  [
    'f("viewer").select(«"abc".slice(3) && "name"»)',
    "In cond && item, the condition must be a Boolean",
  ],
  [
    'Q.mutation(f("addStar").args({ input: { starrableId: Q.var("id"), «at»: 1 } }).select("__typename")).build({ id: "1" })',
    "AddStarInput has no field 'at'",
  ],
  [
    'Q.query(f("user").args({ «logn»: Q.var("login") }).select("id")).build({ login: "a" })',
    "user has no argument 'logn'",
  ],
  [
    'Q.query(f(«"usr"»).args({ login: Q.var("login") }).select("id")).build({ login: "a" })',
    "No type has a field 'usr'",
  ],
  ['Q.query(«"veiwer"»)', "Query has no field 'veiwer'. Did you mean 'viewer'?"],
  ['Q.query(f(«"vieweer"»).select("id"))', "No type has a field 'vieweer'. Did you mean 'viewer'?"],
  ['Q.query(f("viewer").select(f("name").select(«"id"»)))', "String has no field 'id'"],
  [
    'Q.query(repository.select(f("issues").select(«"title"»)))',
    "IssueConnection has no field 'title'. Select it with .nodes()",
  ],
  [
    'Q.query(repository.select((s) => s.field("issues").nodes((s) => s.field(«"merged"»))))',
    "Issue has no field 'merged'",
  ],
  [
    'Q.query(repository.select((s) => s.field("issues").nodes(«"nmber"», (s) => s.field("id"))))',
    "Issue has no field 'nmber'. Did you mean 'number'?",
  ],
  [
    'Q.query(f("viewer").select(Q.fragment("F", "User").select("id", «"merged"»)))',
    "User has no field 'merged'",
  ],
  [
    'Q.query(f("viewer").select(Q.on(«"Usr"»).select("id")))',
    "The schema has no object, interface or union 'Usr'. Did you mean 'User'?",
  ],
  [
    'Shop.fragment("F", «"State"»).select("name")',
    "The schema has no object, interface or union 'State'",
  ],
  [
    "Q.query(repository.select(issues.args({ first: 1, «frist»: 2 })))",
    "issues has no argument 'frist'. Did you mean 'first'?",
  ],
  [
    'Q.query(f("repository").args({ «onwer»: "o", name: "n" }).select("id"))',
    "repository has no argument 'onwer'. Did you mean 'owner'?",
  ],
  ["issues.args(«misspelt»)", "issues has no argument 'frist'. Did you mean 'first'?"],
  ['Q.query(repository.select(issues.args({ «first»: "1" })))', "'first' takes Int, not a string"],
  [
    'Q.query(repository.select(issues.args({ states: ["OPEN", «"OPNE"»] })))',
    "'states' takes IssueState, not 'OPNE'. Did you mean 'OPEN'?",
  ],
  [
    'Q.query(repository.select(issues.args({ states: [«Q.enum("OPNE")»] })))',
    "'states' takes IssueState, not 'OPNE'. Did you mean 'OPEN'?",
  ],
  ['Q.query(repository.args({ «name»: null }).select("id"))', "'name' cannot be null"],
  [
    'Q.query(repository.select(issues.args({ «orderBy»: { field: "COMMENTS" } })))',
    "IssueOrder needs the field 'direction'",
  ],
  [
    'Q.mutation(f("addStar").args({ input: { «starableId»: "1" } }).select("clientMutationId"))',
    "AddStarInput has no field 'starableId'. Did you mean 'starrableId'?",
  ],
  [
    'Q.mutation(f("addStar").args({ «input»: "1" }).select("clientMutationId"))',
    "'input' takes AddStarInput, not a string",
  ],
  [
    'Shop.query(products.args({ filter: { and: [{ reviews: { body: { eq: "a", «like»: "b" } } }] } }))',
    "Text has no field 'like'",
  ],
  [
    'product.args({ «by»: { id: 1, sku: "a" } }).select("name")',
    "ProductBy takes exactly one field",
  ],
  ['product.args({ «by»: {} }).select("name")', "ProductBy takes exactly one field"],
  [
    'product.args({ «by»: { id: null } }).select("name")',
    "ProductBy takes exactly one field, and not as null",
  ],
  [
    'Shop.query(products.directive(«"cahced"»))',
    "The schema has no directive 'cahced'. Did you mean 'cached'?",
  ],
  ['Shop.query(products.directive(«"cached"»))', "@cached needs the argument 'ttl'"],
  ['Shop.query(products.directive("cached", { «ttl»: "1" }))', "'ttl' takes Int, not a string"],
  [
    'Shop.query(products.directive("cached", { «tll»: 1 }))',
    "@cached has no argument 'tll'. Did you mean 'ttl'?",
  ],
  [
    'Shop.on("Photo").select("width").directive(«"cached"», { ttl: 1 })',
    "@cached is not allowed on INLINE_FRAGMENT",
  ],
  ['Shop.query(products).directive(«"skip"», { if: true })', "@skip is not allowed on QUERY"],
  [
    'Q.query(f("user").args({ login: Q.var("l", «"Strng!"») }).select("id"))',
    "The schema has no input type 'Strng'. Did you mean 'String'?",
  ],
  [
    'Shop.query(products.args({ filter: Shop.var("f", «"Product"») }))',
    "The schema has no input type 'Product'",
  ],
  [
    'Shop.query(products.args({ size: Shop.var("n") })).vars({ «n»: "Float!" })',
    "$n is Float!, but Int! is needed",
  ],
  [
    'Shop.query(products.args({ size: Shop.var("n") })).vars({ «n»: { type: "Int", default: "one" } })',
    "'n' takes Int, not a string",
  ],
  ['Q.query(«"viewer"»)', "'viewer' is of type User, so it needs a selection"],
  ['Shop.mutation(«"sell"»)', "The schema has no mutation type"],
  [
    'Q.input(«"CreateIsueInput"»)',
    "The schema has no input type 'CreateIsueInput'. Did you mean 'CreateIssueInput'?",
  ],
  [
    "Q.scalars({ «Url»: z.string() })",
    "The schema has no custom scalar 'Url'. Did you mean 'URI'?",
  ],
  [
    "Shop.query(product.select(«Shop».scalarFields()))",
    "Q.scalarFields needs a newer schema module. Run node_modules/.bin/querent generate again",
  ],
  ["byURL.build({ «url»: undefined })", "'url' is required, so it cannot be null or undefined"],
  ['byURL.build({ url: "", «ulr»: "" })', "There is no variable 'ulr'. Did you mean 'url'?"],
  ["byURL.build(«dto»)", "There is no variable 'views'"],
  ["star.build({ «input»: starred })", "There is no input field 'at'"],
];

/** Only the operation, or a fragment on a type, can see these. */
const ON_THE_ROOT_ITEM = [
  [
    'Q.query(f("viewer").select("id"), «repository.select(f("issues").nodes(f("author").select("login", "name"), f("comments").nodes(f("author").select("login"))), f("pullRequests").nodes(f("author").select("login")))»)',
    "repository.issues.author: Actor has no field 'name'. Select it inside Q.on()",
  ],
  [
    'Q.query(«repository.select(f("issues").nodes(f("merged")))»)',
    "repository.issues: Issue has no field 'merged'",
  ],
  [
    'Q.query(«repository.select(issues.args({ repositoryId: "only on IssueType.issues" }))»)',
    "repository: issues has no argument 'repositoryId'",
  ],
  [
    'Q.query(«f("repository").args({ owner: "o" }).select("id")»)',
    "repository needs the argument 'name'",
  ],
  [
    'Q.query(«repository.select(f("issues").nodes("author"))»)',
    "repository.issues: 'author' is of type Actor, so it needs a selection",
  ],
  [
    'Q.query(«repository.nodes("id")»)',
    "repository: Repository is no connection, so it has no 'edges'. Use .select() in place of .nodes()",
  ],
  [
    'Q.query(f("viewer").select(Q.on("User").select(«f("status")»)))',
    "'status' is of type UserStatus, so it needs a selection",
  ],
  [
    'Shop.query(«product.select(Shop.field("name").select(Shop.field("width")))»)',
    "product: 'name' is of type String, which has no fields to select",
  ],
  [
    'Shop.query(«product.select(Shop.on("Photo").select("width"))»)',
    "product: A fragment on Photo can never apply to Product",
  ],
  [
    'Shop.query(«product.select(Shop.fragment("F", "Product"))»)',
    "product: The fragment on Product selects nothing",
  ],
  [
    'Shop.query(«products.directive("cached", { ttl: Shop.var("n", "String") })»)',
    "$n is String, but Int! is needed",
  ],
  [
    'Q.query(«f("viewer").select(Q.scalarFields({ except: ["emial"] }))»)',
    "viewer: User has no field 'emial'. Did you mean 'email'?",
  ],
];

const MISTAKES = [
  ...ON_THE_NAME.map(([marked, sentence]) => ({ marked, sentence, maxLength: 300 })),
  ...ON_THE_ROOT_ITEM.map(([marked, sentence]) => ({ marked, sentence, maxLength: 450 })),
].map((mistake, index) => ({
  ...mistake,
  code: mistake.marked.replace(/[«»]/g, ""),
  line: PREAMBLE.split("\n").length + index,
}));

describe.each(COMPILERS)("under TypeScript %s", (_, compiler) => {
  let errors;
  beforeAll(() => {
    const source = PREAMBLE + MISTAKES.map(({ code }) => `${code};\n`).join("");
    errors = errorsIn(compiler, project({ "mistakes.ts": source }));
  }, 300_000);

  test("nothing else is an error", () => expect(errors).toHaveLength(MISTAKES.length));

  test.each(MISTAKES)(
    "one short error says: $sentence",
    ({ marked, sentence, maxLength, line }) => {
      const own = errors.filter((error) => error.line === line);
      expect(own).toMatchObject([
        { underlined: /«(.*)»/.exec(marked)[1], message: expect.stringContaining(`"${sentence}`) },
      ]);
      expect(own[0].message.length).toBeLessThanOrEqual(maxLength);
    },
  );

  test("without strictNullChecks, a correct program compiles and a wrong one does not", () => {
    const source = `${PREAMBLE}
      const op = Q.query(f("user").args({ login: Q.var("login") }).select("name", yes && "bio",
        f("issues").args({ first: Q.var("n", "Int"), orderBy: { field: "COMMENTS", direction: "ASC" } }).nodes("number"),
        Q.on().select("id").include(Q.var("all")), Q.on("User").select(Q.scalarFields())));
      op.vars({ n: { type: "Int", default: 1 } }).build({ login: "a", all: true });
      export const number: number = op.parse({}).user.issues[0].number;
      Shop.query(product.select("name"));
      star.build({ input: { starrableId: "1" } });
      op.build({ login: 1, all: true });
      op.parse({}).user.nope;
      f("viewer").select("nmae");`;
    const found = errorsIn(compiler, project({ "loose.ts": source }, { strictNullChecks: false }));
    expect(found.filter(({ file }) => file.endsWith("loose.ts"))).toMatchObject([
      { underlined: "login" },
      { underlined: "nope" },
      { underlined: '"nmae"' },
    ]);
  });
});

test.each(MISTAKES)("forced past tsc, it throws: $sentence", ({ code }) => {
  const modules = { [GITHUB]: github, [SHOP]: shop, [BLOG]: blog, zod };
  const build = () => loadModule(`${PREAMBLE}export const built = ${code}`, modules).built;
  expect(faultsOf(build)).not.toEqual([]);
});
