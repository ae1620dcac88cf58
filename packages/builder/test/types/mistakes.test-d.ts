import { Q as GitHub } from "../../../examples/generated/github";
import { Q } from "./shop-format-1";

// Each line is one mistake. The editor test reads the sentence from the comment above it, and
// checks that tsc shows it, and that running the line throws a BuildError.

const products = Q.field("products").select("totalCount");
const product = Q.field("product").args({ by: { id: 1 } });
const repository = GitHub.field("repository").args({ owner: "o", name: "n" });
const issues = GitHub.field("issues").select("totalCount");
const misspelt = { first: 1, frist: 2 };

// @ts-expect-error User has no field 'nmae'
GitHub.query(GitHub.field("viewer").select("id", "nmae"));
// @ts-expect-error Issue has no field 'merged'
GitHub.query(repository.select(GitHub.field("issues").nodes(GitHub.field("merged"))));
// @ts-expect-error Issue has no field 'merged'
GitHub.query(repository.select((s) => s.field("issues").nodes((s) => s.field("merged"))));
// @ts-expect-error Issue has no field 'merged'
GitHub.fragment("F", "Issue").select(["id", "merged"]);
// @ts-expect-error No type has a field 'nope'
GitHub.field("nope");
// @ts-expect-error issues has no argument 'frist'
issues.args({ first: 1, frist: 2 });
// @ts-expect-error issues has no argument 'frist'
issues.args(misspelt);
// @ts-expect-error issues has no argument 'repositoryId'
GitHub.query(repository.select(issues.args({ repositoryId: "only on IssueType.issues" })));
// @ts-expect-error Type 'string' is not assignable
issues.args({ first: "1" });
// @ts-expect-error Type '"OPNE"' is not assignable
GitHub.query(repository.select(issues.args({ states: ["OPNE"] })));
// @ts-expect-error '"OPNE"'
GitHub.query(repository.select(issues.args({ states: [GitHub.enum("OPNE")] })));
// @ts-expect-error repository needs the argument 'name'
GitHub.query(GitHub.field("repository").args({ owner: "o" }).select("id"));
// @ts-expect-error 'name' cannot be null
GitHub.query(repository.args({ name: null }).select("id"));
// @ts-expect-error IssueOrder needs the field 'direction'
GitHub.query(repository.select(issues.args({ orderBy: { field: "COMMENTS" } })));
// @ts-expect-error Text has no field 'like'
products.args({ filter: { not: { reviews: { body: { eq: "a", like: "b" } } } } });
// @ts-expect-error ProductBy takes exactly one field
product.args({ by: { id: 1, sku: "a" } }).select("name");
// @ts-expect-error ProductBy takes exactly one field
product.args({ by: {} }).select("name");
// @ts-expect-error ProductBy takes exactly one field, and not as null
product.args({ by: { id: null } }).select("name");
// @ts-expect-error 'viewer' is of type User, so it needs a selection
GitHub.query("viewer");
// @ts-expect-error 'name' is of type String, which has no fields to select
Q.query(product.select(Q.field("name").select(Q.field("width"))));
// @ts-expect-error A fragment on Photo can never apply to Product
Q.query(product.select(Q.on("Photo").select("width")));
// @ts-expect-error The schema has no object, interface or union 'State'
Q.on("State");
// @ts-expect-error The fragment on Product selects nothing
Q.query(product.select(Q.fragment("F", "Product")));
// @ts-expect-error The schema has no directive 'cahced'
products.directive("cahced");
// @ts-expect-error @cached needs the argument 'ttl'
products.directive("cached");
// @ts-expect-error Type 'string' is not assignable
products.directive("cached", { ttl: "1" });
// @ts-expect-error @cached is not allowed on INLINE_FRAGMENT
Q.on("Photo").select("width").directive("cached", { ttl: 1 });
// @ts-expect-error @skip is not allowed on QUERY
Q.query(products).directive("skip", { if: true });
// @ts-expect-error $n is String, but Int! is needed
Q.query(products.directive("cached", { ttl: Q.var("n", "String") }));
// @ts-expect-error $n is Float!, but Int! is needed
Q.query(products.args({ size: Q.var("n") })).vars({ n: "Float!" });
// @ts-expect-error The schema has no input type 'Product'
Q.query(products.args({ filter: Q.var("f", "Product") }));
// @ts-expect-error 'n' takes Int, not 'one'
Q.query(products.args({ size: Q.var("n") })).vars({ n: { type: "Int", default: "one" } });
// @ts-expect-error The schema has no mutation type
Q.mutation();
