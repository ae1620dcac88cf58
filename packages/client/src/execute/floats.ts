import {
  bodyOf,
  getOwn,
  isList,
  isRecord,
  MAX_DEPTH,
  responseKey,
  setOwn,
  type OperationNode,
  type SelectionNode,
} from "@querent/ast";
import type { Schema } from "@querent/schema";

/** A large whole `Float` is written like an integer, and so was read as a string. This makes it a number again, in place. */
export function restoreFloats(
  data: unknown,
  node: OperationNode,
  schema: Schema | undefined,
): void {
  function visit(
    value: unknown,
    selections: readonly SelectionNode[],
    parent: string | undefined,
  ): void {
    if (isList(value)) {
      for (const item of value.flat(MAX_DEPTH)) if (!isList(item)) visit(item, selections, parent);
    }
    if (!isRecord(value)) return;
    for (const selection of selections) {
      if (selection.kind !== "Field") {
        const body = bodyOf(selection);
        visit(value, body.selections, body.on ?? parent);
        continue;
      }
      const key = responseKey(selection);
      const inner = getOwn(value, key);
      const type = schema?.field(parent, selection.name)?.type.name;
      if (type === "Float" && inner !== undefined) setOwn(value, key, toNumbers(inner));
      else if (type) visit(inner, selection.selections, type);
    }
  }
  visit(data, node.selections, schema?.root(node.operation)?.name);
}

function toNumbers(value: unknown, depth = 0): unknown {
  if (isList(value) && depth < MAX_DEPTH) return value.map((item) => toNumbers(item, depth + 1));
  return typeof value === "string" && /^-?\d{16,}$/.test(value) ? Number(value) : value;
}
