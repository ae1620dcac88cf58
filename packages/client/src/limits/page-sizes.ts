import {
  isResizable,
  mostRows,
  type PagedField,
  type PagedTree,
  type PageSizes,
} from "@querent/paging";

type Tree = readonly PagedTree[];

interface Resizable {
  readonly field: PagedField;
  /** How many resizable lists it is inside. */
  readonly depth: number;
}

const STEP = 0.9;

export const SMALLEST: PageSizes = () => 1;

function rowsOf(field: PagedField, sizes: PageSizes): number {
  return isResizable(field) ? Math.min(sizes(field), mostRows(field)) : (field.size ?? 1);
}

/** The most pages and rows that an answer can hold: 100 issues with 10 comments each weigh 1,201. */
export function maxRowsOf(tree: Tree, sizes: PageSizes): number {
  return tree.reduce(
    (sum, { field, below }) => sum + 1 + rowsOf(field, sizes) * (1 + maxRowsOf(below, sizes)),
    0,
  );
}

export function resizablesIn(tree: Tree, depth = 0): Resizable[] {
  return tree.flatMap(({ field, below }) =>
    isResizable(field)
      ? [{ field, depth }, ...resizablesIn(below, depth + 1)]
      : resizablesIn(below, depth),
  );
}

/** Outer pages as large as they may be, and inner ones just large enough for most parents. */
export function typicalSizes(tree: Tree, largest: PageSizes, enough: PageSizes): PageSizes {
  const inner = new Set(
    resizablesIn(tree).flatMap(({ field, depth }) => (depth > 0 ? [field] : [])),
  );
  return (field) => Math.min(largest(field), inner.has(field) ? enough(field) : Infinity);
}

/**
 * The sizes that cost the fewest requests within a weight. Inner pages give up their spare rows
 * first, since few parents fill them. Then the outermost shrinks, as any cut further in would
 * need a follow-up for most parents.
 */
export function sizesWithin(
  weight: number,
  tree: Tree,
  largest: PageSizes,
  lean: PageSizes,
): PageSizes {
  if (maxRowsOf(tree, largest) <= weight) return largest;
  const fields = resizablesIn(tree);
  const chosen = new Map(fields.map(({ field }) => [field, rowsOf(field, largest)]));
  const sizes: PageSizes = (field) => chosen.get(field) ?? largest(field);
  const spare = ({ field }: Resizable): number => Math.max(1, sizes(field) / lean(field));

  while (maxRowsOf(tree, sizes) > weight) {
    const [next] = fields
      .filter(({ field }) => sizes(field) > 1)
      .sort((a, b) => spare(b) - spare(a) || a.depth - b.depth || sizes(b.field) - sizes(a.field));
    if (!next) break;
    const size = sizes(next.field);
    // Small steps at the end, so that little of the weight goes unused.
    const step = Math.max(STEP, weight / maxRowsOf(tree, sizes));
    chosen.set(
      next.field,
      Math.max(spare(next) > 1 ? lean(next.field) : 1, Math.floor(size * step)),
    );
  }
  return sizes;
}
