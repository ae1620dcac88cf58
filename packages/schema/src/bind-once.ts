import { moved, type Issues, type Place } from "@querent/ast";

import type { Coercion, VariablePosition } from "./coerce";
import type { CompositeType } from "./definitions";

/** A fragment or a reused selection set that passed, with the variables in it. */
interface Bound {
  readonly part: object;
  readonly place: Place;
  readonly positions: readonly VariablePosition[];
}

const remembered = new WeakMap<CompositeType, WeakMap<object, Bound>>();

/** Parts that double at each level would hold millions of positions, of a few kinds. */
function withoutMostRepeats(positions: VariablePosition[]): VariablePosition[] {
  if (positions.length < 100) return positions;
  const kindOf = (one: VariablePosition): string =>
    [one.name, one.type.text, one.hasDefault, one.inOneOf].join();
  return [...new Map(positions.map((one) => [kindOf(one), one])).values()];
}

/** Binds a part, unless an earlier operation has done so under the same type. Either way, `values` gets its variables. */
export function bindOnce<Part extends object>(
  part: Part,
  type: CompositeType,
  place: Place,
  values: Coercion,
  issues: Issues,
  bind: () => Part,
): Part {
  let parts = remembered.get(type);
  if (!parts) remembered.set(type, (parts = new WeakMap()));
  const known = parts.get(part);
  if (known) {
    for (const position of known.positions) {
      values.positions.push({ ...position, place: moved(position.place, known.place, place) });
    }
    return known.part as Part; // stored below, for the same key
  }
  const [first, encodings] = [values.positions.length, values.encodings];
  const bound = bind();
  const positions = withoutMostRepeats(values.positions.splice(first));
  for (const position of positions) values.positions.push(position);
  // A user's codec may give another value next time.
  if (issues.found.length === 0 && values.encodings === encodings) {
    parts.set(part, { part: bound, place, positions });
  }
  return bound;
}
