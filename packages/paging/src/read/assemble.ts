import { isList, setOwn, type Data } from "@querent/ast";
import { valueAt } from "@querent/styles";

import { byOf } from "../plan/levels";
import type { ListLocation } from "./location";
import type { ReceivedPage } from "./page";

/** Puts the rows of a list's pages into the result, in place of what was there. */
export function assemble(location: ListLocation, received: readonly ReceivedPage[]): void {
  const { rows, farEnd, pagination } = location.field;
  if (received.length === 0) return;
  const pages = pagination.isBackward ? received.toReversed() : received;
  for (const [index, path] of rows.entries()) {
    const taken = pages.flatMap((page) => {
      const list = page.lists()[index];
      return isList(list) ? list.filter((_, index) => page.placeOf(list, index) >= 0) : [];
    });
    const hasList = pages.some((page) => isList(page.lists()[index]));
    if (hasList) replace(location, path, taken);
  }
  // The user's own `pageInfo`, or the like, spans all that was fetched.
  const isRelay = !byOf(location.field);
  for (const path of farEnd) {
    // An empty page has no cursor of its own, whereas in other styles a null tells of the end.
    const last = received.findLast(
      ({ length, value }) => !isRelay || length > 0 || valueAt(value, path) !== null,
    );
    if (last) replace(location, path, valueAt(last.value, path));
  }
}

function replace(
  { parent, key, indices }: ListLocation,
  path: readonly string[],
  value: unknown,
): void {
  const keys = [key, ...indices, ...path].map(String);
  const name = keys.pop() ?? key;
  const holder = keys.reduce(childOf, parent.object);
  if (holder && Object.hasOwn(holder, name)) setOwn(holder, name, value);
}

function childOf(holder: Data | undefined, key: string): Data | undefined {
  const child = holder?.[key];
  return typeof child === "object" && child !== null ? (child as Data) : undefined; // a list is read by index
}
