import { Q as Plain } from "querent";
import * as z from "zod";

import { Q as GitHub } from "../../examples/generated/github";
import { callsDuring } from "../../support/calls";
import { faultsOf } from "../../support/faults";

// What was found in a part is remembered. No check may be lost by that, wherever the part goes next.

/** Builds often enough for all to be remembered. */
function use(build) {
  const texts = [1, 2, 3].map(() => String(build()));
  expect(new Set(texts).size).toBe(1);
  return texts[0];
}

/** How often this work holds a token to the grammar. */
function checksOf(token, work) {
  const calls = callsDuring(RegExp.prototype, "test", () => String(work()));
  return calls.filter(({ args }) => args[0] === token).length;
}

/** Too long to be remembered as a name, so it is checked each time that it is printed. */
const LONG_NAME = "a".repeat(200);

describe.each<[string, any]>([
  ["plain", Plain],
  ["typed", GitHub],
])("with a %s Q, a part that has passed", (_, Q) => {
  const viewer = (...items) => Q.query(Q.field("viewer").select(items));
  const avatar = (size) => Q.field("avatarUrl").args({ size });

  test("is not printed again", () => {
    const part = Q.on("User").select(Q.field("id").as(LONG_NAME));
    expect(checksOf(LONG_NAME, () => viewer(part))).toBeGreaterThan(0);
    use(() => viewer(part));
    expect(checksOf(LONG_NAME, () => viewer(part))).toBe(0);
  });

  test("still conflicts with a field or another fragment", () => {
    const small = Q.fragment("Small", "User").select("id", avatar(1));
    const large = Q.on("User").select("id", avatar(2));
    use(() => viewer(small, "id"));
    use(() => viewer(large, "id"));
    for (const other of [avatar(2), large, large]) {
      expect(faultsOf(() => viewer(small, other))).toEqual([
        'viewer.avatarUrl: One response key stands for "avatarUrl" with different arguments. Give one an alias with .as().',
      ]);
    }
  });

  test("still brings its fragments and variables, in order", () => {
    const inner = Q.fragment("Inner", "User").select(avatar(Q.var("size", "Int")));
    const outer = Q.on("User").select(inner, Q.field("bio").skip(Q.var("short")));
    use(() => viewer(inner, outer));
    expect(use(() => viewer(outer, inner))).toBe(
      "query($size:Int,$short:Boolean!){viewer{...on User{...Inner bio@skip(if:$short)} ...Inner}}fragment Inner on User{avatarUrl(size:$size)}",
    );
    expect(faultsOf(() => viewer(outer, Q.fragment("Inner", "User").select("id")))).toEqual([
      '...Inner: Two different fragments are named "Inner". Rename one.',
    ]);
  });

  test("still counts towards the depth and the size", () => {
    const wrap = (levels, item) => (levels === 0 ? item : wrap(levels - 1, Q.on().select(item)));
    const deep = wrap(200, "id");
    use(() => viewer(deep));
    use(() => viewer(wrap(54, deep)));
    expect(faultsOf(() => viewer(wrap(55, deep)))[0]).toContain("256 levels");
    const long = Q.fragment("Long", "User").select(Q.field("id").as("a".repeat(1_000_000)));
    use(() => viewer(long));
    expect(faultsOf(() => viewer(Array(17).fill(long)))[0]).toContain("16 MiB");
  });

  test("reports a broken rule at its place of the day", () => {
    const rules = z.object({ size: z.int().max(9) });
    const part = Q.on("User").select(Q.field("avatarUrl").args({ size: Q.var("n", "Int") }, rules));
    use(() => viewer(part));
    const op = Q.query(Q.field("viewer").as("me").select(part));
    expect(faultsOf(() => op.build({ n: 10 }))[0]).toMatch(/^me\.avatarUrl\(size\): /);
  });
});

