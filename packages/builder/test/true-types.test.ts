import { readFileSync } from "node:fs";
import { join } from "node:path";

import { buildSchema, getNullableType, graphqlSync, isListType, isNonNullType } from "graphql";
import { BuildError } from "querent";

import { runs } from "../../support/effort";
import { loadModule } from "../../support/cli";
import { Random } from "../../support/random";
import { BLOG, COMPILERS, errorsIn, project } from "../../support/compilers";
import { RandomProgram } from "./random-programs";
import * as blog from "../../support/blog-format-2";

const PROGRAMS = runs(200);
const schema = buildSchema(readFileSync(join(__dirname, "../../support/blog.graphql"), "utf8"));
const random = new Random(1);
const programs = Array.from({ length: PROGRAMS }, () => new RandomProgram(schema, random));

const HEADER = `import type { Item, ResultOf } from "querent"; import { Q } from "${BLOG}"; const f = Q.field;`;
const lines = programs.map(({ code }, index) => `export const p${index} = ${code};`);
const source = [HEADER, ...lines].join("\n");

const SCALARS = { Int: 1, Float: 1.5, Mood: "GLAD", String: "text", ID: "id" };
const MEMBERS = { Actor: ["User", "Bot"], Feed: ["PostConnection", "Denied"] };

function valueOf(type) {
  if (!isNonNullType(type) && random.chance(0.1)) return null;
  const present: any = getNullableType(type);
  if (isListType(present)) return random.times(1, 2, () => valueOf(present.ofType));
  return (
    SCALARS[present.name] ?? { __typename: random.pick(MEMBERS[present.name] ?? [present.name]) }
  );
}

/** What a program gets for each setting of its conditions, unless that leaves a selection empty. */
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
    return [op.parse(JSON.parse(JSON.stringify(data)))];
  });
}

/** The type that has only this value. A value itself would be refused for a key too many. */
function typeOf(value) {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const names = Object.getOwnPropertyNames(value).filter((name) => !/^(?:\d+|length)$/.test(name));
  const object = `{ ${names.map((name) => `${name}: ${typeOf(value[name])}`).join("; ")} }`;
  return Array.isArray(value) ? `([${value.map(typeOf)}] & ${object})` : `Only<${object}>`;
}

/** tsc refuses an object for a type of optional keys unless the two have one in common. */
const keys = new Set([...source.matchAll(/"\w+"/g)].map(([key]) => key));
const ONLY = `type Only<T> = T & { [K in Exclude<${[...keys].join("|")}, keyof T>]?: undefined };`;

const built = loadModule(source, { [BLOG]: blog });
const results = programs.map((_, index) => [...new Set(resultsOf(built[`p${index}`]).map(typeOf))]);
const checks = results.flatMap((types, index) =>
  types.map((type) => ({
    index,
    code: `{ const real: ResultOf<ReturnType<typeof p${index}>> = some<${type}>(); }`,
  })),
);

test.each(COMPILERS)(
  "under TypeScript %s, a program that compiles gets what its type says",
  (_, compiler) => {
    const text = [
      source,
      ...checks.map(({ code }) => code),
      ONLY,
      "declare function some<T>(): T;",
    ];
    const errors = errorsIn(compiler, project({ "programs.ts": text.join("\n") }));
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
