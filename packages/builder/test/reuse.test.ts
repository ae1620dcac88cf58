import { Q as Plain } from "querent";
import * as z from "zod";

import { Q as GitHub } from "../../examples/generated/github";
import { faultsOf } from "../../support/faults";

// What was found in a part is remembered. No check may be lost by that, wherever the part goes next.

/** Builds often enough for all to be remembered. */
function use(build) {
  const texts = [1, 2, 3].map(() => String(build()));
  expect(new Set(texts).size).toBe(1);
  return texts[0];
}

describe.each<[string, any]>([
  ["plain", Plain],
  ["typed", GitHub],
])("with a %s Q, a part that has passed", (_, Q) => {
  const viewer = (...items) => Q.query(Q.field("viewer").select(items));
  const avatar = (size) => Q.field("avatarUrl").args({ size });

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
  const names = Array.from({ length: 4000 }, (_, index) => `f${index}`);
  expect(use(() => Plain.query(names))).toBe(`query{${names.join(" ")}}`);
});
