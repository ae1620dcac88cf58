import { readFileSync } from "node:fs";
import { join } from "node:path";

import { defineSchema } from "querent";
import * as z from "zod";

import { faultsOf } from "../../support/faults";
import { loadModule } from "../../support/cli";
import { qFor } from "../../support/schemas";
import { Q as GitHub } from "../../examples/generated/github";

const Q: any = GitHub;
const repository = (...items) =>
  Q.query(
    Q.field("repository")
      .args({ owner: "o", name: "n" })
      .select(...items),
  );
const issues = (args) => repository(Q.field("issues").args(args).select("totalCount"));
const viewer = (...items) => Q.query(Q.field("viewer").select(...items));

test.each<[() => unknown, string]>([
  [
    () => issues({ states: ["OPNE"] }),
    'repository.issues(states[0]): "OPNE" is not an IssueState. Did you mean "OPEN"?',
  ],
  [
    () => issues({ states: "hunter2" }),
    "repository.issues(states): The value is not an IssueState. Use one of CLOSED, OPEN.",
  ],
  [
    () => issues({ states: Q.var("s") }).build({ s: ["OPNE"] }),
    '$s[0]: The value is not an IssueState. Did you mean "OPEN"?',
  ],
  [() => viewer("id", "nmae"), 'viewer.nmae: User has no field "nmae". Did you mean "name"?'],
  [
    () => Q.query(Q.field("node").args({ id: 1 }).select("mergeable")),
    'node.mergeable: Node has no field "mergeable". Select it inside Q.on("PullRequest").',
  ],
  [
    () => issues({ first: 1, frist: 2 }),
    'repository.issues(frist): Repository.issues has no argument "frist". Did you mean "first"?',
  ],
  [
    () => issues({ first: "1" }),
    "repository.issues(first): Expected an Int, but got a string. Pass a whole number.",
  ],
  [
    () => issues({ orderBy: { field: "COMMENTS" } }),
    'repository.issues(orderBy): IssueOrder needs the field "direction" (OrderDirection!).',
  ],
  [
    () => repository(Q.field("issue").select("id")),
    'repository.issue: Repository.issue needs the argument "number" (Int!).',
  ],
  [() => Q.query("viewer"), "viewer: User has fields of its own. Choose some with .select()."],
  [
    () => viewer(Q.field("login").select("a")),
    "viewer.login: String has no fields to select. Remove the selection.",
  ],
  [
    () => viewer(Q.on("Issue").select("id")),
    "viewer: A fragment on Issue can never apply to User. Remove it, or change its type.",
  ],
  [
    () => viewer(Q.fragment("F", "Uesr").select("id")),
    'viewer...F: The schema has no type "Uesr". Did you mean "User"?',
  ],
  [
    () => viewer(Q.field("id").directive("inclde")),
    'viewer.id@inclde: The schema has no directive "inclde". Did you mean "include"?',
  ],
  [
    () => viewer("id").directive("skip", { if: true }),
    "@skip: @skip is not allowed on QUERY. It belongs on FIELD, FRAGMENT_SPREAD, INLINE_FRAGMENT.",
  ],
  [
    () => issues({ first: Q.var("n", "Float") }),
    "repository.issues(first): $n is Float, but Int is needed here. Change its type, or use another variable.",
  ],
  [
    () => issues({ first: Q.var("n", "User") }),
    "$n: User is an output type. Use a scalar, an enum or an input type.",
  ],
  [
    () => repository(Q.field("issues").select("title")),
    'repository.issues.title: IssueConnection has no field "title". Select it with .nodes().',
  ],
  [() => Q.subscription("a"), "The schema has no subscription type."],
  [() => Q.field("nope"), 'nope: No type has a field "nope".'],
  [
    () => Q.scalars({ Datetime: z.string() }),
    'Q.scalars: The schema has no custom scalar "Datetime". Did you mean "DateTime"?',
  ],
  [
    () => defineSchema({ format: 3 } as any),
    "This schema module has format 3, and this Querent reads formats up to 2. Update Querent, or run node_modules/.bin/querent generate again.",
  ],
])("%#: is refused with its place, cause and fix", (build, message) => {
  expect(faultsOf(build)).toEqual([message]);
});

test("enums may be strings, also on a lone field, and variables take the strictest type of their uses", () => {
  expect(
    Q.field("issues")
      .args({ states: ["OPEN"] })
      .select("totalCount")
      .toString(),
  ).toBe("issues(states:[OPEN]){totalCount}");
  const op = repository(
    Q.field("issues")
      .args({ first: Q.var("n") })
      .select("totalCount"),
    Q.field("issue")
      .args({ number: Q.var("n") })
      .select("id"),
  );
  expect(op.toString()).toMatch(/^query\(\$n:Int!\)/);
});

test("fields that differ only in nullability may share a key", () => {
  const actor = Q.field("author").select(
    Q.on("User").select("email"),
    Q.on("Organization").select("email"),
  );
  expect(repository(Q.field("issues").nodes(actor)).toString()).toContain(
    "...on User{email} ...on Organization{email}",
  );
});

test("open and closed counts of every project need aliases, and keep them", () => {
  const count = (state) =>
    Q.field("issues")
      .args({ states: [state] })
      .select("totalCount");
  const projects = (...items) => viewer(Q.field("repositories").nodes(...items));
  const counts = { open: { totalCount: 1 }, closed: { totalCount: 2 } };
  const op = projects(count("OPEN").as("open"), count("CLOSED").as("closed"));
  expect(op.parse({ viewer: { repositories: { edges: [{ node: counts }] } } })).toEqual({
    viewer: { repositories: [counts] },
  });
  expect(faultsOf(() => projects(count("OPEN"), count("CLOSED")))).toEqual([
    expect.stringContaining(".as()"),
  ]);
});

