import { isList, isRecord, type Data } from "@querent/ast";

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

function withArgs(item: Data): Data {
  return { ...withReason(item), args: mapList(item.args ?? [], withReason) };
}

/** Servers leave out, or null, keys whose empty value is plain. This puts them back. */
export function fillGaps(schema: Data): Data {
  const interfacesOf = new Map<unknown, Data[]>();
  for (const { kind, name, possibleTypes } of recordsIn(schema.types)) {
    if (kind !== "INTERFACE") continue;
    for (const member of recordsIn(possibleTypes)) {
      interfacesOf.set(member.name, [...(interfacesOf.get(member.name) ?? []), { kind, name }]);
    }
  }
  return {
    ...schema,
    directives: mapList(schema.directives, withArgs),
    types: mapList(schema.types, (type) => ({
      ...type,
      interfaces: type.interfaces ?? interfacesOf.get(type.name) ?? [],
      fields: mapList(type.fields, withArgs),
      inputFields: mapList(type.inputFields, withReason),
      enumValues: mapList(type.enumValues, withReason),
    })),
  };
}
