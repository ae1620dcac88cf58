import { githubSchema } from "@querent/servers";
import {
  getNamedType,
  isLeafType,
  parse,
  TypeInfo,
  validate,
  visit,
  visitWithTypeInfo,
} from "graphql";
import { BuildError, Q as Plain } from "querent";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { Q as GitHub } from "../../examples/generated/github";
import { runs } from "../../support/effort";
import { Random } from "../../support/random";
import { qFor } from "../../support/schemas";

const Q: any = GitHub;
const issue = Q.on("Issue");
const args = { labels: { first: 20 } };
const allow = ["number", "title", "author.login", "labels.name"];

function issuesOf(pick) {
  try {
    pick();
  } catch (error) {
    if (error instanceof BuildError) return error.issues;
    throw error;
  }
  throw new Error("Expected a BuildError");
}

test.each<[string, any, string]>([
  [
    "leads through a connection, and paths with one parent share it",
    issue.select("id").pick(["labels.name", "title", "labels.color", "title"], { args }),
    "...on Issue{id labels(first:20){edges{node{name color}}} title}",
  ],
  [
    "ignores the args of other paths",
    issue.pick(["title"], { args, all: ["comments"] }),
    "...on Issue{title}",
  ],
  [
    "takes * for the scalar fields",
    Q.fragment("L", "Language").pick(["*"]),
    "fragment L on Language{color id name}",
  ],
  [
    "takes * for the allowed fields",
    issue.pick(["*", "author.*"], { allow, args }),
    "...on Issue{number title author{login}}",
  ],
  [
    "takes * in allow for the scalar fields",
    Q.on("Repository").pick(["primaryLanguage.id"], { allow: ["primaryLanguage.*"] }),
    "...on Repository{primaryLanguage{id}}",
  ],
  [
    "takes paths as written without a schema",
    Plain.on("A").pick(["b.edges.node.c", "b.d", "__proto__.constructor"], {
      args: { b: { n: 1 } },
    }),
    "...on A{b(n:1){edges{node{c}} d} __proto__{constructor}}",
  ],
])(".pick %s", (_, picked, text) => {
  expect(picked.toString()).toBe(text);
});

test("every fault is thrown at once, in the caller's own words", () => {
  const paths = ["labels.nmae", "author", "title.length", "comments.body", "a b", "*.id", "", 7];
  expect(
    issuesOf(() => issue.pick(paths, { args })).map(({ path, message }) => [path, message]),
  ).toEqual([
    [
      ["a b"],
      '"a b": This is no field\'s name. Join names with dots, and put a * only at the end.',
    ],
    [["*"], expect.stringContaining("no field's name")],
    [[""], expect.stringContaining("no field's name")],
    [[], "A path must be a string, but got a number."],
    [["labels", "nmae"], 'labels.nmae: Label has no field "nmae". Did you mean "name"?'],
    [["title", "length"], 'title.length: "title" has no fields.'],
    [["author"], 'author: This is an object. Pick its fields, as in "author.*".'],
    [
      ["comments"],
      expect.stringMatching(/^comments: .* needs its path in all, or first for it in args/),
    ],
  ]);
});

test("under allow, a field that is not allowed looks like one that does not exist", () => {
  const messages = (path) =>
    issuesOf(() => issue.pick([path], { allow, args })).map(({ message }) => message);
  expect(["body", "bodi", "titel", "labels.colr", "author"].flatMap(messages)).toEqual([
    "body: There is no such field to pick.",
    "bodi: There is no such field to pick.",
    'titel: There is no such field to pick. Did you mean "title"?',
    "labels.colr: There is no such field to pick.",
    'author: This is an object. Pick its fields, as in "author.login".',
  ]);
});

test.each<[string, any, string]>([
  [
    "a misspelt path in allow",
    { allow: ["title", "titel"] },
    "allow.titel: The schema has no such field.",
  ],
  ["an allowed connection without a size", { allow }, "allow.labels: This list comes in pages"],
  [
    "a size that is undefined",
    { allow, args: { labels: { first: undefined } } },
    "This list comes in pages",
  ],
  [
    "a size that may have no value",
    { allow, args: { labels: { first: Q.var("n") } } },
    "must be non-null",
  ],
  ["an allow that is undefined", { allow: undefined }, "allow must be a list of paths"],
  [
    "a misspelt path in args",
    { args: { lables: { first: 1 } } },
    "args.lables: The schema has no such field.",
  ],
  ["a misspelt path in all", { all: ["coments"] }, "all.coments: The schema has no such field."],
  ["a misspelt option", { alow: [] }, 'Did you mean "allow"?'],
])("%s shows whatever is picked", (_, options, message) => {
  expect(issuesOf(() => issue.pick(["title"], options))).toMatchObject([
    { code: "invalid-call", message: expect.stringContaining(message) },
  ]);
});

test.each<[string, any, string]>([
  ["no paths", () => issue.pick([]), "Pick at least one field."],
  ["a string", () => issue.pick("title,id"), "must be a list of paths"],
  [
    "too many paths",
    () => issue.pick(Array(1e6).fill("title")),
    "Pick at most 1000 paths, not 1000000.",
  ],
  ["a long path", () => issue.pick(["a".repeat(1e7)]), "more than 1000 characters"],
  ["a deep path", () => issue.pick([`${"parent.".repeat(16)}id`]), "more than 16 names"],
  [
    "a missing argument",
    () => Q.on("Query").pick(["user.id"]),
    "user: .pick() needs args for it: login.",
  ],
  ["a fragment without a type", () => Q.on().pick(["id"]), ".pick() needs a type"],
  ["a field", () => Q.field("viewer").pick(["id"]), ".pick() belongs on a fragment"],
  [
    "an object that has fields too, without a schema",
    () => Plain.on().pick(["a", "a.b"]),
    "This is an object",
  ],
])("%s is refused", (_, pick, message) => {
  expect(pick).toThrow(message);
});

