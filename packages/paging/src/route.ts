import { getOwn } from "@querent/ast";
import type { CompositeType } from "@querent/schema";

import { canonicalJSON } from "./arguments";
import { chainOf, type Spot } from "./spot";
import type { Position } from "./styles/style";

/** How an object is known again: by its id, by its own fields, or by those and its lists' first pages. */
export type Proof = "none" | "id" | "own fields" | "everything";

/** From one object to the next. */
export interface Step {
  /** The object as it was first seen. */
  readonly spot: Spot;
  /** For a paged field: the page to ask for. */
  readonly page?: { readonly position: Position; readonly size: number | undefined } | undefined;
  /** Where in a list the object is likely to be. */
  readonly indices: readonly number[];
  readonly proof: Proof;
  readonly idKey: string | undefined;
}

/** A way back to an object: from the root, or from an ancestor that `node` can look up. */
export interface Route {
  readonly lookUp?:
    { readonly spot: Spot; readonly id: unknown; readonly type: CompositeType } | undefined;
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
export function routesTo(parent: Spot, canRepeatRoot: boolean): Route[] {
  const chain = chainOf(parent);
  const firstList = chain.findIndex(({ indices }) => indices.length > 0);
  // Up to the first list, the same path from the root is as good as a look-up.
  const firstLookUp = !canRepeatRoot ? 0 : firstList < 0 ? Infinity : firstList;
  const starts = chain.flatMap((spot, index): { index: number; lookUp: Route["lookUp"] }[] => {
    const id = spot.level.ids.find(
      ({ key, lookUpAs }) => lookUpAs && isId(getOwn(spot.object, key)),
    );
    if (index === 0) return canRepeatRoot ? [{ index, lookUp: undefined }] : [];
    if (!id?.lookUpAs || index < firstLookUp) return [];
    return [{ index, lookUp: { spot, id: spot.object[id.key], type: id.lookUpAs } }];
  });

  return starts.reverse().flatMap(({ index, lookUp }) => {
    const spots = chain.slice(index + 1);
    const [narrow, wide] = [true, false].map((isNarrowed) => {
      const sought = spots.map((spot) => (isNarrowed ? seek(spot, spots) : undefined));
      const steps = spots.map((spot, place) => stepTo(spot, sought[place], proofOf(spots, place)));
      const isWide = spots.some(
        (spot, place) => spot.indices.length > (spot.row && sought[place] ? 1 : 0),
      );
      return { lookUp, steps, isWide, isNarrowed: sought.some(Boolean) };
    });
    return [narrow?.isNarrowed ? narrow : [], wide ?? []].flat();
  });
}

/** Where a page must start to hold just the row on this route, if the spot is part of a page. */
function seek({ page }: Spot, spots: readonly Spot[]): { position: Position } | undefined {
  const row = page && spots.find((spot) => spot.row?.page === page);
  if (!row || !page.field.pagination.size) return undefined;
  return page.field.pagination.seek?.(page, row.indices[0] ?? 0);
}

function stepTo(spot: Spot, sought: { position: Position } | undefined, proof: Proof): Step {
  const { page, row, up, indices } = spot;
  const isPagedField = page && up?.page !== page;
  return {
    spot,
    page: !isPagedField
      ? undefined
      : sought
        ? { ...sought, size: 1 }
        : { position: page.position, size: page.size },
    indices: row && sought ? [0, ...indices.slice(1)] : indices,
    proof,
    idKey: idKeyOf(spot),
  };
}

function idKeyOf({ level, object }: Spot): string | undefined {
  return level.ids.find(({ key }) => isId(getOwn(object, key)))?.key;
}

/**
 * A place in a list proves nothing, nor does a cursor, which many servers make from places. So from
 * the first list that has no id below it, all that was selected is compared.
 */
function proofOf(spots: readonly Spot[], place: number): Proof {
  const spot = spots[place];
  if (!spot || (spot.page && !spot.row)) return "none";
  if (idKeyOf(spot)) return "id";
  const lastId = spots.findLastIndex((one) => idKeyOf(one));
  const isInDoubt =
    place > lastId && spots.slice(lastId + 1, place + 1).some(({ indices }) => indices.length > 0);
  return !isInDoubt ? "none" : place === spots.length - 1 ? "everything" : "own fields";
}

/** Equal for routes of one level that make the same query. */
export function describeRoute({ lookUp, steps }: Route): string {
  return canonicalJSON([
    lookUp?.id,
    steps.map(({ spot, page, proof, idKey }) => [
      spot.level.paged.findIndex((field) => field === spot.page?.field),
      page,
      proof,
      idKey,
    ]),
  ]);
}
