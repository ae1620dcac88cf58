import { checkDepth, getOwn, isList, isRecord } from "@querent/ast";

import type { PageSizes } from "../plan/query-writer";
import { limitOf, type Level, type PagedField } from "../plan/levels";
import type { ListLocation, PagedList } from "./list";
import type { ReceivedPage } from "./page";
import type { Row, Location } from "./location";

/** What a scan tells of. */
interface Finder {
  /** The first page of a list. It is to be taken in, and scanned in turn. */
  list(field: PagedField, location: ListLocation, limit: number, value: unknown): void;
  /** A list of rows, and which of them are taken. */
  rows?:
    ((list: readonly unknown[], rowAt: (index: number) => Row | undefined) => void) | undefined;
}

/** Walks one answer, and finds the paged lists in it. */
export class Scan {
  constructor(
    readonly sizes: PageSizes,
    private readonly finder: Finder,
  ) {}

  object(location: Location): void {
    for (const [key, level] of location.level.children) this.#field(location, key, level);
  }

  /** Scans the rows that are taken of a page. Only a first page has anything beside them. */
  page(list: PagedList, page: ReceivedPage): void {
    const { parent, key, level, indices } = list.location;
    this.#inPage(page.value, { list, page, paths: list.field.rows }, parent, key, level, indices);
  }

  #field(parent: Location, key: string, level: Level): void {
    const value = getOwn(parent.object, key);
    if (value === undefined || value === null) return;
    for (const field of level.paged) {
      const limit = limitOf(field, parent.object);
      if (limit !== undefined) {
        return this.#lists(field, { parent, key, level, indices: [] }, limit, value);
      }
    }
    this.#value(value, parent, key, level, []);
  }

  /** A field may give a list of connections, each of which is paged on its own. */
  #lists(field: PagedField, location: ListLocation, limit: number, value: unknown): void {
    if (!isList(value) || field.pagination.lists.includes("")) {
      if (value !== null) this.finder.list(field, location, limit, value);
      return;
    }
    checkDepth(location.indices.length);
    value.forEach((item, index) =>
      this.#lists(field, { ...location, indices: [...location.indices, index] }, limit, item),
    );
  }

  #value(
    value: unknown,
    up: Location,
    key: string,
    level: Level,
    indices: readonly number[],
    row?: Row,
  ): void {
    if (isRecord(value)) {
      this.object({
        object: value,
        level,
        up,
        key,
        indices,
        page: row?.page,
        row,
        sizes: this.sizes,
      });
    } else if (isList(value)) {
      checkDepth(indices.length);
      value.forEach((item, index) => this.#value(item, up, key, level, [...indices, index], row));
    }
  }

  /** `paths` is what is left of the way from the page to its rows. */
  #inPage(
    value: unknown,
    { list, page, paths }: { list: PagedList; page: ReceivedPage; paths: PagedField["rows"] },
    up: Location,
    key: string,
    level: Level | undefined,
    indices: readonly number[],
  ): void {
    if (paths.some((path) => path.length === 0)) {
      if (!isList(value)) return;
      const rowAt = (index: number): Row | undefined =>
        page.isTaken(value, index)
          ? { list, page, place: index - page.firstTaken(value) }
          : undefined;
      this.finder.rows?.(value, rowAt);
      if (!level || level.children.size === 0) return;
      for (const [index, item] of value.entries()) {
        const row = rowAt(index);
        if (row) this.#value(item, up, key, level, [index], row);
      }
      return;
    }
    if (!isRecord(value) || (!this.finder.rows && !level?.children.size)) return;
    const location = {
      object: value,
      level: level ?? up.level,
      up,
      key,
      indices,
      page,
      sizes: this.sizes,
    };
    for (const inner of new Set([
      ...paths.map(([first = ""]) => first),
      ...(level?.children.keys() ?? []),
    ])) {
      const rest = paths.filter(([first]) => first === inner).map((path) => path.slice(1));
      const child = level?.children.get(inner);
      if (rest.length > 0) {
        this.#inPage(getOwn(value, inner), { list, page, paths: rest }, location, inner, child, []);
      } else if (child) this.#field(location, inner, child);
    }
  }
}
