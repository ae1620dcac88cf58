import { isList } from "@querent/ast";
import { paths, valueAt, type Page, type Position } from "@querent/styles";

import type { AskedPage } from "../plan/asked-page";
import type { PagedField } from "../plan/levels";

/** A page of one list, and which of its rows are taken into the result. */
export class ReceivedPage implements Page {
  readonly position: Position;
  readonly size: number | undefined;
  readonly skip: number;
  /** How many rows were taken before it. */
  readonly countBefore: number;
  /** The value at each of the field's paths to rows: a list, null, or `undefined` if it was skipped. */
  readonly lists: readonly unknown[];
  readonly length: number;
  /** How many of its own rows are taken. */
  readonly taken: number;
  /** How many of its rows are skipped or taken. The rest are beyond the limit. */
  readonly used: number;
  readonly isFull: boolean;
  readonly goesOn: boolean;

  constructor(
    readonly field: PagedField,
    /** The field's value in the answer. */
    readonly value: unknown,
    readonly asked: AskedPage,
    private readonly limit: number,
    /** If the list has changed: the indices of the new rows in the order of paging, which are then not just those after `skip`. */
    private readonly fresh?: readonly number[],
  ) {
    const { position, size, skip, overlap = 0, count } = asked;
    this.position = position;
    this.size = size;
    this.countBefore = count;
    this.lists = field.rows.map((path) => valueAt(value, path));
    this.length = Math.max(0, ...this.lists.filter(isList).map(({ length }) => length));
    this.taken = Math.max(0, Math.min(fresh?.length ?? this.length - skip, limit - count));
    this.used = fresh ? (fresh[this.taken] ?? this.length) : skip + this.taken;
    this.skip = this.used - this.taken;
    this.isFull = this.length > 0 && this.length >= Math.min(size ?? Infinity, field.longest);
    // A full page of known rows shows only that the next page must start later.
    this.goesOn = (fresh ? fresh.length > 0 : this.length > overlap) || this.isFull;
  }

  get longest(): number {
    return this.field.longest;
  }

  /** The same page with only the first so many of its taken rows. */
  cutTo(rows: number): ReceivedPage {
    return this.withRows(this.fresh, this.countBefore + rows);
  }

  /** The same page, of which only the rows at these indices are new. */
  withRows(fresh: readonly number[] | undefined, limit = this.limit): ReceivedPage {
    return new ReceivedPage(this.field, this.value, this.asked, limit, fresh);
  }

  /** The same page with just one of its taken rows, by its place in the order of paging. */
  only(place: number): ReceivedPage {
    return this.withRows([this.#indexAt(place)]);
  }

  /** The taken rows of one of its lists. */
  takenIn(list: readonly unknown[]): readonly unknown[] {
    if (this.taken === list.length && this.taken === this.length) return list;
    const indices = Array.from({ length: this.taken }, (_, place) => this.#indexAt(place));
    const present = indices.filter((index) => index < list.length);
    if (!this.field.pagination.isBackward) return present.map((index) => list[index]);
    return present.map((index) => list[list.length - 1 - index]).reverse();
  }

  #indexAt(place: number): number {
    return this.fresh?.[place] ?? this.skip + place;
  }

  /** The place among the taken rows of the row at an index of one of its lists. -1 if that row is not taken. */
  placeOf(list: readonly unknown[], index: number): number {
    const { isBackward } = this.field.pagination;
    const paged = isBackward ? list.length - 1 - index : index;
    const place = this.fresh ? this.fresh.indexOf(paged) : paged - this.skip;
    if (place < 0 || place >= this.taken) return -1;
    return isBackward ? this.taken - 1 - place : place;
  }

  /** Whether its rows, or anything that paging reads, is null. */
  hasNulls(): boolean {
    const { pagination, total } = this.field;
    const read = paths(...pagination.needs, total).map((path) => this.read(path));
    return [...this.lists, ...read, ...(pagination.rowKey ? this.keys() : [])].includes(null);
  }

  read(path: string): unknown {
    const keys = this.field.injected.get(path);
    return keys && valueAt(this.value, keys);
  }

  keys(): unknown[] {
    return this.field.rowIds.map((path) => valueAt(this.value, path)).find(isList) ?? [];
  }
}
