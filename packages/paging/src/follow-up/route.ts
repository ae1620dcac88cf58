import { canonicalJSON, LOOK_UP, type LookUp, type Span } from "@querent/styles";

import { chainOf, type Location } from "../read/location";
import { idOf } from "./ids";

/** From one object to the next. */
export interface Step {
  /** The object as it was first seen. */
  readonly location: Location;
  /** For a paged field: the page to ask for. */
  readonly page?: Span | undefined;
  /** Where in a list the object is likely to be. */
  readonly indices: readonly number[];
  /** Its identity check: what must be equal to show that it is the same object. "everything" includes its lists' first pages. */
  readonly check: "none" | "id" | "own fields" | "everything";
  readonly idKey: string | undefined;
}

/** A way back to an object: from the root, or from an ancestor that a root field can look up. */
export interface Route {
  readonly lookUp?: (LookUp & { readonly location: Location; readonly idKey: string }) | undefined;
  readonly steps: readonly Step[];
}

type Start = Pick<Route, "lookUp"> & { readonly index: number };

/** How many rows on each side of an object a route asks for. `undefined`: its page as it first was. */
const MARGINS = [0, undefined, 5];
const CONTEXT_ARGUMENT = /locale|lang|status|draft|preview|stage|version|currency|country/i;

/**
 * The routes to an object, the cheapest first. Each start is tried with every page on the way narrowed
 * to the one row, then with the pages as they first were, and then with the rows around the old index.
 * With `isShared`, the route that all the parents of one answer have in common comes before those.
 */
export function* routesTo(parent: Location, isQuery: boolean, isShared: boolean): Iterable<Route> {
  const chain = chainOf(parent);
  const tries = startsIn(chain, isQuery).flatMap((start) =>
    MARGINS.map((margin) => ({ ...start, margin })),
  );
  const shared = tries.findIndex(({ lookUp, margin }) => !lookUp && margin === undefined);
  if (isShared && shared > 0) tries.unshift(...tries.splice(shared, 1));

  for (const { index, lookUp, margin } of tries) {
    const locations = chain.slice(index + 1);
    const sought = margin === undefined ? [] : locations.map((one) => seek(one, locations, margin));
    if (margin !== undefined && !sought.some(Boolean)) continue;
    const steps = locations.map((one, at) =>
      stepTo(one, sought[at], identityCheckOf(locations, at)),
    );
    yield { lookUp, steps };
  }
}

/** Where on the way to an object a route can start, the best first. Only a query's root can be asked again. */
function startsIn(chain: readonly Location[], isQuery: boolean): Start[] {
  const firstList = chain.findIndex(({ indices }) => indices.length > 0);
  // Up to the first list, the same path from the root is as good as a look-up.
  const firstLookUp = !isQuery ? 0 : firstList < 0 ? Infinity : firstList;
  const starts = chain.flatMap((location, index): Start[] => {
    if (index === 0) return isQuery ? [{ index, lookUp: undefined }] : [];
    const findable = location.level.ids.filter((id) => id.lookUp);
    const { key = "", lookUp } = idOf(location, findable) ?? {};
    if (!lookUp || index < firstLookUp) return [];
    const keepsContext = lookUp.field === LOOK_UP || !chain.slice(0, index + 1).some(setsContext);
    return keepsContext ? [{ index, lookUp: { ...lookUp, location, idKey: key } }] : [];
  });
  // Only the way that the user wrote is sure to give the same children, so guessed look-ups come last. Otherwise the nearest is first.
  const isGuess = ({ lookUp }: Start): number => Number(!!lookUp && lookUp.field !== LOOK_UP);
  return starts.sort((a, b) => isGuess(a) - isGuess(b) || b.index - a.index);
}

/** Whether an object was reached with an argument that may change what its children are, which a look-up would leave out. */
function setsContext({ up, key }: Location): boolean {
  const args = (up?.level.selected.get(key) ?? []).flatMap(({ field }) => field.arguments);
  return args.some(({ name }) => CONTEXT_ARGUMENT.test(name));
}

/** The page that holds the row on this route, if the location is part of a page. */
function seek({ page }: Location, locations: readonly Location[], margin: number): Step["page"] {
  const row = page && locations.find((location) => location.row?.page === page);
  if (!row || !page.field.pagination.size) return undefined;
  // A page that is much larger than any so far might be rejected.
  const fitting = Math.min(margin, Math.max(1, Math.floor((page.longest - 1) / 2)));
  return page.field.pagination.seek?.(page, row.indices[0] ?? 0, fitting);
}

function stepTo(location: Location, sought: Step["page"], check: Step["check"]): Step {
  const { page, row, up, indices } = location;
  const isPagedField = page && up?.page !== page;
  return {
    location,
    page: isPagedField ? (sought ?? { position: page.position, size: page.size }) : undefined,
    // A server may send more than the one row, and a later row may look the same.
    indices: row && sought ? [0, ...indices.slice(1)] : indices,
    check,
    idKey: idOf(location)?.key,
  };
}

/**
 * An index does not identify a row, since rows move, and many cursors are only encoded indices. So from
 * the first list that has no id below it, all that was selected is compared.
 */
function identityCheckOf(locations: readonly Location[], place: number): Step["check"] {
  const location = locations[place];
  if (!location || (location.page && !location.row)) return "none";
  if (idOf(location)) return "id";
  const lastId = locations.findLastIndex((one) => idOf(one));
  const isInDoubt = locations.slice(lastId + 1, place + 1).some((one) => one.indices.length > 0);
  return !isInDoubt ? "none" : place === locations.length - 1 ? "everything" : "own fields";
}

/** How many steps of a path in the answer lead to a field of the object at the route's end. */
export function depthOf({ lookUp, steps }: Route): number {
  return steps.reduce((sum, { indices }) => sum + 1 + indices.length, lookUp ? 2 : 1);
}

/** Equal for routes of one level that make the same query. */
export function describeRoute({ lookUp, steps }: Route): string {
  return canonicalJSON([
    [lookUp?.field, lookUp?.location.object[lookUp.idKey]],
    steps.map(({ location, page, check, idKey }) => [
      location.level.paged.findIndex((field) => field === location.page?.field),
      page,
      check,
      idKey,
    ]),
  ]);
}

/** A probe's rows are never used, so it can do without the costly part of an identity check. */
export function forProbe({ lookUp, steps }: Route): Route {
  const cheaper = (step: Step): Step =>
    step.check === "everything" ? { ...step, check: "own fields" } : step;
  return { lookUp, steps: steps.map(cheaper) };
}
