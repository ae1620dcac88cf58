// A property that is `undefined` makes no node. In a mutation's filter that would widen the write, and
// a builder does not know its operation, so each list of members remembers what was left out of it.

import { NONE, type ArgumentNode, type ValueNode } from "./nodes";

const OMITTED: unique symbol = Symbol.for("querent.omitted");

type Members = readonly ArgumentNode[] & { [OMITTED]?: readonly string[] };

/** The names that were given as `undefined` beside these arguments or input fields. */
export function omittedFrom(members: Members): readonly string[] {
  return members[OMITTED] ?? NONE;
}

/** A name that has a value among the members does not count as left out. */
export function withOmitted(members: Members, names: readonly string[]): readonly ArgumentNode[] {
  if (names.length === 0) return members;
  const omitted = new Set([...omittedFrom(members), ...names]);
  for (const { name } of members) omitted.delete(name);
  return Object.assign(members.slice(), { [OMITTED]: [...omitted] });
}

/** What zod rules made of `given`, with the memory of what was `undefined` in it. */
export function keepOmitted(output: ValueNode, given: ValueNode | undefined): ValueNode {
  if (output.kind === "List" && given?.kind === "List") {
    const values = output.values.map((item, index) => keepOmitted(item, given.values[index]));
    return { ...output, values };
  }
  if (output.kind !== "Object" || given?.kind !== "Object") return output;
  const before = new Map(given.fields.map(({ name, value }) => [name, value]));
  const fields = output.fields.map(({ name, value }) => ({
    name,
    value: keepOmitted(value, before.get(name)),
  }));
  const names = [...omittedFrom(output.fields), ...omittedFrom(given.fields)];
  return { ...output, fields: withOmitted(fields, names) };
}
