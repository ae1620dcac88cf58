import * as g from "graphql";

import * as n from "../../support/graphql-nodes";
import { anywhere, at, remove, type Change } from "./change";

const ODD_VALUES = [
  ...[n.int(1), n.float("1.5"), n.float("1.0"), n.string("1"), n.boolean(true)],
  ...[n.enumValue("NOPE"), n.list([]), n.list([n.list([n.string("x")])]), n.object([])],
];

/** Faults in a value, wherever the value is written. */
export function valueChanges(origin): Record<string, Change> {
  const inValue = (test, change) =>
    at("values", (place) => place.origin === origin && test(place), change);
  const named = (place): any => g.getNamedType(place.type);
  const isObject = (place) => place.node.fields && g.isInputObjectType(named(place));
  const required = (place) =>
    place.node.fields.find(({ name }) =>
      g.isRequiredInputField(named(place).getFields()[name.value]),
    );
  const changes = {
    "another kind of value": inValue(anywhere, ({ replace }, op) =>
      replace(op.random.pick(ODD_VALUES)),
    ),
    "null in any place": inValue(anywhere, ({ replace }) => replace(n.nullValue())),
    "one list too many": inValue(anywhere, ({ node, replace }, op) => {
      op.stateTypes();
      replace(n.list([node]));
    }),
    "an Int out of range": inValue(
      (place) => named(place).name === "Int",
      ({ replace }, op) => replace(n.int(op.random.pick([2 ** 31, -(2 ** 31) - 1]))),
    ),
    "an unknown enum value": inValue(
      ({ node }) => node.kind === "EnumValue",
      ({ node }, op) => (node.value = op.random.pick([`${node.value}X`, "toString"])),
    ),
    "an unknown input field": inValue(isObject, ({ node }, op) =>
      node.fields.push(n.member(op.random.pick(["nope", "valueOf", "__proto__"]), n.int(1))),
    ),
    "a missing input field": inValue(
      (place) => isObject(place) && required(place),
      (place) => remove(place.node.fields, required(place)),
    ),
    "@oneOf without exactly one key": inValue(
      (place) => isObject(place) && named(place).isOneOf,
      ({ node: { fields } }, op) => {
        const other = fields[0].name.value === "id" ? "name" : "id";
        if (op.random.chance(0.3)) fields.pop();
        else fields.push(n.member(other, op.random.pick([n.string("x"), n.nullValue()])));
      },
    ),
  };
  return Object.fromEntries(
    Object.entries(changes).map(([name, change]) => [`${origin}: ${name}`, change]),
  );
}
