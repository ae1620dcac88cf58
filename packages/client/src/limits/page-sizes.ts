import { isResizable, mostRows, type PagedField, type PageSizes } from "@querent/paging";

export const SMALLEST: PageSizes = () => 1;

export function rowsOf(field: PagedField, sizes: PageSizes): number {
  return isResizable(field) ? Math.min(sizes(field), mostRows(field)) : (field.size ?? 1);
}

/** The most pages and rows that an answer can hold: 1,201 for 100 issues with 10 comments each. */
export function maxRowsOf(lists: readonly PagedField[], sizes: PageSizes): number {
  return lists.reduce(
    (sum, field) => sum + 1 + rowsOf(field, sizes) * (1 + maxRowsOf(field.below, sizes)),
    0,
  );
}

/** The fields whose page size the client may choose, each with the number of such fields around it. */
export function resizablesIn(
  lists: readonly PagedField[],
  depth = 0,
): { field: PagedField; depth: number }[] {
  return lists.flatMap((field) =>
    isResizable(field)
      ? [{ field, depth }, ...resizablesIn(field.below, depth + 1)]
      : resizablesIn(field.below, depth),
  );
}

/** Outer pages as large as they may be, and inner pages just large enough for most parents. */
export function typicalSizes(
  lists: readonly PagedField[],
  largest: PageSizes,
  enough: PageSizes,
): PageSizes {
  const inner = new Set(
    resizablesIn(lists).flatMap(({ field, depth }) => (depth > 0 ? [field] : [])),
  );
  return (field) => Math.min(largest(field), inner.has(field) ? enough(field) : Infinity);
}

/**
 * The sizes that need the fewest requests within `maxRows`. Inner pages shrink to their typical sizes first,
 * since few parents fill them. Then the outermost page shrinks, since any further cut inside would need a
 * follow-up for most parents.
 */
export function sizesWithin(
  maxRows: number,
  lists: readonly PagedField[],
  largest: PageSizes,
  typical: PageSizes,
): PageSizes {
  const fields = resizablesIn(lists);
  const chosen = new Map(fields.map(({ field }) => [field, rowsOf(field, largest)]));
  const sizes: PageSizes = (field) => chosen.get(field) ?? largest(field);
  const spare = (field: PagedField): number => Math.max(1, sizes(field) / typical(field));

  while (maxRowsOf(lists, sizes) > maxRows) {
    const [next] = fields
      .filter(({ field }) => sizes(field) > 1)
      .sort(
        (a, b) =>
          spare(b.field) - spare(a.field) || a.depth - b.depth || sizes(b.field) - sizes(a.field),
      );
    if (!next) break;
    const { field } = next;
    const step = maxRows / maxRowsOf(lists, sizes);
    chosen.set(
      field,
      Math.max(spare(field) > 1 ? typical(field) : 1, Math.floor(sizes(field) * step)),
    );
  }
  return sizes;
}
