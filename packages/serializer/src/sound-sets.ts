import type { Occurrence, SelectionNode } from "@querent/ast";
import type { Schema } from "@querent/schema";

// What the merge check remembers from one operation to the next.

/** A series of reused selection sets, under one schema. */
export interface Sound {
  /** Their fields, once those have passed the check together. */
  fields?: ReadonlyMap<string, readonly Occurrence[]>;
  longer?: WeakMap<object, Sound>;
}

/** Fragments can be combined without end, so the memory starts afresh after so many fields. */
const MAX_REMEMBERED = 20_000;
let memory: Sound = {};
let fieldsRemembered = 0;

function withAlso(sound: Sound, key: object): Sound {
  sound.longer ??= new WeakMap();
  let longer = sound.longer.get(key);
  if (!longer) sound.longer.set(key, (longer = {}));
  return longer;
}

export function soundOf(
  sets: readonly (readonly SelectionNode[])[],
  schema: Schema | undefined,
): Sound {
  return sets.reduce(withAlso, schema ? withAlso(memory, schema) : memory);
}

/** A series that failed counts towards the bound too, since looking it up has made its entry. */
export function noteChecked(
  sound: Sound,
  fields: NonNullable<Sound["fields"]>,
  hasPassed: boolean,
): void {
  if (hasPassed) sound.fields = fields;
  for (const group of fields.values()) fieldsRemembered += group.length;
  if (fieldsRemembered > MAX_REMEMBERED) [memory, fieldsRemembered] = [{}, 0];
}
