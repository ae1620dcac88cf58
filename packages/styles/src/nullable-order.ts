import { argumentAt, fieldAt, hasLeaf } from "./detecting";
import type { Pagination, Subject } from "./style";

const COLUMN = /^(?!PRIMARY_KEY_)(\w+)_(?:ASC|DESC)$/;

const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();

/**
 * PostGraphile compares each row with the columns in its cursor. A null fails that comparison, so
 * the list ends early as if it were whole. Only the count shows it.
 */
export function checkOfNullableOrder(subject: Subject): Pagination["check"] {
  if (argumentAt(subject, "after")?.type.name !== "Cursor") return undefined;
  const node = fieldAt(subject, "nodes")?.composite;
  if (!node || !hasLeaf(subject, "totalCount")) return undefined;
  const isNeverNull = (column: string): boolean =>
    node
      .fieldNames()
      .some((name) => plain(name) === plain(column) && node.field(name)?.type.text.endsWith("!"));
  const mayBeNull = [subject.args.orderBy].flat().some((order) => {
    const column = typeof order === "string" && COLUMN.exec(order)?.[1];
    return column && !isNeverNull(column);
  });
  const advice = "The server's cursors skip nulls, so order by columns that have none.";
  return mayBeNull ? { total: "totalCount", advice } : undefined;
}
