import { VALUE, type ValueNode } from "@querent/ast";

import { expectString } from "./arguments";

/** A value that is not data: a variable, an enum value or an exact float. */
export class Marker {
  constructor(private readonly node: ValueNode) {}

  get [VALUE](): ValueNode {
    return this.node;
  }
}

export function variable(name: unknown, type?: unknown): Marker {
  return new Marker({
    kind: "Variable",
    name: expectString(name, "Q.var()"),
    type: type === undefined ? undefined : expectString(type, "Q.var()"),
  });
}

export function enumValue(name: unknown): Marker {
  return new Marker({ kind: "Enum", value: expectString(name, "Q.enum()") });
}

export function float(digits: unknown): Marker {
  return new Marker({ kind: "Float", value: expectString(digits, "Q.float()") });
}
