import { dig, getOwn, isRecord, obtain } from "@querent/ast";
import { LOOK_UP } from "@querent/styles";

import type { Level } from "../plan/levels";
import type { Location } from "../read/location";

/** For each list in an answer, whether the values at a path differ from row to row. Many of its rows may ask. */
const distinct = new WeakMap<readonly unknown[], Map<string, boolean>>();

/** The first of these keys whose value identifies an object. */
export function idOf(location: Location, ids = location.level.ids): Level["ids"][0] | undefined {
  return ids.find(({ key, lookUp }) => isIdOf(location, key, lookUp?.field === LOOK_UP));
}

/** Values that repeat within a list identify nothing, unless they are Relay's global ids. */
function isIdOf(location: Location, key: string, isGlobal: boolean): boolean {
  const id = scalarIn(getOwn(location.object, key));
  if (typeof id !== "string" && typeof id !== "number") return false;
  // An edge's node is the row, but any other object inside a row, such as its author, may well be shared.
  const isNode =
    !location.siblings && location.up?.level.selected.get(location.key)?.[0]?.field.name === "node";
  const siblings = isNode ? location.up?.siblings : location.siblings;
  if (isGlobal || !siblings) return true;

  const path = isNode ? [location.key, key] : [key];
  const known = obtain(distinct, siblings, () => new Map<string, boolean>());
  return obtain(known, path.join(), () => areDistinct(siblings, path));
}

/** An id may be inside an object of its own, as Contentful's `sys { id }` is. */
const scalarIn = (id: unknown): unknown => (isRecord(id) ? JSON.stringify(id) : id);

function areDistinct(rows: readonly unknown[], path: readonly string[]): boolean {
  const ids = rows.flatMap((row) => scalarIn(dig(row, ...path)) ?? []);
  return new Set(ids).size === ids.length;
}
