import { getOwn } from "@querent/ast";
import type { CompositeType } from "@querent/schema";

import { canonicalJSON } from "../arguments";
import { chainOf, type Location } from "../read/location";
import type { Position } from "../styles/style";

/** From one object to the next. */
export interface Step {
  /** The object as it was first seen. */
  readonly location: Location;
  /** For a paged field: the page to ask for. */
  readonly page?: { readonly position: Position; readonly size: number | undefined } | undefined;
  /** Where in a list the object is likely to be. */
  readonly indices: readonly number[];
  /** Its identity check: what must be equal to show that it is the same object. "everything" includes its lists' first pages. */
  readonly check: "none" | "id" | "own fields" | "everything";
  readonly idKey: string | undefined;
}

/** A way back to an object: from the root, or from an ancestor that `node` can look up. */
export interface Route {
  readonly lookUp?:
    { readonly location: Location; readonly id: unknown; readonly type: CompositeType } | undefined;
  readonly steps: readonly Step[];
  /** Whether it asks a whole list, so that the object's neighbours answer too. */
  readonly isWide: boolean;
}

function isId(value: unknown): boolean {
  return typeof value === "string" || typeof value === "number";
}

/**
 * The routes to an object, the cheapest first. Each start is tried with every page on the way narrowed
 * to the one row, and then with the pages as they first were.
 */
export function routesTo(parent: Location, canRepeatRoot: boolean): Route[] {
  const chain = chainOf(parent);
  const firstList = chain.findIndex(({ indices }) => indices.length > 0);
  // Up to the first list, the same path from the root is as good as a look-up.
  const firstLookUp = !canRepeatRoot ? 0 : firstList < 0 ? Infinity : firstList;
  const starts = chain.flatMap((location, index): { index: number; lookUp: Route["lookUp"] }[] => {
    const id = location.level.ids.find(
      ({ key, lookUpAs }) => lookUpAs && isId(getOwn(location.object, key)),
    );
    if (index === 0) return canRepeatRoot ? [{ index, lookUp: undefined }] : [];
    if (!id?.lookUpAs || index < firstLookUp) return [];
    return [{ index, lookUp: { location, id: location.object[id.key], type: id.lookUpAs } }];
  });

  return starts.reverse().flatMap(({ index, lookUp }) => {
    const locations = chain.slice(index + 1);
    const [narrow, wide] = [true, false].map((isNarrowed) => {
      const sought = locations.map((location) =>
        isNarrowed ? seek(location, locations) : undefined,
      );
      const steps = locations.map((location, place) =>
        stepTo(location, sought[place], identityCheckOf(locations, place)),
      );
      const isWide = locations.some(
        (location, place) => location.indices.length > (location.row && sought[place] ? 1 : 0),
      );
      return { lookUp, steps, isWide, isNarrowed: sought.some(Boolean) };
    });
    return [narrow?.isNarrowed ? narrow : [], wide ?? []].flat();
  });
}

/** Where a page must start to hold just the row on this route, if the location is part of a page. */
function seek(
  { page }: Location,
  locations: readonly Location[],
): { position: Position } | undefined {
  const row = page && locations.find((location) => location.row?.page === page);
  if (!row || !page.field.pagination.size) return undefined;
  return page.field.pagination.seek?.(page, row.indices[0] ?? 0);
}

function stepTo(
  location: Location,
  sought: { position: Position } | undefined,
  check: Step["check"],
): Step {
  const { page, row, up, indices } = location;
  const isPagedField = page && up?.page !== page;
  return {
    location,
    page: !isPagedField
      ? undefined
      : sought
        ? { ...sought, size: 1 }
        : { position: page.position, size: page.size },
    indices: row && sought ? [0, ...indices.slice(1)] : indices,
    check,
    idKey: idKeyOf(location),
  };
}

function idKeyOf({ level, object }: Location): string | undefined {
  return level.ids.find(({ key }) => isId(getOwn(object, key)))?.key;
}

/**
 * An index does not identify a row, since rows move, and many cursors are only encoded indices. So from
 * the first list that has no id below it, all that was selected is compared.
 */
function identityCheckOf(locations: readonly Location[], place: number): Step["check"] {
  const location = locations[place];
  if (!location || (location.page && !location.row)) return "none";
  if (idKeyOf(location)) return "id";
  const lastId = locations.findLastIndex((one) => idKeyOf(one));
  const isInDoubt =
    place > lastId &&
    locations.slice(lastId + 1, place + 1).some(({ indices }) => indices.length > 0);
  return !isInDoubt ? "none" : place === locations.length - 1 ? "everything" : "own fields";
}

/** Equal for routes of one level that make the same query. */
export function describeRoute({ lookUp, steps }: Route): string {
  return canonicalJSON([
    lookUp?.id,
    steps.map(({ location, page, check, idKey }) => [
      location.level.paged.findIndex((field) => field === location.page?.field),
      page,
      check,
      idKey,
    ]),
  ]);
}
