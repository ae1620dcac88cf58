import { moduleFor } from "../../support/cli";
import { COMPILERS, errorsIn, project } from "../../support/compilers";

const SDL = `
  input IntFilter { eq: Int }  input Where { id: IntFilter  OR: [Where!] }  input Bulk { where: Where  title: String }
  type Query { posts(where: Where): Int }
  type Post { id: ID! }  type TakenError { message: String }  union Saved = Post | TakenError
  type Mutation { save: Saved  remove(where: Where, filter: String): Int  bulk(input: Bulk): Int  prune(condition: Where = {}): Int }`;

const PROGRAM = `
  import type { VariablesOf } from "querent";
  import { expectType } from "../../packages/support/expect";
  import { Q } from "./schema";

  const [f, where] = [Q.field, { OR: [{ id: { eq: Q.var("id") } }] }];
  const remove = Q.mutation(f("remove").args({ where, filter: Q.var("text") }));
  expectType<VariablesOf<typeof remove>>().toBe<{ id: number; text?: string | null | undefined }>();
  const bulk = Q.mutation(f("bulk").args({ input: { where, title: Q.var("title") } }));
  expectType<VariablesOf<typeof bulk>>().toBe<{ id: number; title?: string | null | undefined }>();
  // @ts-expect-error
  Q.mutation(f("prune").args({ condition: Q.var("c") })).build({});

  const defaulted = remove.vars({ id: { default: 1 } });
  expectType<VariablesOf<typeof defaulted>["id"]>().toBe<number | undefined>();
  remove.vars({ id: "Int" }).build({ id: null });
  const saved = Q.mutation(f("save").orThrow().select(Q.on("Post").select("id"))).parse({});
  expectType(saved).toBe<{ save: { id: string } }>();
  Q.query(f("posts").args({ where })).build({});`;

test.each(COMPILERS)(
  "TypeScript %s requires a variable in a mutation's filter, and drops a union's errors",
  async (_, compiler) => {
    const folder = project({ "schema.ts": await moduleFor(SDL), "main.ts": PROGRAM });
    expect(errorsIn(compiler, folder)).toEqual([]);
  },
);
