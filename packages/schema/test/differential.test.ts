import { isDeepStrictEqual } from "node:util";

import { githubSchema } from "@querent/servers";
import { buildSchema, parse, print, validate } from "graphql";
import { BuildError } from "querent";

import { documentOf } from "../../support/graphql-nodes";
import { toBuilder } from "../../support/to-builder";
import { generatedQ } from "../../support/cli";
import { Q as githubQ } from "../../examples/generated/github";
import { BREAKAGES } from "./breakages";
import { EVERY_FEATURE_SDL } from "./every-feature";
import { Judge } from "./judge";
import { runs } from "../../support/effort";
import { Random } from "../../support/random";
import { RandomOperation } from "./random-operation";

const smallSchema = buildSchema(EVERY_FEATURE_SDL);
const read = (text) => parse(text, { noLocation: true });

/** `{ request }`, or `{ refusal }` for a `BuildError`. Any other error fails the test. */
function attempt(build): { request?; refusal?: string } {
  try {
    return { request: build() };
  } catch (error) {
    if (error instanceof BuildError) return { refusal: error.message };
    throw error;
  }
}

/** One valid operation for each two with a change, taking the kinds of change in turn. */
function* randomCases(schema, breakages, { seed, count }) {
  const random = new Random(seed);
  for (let index = 0, turn = 0; index < count; index++) {
    const breakage = index % 3 === 0 ? undefined : breakages[turn++ % breakages.length];
    let op = new RandomOperation(schema, random);
    while (breakage?.change(op) === false) op = new RandomOperation(schema, random);
    yield { breakage, root: op.root, variables: op.inputValues() };
  }
}

/** The shortest few, which are the easiest to follow. */
const shortest = (failures) =>
  failures.toSorted((a, b) => a.text.length - b.text.length).slice(0, 3);

describe.each([
  {
    title: "a schema with every input feature",
    schema: smallSchema,
    loadQ: () => generatedQ(EVERY_FEATURE_SDL),
    breakages: BREAKAGES,
    run: { seed: 1, count: runs(1500) },
  },
  {
    title: "GitHub's schema",
    schema: githubSchema(),
    loadQ: () => githubQ,
    // It has no subscriptions and no @oneOf.
    breakages: BREAKAGES.filter(({ name }) => !/subscription|@oneOf/.test(name)),
    run: { seed: 2, count: Math.max(750, runs(750)) },
  },
])("on $title", ({ schema, loadQ, breakages, run }) => {
  const judge = new Judge(schema);
  const cases = [];
  let accepted;
  let Q;

  beforeAll(async () => {
    Q = await loadQ();
    for (const { breakage, root, variables } of randomCases(schema, breakages, run)) {
      let op;
      const outcome = attempt(() => (op = toBuilder(Q, root)).build(variables));
      const objections = judge.objections(root, variables);
      cases.push({ breakage, root, variables, op, objections, ...outcome });
    }
    accepted = cases.filter(({ request, objections }) => request && objections.length === 0);
  });

  const report = ({ breakage, root, variables }: any, details) => ({
    change: breakage?.name,
    text: print(documentOf(root, { keepUnused: true })).replace(/\s+/g, " "),
    variables,
    ...details,
  });

  test("Querent accepts exactly what graphql-js accepts", () => {
    const failures = cases
      .filter(({ request, objections }) => !request !== objections.length > 0)
      .map((one) => report(one, { graphql: one.objections, querent: one.refusal }));
    expect(shortest(failures)).toEqual([]);
  });

  test("parts that have been used before give the same request, or the same refusal", () => {
    const failures = cases.flatMap(({ root, variables }, index) => {
      const outcomesOf = (...roots) => {
        const parts = new Map();
        const once = (node, make) => parts.get(node) ?? parts.set(node, make(node)).get(node);
        return roots.map((one) => attempt(() => toBuilder(Q, one, once).build(variables)));
      };
      const selections = root.selectionSet.selections.slice(index % 2);
      const earlier = { ...root, selectionSet: { selections } };
      const [fresh] = outcomesOf(root);
      return outcomesOf(earlier, earlier, root, root)
        .slice(2)
        .filter((reused) => !isDeepStrictEqual(reused, fresh))
        .map((reused) => report({ root, variables }, { fresh, reused }));
    });
    expect(shortest(failures)).toEqual([]);
  });

  test("both verdicts occur, and each kind of change breaks its rule", () => {
    const unchanged = cases.filter(({ breakage }) => !breakage);
    const invalid = unchanged.filter(({ objections }) => objections.length > 0);
    expect(shortest(invalid.map((one) => report(one, { graphql: one.objections })))).toEqual([]);
    expect(accepted.length - unchanged.length).toBeGreaterThan(cases.length / 20);
    expect(cases.length - accepted.length).toBeGreaterThan(cases.length / 3);
    expect(judge.nullabilityClashes).toBeGreaterThan(0);

    const isEffective = (kind) =>
      cases.some(({ breakage, objections }) => breakage === kind && objections.includes(kind.rule));
    expect(breakages.filter((kind) => !isEffective(kind)).map(({ name }) => name)).toEqual([]);
  });

  test("the request says what was written", () => {
    for (const { root, variables, request } of accepted) {
      const document = documentOf(root);
      expect(print(read(request.query))).toBe(print(document));
      const used = document.definitions[0].variableDefinitions.map(
        (one) => one.variable.name.value,
      );
      const sent = Object.entries(variables).filter(([name]) => used.includes(name));
      expect(request.variables ?? {}).toEqual(Object.fromEntries(sent));
    }
  });

  test("a hoisted request is valid, and gives resolvers the same arguments", () => {
    const failures = [];
    let moved = 0;
    for (const one of accepted) {
      const { request, refusal } = attempt(() => one.op.build(one.variables, { hoist: true }));
      if (request?.query === one.request.query) continue;
      const document = request && read(request.query);
      const faults = request ? judge.faultsIn(document) : [refusal];
      if (faults.length > 0) {
        failures.push(report(one, { faults }));
        continue;
      }
      const plain = judge.resolverCalls(read(one.request.query), one.request.variables);
      const hoisted = judge.resolverCalls(document, request.variables);
      if (String(plain) !== String(hoisted)) failures.push(report(one, { plain, hoisted }));
      moved++;
    }
    expect(shortest(failures)).toEqual([]);
    expect(moved).toBeGreaterThan(accepted.length / 2);
  });
});

