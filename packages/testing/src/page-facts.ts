import { isRecord, type Data } from "@querent/ast";
import { valueAt, withValueAt, type By } from "@querent/paging";
import type { CompositeType } from "@querent/schema";

import { Row } from "./thing";
import type { Window } from "./window";

const TOTALS = ["total", "totalItems", "total_count", "totalDocs", "count", "pageInfo.total"];

/** `own`, with the cursors, flags and counts that its type has and it does not give. */
export function withFacts(
  own: Data,
  type: CompositeType,
  rows: readonly Row[],
  { start, end, nextPage, cursors }: Window,
  styles: readonly By[],
): Data {
  const hasMore = end < rows.length;
  // GitHub's search has an `issueCount`, a `userCount` and more.
  const counts = type.fieldNames().filter((name) => /(?<!page)Count$/.test(name));
  const facts = new Map<string | undefined, unknown>([
    ...[...TOTALS, ...counts].map((path) => [path, rows.length] as const),
    ["pageInfo.hasNextPage", hasMore],
    ["pageInfo.hasPreviousPage", start > 0],
    ["pageInfo.startCursor", cursors[0] ?? null],
    ["pageInfo.endCursor", cursors.at(-1) ?? null],
  ]);
  for (const { more, token } of styles) {
    const isFlag = more && typeAt(type, more) === "Boolean";
    facts.set(more, isFlag ? hasMore : hasMore ? nextPage : null);
    facts.set(token, hasMore ? cursors.at(-1) : null);
  }
  let data: unknown = { ...own };
  for (const [path, value] of facts) {
    if (!path || !typeAt(type, path) || valueAt(own, path) !== undefined) continue;
    data = withValueAt(data, path.split("."), value);
  }
  return data as Data; // an object stays one
}

/** The name of the scalar at a dotted path. */
function typeAt(type: CompositeType | undefined, path: string): string | undefined {
  const [name = "", ...rest] = path.split(".");
  const field = type?.field(name);
  if (rest.length > 0) return typeAt(field?.composite, rest.join("."));
  return field?.composite ? undefined : field?.type.name;
}

export function edgeOf(row: Row, cursor: unknown, edge: CompositeType): Row {
  const { data, place } = row;
  const own = isRecord(data) && isRecord(data.$edge) ? data.$edge : {};
  return new Row(
    { ...own, ...(edge.field("cursor") && { cursor }), node: row },
    { ...place, path: `${place.path}.edge` },
  );
}
