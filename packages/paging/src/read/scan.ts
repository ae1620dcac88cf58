// Finds the first pages of lists in an answer. It does not look inside them, since which rows count is up to each list.

import { checkDepth, getOwn, isList, isRecord } from "@querent/ast";

import { limitOf, type Level } from "../plan/levels";
import type { PagedList } from "./list";
import type { ListLocation, Location } from "./location";
import type { ReceivedPage } from "./page";

/** The outermost paged lists below an object. */
export function listsIn(location: Location): ListLocation[] {
  const found: ListLocation[] = [];
  scanObject(location, found);
  return found;
}

/** The same for the rows that are taken from a page. Only a first page has anything beside its rows. */
export function listsInPage(
  list: PagedList,
  page: ReceivedPage,
  sizes: Location["sizes"],
): ListLocation[] {
  const found: ListLocation[] = [];

  /** `paths` is what is left of the way from the page to its rows. */
  function visit(
    value: unknown,
    paths: readonly (readonly string[])[],
    at: Omit<Location, "object">,
  ): void {
    if (paths.some((path) => path.length === 0)) {
      if (!isList(value)) return;
      for (const [index, item] of value.entries()) {
        const row = list.rowAt(page, value, index);
        if (row) scanValue(item, { ...at, indices: [index], siblings: value, row }, found);
      }
    } else if (isRecord(value)) {
      const up = { ...at, object: value };
      for (const [key, level] of at.level.children) {
        const rest = paths.filter(([first]) => first === key).map((path) => path.slice(1));
        if (rest.length === 0) scanField(up, key, level, found);
        else visit(getOwn(value, key), rest, { up, key, level, indices: [], page, sizes });
      }
    }
  }

  const { parent, key, level, indices } = list.location;
  visit(page.value, list.field.rows, { up: parent, key, level, indices, page, sizes });
  return found;
}

function scanObject(location: Location, found: ListLocation[]): void {
  for (const [key, level] of location.level.children) scanField(location, key, level, found);
}

function scanField(parent: Location, key: string, level: Level, found: ListLocation[]): void {
  const value = getOwn(parent.object, key);
  if (value === undefined || value === null) return;
  for (const field of level.paged) {
    const limit = limitOf(field, parent.object);
    if (limit === undefined) continue;
    return addLists({ parent, key, level, indices: [], field, limit, firstPage: value }, found);
  }
  scanValue(value, { up: parent, key, level, indices: [], sizes: parent.sizes }, found);
}

/** A field may give a list of connections, each of which is paged on its own. */
function addLists(location: ListLocation, found: ListLocation[]): void {
  const { firstPage, field, indices } = location;
  if (!isList(firstPage) || field.pagination.lists.includes("")) {
    if (firstPage !== null) found.push(location);
    return;
  }
  checkDepth(indices.length);
  for (const [index, item] of firstPage.entries()) {
    addLists({ ...location, indices: [...indices, index], firstPage: item }, found);
  }
}

function scanValue(value: unknown, at: Omit<Location, "object">, found: ListLocation[]): void {
  if (isRecord(value)) return scanObject({ ...at, object: value }, found);
  if (!isList(value)) return;
  checkDepth(at.indices.length);
  for (const [index, item] of value.entries()) {
    scanValue(item, { ...at, indices: [...at.indices, index], siblings: value }, found);
  }
}
