// PostGraphile 4 compares each row with the values in its cursor. A null fails that comparison, so rows are
// skipped, and only the count shows it. A number that JSON has rounded loses rows or repeats them.

import { isList, parseJSON } from "@querent/ast";

import { argumentAt, fieldAt, hasLeaf } from "./detecting";
import { paths } from "./reading";
import { CURSORS } from "./relay";
import type { NextPage, Page, Pagination, Position, Subject } from "./style";

/** A cursor is a JSON list in base64: the order's names, and then a row's values or its index. */
const ENCODED = /^WyJ[A-Za-z\d+/](?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}[A-Za-z\d+/=]=)?$/;
const ORDER = /_(?:asc|desc)$/i;
/** Any other type may be a `numeric`, since a Postgres domain gives it a name of its own. */
const NOT_NUMERIC = /^(?:ID|Int|BigInt|Float|String|Boolean|Date|Datetime|UUID)!?$/;
/** More than the 15 digits that a number is sure to keep. */
const LONG = /[1-9]\d{14,}[1-9]/;
const ADVICE =
  'Page forwards by offset: .all({ by: { offset: "offset", size: "first", list: "nodes" } }).';
const SKIPPED = `Unless rows came and went meanwhile, the server has skipped some. ${ADVICE}`;
const COUNT = { total: "totalCount", advice: SKIPPED };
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

const isShownBy = (cursor: Position): boolean => !!readCursor(cursor);

/** The path in a page to an order's column, and its type, such as `Int!`. The type is empty if it is not known. */
function columnOf(subject: Subject, order: string): { path: string; type: string } {
  const column = plain(order.replace(ORDER, ""));
  const isKey = column === "primarykey" || (column === "id" && !subject.schema);
  const names = fieldAt(subject, "nodes")?.composite?.fieldNames() ?? [];
  const path = `nodes.${names.find((name) => plain(name) === column) ?? ""}`;
  return { path, type: isKey ? "ID!" : (fieldAt(subject, path)?.type.text ?? "") };
}

const mayBeNull = ({ type }: { type: string }): boolean => !type.endsWith("!");

/** Relay's paging, with what it takes to notice a cursor of PostGraphile's that cannot be followed. */
export function checkedForPostGraphile(relay: Pagination, subject: Subject): Pagination {
  const { args, field, schema } = subject;
  const isCandidate = !schema || argumentAt(subject, "after")?.type.name === "Cursor";
  const orders = isCandidate ? [args.orderBy].flat().filter(isOrder) : [];
  const columns = orders.map((order) => columnOf(subject, order));
  const has = (path: string): boolean => !schema || hasLeaf(subject, path);
  // A long numeric may round to a number that looks exact. The column's text shows that. For an unknown column, the cursor's own row comes again.
  const numerics = columns.filter(({ type }) => !NOT_NUMERIC.test(type));
  const needs = numerics.map(({ path, type }) => (type ? path : CURSORS)).filter(has);
  const check =
    columns.some(mayBeNull) && !field.all?.total && has(COUNT.total) ? COUNT : undefined;
  const late = schema ? undefined : { paths: paths(...needs, check?.total), isShownBy };
  const next = (page: Page): NextPage => nextAfter(page, relay, subject);
  return { ...relay, next, check, late, needs: [...relay.needs, ...needs] };
}

function nextAfter(page: Page, relay: Pagination, subject: Subject): NextPage {
  const next = relay.next(page);
  const cursors = isShownBy(page.position) && page.read(CURSORS);
  if (isList(cursors) && cursors.includes(page.position)) return { ...next, problem: INEXACT };
  const { orders, values } = readCursor(next.position) ?? {};
  if (!orders) return next;
  const columns = orders.map((order) => columnOf(subject, order));
  function isInexact(value: unknown, index: number): boolean {
    const { path = "", type = "" } = columns[index] ?? {};
    if (typeof value !== "number" || type.startsWith("Float")) return false;
    const text = String([page.read(path)].flat().at(relay.isBackward ? 0 : -1));
    const isSame = text.replace(/\.0*$/, "") === String(value);
    return !isSame && (isRounded(value) || LONG.test(text.replace(".", "")));
  }
  if (isList(values) && !values.some(isInexact)) {
    return columns.slice(1).some(mayBeNull) ? { ...next, gaps: GAPS } : next;
  }
  // Without a unique order, its flag is always false backwards.
  const mayHideMore = !!relay.isBackward && !isList(values) && page.length === page.size;
  const hasMore = !!next.hasMore || mayHideMore;
  // The same page is asked for again, since the rest may fit in a larger one.
  const mayFit = !hasMore || page.length > page.skip;
  return mayFit ? { hasMore, position: undefined, isIndex: true } : { ...next, problem: INEXACT };
}
