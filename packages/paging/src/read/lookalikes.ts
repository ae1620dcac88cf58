// Only a schema can tell rows from other lists, such as facets. Without one, another list that changes from page to page is an error.

import { dig, isList, isRecord } from "@querent/ast";

import type { ReceivedPage } from "./page";

/** By key, the JSON of the other lists in a first page that are as long as its rows. */
export type Lookalikes = ReadonlyMap<string, string>;

export function lookalikesIn({ field, value, length }: ReceivedPage): Lookalikes {
  const isOwn = (key: string): boolean =>
    key.startsWith(field.injectedPrefix) || field.rows.some(([first]) => first === key);
  const others = Object.entries(isRecord(value) ? value : {}).filter(
    ([key, list]) => isList(list) && list.length === length && !isOwn(key),
  );
  return new Map(others.map(([key, list]) => [key, JSON.stringify(list)]));
}

export function findSecondList(first: Lookalikes, { value }: ReceivedPage): string | undefined {
  const [key] = [...first].find(([key, json]) => JSON.stringify(dig(value, key)) !== json) ?? [];
  return key && `${key} comes in pages too, and would be short. Leave it out, or use a schema.`;
}
