import { builtInScalar, type StoredField, type StoredInputs } from "@querent/schema";

import type { Digest } from "./store";

// Only GraphQL names and type strings are written, and always as keys or in quotes, never as
// identifiers. So no schema can clash with a keyword or a global, and none can inject code.

type Member = readonly [key: string, type: string];

const union = (members: Iterable<string>): string => [...members].join("|") || "never";
const literals = (names: readonly string[]): string => union(names.map((name) => `"${name}"`));

/** Without spaces, which would add a twentieth to the module. */
function inline(members: readonly Member[]): string {
  return `{${members.map(([key, type]) => `${key}:${type}`).join(";")}}`;
}

function block(members: readonly Member[]): string {
  return members.length === 0
    ? "{}"
    : `{\n${members.map(([key, type]) => `    ${key}: ${type};\n`).join("")}  }`;
}

function inputs(stored: StoredInputs): string {
  return inline(Object.entries(stored).map(([name, type]) => [name, `"${type}"`]));
}

/** Gives equal types one interface, so that tsc does the work on each only once. */
class SharedInterfaces {
  readonly #names = new Map<string, string>();

  constructor(private readonly prefix: string) {}

  nameFor(body: string): string {
    const name = this.#names.get(body) ?? this.prefix + String(this.#names.size);
    this.#names.set(body, name);
    return name;
  }

  toString(): string {
    return [...this.#names].map(([body, name]) => `interface ${name} ${body}\n`).join("");
  }
}

/** The `Schema` interface, in the form of the builder's `SchemaTypes`. */
export function emitTypes({ roots, types, directives }: Digest): string {
  const argumentLists = new SharedInterfaces("A");
  const definitions = new SharedInterfaces("F");
  const definitionsByName = new Map<string, Set<string>>();

  function field([name, stored]: readonly [string, StoredField]): Member {
    const definition =
      typeof stored === "string"
        ? `"${stored}"`
        : definitions.nameFor(
            `{type:"${stored[0]}";args:${argumentLists.nameFor(inputs(stored[1]))}}`,
          );
    definitionsByName.set(name, (definitionsByName.get(name) ?? new Set<string>()).add(definition));
    return [name, definition];
  }

  const composites: Member[] = [];
  const members: Member[] = [];
  const enums: Member[] = [];
  const inputObjects: Member[] = [];
  const scalars: Member[] = [];
  const oneOf: string[] = [];
  for (const [name, type] of types) {
    if (type.kind === "scalar") {
      if (!builtInScalar(name)) scalars.push([name, "unknown"]);
    } else if (type.kind === "enum") {
      enums.push([name, literals(type.values)]);
    } else if (type.kind === "input") {
      inputObjects.push([name, inputs(type.fields)]);
      if (type.oneOf) oneOf.push(name);
    } else {
      composites.push([
        name,
        inline(Object.entries({ __typename: "String!", ...type.fields }).map(field)),
      ]);
      if (type.members) members.push([name, literals(type.members)]);
    }
  }

  const fields = [...definitionsByName].sort(([a], [b]) => (a < b ? -1 : 1));
  return `export interface Schema {
  roots: ${inline(Object.entries(roots).flatMap(([kind, name]) => (name ? [[kind, `"${name}"`]] : [])))};
  types: ${block(composites)};
  fields: ${block(fields.map(([name, candidates]) => [name, union(candidates)]))};
  members: ${block(members)};
  enums: ${block(enums)};
  inputs: ${block(inputObjects)};
  oneOf: ${literals(oneOf)};
  scalars: ${block(scalars)};
  directives: ${block(directives.map(([name, { locations, args }]) => [name, `{ on: ${literals(locations)}; args: ${inputs(args)} }`]))};
}

${definitions.toString()}${argumentLists.toString()}`;
}
