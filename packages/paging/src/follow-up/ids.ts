import { dig, getOwn, isRecord } from "@querent/ast";

import type { Location } from "../read/location";

/** For each list in an answer, whether the values at a path differ from row to row. Many of its rows may ask. */
const distinct = new WeakMap<readonly unknown[], Map<string, boolean>>();

/** Whether the value under a key identifies an object. Values that repeat within a list do not, unless they are Relay's global ids. */
export function isIdOf(location: Location, key: string, isGlobal: boolean): boolean {
  const id = scalarIn(getOwn(location.object, key));
  if (typeof id !== "string" && typeof id !== "number") return false;
  // An edge's node is the row, but any other object inside a row, such as its author, may well be shared.
  const isNode =
    !location.siblings && location.up?.level.selected.get(location.key)?.[0]?.field.name === "node";
  const siblings = isNode ? location.up?.siblings : location.siblings;
  if (isGlobal || !siblings) return true;

  const path = isNode ? [location.key, key] : [key];
  const known = distinct.get(siblings) ?? new Map<string, boolean>();
  distinct.set(siblings, known);
  const answer = known.get(path.join()) ?? areDistinct(siblings, path);
  known.set(path.join(), answer);
  return answer;
}

/** An id may be inside an object of its own, as Contentful's `sys { id }` is. */
const scalarIn = (id: unknown): unknown => (isRecord(id) ? JSON.stringify(id) : id);

function areDistinct(rows: readonly unknown[], path: readonly string[]): boolean {
  const ids = rows
    .map((row) => scalarIn(dig(row, ...path)))
    .filter((id) => id !== undefined && id !== null);
  return new Set(ids).size === ids.length;
}
