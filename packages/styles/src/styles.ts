import { isRecord, quote, refuseCall, refuseUnknownOptions, type Data } from "@querent/ast";

import { valueAt } from "./arguments";
import { key } from "./key";
import { offset } from "./offset";
import { page } from "./page";
import { checkedForPostGraphile } from "./postgraphile";
import { isPresent, paths } from "./reading";
import { relay } from "./relay";
import type { By, Pagination, Style, Subject } from "./style";
import { token } from "./token";

/** The styles that have a `by`, in the order in which a schema is tried for them, after Relay's. */
const STYLES: readonly Style[] = [token, offset, page, key];

const COMMON_KEYS = ["size", "list", "more"];

const styleOf = (by: By): Style | undefined => STYLES.find(({ required }) => by[required[0] ?? ""]);

export function checkBy(by: By): void {
  const style = styleOf(by);
  const known = (style ? [style] : STYLES).flatMap(({ required }) => required);
  refuseUnknownOptions(by, [...new Set(known), ...COMMON_KEYS, "firstPage"], ".all()'s by");
  const missing = style
    ? style.required.find((name) => !by[name])
    : `one of ${STYLES.map(({ required }) => required[0]).join(", ")}`;
  if (missing) refuseCall(`.all()'s by needs ${missing}.`);
}

/**
 * Each `by` that the schema suggests. Relay's is empty, and without a schema it is the only one. Other
 * input objects are searched only if the usual places have no paging arguments.
 */
export function detectStyles(subject: Subject): By[] {
  const search = (isWide: boolean): By[] => {
    if (relay.detect(subject, isWide)) return [{}];
    return STYLES.map((style) => style.detect?.(subject, isWide))
      .filter((by) => by !== undefined)
      .map((by) => Object.fromEntries(Object.entries(by).filter(([, path]) => path !== undefined)));
  };
  const usual = search(false);
  return usual.length > 0 ? usual : search(true);
}

export function paginationOf(by: By, subject: Subject): Pagination {
  const { size, list = "", token, more } = by;
  // Where a field has both, they hold the same rows.
  const lists = list === "edges" || list === "nodes" ? ["edges", "nodes"] : [list];
  const needs = paths(token, more);
  const style = styleOf(by) ?? relay;
  const pagination = { size, lists, needs, farEnd: needs, ...style.create(by, subject) };
  return style === relay ? checkedForPostGraphile(pagination, subject) : pagination;
}

/** A path into a list or a scalar would replace the user's value there, such as a filter, from the second page on. */
export function whatBlocksPaths({ position, size }: Pagination, args: Data): string | undefined {
  for (const path of paths(position, size)) {
    const blocked = [...path.matchAll(/\./g)]
      .map(({ index }) => path.slice(0, index))
      .find((start) => isPresent(valueAt(args, start)) && !isRecord(valueAt(args, start)));
    if (blocked) {
      return `.all()'s by names ${quote(path)}, but ${quote(blocked)} is no input object. Choose a path through input objects only.`;
    }
  }
  return undefined;
}
