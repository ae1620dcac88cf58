import { readFileSync } from "node:fs";
import { join } from "node:path";

import { buildSchema, getNullableType, graphqlSync, isListType, isNonNullType } from "graphql";
import { BuildError, MutationError, ResultError } from "querent";

import { runs } from "../../support/effort";
import { loadModule, moduleFor } from "../../support/cli";
import { Random } from "../../support/random";
import { COMPILERS, errorsIn, project } from "../../support/compilers";
import { RandomProgram } from "./random-programs";

const PROGRAMS = runs(200);
const SDL = `${readFileSync(join(__dirname, "../../support/blog.graphql"), "utf8")}
  interface Error { reason: String! }
  type Failed implements Error { reason: String! }
  union Saved = Post | Denied | Failed
  type Payload { post: Post success: Boolean! }
  type Mutation { save: Saved saveAll: [Saved] publish: Payload count: Int }`;
const schema = buildSchema(SDL);
const random = new Random(1);
const programs = Array.from({ length: PROGRAMS }, () => new RandomProgram(schema, random));

const HEADER = `import type { Item, ResultOf } from "querent"; import { Q } from "./blog"; const f = Q.field;`;
const lines = programs.map(({ code }, index) => `export const p${index} = ${code};`);
const source = [HEADER, ...lines].join("\n");

const SCALARS = { Int: 1, Float: 1.5, Boolean: true, Mood: "GLAD", String: "text", ID: "id" };
const MEMBERS = {
  Actor: ["User", "Bot"],
  Feed: ["PostConnection", "Denied"],
  Saved: ["Post", "Denied", "Failed"],
};

function valueOf(type) {
  if (!isNonNullType(type) && random.chance(0.1)) return null;
  const present: any = getNullableType(type);
  if (isListType(present)) return random.times(1, 2, () => valueOf(present.ofType));
  return (
    SCALARS[present.name] ?? { __typename: random.pick(MEMBERS[present.name] ?? [present.name]) }
  );
}

/** What a program gets for each setting of its conditions, unless that leaves a selection empty or a mark throws. */
function resultsOf(program) {
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) => {
    const op = program(bits & 1, (bits >> 1) & 1, bits >> 2);
    try {
      op.toString();
    } catch (error) {
      if (error instanceof BuildError) return [];
      throw error;
    }
    const fieldResolver = (_parent, _args, _context, { returnType }) => valueOf(returnType);
    const { data, errors } = graphqlSync({ schema, source: op.toString(), fieldResolver });
    expect(errors).toBeUndefined();
    try {
      return [op.parse(JSON.parse(JSON.stringify(data)))];
    } catch (error) {
      if (error instanceof ResultError || error instanceof MutationError) return [];
      throw error;
    }
  });
}

/** The type that has only this value. A value itself would be refused for a key too many. */
function typeOf(value) {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const names = Object.getOwnPropertyNames(value).filter((name) => !/^(?:\d+|length)$/.test(name));
  const object = `{ ${names.map((name) => `${name}: ${typeOf(value[name])}`).join("; ")} }`;
  // Any key of a list can be read as `unknown`, though tsc gives lists no index signature.
  return Array.isArray(value)
    ? `([${value.map(typeOf)}] & ${object} & Record<string, unknown>)`
    : `Only<${object}>`;
}

/** tsc refuses an object for a type of optional keys unless the two have one in common. */
const keys = new Set([...source.matchAll(/"\w+"/g)].map(([key]) => key));
const ONLY = `type Only<T> = T & { [K in Exclude<${[...keys].join("|")}, keyof T>]?: undefined };`;

let blog, results, checks;
beforeAll(async () => {
  blog = await moduleFor(SDL);
  const built = loadModule(source, { "./blog": loadModule(blog) });
  results = programs.map((_, index) => [...new Set(resultsOf(built[`p${index}`]).map(typeOf))]);
  checks = results.flatMap((types, index) =>
    types.map((type) => ({
      index,
      code: `{ const real: ResultOf<ReturnType<typeof p${index}>> = some<${type}>(); }`,
    })),
  );
});

test.each(COMPILERS)(
  "under TypeScript %s, a program that compiles gets what its type says",
  (_, compiler) => {
    const text = [
      source,
      ...checks.map(({ code }) => code),
      ONLY,
      "declare function some<T>(): T;",
    ];
    const errors = errorsIn(compiler, project({ "blog.ts": blog, "programs.ts": text.join("\n") }));
    const refused = new Set(errors.map(({ line }) => line - 2).filter((index) => index < PROGRAMS));
    const falsehoods = errors.flatMap(({ line, message }) => {
      const index = line - 2 < PROGRAMS ? line - 2 : checks[line - 2 - PROGRAMS].index;
      return refused.has(index) ? [] : [{ program: lines[index], message }];
    });
    expect(falsehoods.sort((a, b) => a.program.length - b.program.length).slice(0, 3)).toEqual([]);

    // A program is refused only for a reassignment that would change its result's form.
    const firsts = [...refused].map((index) => errors.find(({ line }) => line === index + 2));
    expect(firsts.filter(({ underlined }) => !/^v\d+$/.test(underlined)).slice(0, 3)).toEqual([]);

    const checked = programs.filter((_, index) => !refused.has(index) && results[index].length > 0);
    expect(checked.length).toBeGreaterThan(PROGRAMS * 0.6);
    const featuresOf = (some) => new Set(some.flatMap(({ features }) => [...features]));
    expect(featuresOf(checked)).toEqual(featuresOf(programs));
  },
  300_000,
);
