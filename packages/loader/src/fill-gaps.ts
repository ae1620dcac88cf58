import { isList, isRecord, obtain, type Data } from "@querent/ast";

import { HAS_DEFAULT } from "./store";

/** Applies `change` to each object of a list. Anything else is left for graphql-js to refuse. */
function mapList(list: unknown, change: (item: Data) => Data): unknown {
  return isList(list) ? list.map((item) => (isRecord(item) ? change(item) : item)) : list;
}

function recordsIn(list: unknown): Data[] {
  return isList(list) ? list.filter(isRecord) : [];
}

/** graphql-js goes by the reason alone. */
function withReason(item: Data): Data {
  if (item.isDeprecated !== true) return item;
  return { ...item, deprecationReason: item.deprecationReason ?? "No longer supported" };
}

/**
 * Servers print defaults that do not fit their type, which graphql-js drops, or in JSON's syntax or as
 * JSON values, which it refuses. A client only needs to know that there is one, unless it is the number of a first page.
 */
function withDefaultMarked(input: Data): Data {
  const { defaultValue: value = null, description } = input;
  if (value === null && !description) return withReason(input);
  const text = typeof description === "string" ? description.replaceAll(HAS_DEFAULT, " ") : "";
  return {
    ...withReason(input),
    defaultValue: ["0", "1"].find((one) => one === value || Number(one) === value) ?? null,
    description: value === null ? text : HAS_DEFAULT + text,
  };
}

/**
 * Servers leave out, or null, keys whose empty value is plain. This puts them back, unless the
 * result has errors: a null may then stand for a list that was lost.
 */
export function fillGaps(schema: Data, hasErrors: boolean): Data {
  const filled = (list: unknown, plain: Data[] = []): unknown => list ?? (hasErrors ? null : plain);
  const withArgs = (item: Data): Data =>
    isList(item.args) && item.args.length === 0
      ? withReason(item)
      : { ...withReason(item), args: mapList(filled(item.args), withDefaultMarked) };
  const interfacesOf = new Map<unknown, Data[]>();
  for (const { kind, name, possibleTypes } of recordsIn(schema.types)) {
    if (kind !== "INTERFACE") continue;
    for (const member of recordsIn(possibleTypes)) {
      obtain(interfacesOf, member.name, () => []).push({ kind, name });
    }
  }
  return {
    ...schema,
    directives: mapList(schema.directives, withArgs),
    types: mapList(schema.types, (type) => ({
      ...type,
      interfaces: filled(type.interfaces, interfacesOf.get(type.name)),
      fields: mapList(type.fields, withArgs),
      inputFields: mapList(type.inputFields, withDefaultMarked),
      enumValues: mapList(type.enumValues, withReason),
    })),
  };
}
