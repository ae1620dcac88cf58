// What could make a write reach other rows than its program means.
import { Q as Plain, serialize } from "querent";
import * as z from "zod";

import { qFor } from "../../support/schemas";
import { faultsOf } from "../../support/faults";

const SDL = `
  scalar JSON  scalar BigInt  enum Kind { OLD NEW }
  input IntFilter { eq: Int  gt: Int  isNull: Boolean }
  input Equals { equals: Int }
  input Where { id: IntFilter  tenant: IntFilter  rank: Equals  OR: [Where!] }
  input Patch { title: String  data: JSON  weight: Float  condition: Where }
  input Bulk { where: Where  set: Patch }
  type Query { posts(where: Where): Int }
  type Mutation {
    remove(where: Where, set: Patch): Int
    bulk(input: [Bulk!]): Int
    prune(condition: Where, filters: JSON): Int
    tidy(filter: String, where: Kind): Int
    one(id: ID, big: BigInt, weight: Float, count: Int, data: JSON): Int
  }`;
let Typed;
beforeAll(async () => (Typed = qFor(SDL)));

const WIDENS = "so the mutation could change more rows than you mean";

describe.each(["with", "without"])("%s a schema", (schema) => {
  let Q, f;
  beforeAll(() => (f = (Q = schema === "with" ? Typed : Plain).field));
  const remove = (args, rules?) => Q.mutation(f("remove").args(args, rules));
  const placesOf = (build) => faultsOf(build).map((message) => message.split(":")[0]);

  test("undefined in a mutation's filter is refused, and the message says what to write", () => {
    expect(faultsOf(() => remove({ where: { id: { eq: undefined } } }))).toEqual([
      `remove(where.id.eq): A filter has undefined here, ${WIDENS}. Pass a value, or leave out the whole condition.`,
    ]);
    expect(faultsOf(() => remove({ where: undefined }))).toEqual([
      `remove(where): A filter has undefined here, ${WIDENS}. Pass a value, or write {} for every row.`,
    ]);
  });

  test.each<[string, () => unknown]>([
    ["remove(where)", () => remove({ where: null })],
    ["remove(where.OR)", () => remove({ where: { OR: [] } })],
    ["remove(where.OR)", () => remove({ where: { OR: null } })],
    ["remove(where.OR[1].id)", () => remove({ where: { OR: [{}, { id: undefined }] } })],
    ["bulk(input[0].where)", () => Q.mutation(f("bulk").args({ input: [{ where: undefined }] }))],
    ["prune(condition)", () => Q.mutation(f("prune").args({ condition: undefined }))],
    ["prune(filters.a)", () => Q.mutation(f("prune").args({ filters: { a: undefined } }))],
    [
      '$f."$or"',
      () => Q.mutation(f("prune").args({ filters: Q.var("f", "JSON") })).build({ f: { $or: [] } }),
    ],
    ["remove(where)", () => Q.mutation(f("remove").args({ where: undefined }).args({ set: {} }))],
    ["remove(where)", () => Q.mutation(f("remove").args({ set: {} }).args({ where: undefined }))],
    [
      "...F.remove(where)",
      () => Q.mutation(Q.fragment("F", "Mutation").select(f("remove").args({ where: undefined }))),
    ],
    [
      "remove(where.id)",
      () => remove({ where: { id: undefined } }, z.object({ where: z.object({}) })),
    ],
  ])("%s is missing: %#", (place, build) => {
    expect(placesOf(build)).toEqual([place]);
  });

  test("a variable in a filter needs a value or a default, at any depth of that value", () => {
    const byId = remove({ where: { id: { eq: Q.var("id", "Int") } } });
    expect(faultsOf(() => byId.build({}))).toEqual([
      `remove(where.id.eq): $id has no value, and is part of a filter, ${WIDENS}. Pass a value, or give it a default with .vars().`,
    ]);
    expect(byId.vars({ id: { default: 1 } }).build({}).variables).toBeUndefined();
    expect(byId.estimate().fields).toBe(1);

    const hole = { id: { eq: undefined } };
    const whole = remove({ where: Q.var("w", "Where") });
    const ruled = remove(
      { where: Q.var("w", "Where") },
      z.object({ where: z.object({ id: z.object({}) }) }),
    );
    const bulk = Q.mutation(f("bulk").args({ input: Q.var("in", "[Bulk!]") }));
    expect(
      [
        () => whole.build({ w: hole }),
        () => whole.vars({ w: { default: hole } }).build({}),
        () => ruled.build({ w: hole }),
        () => bulk.build({ in: [{ where: hole }] }),
      ].flatMap(placesOf),
    ).toEqual(["$w.id.eq", "$w.id.eq", "$w.id.eq", "$in[0].where.id.eq"]);
  });

  test("patches, optional filters in queries and a written {} work", () => {
    const set = { title: undefined, condition: undefined };
    expect(String(remove({ where: {}, set }))).toBe("mutation{remove(where:{},set:{})}");
    expect(remove({ where: {}, set: Q.var("set", "Patch") }).build({ set }).variables).toEqual({
      set: {},
    });
    const posts = f("posts").args({ where: { id: undefined, tenant: Q.var("t", "IntFilter") } });
    expect(Q.query(posts).build({}).query).toBe("query($t:IntFilter){posts(where:{tenant:$t})}");
    const tidy = Q.mutation(f("tidy").args({ filter: Q.var("text", "String") }));
    expect(tidy.build({}).variables).toBeUndefined();
    const nulls = remove({ where: { rank: { equals: null } } });
    expect(serialize(nulls.toAST())).toBe("mutation{remove(where:{rank:{equals:null}})}");
  });

  test("a second .args may add to a filter, but not lose part of it, in a query too", () => {
    const tenant = { eq: 1 };
    const posts = (...args) => Q.query(args.reduce((field, one) => field.args(one), f("posts")));
    expect(faultsOf(() => posts({ where: { tenant } }, { where: { id: tenant } }))).toEqual([
      "posts(where.tenant): A later .args() replaces this filter, and would drop this part of it. Build the whole filter as one object, and pass it once.",
    ]);
    expect(
      [
        () => posts({ where: { tenant } }, { where: { tenant: {} } }),
        () => posts({ where: { OR: [{ tenant }] } }, { where: { OR: [{ id: tenant }] } }),
        () => posts({ where: { tenant } }, { where: Q.var("w", "Where") }),
        () => posts({ where: Q.var("w", "Where") }, { where: {} }),
        () => posts({ where: Q.var("w", "Where") }, { where: Q.var("v", "Where") }),
        () =>
          Q.mutation(
            f("bulk")
              .args({ input: { where: { tenant } } })
              .args({ input: {} }),
          ),
      ].flatMap(placesOf),
    ).toEqual([
      "posts(where.tenant.eq)",
      "posts(where.OR.tenant)",
      "posts(where.tenant)",
      "posts(where)",
      "posts(where)",
      "bulk(input.where.tenant)",
    ]);
    expect(String(posts({ where: { tenant } }, { where: { id: tenant, tenant: { eq: 2 } } }))).toBe(
      "query{posts(where:{id:{eq:1},tenant:{eq:2}})}",
    );
  });

  describe("zod rules never drop a key", () => {
    const eq = z.object({ eq: z.int() });
    const onlyId = z.object({ id: eq });
    const where = { tenant: { eq: 1 }, id: { eq: 2 } };

    test.each([
      ["an object", onlyId],
      ["an optional one", onlyId.optional()],
      ["a lazy one", z.lazy(() => onlyId)],
      ["a union", z.union([z.object({ id: eq, tenant: z.string() }), onlyId])],
      ["an intersection", z.intersection(onlyId, z.object({ rank: eq.optional() }))],
      ["a transform", onlyId.transform((value) => value)],
      ["a preprocessor", z.preprocess((value) => value, onlyId)],
    ])("under %s", (_, rule) => {
      const rules = z.object({ where: rule });
      const fault =
        "remove(where.tenant): The rules do not name this key, and would drop it. Add it to the rules, use z.looseObject, or leave it out.";
      expect(faultsOf(() => remove({ where }, rules))).toEqual([fault]);
      const whole = remove({ where: Q.var("w", "Where") }, rules);
      expect(faultsOf(() => whole.build({ w: where }))).toEqual([fault]);
      const part = remove({ where: { ...where, id: Q.var("id", "IntFilter") } }, rules);
      expect(faultsOf(() => part.build({ id: where.id }))).toEqual([fault]);
    });

    test("in a list or a record", () => {
      const rules = z.object({ where: z.record(z.string(), z.array(onlyId)) });
      expect(placesOf(() => remove({ where: { OR: [where] } }, rules))).toEqual([
        "remove(where.OR[0].tenant)",
      ]);
    });

    test.each([
      z.looseObject({ id: eq }),
      z.intersection(onlyId, z.object({ tenant: eq })),
      z.object({ id: eq, tenant: eq, rank: eq.optional() }),
    ])("rules that pass or name each key work: %#", (rule) => {
      const rules = z.object({ where: rule, set: z.object({}).optional() });
      const given = {
        where: { ...where, id: Q.var("id", "IntFilter") },
        set: { title: undefined },
      };
      expect(remove(given, rules).build({ id: where.id }).query).toContain("tenant:{eq:1}");
    });
  });

  test("an instance of a class is read by its properties, and other objects are no variables", () => {
    const op = remove({ where: { id: { eq: Q.var("id", "Int") } } });
    class Row {
      constructor(private readonly row: object) {}
      get id() {
        return Reflect.get(this.row, "id");
      }
    }
    expect(op.build(new Row({ id: 7 })).variables).toEqual({ id: 7 });
    expect(placesOf(() => op.build(new Row({})))).toEqual(["remove(where.id.eq)"]);
    class Misspelt {
      di = 7;
    }
    expect(placesOf(() => op.build(new Misspelt()))).toContain("$di");
    expect(faultsOf(() => op.build(Promise.resolve({ id: 7 })))).toEqual([
      "Variables must be an object, but got an instance of Promise. Await it first.",
    ]);
    for (const given of [[], new Map(), new Date()]) {
      expect(() => op.build(given)).toThrow("Variables must be an object");
    }
  });

  test("an integer that may have been rounded is refused, and the ways that the message names work", () => {
    const one = (args) => Q.mutation(f("one").args(args));
    const rounded = Number("9007199254740993");
    const problem =
      'The integer is too large for a number to hold exactly, so it may have been rounded. Pass a bigint or a string, or a float as Q.float("1e18").';
    expect(faultsOf(() => one({ id: rounded }))).toEqual([`one(id): ${problem}`]);
    expect(faultsOf(() => one({ data: { id: [-rounded] } }))).toEqual([
      `one(data.id[0]): ${problem}`,
    ]);
    for (const [name, type] of [
      ["id", "ID"],
      ["big", "BigInt"],
    ]) {
      for (const v of [rounded, 1e24]) {
        expect(faultsOf(() => one({ [name]: Q.var("v", type) }).build({ v }))).toEqual([
          `$v: ${problem}`,
        ]);
      }
    }
    expect(String(one({ id: 9007199254740993n, big: Q.float("1e18") }))).toBe(
      "mutation{one(id:9007199254740993,big:1e18)}",
    );
    const floats = one({ weight: Q.var("w", "Float"), data: Q.var("d", "JSON") });
    expect(floats.build({ w: 1e18, d: [Q.float("1e18")] }).variables).toEqual({
      w: 1e18,
      d: [1e18],
    });
  });

  test("a value whose toJSON gives null is refused", () => {
    class InvalidDay {
      toJSON = () => null;
    }
    expect(faultsOf(() => remove({ where: {}, set: { title: new InvalidDay() } }))).toEqual([
      "remove(set.title): Its toJSON() gives null, as that of an invalid date does. Check what it was made from, or pass null itself.",
    ]);
  });
});

