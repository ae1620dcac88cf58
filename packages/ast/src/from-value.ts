import { sourceOf, type ValueNode } from "./nodes";
import { setOwn, type Data } from "./objects";

/** Gives its own answer for a node, or `undefined` to have the usual one. */
type Override = (node: ValueNode) => unknown;

function convert(node: ValueNode, override: Override): unknown {
  const special = override(node);
  if (special !== undefined) return special;
  switch (node.kind) {
    case "Int":
    case "Float":
      return Number(node.value);
    case "String":
    case "Enum":
    case "Boolean":
      return node.value;
    case "Null":
      return null;
    case "List":
      return node.values.map((item) => convert(item, override));
    case "Object": {
      const object: Data = {};
      for (const { name, value } of node.fields) {
        const member = convert(value, override);
        if (member !== undefined) setOwn(object, name, member);
      }
      return object;
    }
    case "Variable":
    case "Invalid":
      return undefined;
  }
}

/** A value as it travels in a request's variables. Files stay files. */
export function toJSONValue(node: ValueNode, variables?: ReadonlyMap<string, unknown>): unknown {
  return convert(node, (part) => {
    if (part.kind === "Variable") return variables?.get(part.name);
    if (part.kind === "Invalid") return sourceOf(part);
    const inexact = part.kind === "Int" && !Number.isSafeInteger(Number(part.value));
    return inexact && typeof sourceOf(part) === "bigint" ? part.value : undefined;
  });
}

/** A value as the user gave it, with enums as their names: what a zod schema expects to see. */
export function toSourceValue(node: ValueNode, variables?: ReadonlyMap<string, unknown>): unknown {
  return convert(node, (part) =>
    part.kind === "Variable" ? variables?.get(part.name) : sourceOf(part),
  );
}

/** Whether a node, or anything inside it, passes a test. */
export function someValue(node: ValueNode, test: (part: ValueNode) => boolean): boolean {
  if (test(node)) return true;
  if (node.kind === "List") return node.values.some((item) => someValue(item, test));
  return node.kind === "Object" && node.fields.some(({ value }) => someValue(value, test));
}

export function hasVariable(node: ValueNode): boolean {
  return someValue(node, (part) => part.kind === "Variable");
}

/** An invalid value that no zod schema could mend, since there is nothing to show it. */
export function isUnusable(node: ValueNode): boolean {
  return node.kind === "Invalid" && sourceOf(node) === undefined;
}

/** A `Q.float` that JSON would not carry as it is written. JSON spells out `1e18`, which is the same to a server. */
export function isInexactInJSON(node: ValueNode): boolean {
  if (node.kind !== "Float") return false;
  const number = Number(node.value);
  const isLarge = Math.abs(number) > Number.MAX_SAFE_INTEGER;
  if (isLarge && number.toExponential() === node.value.replace(/e\+?/i, "e+")) return false;
  return JSON.stringify(number) !== node.value;
}
