// Finds the first pages of lists in an answer. It does not look inside them, since which rows count is up to each list.

import { checkDepth, getOwn, isList, isRecord } from "@querent/ast";

import { limitOf, type Level } from "../plan/levels";
import type { PagedList } from "./list";
import type { ListLocation, Location } from "./location";
import type { ReceivedPage } from "./page";

type Found = Omit<Location, "object"> & { readonly object: unknown };

/** Every row gets one, so it has one hidden class and no spread. */
function placed(
  { up, key, level, page, sizes }: Omit<Location, "object" | "indices">,
  object: unknown,
  indices: Location["indices"],
  siblings?: Location["siblings"],
  row?: Location["row"],
): Found {
  return { object, level, up, key, indices, siblings, page, row, sizes };
}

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
        if (row) scanValue(placed(at, item, [index], value, row), found);
      }
    } else if (isRecord(value)) {
      const up = placed(at, value, at.indices) as Location; // its object is a record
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
  scanValue(placed({ up: parent, key, level, sizes: parent.sizes }, value, []), found);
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

function scanValue(at: Found, found: ListLocation[]): void {
  const value = at.object;
  if (isRecord(value)) return scanObject(at as Location, found); // its object is a record
  if (!isList(value)) return;
  checkDepth(at.indices.length);
  for (const [index, item] of value.entries()) {
    scanValue(placed(at, item, [...at.indices, index], value, at.row), found);
  }
}
