// PostGraphile 4 compares each row with the values in its cursor. A null fails that comparison, so rows are
// skipped, and only the count shows it. A number that JSON has rounded loses rows or repeats them.

import { isList, parseJSON } from "@querent/ast";

import { argumentAt, fieldAt, hasLeaf } from "./detecting";
import type { NextPage, Page, Pagination, Position, Subject } from "./style";

/** A cursor is a JSON list in base64: the order's names, and then a row's values or its index. */
const ENCODED = /^WyJ[A-Za-z\d+/](?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}[A-Za-z\d+/=]=)?$/;
const ORDER = /_(?:asc|desc)$/i;
const ADVICE =
  'Page forwards by offset: .all({ by: { offset: "offset", size: "first", list: "nodes" } }).';
const SKIPPED = `Unless rows came and went meanwhile, the server has skipped some. ${ADVICE}`;
const INEXACT = `PostGraphile's cursor for this order does not point at one row. ${ADVICE}`;
const GAPS = `PostGraphile skips rows with a null in a later column of the order. ${ADVICE}`;

const isOrder = (value: unknown): value is string => typeof value === "string" && ORDER.test(value);
const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();
const isRounded = (value: number): boolean =>
  Number.isInteger(value) ? !Number.isSafeInteger(value) : Number(value.toPrecision(15)) !== value;

function readCursor(cursor: Position): { orders: string[]; values: unknown } | undefined {
  const parts = typeof cursor === "string" && ENCODED.test(cursor) && parseJSON(atob(cursor));
  if (!isList(parts) || parts.length < 2) return undefined;
  const orders = parts.slice(0, -1);
  return orders.every(isOrder) ? { orders, values: parts.at(-1) } : undefined;
}

/** The type of an order's column, such as `Int!`. It is empty if that is not known. */
function typeOf(subject: Subject, order = ""): string {
  const column = plain(order.replace(ORDER, ""));
  if (column === "primarykey" || (column === "id" && !subject.schema)) return "ID!";
  const node = fieldAt(subject, "nodes")?.composite;
  const name = node?.fieldNames().find((one) => plain(one) === column);
  return node?.field(name ?? "")?.type.text ?? "";
}

export function checkForPostGraphile(subject: Subject): Pagination["check"] {
  const types = [subject.args.orderBy]
    .flat()
    .filter(isOrder)
    .map((one) => typeOf(subject, one));
  // A BigFloat may round to a number that looks exact.
  const isSafe = types.every((type) => type.endsWith("!") && type !== "BigFloat!");
  if (isSafe || subject.field.all?.total) return undefined;
  const check = { total: "totalCount", advice: SKIPPED };
  // Without a schema, only a cursor shows the server.
  if (!subject.schema) return { ...check, onlyAfter: (cursor) => !!readCursor(cursor) };
  const isPostGraphile = argumentAt(subject, "after")?.type.name === "Cursor";
  return isPostGraphile && hasLeaf(subject, check.total) ? check : undefined;
}

/** The way to the next page, without a cursor of PostGraphile's that cannot be followed. */
export function vetCursor(
  next: NextPage,
  page: Page,
  subject: Subject,
  isBackward: boolean,
): NextPage {
  const { orders, values } = readCursor(next.position) ?? {};
  if (!orders) return next;
  const isInexact = (value: unknown, index: number): boolean =>
    typeof value === "number" && isRounded(value) && !/^Float/.test(typeOf(subject, orders[index]));
  if (isList(values) && !values.some(isInexact)) {
    const isSafe = orders.slice(1).every((order) => typeOf(subject, order).endsWith("!"));
    return isSafe ? next : { ...next, gaps: GAPS };
  }
  // Without a unique order, its flag is always false backwards.
  const hasMore = !!next.hasMore || (isBackward && !isList(values) && page.length === page.size);
  // The same page is asked for again, since the rest may fit in a larger one.
  const mayFit = !hasMore || page.length > page.skip;
  return mayFit ? { hasMore, position: undefined, isIndex: true } : { ...next, problem: INEXACT };
}
