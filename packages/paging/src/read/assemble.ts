import { dig, isList, setOwn, type Data } from "@querent/ast";
import { valueAt, withValueAt } from "@querent/styles";

import type { PagedList } from "./list";
import type { ReceivedPage } from "./page";

/** Puts the rows of a list's pages into the result, in place of what was there. */
export function assemble(list: PagedList): void {
  const { parent, key, indices } = list.location;
  for (const [path, value] of changesTo(list, list.takePages())) {
    const keys = [key, ...indices, ...path].map(String);
    const name = keys.pop() ?? key;
    const holder = dig(parent.object, ...keys);
    if (dig(holder, name) !== undefined) setOwn(holder as Data, name, value); // an object, or a list of lists
  }
}

/** The same for some pages of the streamed list, in a copy, since earlier pages have been handed out. */
export function withPages(data: unknown, list: PagedList, pages: readonly ReceivedPage[]): unknown {
  const keys = list.path.map(String);
  for (const [path, value] of changesTo(list, pages)) {
    const place = [...keys, ...path];
    if (dig(data, ...place) !== undefined) data = withValueAt(data, place, value);
  }
  return data;
}

type Change = [path: readonly string[], value: unknown];

function changesTo(list: PagedList, received: readonly ReceivedPage[]): Change[] {
  const { rows, farEnd, scalars, by, pagination } = list.field;
  const pages = pagination.isBackward ? received.toReversed() : received;
  const lists = rows.flatMap((path, index): Change[] => {
    const taken: unknown[] = []; // `flatMap` is slow on long lists
    for (const page of pages) {
      const own = page.lists[index];
      if (isList(own)) for (const row of page.takenIn(own)) taken.push(row);
    }
    return pages.some((page) => isList(page.lists[index])) ? [[path, taken]] : [];
  });
  // The user's own `pageInfo`, or the like, spans all that was fetched.
  const ends = [...farEnd, ...(list.isStreamed ? scalars : [])].flatMap((path): Change[] => {
    // An empty page of Relay's has no cursor, whereas in other styles a null tells of the end.
    const last = received.findLast(
      ({ length, value }) => !!by || length > 0 || valueAt(value, path) !== null,
    );
    return last ? [[path, valueAt(last.value, path)]] : [];
  });
  return [...lists, ...ends];
}
