import { refuse, refuseUnknownOptions } from "@querent/ast";

import { key } from "./key";
import { offset } from "./offset";
import { page } from "./page";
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
  refuseUnknownOptions(by, [...new Set(known), ...COMMON_KEYS], ".all()'s by");
  const missing = style
    ? style.required.find((name) => !by[name])
    : `one of ${STYLES.map(({ required }) => required[0]).join(", ")}`;
  if (missing) refuse({ code: "invalid-call", problem: `.all()'s by needs ${missing}.` });
}

/** Each `by` that the schema suggests. Relay's is empty, and without a schema it is the only one. */
export function detectStyles(subject: Subject): By[] {
  if (relay.detect(subject)) return [{}];
  return STYLES.map((style) => style.detect(subject))
    .filter((by) => by !== undefined)
    .map((by) => Object.fromEntries(Object.entries(by).filter(([, path]) => path !== undefined)));
}

export function paginationOf(by: By, subject: Subject): Pagination {
  return (styleOf(by) ?? relay).create(by, subject);
}
