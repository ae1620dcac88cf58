import type { FieldNode } from "@querent/ast";

/** The names that differ between paging forwards and backwards. */
export const FORWARD = {
  size: "first",
  from: "after",
  more: "hasNextPage",
  end: "endCursor",
} as const;
export const BACKWARD = {
  size: "last",
  from: "before",
  more: "hasPreviousPage",
  end: "startCursor",
} as const;
export type Direction = typeof FORWARD | typeof BACKWARD;

/** A field that was added for the client's own use, under an alias that the query does not have. */
export type Helper = AnchorHelper | CursorsHelper | PageHelper;

/** An `id` that `node(id:)` can look up. */
interface AnchorHelper {
  readonly kind: "anchor";
  readonly alias: string;
  /** Whether the object can be of this type. */
  readonly canBe: (type: string | undefined) => boolean;
}

/** The cursors of a connection's edges, for walking back to one of its nodes. */
interface CursorsHelper {
  readonly kind: "cursors";
  readonly alias: string;
  readonly field: FieldNode;
  readonly direction: Direction;
}

/** The `pageInfo` of an `.all()` connection. */
export interface PageHelper {
  readonly kind: "page";
  readonly alias: string;
  readonly field: FieldNode;
  readonly direction: Direction;
  readonly size: number;
  readonly limit: number;
}

/** Where `pages` left off. */
export interface Resume {
  readonly cursor: unknown;
  readonly count: number;
}
