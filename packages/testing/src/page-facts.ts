import { isRecord, type Data } from "@querent/ast";
import type { CompositeType, FieldDefinition, TypeRef } from "@querent/schema";
import { valueAt, withValueAt, type By } from "@querent/styles";

import { Row } from "./thing";
import type { Window } from "./window";

/** The objects in which servers put the facts of a page. `""` is the object that holds the rows. */
const HOLDERS = [
  "",
  "pageInfo.",
  "page_info.",
  "meta.",
  "pagination.",
  "meta.pagination.",
  "paginatorInfo.",
  "info.",
];

const TOTALS = "total totalCount totalItems total_count totalDocs count";

/** The numbers and flags of a page, each under the names that servers give it. */
function numbersOf({ start, end, size, page, total }: Window): [names: string, value: unknown][] {
  const pageCount = size ? Math.ceil(total / size) : 1;
  return [
    [TOTALS, total],
    ["page currentPage current_page", page],
    ["pageCount totalPages total_pages pages", pageCount],
    ["lastPage", Math.max(1, pageCount)],
    ["pageSize page_size perPage limit", size ?? total],
    ["offset skip", start],
    ["pagingCounter", start + 1],
    ["hasNextPage hasMore hasMorePages", end < total],
    ["hasPreviousPage hasPrevPage", start > 0],
    ["nextPage", end < total ? page + 1 : null],
    ["prevPage previousPage", start > 0 ? page - 1 : null],
  ];
}

/** `own`, with the cursors, flags and counts that its type has and it does not give. */
export function withFacts(
  own: Data,
  type: CompositeType,
  window: Window,
  styles: readonly By[],
): Data {
  const { end, page, total, cursors } = window;
  const hasMore = end < total;
  // GitHub's search has an `issueCount`, a `userCount` and more.
  const counts = type.fieldNames().filter((name) => /(?<!page)Count$/.test(name));
  const facts = new Map<string | undefined, unknown>([
    ...counts.map((path) => [path, total] as const),
    ["pageInfo.startCursor", cursors[0] ?? null],
    ["pageInfo.endCursor", cursors.at(-1) ?? null],
  ]);
  for (const [names, value] of numbersOf(window)) {
    const paths = names.split(" ").flatMap((name) => HOLDERS.map((holder) => holder + name));
    for (const path of paths) {
      if (suits(fieldAt(type, path)?.type, value, names === TOTALS)) facts.set(path, value);
    }
  }
  for (const { more, token } of styles) {
    const isFlag = more && typeAt(type, more) === "Boolean";
    facts.set(more, isFlag ? hasMore : hasMore ? page + 1 : null);
    facts.set(token, hasMore ? cursors.at(-1) : null);
  }
  let data: unknown = { ...own };
  for (const [path, value] of facts) {
    if (!path || !typeAt(type, path) || valueAt(own, path) !== undefined) continue;
    data = withValueAt(data, path.split("."), value);
  }
  return data as Data; // an object stays one
}

/** A field with such a name may mean something else, as `nextPage: String!` does. A total may be of any scalar type. */
function suits(type: TypeRef | undefined, value: unknown, isTotal: boolean): boolean {
  if (!type || type.item || (value === null && type.text.endsWith("!"))) return false;
  return isTotal || type.name === (typeof value === "boolean" ? "Boolean" : "Int");
}

function fieldAt(type: CompositeType | undefined, path: string): FieldDefinition | undefined {
  const [name = "", ...rest] = path.split(".");
  const field = type?.field(name);
  return rest.length > 0 ? fieldAt(field?.composite, rest.join(".")) : field;
}

/** The name of the scalar at a dotted path. */
function typeAt(type: CompositeType, path: string): string | undefined {
  const field = fieldAt(type, path);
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