describe("a schema shows", () => {
  const remove = (args) => Typed.mutation(Typed.field("remove").args(args));

  test("that a variable in a mutation's filter is required, and one in a query's is not", () => {
    const where = { id: { eq: Typed.var("id") } };
    const op = remove({ where, set: { title: Typed.var("title") } });
    expect(String(op)).toMatch(/^mutation\(\$id:Int!,\$title:String\)/);
    expect(faultsOf(() => op.build({ id: null }, { hoist: true }))).toContain(
      "$id: Int! cannot be null. Pass a value.",
    );
    expect(String(Typed.query(Typed.field("posts").args({ where })))).toMatch(/^query\(\$id:Int\)/);
  });

  test("that a server with an operator for null would ignore a null", () => {
    const problem = `A filter has null here, ${WIDENS}. Pass a value, or use isNull to match null.`;
    expect(faultsOf(() => remove({ where: { id: { eq: null }, tenant: null } }))).toEqual([
      `remove(where.id.eq): ${problem}`,
      `remove(where.tenant): ${problem}`,
    ]);
  });

  test("what is no filter: a string, an enum, and a key inside a JSON value", () => {
    const tidy = Typed.field("tidy").args({ filter: undefined, where: Typed.var("kind") });
    expect(Typed.mutation(tidy).build({}).query).toBe("mutation($kind:Kind){tidy(where:$kind)}");
    expect(String(remove({ set: { data: { filter: undefined } } }))).toContain("{data:{}}");
  });

  test("that a large number is meant as a Float", () => {
    expect(String(remove({ set: { weight: 1e18 } }))).toContain("weight:1000000000000000000");
    expect(faultsOf(() => Typed.mutation(Typed.field("one").args({ count: 1e18 })))).toEqual([
      "one(count): An Int must lie between -2147483648 and 2147483647.",
    ]);
  });
});