describe("fields under one key that no object can get together", () => {
  const judge = new Judge(smallSchema);
  let Q;
  beforeAll(async () => (Q = await generatedQ(EVERY_FEATURE_SDL)));

  const keyed = (name, key, ...items) => Q.field(name).as(key).select(items);
  const size = (scale) => Q.field("size").args({ scale });
  const hoisted = (op) => read(op.build({}, { hoist: true }).query);

  test("must have the same shape at every depth", () => {
    const text = "{search{...on Dog{k:owner{x:id}} ...on Cat{k:friend{x:owner{id}}}}}";
    expect(validate(smallSchema, read(text))).not.toEqual([]);
    const dog = Q.on("Dog").select(keyed("owner", "k", keyed("id", "x")));
    const cat = Q.on("Cat").select(keyed("friend", "k", keyed("owner", "x", "id")));
    expect(() => Q.query(Q.field("search").select(dog, cat)).build()).toThrow(BuildError);
  });

  test("are hoisted apart if their arguments' types differ", () => {
    const members = ["Dog", "Cat"].map((type) => Q.on(type).select(size(1)));
    expect(judge.faultsIn(hoisted(Q.query(Q.field("search").select(members))))).toEqual([]);
  });

  test("can be hoisted when only the schema tells them apart", () => {
    const asCat = Q.on("Pet").select(Q.on("Cat").select(size(2)));
    expect(judge.faultsIn(hoisted(Q.query(Q.field("dog").select(size(1), asCat))))).toEqual([]);
  });
});

describe("the departures from graphql-js", () => {
  let Q;
  beforeAll(async () => (Q = await generatedQ(EVERY_FEATURE_SDL)));

  const onMembers = (dog, cat) =>
    Q.query(Q.field("search").select(Q.on("Dog").select(dog), Q.on("Cat").select(cat)));

  test.each([
    [
      "fields under one key that differ only in nullability",
      "{search{...on Dog{name} ...on Cat{name}}}",
      () => onMembers("name", "name").build(),
    ],
    [
      "leaves of different types under one key",
      "{search{...on Dog{k:id} ...on Cat{k:name}}}",
      () => onMembers(Q.field("id").as("k"), Q.field("name").as("k")).build(),
    ],
    [
      "a declared variable that is never used, which is dropped",
      "query($v:Int!){grid}",
      () => Q.query("grid").vars({ v: "Int!" }).build(),
    ],
    [
      "a string for an enum value, which is printed as one",
      '{search(colors:"RED"){__typename}}',
      () => Q.query(Q.field("search").args({ colors: "RED" }).select("__typename")).build(),
    ],
  ])("Querent accepts %s", (_, text, build) => {
    expect(validate(smallSchema, read(text))).not.toEqual([]);
    expect(attempt(build).refusal).toBeUndefined();
  });

  test.each([
    ["a value for an unknown variable", "{grid}", () => Q.query("grid").build({ nope: 1 })],
    [
      "a condition on a subscription's root",
      "subscription{tick@skip(if:false)}",
      () => Q.subscription(Q.field("tick").skip(false)).build(),
    ],
    [
      "a nullable variable as the member of a non-null @oneOf object",
      "query($v:ID){pet(by:{id:$v}){id}}",
      () =>
        Q.query(
          Q.field("pet")
            .args({ by: { id: Q.var("v", "ID") } })
            .select("id"),
        ).build(),
    ],
    [
      "a Float too large to be finite",
      "{grid(deep:1e999)}",
      () => Q.query(Q.field("grid").args({ deep: Q.float("1e999") })).build(),
    ],
    [
      "__typename under one key with an object",
      "{search{...on Dog{k:__typename} ...on Cat{k:owner{id}}}}",
      () => onMembers(Q.field("__typename").as("k"), Q.field("owner").as("k").select("id")).build(),
    ],
  ])("Querent refuses %s", (_, text, build) => {
    expect(validate(smallSchema, read(text))).toEqual([]);
    expect(attempt(build).refusal).toBeDefined();
  });

  test("Querent refuses an operation whose root type the schema lacks", () => {
    expect(validate(githubSchema(), read("subscription{id}"))).toEqual([]);
    expect(attempt(() => githubQ.subscription("id").build()).refusal).toBeDefined();
  });
});
