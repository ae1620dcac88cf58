/** A type string such as `[Int!]!`, taken apart. */
export interface TypeRef {
  readonly text: string;
  /** The type inside all the lists. */
  readonly name: string;
  readonly nonNull: boolean;
  /** Present for a list. */
  readonly item: TypeRef | undefined;
}

/** `text` must be a valid type string. */
export function parseTypeRef(text: string): TypeRef {
  const nonNull = text.endsWith("!");
  const inner = nonNull ? text.slice(0, -1) : text;
  const item = inner.startsWith("[") ? parseTypeRef(inner.slice(1, -1)) : undefined;
  return { text, name: item?.name ?? inner, nonNull, item };
}

export function withNonNull(type: TypeRef, nonNull: boolean): TypeRef {
  if (type.nonNull === nonNull) return type;
  return { ...type, nonNull, text: nonNull ? `${type.text}!` : type.text.slice(0, -1) };
}

/** https://spec.graphql.org/September2025/#AreTypesCompatible() */
export function canFeed(variable: TypeRef, position: TypeRef): boolean {
  if (position.nonNull && !variable.nonNull) return false;
  if (variable.item && position.item) return canFeed(variable.item, position.item);
  return !variable.item && !position.item && variable.name === position.name;
}

/** The loosest type that can feed both, or `a` when none can. */
export function strictest(a: TypeRef, b: TypeRef): TypeRef {
  const inner = a.item && b.item ? parseTypeRef(`[${strictest(a.item, b.item).text}]`) : a;
  return withNonNull(inner, a.nonNull || b.nonNull);
}

export function listDepth(type: TypeRef): number {
  return type.item ? listDepth(type.item) + 1 : 0;
}
