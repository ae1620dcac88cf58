// An entity's fields describe a thing, and a payload's the outcome of a write. So an entity's `error` is data.

import type { CompositeType } from "./definitions";
import type { Schema } from "./schema";

const OUTCOME_FIELD =
  /^(?:__typename|ok|(?:is_?)?succe\w+|\w*errors?|message|(?:error|status)?code)$/i;

interface Readable {
  readonly types: ReadonlySet<CompositeType>;
  /** The `columnsOf` each. */
  columns?: ReadonlySet<string>;
}

const remembered = new WeakMap<Schema, Readable>();

/** Whether a query can return this type. One that tells nothing but an outcome is no entity, whoever returns it. */
export function isEntity(schema: Schema, type: CompositeType): boolean {
  const names = type.fieldNames();
  if (names.every((name) => OUTCOME_FIELD.test(name))) return false;
  const readable = readableIn(schema);
  if (readable.types.has(type)) return true;
  // drizzle-graphql returns a written row as a type of its own, with the columns of the one that queries return.
  if (names.some((name) => type.field(name)?.composite)) return false;
  readable.columns ??= new Set([...readable.types].map(columnsOf));
  return readable.columns.has(columnsOf(type));
}

function columnsOf(type: CompositeType): string {
  return type
    .fieldNames()
    .filter((name) => !type.field(name)?.composite)
    .join();
}

function readableIn(schema: Schema): Readable {
  const known = remembered.get(schema);
  if (known) return known;
  const root = schema.root("query");
  const types = new Set(root && [root]);
  // A set's loop goes on to what is added meanwhile.
  for (const type of types) {
    for (const name of type.reachableNames()) {
      const next = schema.composite(name);
      if (next) types.add(next);
    }
  }
  const readable = { types };
  remembered.set(schema, readable);
  return readable;
}
