import { isResizable, mostRows, type PagedField, type PageSizes } from "@querent/paging";

/** Each page of a list takes a request in turn, and may repeat a row, so the outermost keeps this many as long as it can. */
const FEW_ROWS = 4;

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

/** A field whose page size the client may choose, and the number of such fields around it. */
type Resizable = { readonly field: PagedField; readonly depth: number };

export function resizablesIn(lists: readonly PagedField[], depth = 0): Resizable[] {
  return lists.flatMap((field) =>
    isResizable(field)
      ? [{ field, depth }, ...resizablesIn(field.below, depth + 1)]
      : resizablesIn(field.below, depth),
  );
}

/**
 * The sizes that need the fewest requests within `maxRows`. Inner pages shrink to their typical sizes first,
 * since few parents fill them. Then the outermost page shrinks, since any further cut inside would need a
 * follow-up for most parents. Its last few rows go only after those inside.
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
  const spare = ({ field }: Resizable): number => Math.max(1, sizes(field) / typical(field));
  const rank = ({ field, depth }: Resizable): number =>
    depth === 0 && sizes(field) <= FEW_ROWS ? fields.length : depth;

  while (maxRowsOf(lists, sizes) > maxRows) {
    const [next] = fields
      .filter(({ field }) => sizes(field) > 1)
      .sort((a, b) => spare(b) - spare(a) || rank(a) - rank(b) || sizes(b.field) - sizes(a.field));
    if (!next) break;
    const least = spare(next) > 1 ? typical(next.field) : rank(next) === 0 ? FEW_ROWS : 1;
    const step = maxRows / maxRowsOf(lists, sizes);
    chosen.set(next.field, Math.max(least, Math.floor(sizes(next.field) * step)));
  }
  return sizes;
}
