import { isList, setOwn, type Data } from "@querent/ast";
import { valueAt, withValueAt } from "@querent/styles";

import { byOf } from "../plan/levels";
import type { PagedList } from "./list";

/** Puts the rows of a list's pages into the result, in place of what was there. */
export function assemble(list: PagedList): void {
  const { parent, key, indices } = list.location;
  for (const [path, value] of changesTo(list)) {
    const keys = [key, ...indices, ...path].map(String);
    const name = keys.pop() ?? key;
    const holder = keys.reduce(childOf, parent.object);
    if (holder && Object.hasOwn(holder, name)) setOwn(holder, name, value);
  }
}

/** The same for the streamed list, in a copy, since earlier pages have been handed out. */
export function withLatestPage(data: unknown, list: PagedList): unknown {
  const keys = list.path.map(String);
  return changesTo(list).reduce((copy, [path, value]) => {
    const holder = valueAt(copy, [...keys, ...path].slice(0, -1));
    const isThere = holder !== null && valueAt(copy, [...keys, ...path]) !== undefined;
    return isThere ? withValueAt(copy, [...keys, ...path], value) : copy;
  }, data);
}

type Change = [path: readonly string[], value: unknown];

function changesTo(list: PagedList): Change[] {
  const { rows, farEnd, scalars, pagination } = list.field;
  const received = list.takePages();
  const pages = pagination.isBackward ? received.toReversed() : received;
  const lists = rows.flatMap((path, index): Change[] => {
    const taken = pages.flatMap((page) => {
      const own = page.lists[index];
      if (!isList(own)) return [];
      return page.taken === own.length
        ? own
        : own.filter((_, index) => page.placeOf(own, index) >= 0);
    });
    return pages.some((page) => isList(page.lists[index])) ? [[path, taken]] : [];
  });
  // The user's own `pageInfo`, or the like, spans all that was fetched.
  const isRelay = !byOf(list.field);
  const ends = [...farEnd, ...(list.isStreamed ? scalars : [])].flatMap((path): Change[] => {
    // An empty page has no cursor of its own, whereas in other styles a null tells of the end.
    const last = received.findLast(
      ({ length, value }) => !isRelay || length > 0 || valueAt(value, path) !== null,
    );
    return last ? [[path, valueAt(last.value, path)]] : [];
  });
  return [...lists, ...ends];
}

function childOf(holder: Data | undefined, key: string): Data | undefined {
  const child = holder?.[key];
  return typeof child === "object" && child !== null ? (child as Data) : undefined; // a list is read by index
}
