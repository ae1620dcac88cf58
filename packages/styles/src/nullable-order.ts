import { argumentAt, fieldAt, hasLeaf } from "./detecting";
import type { Pagination, Subject } from "./style";

const COLUMN = /^(?!PRIMARY_KEY_)(\w+)_(?:ASC|DESC)$/;
const CHECK = {
  total: "totalCount",
  advice: "The server's cursors skip nulls, so order by columns that have none.",
};

const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();

/**
 * PostGraphile compares each row with the columns in its cursor. A null fails that comparison, so
 * the list ends early as if it were whole. Only the count shows it.
 */
export function checkOfNullableOrder(subject: Subject): Pagination["check"] {
  const orders = [subject.args.orderBy].flat().map(String);
  const columns = orders.flatMap((order) => COLUMN.exec(order)?.[1] ?? []);
  if (columns.length === 0) return undefined;
  // Without a schema, only a cursor shows the server. It is a JSON list in base64, which starts with the order's name.
  const cursorStart = btoa(`["${orders[0]?.toLowerCase().replace(/\W/g, "")}",`).slice(0, -4);
  if (!subject.schema) return subject.field.all?.total ? undefined : { ...CHECK, cursorStart };

  const node = fieldAt(subject, "nodes")?.composite;
  const hasCount =
    argumentAt(subject, "after")?.type.name === "Cursor" && hasLeaf(subject, CHECK.total);
  const required = node?.fieldNames().filter((name) => node.field(name)?.type.text.endsWith("!"));
  const mayBeNull = (column: string): boolean => !required?.map(plain).includes(plain(column));
  return node && hasCount && columns.some(mayBeNull) ? CHECK : undefined;
}
