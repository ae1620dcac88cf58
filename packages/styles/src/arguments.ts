import {
  checkDepth,
  getOwn,
  isList,
  isRecord,
  mergeByName,
  toJSONValue,
  toValueNode,
  type ArgumentNode,
  type Data,
  type FieldNode,
  type ValueNode,
  type VariableNode,
} from "@querent/ast";

/** The value at a path. A list on the way gives a list. */
export function valueAt(data: unknown, path: string | readonly string[], depth = 0): unknown {
  const names = typeof path === "string" ? path.split(".") : path;
  let value = data;
  for (let index = 0; names[index]; index++) {
    if (isList(value)) {
      checkDepth(depth);
      const rest = names.slice(index);
      return value.map((item) => valueAt(item, rest, depth + 1));
    }
    if (!isRecord(value)) return value === null ? null : undefined;
    value = getOwn(value, names[index] ?? "");
  }
  return value;
}

/** A copy with another value at a path. */
export function withValueAt(data: unknown, path: readonly string[], value: unknown): unknown {
  const [name, ...rest] = path;
  if (name === undefined) return value;
  const object = isRecord(data) ? data : {};
  return { ...object, [name]: withValueAt(getOwn(object, name), rest, value) };
}

export function argumentsOf(field: FieldNode, values?: ReadonlyMap<string, unknown>): Data {
  const args = toJSONValue({ kind: "Object", fields: field.arguments }, values);
  return isRecord(args) ? args : {};
}

/** Sets the argument at a path, and keeps those around it. `undefined` removes it. If the path leads into a variable, `change` gives that variable's replacement. */
export function withArgument(
  field: FieldNode,
  path: string,
  value: unknown,
  change: (variable: VariableNode, rest: string[], value: unknown) => ValueNode,
): FieldNode {
  function assign(members: readonly ArgumentNode[], names: string[]): readonly ArgumentNode[] {
    const [name = "", ...rest] = names;
    if (rest.length === 0 && value === undefined) return members.filter((one) => one.name !== name);
    if (rest.length === 0) return mergeByName(members, [{ name, value: toValueNode(value) }]);
    const old = members.find((one) => one.name === name)?.value;
    const merged: ValueNode =
      old?.kind === "Variable"
        ? change(old, rest, value)
        : { kind: "Object", fields: assign(old?.kind === "Object" ? old.fields : [], rest) };
    return mergeByName(members, [{ name, value: merged }]);
  }
  return { ...field, arguments: assign(field.arguments, path.split(".")) };
}

/** What is written at a path, or the variable that the path leads into. */
export function writtenAt(field: FieldNode, path: string): ValueNode | undefined {
  let node: ValueNode | undefined = { kind: "Object", fields: field.arguments };
  for (const name of path.split(".")) {
    if (node?.kind !== "Object") return node?.kind === "Variable" ? node : undefined;
    node = node.fields.find((one) => one.name === name)?.value;
  }
  return node;
}

/** The user's own `offset` or `skip` beside a cursor, token or key, and their sum. Servers apply it after that position. */
export function ownOffsets(args: Data, position: string, size = ""): [string[], number] {
  const groups = new Set(["", size.replace(/\w+$/, "")]);
  const given = [...groups]
    .flatMap((group) => [`${group}offset`, `${group}skip`])
    .filter(
      (path) => path !== position && path !== size && typeof valueAt(args, path) === "number",
    );
  return [given, given.reduce((sum, path) => sum + Number(valueAt(args, path)), 0)];
}

/** JSON that is equal for equal values, whatever the order of their keys. */
export function canonicalJSON(data: unknown, isKept?: (key: string) => boolean): string {
  return JSON.stringify(data, (key, value: unknown) => {
    if (isKept?.(key) === false) return undefined;
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
