import { isList, setOwn, type Data } from "@querent/ast";

import { valueAt } from "../arguments";
import type { ListLocation } from "./location";
import type { ReceivedPage } from "./page";

/** Puts the rows of a list's pages into the result, in place of what was there. */
export function assemble(location: ListLocation, received: readonly ReceivedPage[]): void {
  const { rows, farEnd, pagination, copies } = location.field;
  const last = received.at(-1);
  if (!last) return;
  const pages = pagination.isBackward ? received.toReversed() : received;
  for (const [index, path] of rows.entries()) {
    const taken = pages.flatMap((page) => {
      const list = page.lists()[index];
      return isList(list) ? list.filter((_, index) => page.placeOf(list, index) >= 0) : [];
    });
    replace(location, path, (old) => (isList(old) ? taken : old));
  }
  // The user's own `pageInfo`, or the like, spans all that was fetched.
  for (const path of farEnd) {
    const latest = valueAt(last.value, path);
    // An empty page has no cursor of its own, whereas a token that is null tells of the end.
    const isKept =
      latest === undefined ||
      (latest === null && last.length === 0 && !copies.some(({ all }) => all?.by?.token));
    if (!isKept) replace(location, path, () => latest);
  }
}

function replace(
  { parent, key, indices }: ListLocation,
  path: readonly string[],
  change: (old: unknown) => unknown,
): void {
  const keys = [key, ...indices, ...path].map(String);
  const name = keys.pop() ?? key;
  const holder = keys.reduce(childOf, parent.object);
  if (holder && Object.hasOwn(holder, name)) setOwn(holder, name, change(holder[name]));
}

function childOf(holder: Data | undefined, key: string): Data | undefined {
  const child = holder?.[key];
  return typeof child === "object" && child !== null ? (child as Data) : undefined; // a list is read by index
}
