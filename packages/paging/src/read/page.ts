import { isList } from "@querent/ast";

import { valueAt } from "../arguments";
import type { Checkpoint } from "../plan/query-writer";
import type { PagedField } from "../plan/levels";
import { paths } from "../styles/reading";
import type { Page, Position } from "../styles/style";

/** A page of one list, and which of its rows are taken into the result. */
export class ReceivedPage implements Page {
  readonly position: Position;
  readonly skip: number;
  /** How many rows were taken before it. */
  readonly countBefore: number;
  readonly length: number;
  /** How many of its own rows are taken. */
  readonly taken: number;

  constructor(
    readonly field: PagedField,
    /** The field's value in the answer. */
    readonly value: unknown,
    { position, skip, count }: Checkpoint,
    readonly size: number | undefined,
    limit: number,
    private readonly history: { readonly longest: number },
  ) {
    this.position = position;
    this.skip = skip;
    this.countBefore = count;
    this.length = Math.max(0, ...this.lists().map((list) => (isList(list) ? list.length : 0)));
    this.taken = Math.max(0, Math.min(this.length - skip, limit - count));
  }

  get longest(): number {
    return this.history.longest;
  }

  /** The value at each of the field's paths to rows: a list, null, or `undefined` if it was skipped. */
  lists(): unknown[] {
    return this.field.rows.map((path) => valueAt(this.value, path));
  }

  /** The index in one of its lists of the first row that is taken. */
  firstTaken(list: readonly unknown[]): number {
    return this.field.pagination.isBackward
      ? Math.max(0, list.length - this.skip - this.taken)
      : this.skip;
  }

  isTaken(list: readonly unknown[], index: number): boolean {
    const first = this.firstTaken(list);
    const end = this.field.pagination.isBackward ? list.length - this.skip : first + this.taken;
    return index >= first && index < end;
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

  /** The rows' ids, as far as the query shows them, in the order of paging. */
  ids(): unknown[] {
    const { injectedInRows, rowIds, pagination } = this.field;
    const ids = injectedInRows.has("id")
      ? this.#rows().map((row) => readInjected(row, injectedInRows, "id"))
      : (rowIds.map((path) => valueAt(this.value, path)).find(isList) ?? []);
    return pagination.isBackward ? ids.toReversed() : ids;
  }

  #rows(): unknown[] {
    return this.lists().find(isList) ?? [];
  }
}

function readInjected(value: unknown, aliases: ReadonlyMap<string, string>, path: string): unknown {
  const [name = "", ...rest] = path.split(".");
  const alias = aliases.get(name);
  return alias === undefined ? undefined : valueAt(value, [alias, ...rest]);
}