describe("a list that is paged in another way than Relay's", () => {
  const Other = qFor(`
    input Pagination { start: Int limit: Int }
    type Docs { docs: [Post] hasNextPage: Boolean }
    type Nodes { nodes: [Post] }
    type Post { title: String }
    type Query {
      offset(offset: Int, limit: Int): [Post]
      numbered(page: Int, limit: Int): Docs
      strapi(pagination: Pagination): Nodes
    }`);

  test.each([
    ["offset.title", "limit", { limit: 5 }, "offset(limit:5){title}"],
    ["numbered.docs.title", "limit", { limit: 5 }, "numbered(limit:5){docs{title}}"],
    [
      "strapi.title",
      "pagination.limit",
      { pagination: { limit: 5 } },
      "strapi(pagination:{limit:5}){nodes{title}}",
    ],
  ])("needs a size too, on the path %s", (path, size, values, text) => {
    const root = Other.on("Query");
    expect(() => root.pick([path])).toThrow(`or ${size} for it in args`);
    expect(root.pick([path], { args: { [path.split(".")[0]]: values } }).toString()).toBe(
      `...on Query{${text}}`,
    );
  });

  test("can be given the options of .all()", async () => {
    const docs = Array.from({ length: 250 }, (_, n) => ({ title: `${n}` }));
    const all = { numbered: { by: { firstPage: 1 }, limit: 120 } };
    const op = Other.query(Other.on("Query").pick(["numbered.docs.title"], { all }));
    expect(await createClient(fakeServer(Other, { numbered: docs }).options).run(op)).toEqual({
      numbered: { docs: docs.slice(0, 120) },
    });
  });
});

test("any paths give a valid operation within allow, or faults in their own words", () => {
  const schema = githubSchema();
  const outcomes = { built: 0, refused: 0 };
  const fieldsOf = (type) => Object.values<any>(type.getFields?.() ?? {});
  const nodeOf = (type) => getNamedType(type.getFields?.().edges?.type)?.["getFields"]().node?.type;

  for (let seed = 1; seed <= runs(1200); seed++) {
    const random = new Random(seed);
    const [sizes, all] = [{}, []];
    /** A right path, whose connections have a size or are in `all`. */
    function rightPath(type: any = schema.getType("Issue"), names = []) {
      const usable = fieldsOf(type).filter(
        (field) =>
          field.args.every(
            (arg) => !String(arg.type).endsWith("!") || arg.defaultValue !== undefined,
          ) &&
          (names.length < 3 || isLeafType(getNamedType(field.type))),
      );
      const field = random.pick(usable) ?? { name: "__typename" };
      const [path, own] = [[...names, field.name], getNamedType(field.type)];
      if (!own || isLeafType(own)) return path.join(".");
      const node = nodeOf(own);
      if (node && random.chance(0.3)) all.push(path.join("."));
      else if (node) sizes[path.join(".")] = { first: 2 };
      return rightPath(node ? getNamedType(node) : own, path);
    }
    const allowed = random.chance(0.6) ? random.times(1, 8, () => rightPath()) : undefined;
    const damage = (path) =>
      random.pick([
        path.replace(/\w+$/, "*"),
        path.replace(/\.?\w+$/, ""),
        path.slice(0, -1),
        `${path}.id`,
        `${path}{id}`,
        `${path}(first:1)`,
        path.replace(".", ".edges.node."),
        "__schema.types.name",
        "constructor",
        rightPath(),
      ]);
    const paths = random.times(1, 5, () => {
      const path = allowed ? random.pick(allowed) : rightPath();
      return random.chance(0.2) ? damage(path) : path;
    });

    let picked;
    try {
      picked = issue.pick(paths, { args: sizes, all, ...(allowed && { allow: allowed }) });
    } catch (error) {
      expect([seed, error]).toEqual([seed, expect.any(BuildError)]);
      for (const { path, message } of error.issues) {
        expect([seed, paths.some((one) => one.startsWith(path.join(".")))]).toEqual([seed, true]);
        const quoted = [...message.matchAll(/(?:mean|as in) "(.*?)"/g)].map(([, name]) => name);
        if (allowed) expect(quoted.filter((name) => !allowed.join().includes(name))).toEqual([]);
      }
      outcomes.refused++;
      continue;
    }
    const document = parse(Q.query(Q.field("node").args({ id: 1 }).select(picked)).toString());
    expect([seed, validate(schema, document)]).toEqual([seed, []]);
    if (allowed)
      expect([seed, allowed]).toEqual([seed, expect.arrayContaining(leavesIn(document))]);
    outcomes.built++;
  }
  expect(Math.min(outcomes.built, outcomes.refused)).toBeGreaterThan(runs(1200) / 5);

  /** Below `node`, and without the levels of connections. */
  function leavesIn(document) {
    const [leaves, names, types] = [[], [], new TypeInfo(schema)];
    const Field = {
      enter({ name, selectionSet }) {
        const isLevel = /(?:Connection|Edge)$|^Query$/.test(types.getParentType().name);
        names.push(isLevel ? undefined : name.value);
        if (!selectionSet) leaves.push(names.filter(Boolean).join("."));
      },
      leave: () => void names.pop(),
    };
    visit(document, visitWithTypeInfo(types, { Field }));
    return leaves;
  }
});
