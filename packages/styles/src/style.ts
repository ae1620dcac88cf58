import type { Data, FieldNode } from "@querent/ast";
import type { FieldDefinition, Schema } from "@querent/schema";

// A path is names joined by dots, into a field's arguments or into its value. The empty path is the
// value itself.

/** The `by` of `.all()`: paths, each under the name of its role. */
export type By = Readonly<Record<string, string | undefined>>;

/** Where a page starts, as JSON. `undefined` is where the user's own arguments start. */
export type Position = unknown;

/** A page to ask for. */
export interface Span {
  readonly position: Position;
  readonly size: number | undefined;
}

/** Where a list goes on. */
export interface Resumption {
  readonly position: Position;
  /** How many rows at that position have been taken already. */
  readonly skip?: number;
}

/** The field that is to be paged. */
export interface Subject {
  readonly field: FieldNode;
  /** Its arguments' values. */
  readonly args: Data;
  readonly schema: Schema | undefined;
  readonly definition: FieldDefinition | undefined;
}

/** A way of paging, such as by offset. */
export interface Style {
  /** The keys of a `by` in this style. The first one names the style. */
  readonly required: readonly string[];
  /** The `by` that the schema suggests. A wide search also tries unusual names and places. `key` has none, since only the user can give the key's order. */
  detect?(subject: Subject, isWide: boolean): By | undefined;
  create(by: By, subject: Subject): OwnParts;
}

/** A style may leave out what follows from the paths in any `by`. */
type OwnParts = Omit<Pagination, "size" | "lists" | "needs" | "farEnd"> & Partial<Pagination>;

/** How one field is paged. */
export interface Pagination {
  /** The argument for the page size. */
  readonly size: string | undefined;
  /** The user's arguments that would apply again after each position, and so are left out of later pages. */
  readonly firstPageOnly?: readonly string[];
  /** The argument that says where a page starts. */
  readonly position: string;
  /** Whether the user's own arguments start at an index, which points at another row once earlier rows change. */
  readonly startMoves: boolean;
  /** Whether each page goes before the last. */
  readonly isBackward?: boolean;
  /** Where the rows are. Several lists hold the same rows in different forms. */
  readonly lists: readonly string[];
  /** What `next` reads of a page. It is selected for it. */
  readonly needs: readonly string[];
  /** What `seek` reads of a page. */
  readonly needsToSeek?: readonly string[];
  /** What `next` and `seek` read of each row. */
  readonly rowKey?: string;
  /** What tells of the end of a page. If the user selects it too, it is given from the last page. */
  readonly farEnd: readonly string[];
  /** What the server calls its positions, if it is the one that makes them. They must never repeat. */
  readonly cursorName?: string;
  /** A count that a list must reach even if the user names none, and what to do if it does not. */
  readonly check?: { readonly total: string; readonly advice: string } | undefined;
  /** Paths that only some servers have. They are selected only once a cursor has shown such a server. */
  readonly late?: { readonly paths: string[]; isShownBy(cursor: Position): boolean } | undefined;
  /** How many of the rows that a page's total counts are not part of the list. `undefined` if unknown. */
  uncounted(rowsBeforePage: number, page: Page): number | undefined;
  /** The value for the `position` argument, if it is not the position itself. `undefined` leaves it as the user wrote it. */
  argumentFor?(position: Position): unknown;
  /** By page number: the same place in pages of up to `wanted` rows, and where to go on if the server clamps them. */
  resize?(position: Position, wanted: number, isMidPage: boolean): Span & { ifClamped?: Position };
  /** For a position that is an index: the place about so many rows earlier, and the rows from there to the position. */
  back?(position: Position, rows: number, longest: number): Resumption | undefined;
  /** By page number: the position of the page before. */
  pageBefore?(position: Position): Position;
  /** By page number: whether nothing says where the pages start. */
  readonly lacksStart?: boolean;
  /** Whether a value from a cursor could be one of its positions, with pages of at most so many rows. If absent, any could. */
  isPosition?(value: unknown, mostRows: number): boolean;
  next(page: Page): NextPage;
  /** Where to go on after only the first so many rows of a page, if the style can point there. */
  after?(page: Page, rows: number): Resumption | undefined;
  /** The smallest page that holds a row and, as far as the style allows, `margin` rows on each side of it. */
  seek?(page: Page, index: number, margin: number): Span | undefined;
}

/** A page as the server sent it. */
export interface Page extends Span {
  /** How many rows came. */
  readonly length: number;
  /** How many of those an earlier page had brought already. */
  readonly skip: number;
  /** Whether it is as long as was asked for, or as any page before it. */
  readonly isFull: boolean;
  /** Whether it shows that the list goes on: it is full, or has a row beyond those that were asked for again. */
  readonly goesOn: boolean;
  /** The most that any page of this field has held. */
  readonly longest: number;
  /** The value at a path in `needs`. A list on the way gives a list. */
  read(path: string): unknown;
  /** Each row's `rowKey`. */
  keys(): unknown[];
}

/** Its `position` is `undefined` if there is no way past the last page but to ask for it again. */
export interface NextPage extends Resumption {
  /** `undefined` if the server does not say. Then only a page with nothing new is the end. */
  readonly hasMore: boolean | undefined;
  /** Whether the position is only an index, and so points at another row once the list has changed. */
  readonly isIndex?: boolean;
  /** Where a saved cursor goes on instead, because by then this page may have grown. */
  readonly resume?: Resumption | undefined;
  /** Whether a server may answer the next page with an error just because the list has ended. */
  readonly mayHaveEnded?: boolean;
  /** Why the list cannot be trusted to be whole. */
  readonly problem?: string | undefined;
  /** Why the next page may leave rows out. Only the count of the whole list shows whether it did. */
  readonly gaps?: string;
}
