// Finds the first pages of lists in an answer. It does not look inside them, since which rows count is up to each list.

import { checkDepth, getOwn, isList, isRecord } from "@querent/ast";

import type { PageSizes } from "../plan/asked-page";
import { limitOf, type Level } from "../plan/levels";
import type { PagedList } from "./list";
import type { ListLocation, Location } from "./location";
import type { ReceivedPage } from "./page";

type Found = Omit<Location, "object"> & { readonly object: unknown };

/** Between a page and its rows: its list, and what is left of each way to those rows. */
interface Way {
  readonly list: PagedList;
  readonly page: ReceivedPage;
  readonly paths: readonly (readonly string[])[];
}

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
  scanValue(location, found);
  return found;
}

/** The same for the rows that are taken from a page. Only a first page has anything beside its rows. */
export function listsInPage(list: PagedList, page: ReceivedPage, sizes: PageSizes): ListLocation[] {
  const found: ListLocation[] = [];
  const { parent, key, level, indices } = list.location;
  const start = placed({ up: parent, key, level, page, sizes }, page.value, indices);
  scanValue(start, found, { list, page, paths: list.field.rows });
  return found;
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

function scanValue(at: Found, found: ListLocation[], way?: Way): void {
  const { object: value, page, sizes } = at;
  if (isList(value)) {
    checkDepth(at.indices.length);
    for (const [index, item] of value.entries()) {
      const row = way ? way.list.rowAt(way.page, value, index) : at.row;
      if (row || !way) scanValue(placed(at, item, [...at.indices, index], value, row), found);
    }
  } else if (isRecord(value)) {
    const up = at as Location; // its object is a record
    for (const [key, level] of at.level.children) {
      const paths = way?.paths.filter(([first]) => first === key).map((path) => path.slice(1));
      if (way && paths?.length) {
        const inner = placed({ up, key, level, page, sizes }, getOwn(value, key), []);
        scanValue(inner, found, { ...way, paths });
      } else scanField(up, key, level, found);
    }
  }
}
