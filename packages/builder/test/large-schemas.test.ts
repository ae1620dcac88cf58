import { readFileSync } from "node:fs";
import { join, relative } from "node:path";

import { moduleFor } from "../../support/cli";
import { COMPILERS, errorsIn, project } from "../../support/compilers";

/** A schema as Hasura makes one from a database, in which each table's filter reaches the others. */
function tables(count) {
  const each = (make) =>
    Array.from({ length: count }, (_, n) => make(n, (n + 1) % count)).join("\n");
  return `input Text { _eq: String }
    type Query { ${each((n) => `t${n}(where: where${n}): [T${n}!]!`)} }
    ${each((n, next) => `type T${n} { id: ID! kids(where: where${next}, limit: Int): [T${next}!]! }`)}
    ${each((n, next) => `input where${n} { _and: [where${n}!] _not: where${n} id: Text kids: where${next} }`)}`;
}

const USE = `import type { InputOf, SelectionOn } from "querent";
import { Q } from "./tables";
export const op = Q.query(Q.field("t1").args({ where: Q.var("where") }).select("id"));
export const document = op.toDocument();
export const rule = Q.input("where1");
export const not = (where: InputOf<typeof Q, "where1">) => ({ _not: where });
export const kids = Q.field("kids").args({ where: { kids: { id: { _eq: "1" } } } }).select(Q.scalarFields());
export const all = <Picked>(pick: SelectionOn<typeof Q, "T1", Picked>) => Q.query(Q.field("t1").select(kids, pick));
export const id: string | undefined = all(Q.on("T1").select("id")).parse({}).t1[0]?.kids[0]?.id;
export const aliased = <Alias extends string>(alias: Alias) => kids.as(alias);
export const limited = <Limit extends number>(limit: Limit) => kids.args({ limit }).args({ where: {} });
Q.field("kids").args({ limt: 1 });
Q.query(Q.field("t1").select(Q.field("kids").args({ where: { di: {} } }).select("id")));
`;

let generated;
beforeAll(async () => (generated = await moduleFor(tables(1500))));

test.each(COMPILERS)(
  "under TypeScript %s, 1,500 namesakes are checked, and declarations name recursive inputs",
  (_, compiler) => {
    const options = {
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: "../..",
      outDir: "out",
    };
    const folder = project({ "tables.ts": generated, "use.ts": USE }, options);
    expect(errorsIn(compiler, folder).map(({ message }) => message)).toEqual([
      expect.stringContaining("kids has no argument 'limt'. Did you mean 'limit'?"),
      expect.stringContaining("t1: where2 has no field 'di'. Did you mean 'id'?"),
    ]);
    const declarations = readFileSync(
      join(folder, "out", relative(".", folder), "use.d.ts"),
      "utf8",
    );
    expect(declarations.length).toBeLessThan(8000);
  },
  300_000,
);
