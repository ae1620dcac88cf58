import { Failure, locate } from "@querent/loader";
import { Kind, type NameNode, type ValueNode } from "graphql";

import { list, object, type Code } from "./layout";

/** JSON leaves the line and paragraph separators raw, and editors break lines at them. */
export function stringCode(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}

/** A JavaScript number where it prints as the same float, and else the digits themselves. */
function floatCode(token: string): string {
  const number = Number(token);
  // A number past 2^53 would be taken for an integer that has been rounded.
  return String(number) === token && !Number.isInteger(number) ? token : `Q.float("${token}")`;
}

export function valueCode(node: ValueNode): Code {
  switch (node.kind) {
    case Kind.VARIABLE:
      return `Q.var("${node.name.value}")`;
    case Kind.INT:
      return Number.isSafeInteger(Number(node.value)) ? node.value : `${node.value}n`;
    case Kind.FLOAT:
      return floatCode(node.value);
    case Kind.STRING:
      return stringCode(node.value);
    case Kind.BOOLEAN:
      return String(node.value);
    case Kind.NULL:
      return "null";
    case Kind.ENUM:
      return `Q.enum("${node.value}")`;
    case Kind.LIST:
      return list(node.values.map(valueCode));
    case Kind.OBJECT:
      return membersCode(node.fields);
  }
}

export function membersCode(nodes: readonly { name: NameNode; value: ValueNode }[]): Code {
  return uniqueObject(nodes.map(({ name, value }) => [name, valueCode(value)]));
}

/** A JavaScript object would keep only the last of two equal keys. */
export function uniqueObject(entries: readonly (readonly [NameNode, Code])[]): Code {
  const seen = new Set<string>();
  for (const [name] of entries) {
    if (seen.has(name.value)) {
      throw new Failure(`${locate(name)}: "${name.value}" is given twice. Remove one.`);
    }
    seen.add(name.value);
  }
  return object(entries.map(([name, code]) => [name.value, code]));
}
