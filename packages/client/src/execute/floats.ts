import { checkDepth, getOwn, isList, setOwn, type OperationNode } from "@querent/ast";
import { visitFields } from "@querent/paging";
import type { Schema } from "@querent/schema";

/** A large whole `Float` is written like an integer, and so was read as a string. This makes it a number again, in place. */
export function restoreFloats(data: unknown, node: OperationNode, schema?: Schema): void {
  visitFields(data, { node, schema }, (object, { key, type }) => {
    const value = getOwn(object, key);
    if (type === "Float" && value !== undefined) setOwn(object, key, toNumbers(value));
  });
}

function toNumbers(value: unknown, depth = 0): unknown {
  checkDepth(depth);
  if (isList(value)) return value.map((item) => toNumbers(item, depth + 1));
  return typeof value === "string" && /^-?\d{16,}$/.test(value) ? Number(value) : value;
}