describe("custom scalars", () => {
  class Money {
    constructor(readonly cents) {}
  }
  const scalars = {
    DateTime: z.codec(z.iso.datetime(), z.date(), {
      decode: (text) => new Date(text),
      encode: (date) => date.toISOString(),
    }),
    Money: z.codec(z.string(), z.instanceof(Money), {
      decode: (text) => new Money(+text),
      encode: (money) => String(money.cents),
    }),
    OneWay: z.string().transform(Number),
  };
  let q;
  beforeAll(async () => {
    const sdl =
      "scalar DateTime scalar Money scalar OneWay input In { price: Money } type Query { at(in: [In], since: DateTime, x: OneWay): [[DateTime]] }";
    q = qFor(sdl).scalars(scalars);
  });
  const at = (args) => q.query(q.field("at").as("when").args(args));

  test("are encoded in literals and variables", () => {
    expect(at({ since: new Date(0), in: [{ price: new Money(5) }] }).toString()).toBe(
      'query{when:at(since:"1970-01-01T00:00:00.000Z",in:[{price:"5"}])}',
    );
    expect(at({ in: q.var("in") }).build({ in: [{ price: new Money(5) }] }).variables).toEqual({
      in: [{ price: "5" }],
    });
    expect(faultsOf(() => at({ since: 5 }))).toEqual([
      "when(since): Invalid input: expected date, received number",
    ]);
    expect(faultsOf(() => at({ x: 5 }))).toEqual([
      "when(x): The zod schema has a one-way transform. Use z.codec, which also encodes.",
    ]);
  });

  test("meet a rule decoded, in a default too", () => {
    const since = q.field("at").args({ since: q.var("d") }, z.object({ since: z.date() }));
    expect(
      q
        .query(since)
        .vars({ d: { type: "DateTime", default: new Date(0) } })
        .build(),
    ).toEqual({
      query: 'query($d:DateTime="1970-01-01T00:00:00.000Z"){at(since:$d)}',
    });
  });

  test("never lose the digits of a Q.float", async () => {
    const raw = qFor("scalar Decimal type Query { f(a: Decimal, b: Decimal): Int }");
    const long = raw.float("0.10000000000000000001");
    expect(raw.query(raw.field("f").args({ a: long, b: 0.5 })).build({}, { hoist: true })).toEqual({
      query: "query($b:Decimal){f(a:0.10000000000000000001,b:$b)}",
      variables: { b: 0.5 },
    });
    expect(() => raw.query(raw.field("f").args({ a: raw.var("a") })).build({ a: long })).toThrow(
      "JSON cannot carry",
    );
  });

  test("are decoded under an alias and inside lists", () => {
    expect(at({}).parse({ when: [["1970-01-01T00:00:00Z", null], null] })).toEqual({
      when: [[new Date(0), null], null],
    });
    expect(() => at({}).parse({ when: [[], ["soon"]] })).toThrow(
      "result.when[1][0]: Invalid ISO datetime",
    );
  });
});

describe("hoist", () => {
  const user = (alias, login) => Q.field("user").as(alias).args({ login }).select("id");

  test("gives two aliased fields a variable each, and the same text whatever the values", () => {
    const build = (a, b) =>
      Q.query(user("a", a), user("b", b), user("c", Q.var("login"))).build(
        { login: "z" },
        { hoist: true },
      );
    expect(build("1", "2")).toEqual({
      query:
        "query($login:String!,$login2:String!,$login3:String!){a:user(login:$login2){id} b:user(login:$login3){id} c:user(login:$login){id}}",
      variables: { login: "z", login2: "1", login3: "2" },
    });
    expect(build("x", "x").query).toBe(build("1", "2").query);
  });

  test("takes a JSON scalar whose keys are no GraphQL names", async () => {
    const Q = qFor(
      "scalar JSON input In { meta: JSON } type Query { f(meta: JSON, in: [In]): Int }",
    );
    const meta = { "content-type": "x", "": { 1: null } };
    const op = Q.query(Q.field("f").args({ meta, in: [{ meta }] }));
    expect(op.build({}, { hoist: true })).toEqual({
      query: "query($meta:JSON,$in:[In]){f(meta:$meta,in:$in)}",
      variables: { meta, in: [{ meta }] },
    });
    expect(() => op.build()).toThrow("content-type");
  });

  test("gives fields that merge one variable, through fragments too", () => {
    const op = Q.query(user("a", "1"), Q.fragment("F", "Query").select(user("a", "1")));
    expect(op.build({}, { hoist: true }).query).toBe(
      "query($login:String!){a:user(login:$login){id} ...F}fragment F on Query{a:user(login:$login){id}}",
    );
  });
});

test("a stored module of format 1 opens", () => {
  const { Q } = loadModule(
    readFileSync(join(__dirname, "../../builder/test/types/shop-format-1.ts"), "utf8"),
  );
  const op = Q.query(
    Q.field("product")
      .args({ by: { sku: Q.var("sku") } })
      .select("state", Q.field("media").select(Q.on("Photo").select("width"))),
  );
  expect(op.build({ sku: "a" }).query).toBe(
    "query($sku:String!){product(by:{sku:$sku}){state media{...on Photo{width}}}}",
  );
});

test("a type that is not used is not read", () => {
  const types = {
    Query: '{"kind":"object","fields":{"a":"Int"}}',
    Int: '{"kind":"scalar"}',
    Unused: "not JSON",
  };
  const q: any = defineSchema({ format: 1, roots: { query: "Query" }, directives: {}, types });
  expect(q.query("a").toString()).toBe("query{a}");
});
