import type { Digest } from "@querent/loader";
import { builtInScalar, type StoredField, type StoredInputs } from "@querent/schema";

import { distinctSignatures, thinnedOut, type Signature } from "./namesakes";
import { block, inline, literals, SharedInterfaces, union, type Member } from "./type-text";

/** The `Schema` interface, in the form of the builder's `SchemaTypes`. */
export function emitTypes({ roots, types, directives, notes }: Digest): string {
  const argumentLists = new SharedInterfaces("A_");
  const definitions = new SharedInterfaces("F_");
  const namesakes = new Map<string, Signature[]>();

  function inputs(stored: StoredInputs, coordinateOf: (name: string) => string): Member[] {
    return Object.entries(stored).map(([name, type]) => [
      name,
      `"${type}"`,
      notes.get(coordinateOf(name)),
    ]);
  }

  function define({ type, args }: Signature): string {
    if (args.length === 0) return type;
    return definitions.nameFor(`{type:${type};args:${argumentLists.nameFor(inline(args))}}`);
  }

  function field(parent: string, name: string, stored: StoredField): Member {
    const [type, args] = typeof stored === "string" ? [stored, {}] : stored;
    const signature = {
      type: `"${type}"`,
      args: inputs(args, (arg) => `${parent}.${name}(${arg}:)`),
    };
    if (!namesakes.get(name)?.push(signature)) namesakes.set(name, [signature]);
    return [name, define(signature), notes.get(`${parent}.${name}`)];
  }

  function candidates([name, all]: readonly [string, Signature[]]): Member {
    return [name, union(thinnedOut(distinctSignatures(all)).map(define))];
  }

  const composites: Member[] = [];
  const members: Member[] = [];
  const deprecated: Member[] = [];
  const leftOut: Member[] = [];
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
      inputObjects.push([name, inline(inputs(type.fields, (key) => `${name}.${key}`))]);
      if (type.oneOf) oneOf.push(name);
    } else {
      const stored = Object.entries({ __typename: "String!", ...type.fields });
      composites.push([name, inline(stored.map(([key, value]) => field(name, key, value)))]);
      if (type.members) members.push([name, literals(type.members)]);
      if (type.deprecated) deprecated.push([name, literals(type.deprecated)]);
      if (type.leftOut) leftOut.push([name, JSON.stringify(type.leftOut)]);
    }
  }

  const fields = [...namesakes].sort(([a], [b]) => (a < b ? -1 : 1)).map(candidates);
  const uses = directives.map(([name, { locations, args }]): Member => {
    const list = inline(inputs(args, (arg) => `@${name}(${arg}:)`));
    return [name, `{ on: ${literals(locations)}; args: ${list} }`];
  });
  return `export interface Schema {
  roots: ${inline(Object.entries(roots).flatMap(([kind, name]) => (name ? [[kind, `"${name}"`]] : [])))};
  types: ${block(composites)};
  fields: ${block(fields)};
  members: ${block(members)};
  enums: ${block(enums)};
  inputs: ${block(inputObjects)};
  oneOf: ${literals(oneOf)};
  scalars: ${block(scalars)};
  directives: ${block(uses)};
  deprecated: ${block(deprecated)};
${leftOut.length > 0 ? `  leftOut: ${block(leftOut)};\n` : ""}}

${definitions.toString()}${argumentLists.toString()}`;
}
