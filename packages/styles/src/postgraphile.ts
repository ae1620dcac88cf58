// PostGraphile 4 compares each row with the columns in its cursor. A null fails that comparison, so the list
// ends early as if it were whole. So does a table without a primary key, backwards. Only the count shows it.

import { argumentAt, fieldAt, hasLeaf } from "./detecting";
import type { Pagination, Position, Subject } from "./style";

const COLUMN = /^(?!PRIMARY_KEY_)(\w+)_(?:ASC|DESC)$/;
const CHECK = {
  total: "totalCount",
  advice:
    "Unless rows came and went meanwhile, the server has skipped nulls, so order by columns that have none. Without a primary key, page forwards.",
};

const isOrder = (value: unknown): value is string =>
  typeof value === "string" && COLUMN.test(value);
const plain = (name: string): string => name.replaceAll("_", "").toLowerCase();

export function checkForPostGraphile(subject: Subject, isBackward: boolean): Pagination["check"] {
  const { args, field, schema } = subject;
  const orders = [args.orderBy].flat().filter(isOrder);
  const columns = orders.map((order) => plain(order.replace(COLUMN, "$1")));
  if (!orders[0] || field.all?.total) return undefined;
  // Without a schema, only a cursor shows the server. It is a JSON list in base64, which starts with the order's name.
  const start = btoa(`["${orders[0].toLowerCase()}",`).slice(0, -4);
  const onlyAfter = (at: Position): boolean => typeof at === "string" && at.startsWith(start);
  if (!schema) return isBackward || columns.join() !== "id" ? { ...CHECK, onlyAfter } : undefined;

  const [node, cursor] = [fieldAt(subject, "nodes")?.composite, argumentAt(subject, "after")?.type];
  if (!node || cursor?.name !== "Cursor" || !hasLeaf(subject, CHECK.total)) return undefined;
  const order = schema.type(argumentAt(subject, "orderBy")?.type.name ?? "");
  const hasKey = order?.kind === "enum" && order.nodes.has("PRIMARY_KEY_ASC");
  const required = node.fieldNames().filter((name) => node.field(name)?.type.text.endsWith("!"));
  const mayBeNull = columns.some((column) => !required.map(plain).includes(column));
  return mayBeNull || (isBackward && !hasKey) ? CHECK : undefined;
}
