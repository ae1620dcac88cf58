import type { NextPage, Page, Span } from "./style";

// What several styles read of a page.

export const paths = (...all: (string | undefined)[]): string[] =>
  all.filter((path) => path !== undefined);

/** The names that lead from a paged field to each row of one of its lists. */
export const rowPathIn = (list: string): string[] =>
  list === "edges" ? ["edges", "node"] : list.split(".").filter(Boolean);

export const lastName = (path: string): string => path.slice(path.lastIndexOf(".") + 1);

export const isPresent = (value: unknown): boolean =>
  value !== undefined && value !== null && value !== "";

export const numberOr = (value: unknown, otherwise: number): number =>
  typeof value === "number" ? value : otherwise;

/** What a `more` flag says. A server may give the next page's number in its place, or null. */
export function flagAt(page: Page, path: string | undefined): boolean | undefined {
  const flag = path === undefined ? undefined : page.read(path);
  return flag === undefined ? undefined : Boolean(flag);
}

/** Goes on from the token or cursor at a path. Without one, the list must have ended. */
export function afterToken(page: Page, path: string, hasMore: boolean | undefined): NextPage {
  const position = page.read(path);
  if (isPresent(position)) return { hasMore, position };
  const problem = `The server reports more pages, but sent no ${lastName(path)}.`;
  return { hasMore: false, position: undefined, problem: hasMore ? problem : undefined };
}

/**
 * Goes on after the last row that has a mark, which is its key or its cursor. Null rows beyond it
 * will come again. `marks` is in the order of paging.
 */
export function afterLastMark(
  page: Page,
  marks: readonly unknown[],
  hasMore: boolean | undefined,
  name: string,
): NextPage {
  const last = marks.findLastIndex(isPresent);
  if (last >= 0) return { hasMore, position: marks[last], skip: page.length - 1 - last };
  const isStuck =
    hasMore !== false && page.length <= page.skip && (page.isFull || hasMore === true);
  const problem = isStuck ? `A whole page has no ${name}, so there is no way past it.` : undefined;
  return { hasMore, position: undefined, problem };
}

/** The page around a row, which starts after the mark of an earlier row. */
export function seekAfterMark(
  page: Page,
  marks: readonly unknown[],
  index: number,
  margin: number,
): Span | undefined {
  const size = 2 * margin + 1;
  if (index <= margin) return { position: page.position, size };
  const mark = marks[index - margin - 1];
  return isPresent(mark) ? { position: mark, size } : undefined;
}