describe("with a schema, a part that has passed", () => {
  const Q: any = GitHub;

  test("is checked again under another parent, and after a plain Q has taken it", () => {
    const owner = Q.field("owner").select("login", "anyPinnableItems");
    use(() => (Plain as any).query(owner));
    const repository = Q.field("repository").args({ owner: "a", name: "b" });
    expect(faultsOf(() => Q.query(repository.select(owner)))).toEqual([
      'repository.owner.anyPinnableItems: RepositoryOwner has no field "anyPinnableItems". Select it inside Q.on("Organization").',
    ]);
  });

  test("reports a variable's type at its place of the day", () => {
    const part = Q.on("User").select(Q.field("avatarUrl").args({ size: Q.var("n") }));
    use(() => Q.query(Q.field("viewer").select(part)));
    const op = Q.query(Q.field("viewer").as("me").select(part)).vars({ n: "String" });
    expect(faultsOf(() => op)[0]).toMatch(/^me\.avatarUrl\(size\): \$n is String/);
  });

  test("goes through a codec each time", () => {
    let calls = 0;
    const DateTime = z.codec(z.string(), z.string(), {
      decode: String,
      encode: () => `call ${++calls}`,
    });
    const Dated = Q.scalars({ DateTime });
    const since = Q.field("contributionsCollection").args({ from: "x" }).select("startedAt");
    const part = Q.fragment("F", "User").select(since);
    const holder = Q.on("User").select(part);
    const texts = [1, 2, 3].map(() => String(Dated.query(Q.field("viewer").select(part, holder))));
    expect(texts.map((text) => text.match(/call \d/g))).toEqual([
      ["call 1"],
      ["call 2"],
      ["call 3"],
    ]);
  });
});

test("a part that the schema has rejected is rejected each time", () => {
  const Q: any = GitHub;
  const part = Q.fragment("Wrong", "User").select("id", "nmae");
  const faults = [1, 2, 3].map(() => faultsOf(() => Q.query(Q.field("viewer").select(part))));
  expect(faults.map(({ length }) => length)).toEqual([1, 1, 1]);
});

test("a fragment with rules is printed once in an operation, however often it is spread", () => {
  const Q: any = Plain;
  const ruled = Q.field("a")
    .as(LONG_NAME)
    .args({ n: Q.var("n", "Int") }, z.object({ n: z.int() }));
  const checksWith = (names) => {
    const part = Q.fragment("Ruled", "T").select(ruled);
    return checksOf(LONG_NAME, () => Q.query(names.map((name) => Q.field(name).select(part))));
  };
  expect(checksWith(["x", "y", "z"])).toBe(checksWith(["x"]));
});

test("a short name is checked once, until thousands of others have come", () => {
  const checksOfName = (name) => checksOf(name, () => Plain.query(name));
  use(() => Plain.query("seldom", LONG_NAME));
  expect(checksOfName("seldom")).toBe(0);
  expect(checksOfName(LONG_NAME)).toBeGreaterThan(0);
  String(Plain.query(Array.from({ length: 5000 }, (_, index) => `other${index}`)));
  expect(checksOfName("seldom")).toBe(1);
});

test("a word that has passed as one kind of token is checked again as another", () => {
  const Q: any = Plain;
  use(() => Q.query(Q.field("a").args({ b: "x", true: 1 }), Q.field("c").args({ d: true })));
  expect(faultsOf(() => Q.query(Q.field("a").args({ b: ["x", Q.enum("true")] })))).toHaveLength(1);
  expect(
    faultsOf(() =>
      Q.query(Q.field("a").args({ b: "x", true: 1 }), Q.field("c").args({ d: Q.enum("true") })),
    ),
  ).toHaveLength(1);
});

test("text stays right when there are more names than are remembered", () => {
  const names = Array.from({ length: 40_000 }, (_, index) => `f${index}`);
  expect(use(() => Plain.query(names))).toBe(`query{${names.join(" ")}}`);
});

describe("parts that double at each level", () => {
  const Q: any = GitHub;
  function doubled(levels) {
    let part = Q.fragment("F0", "User").select(Q.field("avatarUrl").args({ size: Q.var("n") }));
    for (let level = 1; level <= levels; level++) {
      part = Q.fragment(`F${level}`, "User").select(
        ["followers", "following"].map((name) => Q.field(name).nodes(part)),
      );
    }
    return Q.query(Q.field("viewer").select(part));
  }
  /** How often a built-in method is called for 4,096 copies of a field, over how often for 256. */
  function growthOf(holder, method) {
    const [few, many] = [8, 12].map(
      (levels) => callsDuring(holder, method, () => String(doubled(levels))).length,
    );
    return many / few;
  }

  test("are measured once each", () => expect(growthOf(WeakSet.prototype, "has")).toBeLessThan(4));
  test("do not hold a variable once for each copy", () =>
    expect(growthOf(Array.prototype, "push")).toBeLessThan(4));
});
