import { isList } from "@querent/ast";
import { isPresent, paths, valueAt, type Page, type Position } from "@querent/styles";

import type { Checkpoint } from "../plan/query-writer";
import { idPathsOf, type PagedField } from "../plan/levels";

/** Which page a query asks for. */
export interface AskedPage extends Checkpoint {
  readonly size: number | undefined;
  /** How many of the rows to skip are asked for again only to check the boundary. */
  readonly overlap: number;
}

/** A page of one list, and which of its rows are taken into the result. */
export class ReceivedPage implements Page {
  readonly position: Position;
  readonly size: number | undefined;
  readonly skip: number;
  /** How many rows were taken before it. */
  readonly countBefore: number;
  readonly length: number;
  /** How many of its own rows are taken. */
  readonly taken: number;
  /** How many of its rows are skipped or taken. The rest are beyond the limit. */
  readonly used: number;
  /** Whether it is as long as was asked for, or as any page before it. */
  readonly isFull: boolean;
  readonly goesOn: boolean;

  constructor(
    readonly field: PagedField,
    /** The field's value in the answer. */
    readonly value: unknown,
    { position, size, skip, overlap, count }: AskedPage,
    limit: number,
    private readonly history: { readonly longest: number },
    /** If the list has changed: the indices of the new rows, which are then not just those after `skip`. */
    readonly fresh?: readonly number[],
  ) {
    this.position = position;
    this.size = size;
    this.skip = skip;
    this.countBefore = count;
    this.length = Math.max(0, ...this.lists().map((list) => (isList(list) ? list.length : 0)));
    this.taken = Math.max(0, Math.min(fresh?.length ?? this.length - skip, limit - count));
    this.used = fresh ? (fresh[this.taken] ?? this.length) : skip + this.taken;
    this.isFull = this.length >= Math.min(size ?? Infinity, history.longest);
    // A full page of known rows shows only that the next page must start later.
    this.goesOn =
      (fresh ? fresh.length > 0 : this.length > overlap) ||
      (this.isFull && (!!fresh || overlap > 0));
  }

  get longest(): number {
    return this.history.longest;
  }

  /** The value at each of the field's paths to rows: a list, null, or `undefined` if it was skipped. */
  lists(): unknown[] {
    return this.field.rows.map((path) => valueAt(this.value, path));
  }

  /** The place among the taken rows of the row at an index of one of its lists. -1 if that row is not taken. */
  placeOf(list: readonly unknown[], index: number): number {
    const { skip, taken, fresh } = this;
    const end = this.field.pagination.isBackward ? list.length - skip : skip + taken;
    const place = fresh
      ? fresh.indexOf(index)
      : index < end
        ? index - Math.max(0, end - taken)
        : -1;
    return place >= 0 && place < taken ? place : -1;
  }

  /** Whether its rows, or anything that paging reads, is null. */
  hasNulls(): boolean {
    const { pagination, total } = this.field;
    const read = paths(...pagination.needs, total).map((path) => this.read(path));
    return [...this.lists(), ...read, ...(pagination.rowKey ? this.keys() : [])].includes(null);
  }

  read(path: string): unknown {
    return readInjected(this.value, this.field.injected, path);
  }

  keys(): unknown[] {
    const { injectedInRows, pagination } = this.field;
    return this.#rows().map((row) => readInjected(row, injectedInRows, pagination.rowKey ?? ""));
  }

  /** The rows' ids, in the order of paging. */
  ids(): unknown[] {
    const ids = idsIn(this.field, this.value) ?? [];
    return this.field.pagination.isBackward ? ids.toReversed() : ids;
  }

  #rows(): unknown[] {
    return this.lists().find(isList) ?? [];
  }
}

/** The ids in a field's value, with a gap for each null row. `undefined` if the query shows none, or they repeat and so are no ids. */
export function idsIn(field: PagedField, value: unknown): unknown[] | undefined {
  const ids = idPathsOf(field)
    .map((path) => valueAt(value, path))
    .find(isList);
  const present = ids?.filter(isPresent) ?? [];
  const areScalars = present.every((id) => typeof id !== "object");
  return areScalars && new Set(present).size === present.length ? ids : undefined;
}

function readInjected(value: unknown, aliases: ReadonlyMap<string, string>, path: string): unknown {
  const [name = "", ...rest] = path.split(".");
  const alias = aliases.get(name);
  return alias === undefined ? undefined : valueAt(value, [alias, ...rest]);
}
