import { getOwn, isList, type Data, type FieldNode } from "@querent/ast";
import { canonicalJSON, onlyAt } from "@querent/styles";

import type { Path } from "../errors";
import { idPathsOf, pagedNamesOn, type PagedField } from "../plan/levels";
import type { Plan, PlannedField } from "../plan/plan";
import { fullSize, QueryWriter, sizeAt, type PageSizes, type Query } from "../plan/query-writer";
import type { PagedList } from "../read/list";
import type { AskedPage } from "../read/page";
import { findOnRoute, selectRoute } from "./follow-route";
import { depthOf, describeRoute, type Route } from "./route";

const NO_ROUTE: Route = { steps: [] };

/** The queries for these lists' next pages. Neighbours at the same position share a query, if they have the same route. */
export function followUpsFor(
  lists: readonly PagedList[],
  routeOf: (list: PagedList) => Route | undefined,
  plan: Plan,
): FollowUp[] {
  const followUps: FollowUp[] = [];
  const shared = new Map<PagedField, Map<string, FollowUp>>();
  for (const list of lists) {
    const route = routeOf(list) ?? NO_ROUTE;
    const ofField = shared.get(list.field) ?? new Map<string, FollowUp>();
    shared.set(list.field, ofField);
    const key =
      describeRoute(route) +
      canonicalJSON([list.checkpoint, list.isLikelyDone, list.overlap, markersOf(list)]);
    const known = ofField.get(key);
    if (known) known.add(list, route);
    else {
      const followUp = new FollowUp(plan, list, route);
      followUps.push(followUp);
      ofField.set(key, followUp);
    }
  }
  return followUps;
}

/** Which copies of a field applied to a list's parent. Members of a union may each have their own. */
function markersOf({ field, location }: PagedList): string[] {
  return [...field.markers.values()].filter((marker) => marker in location.parent.object);
}

/** One query for the next page of one or more lists. */
export class FollowUp {
  /** Whether it only asks if there is one more row, which spares the rows of neighbours and of an identity check. */
  readonly isProbe: boolean;
  /** The key of the page in the answer. An identity check may need the user's own key for the first page. */
  readonly key: string;
  readonly #routes = new Map<PagedList, Route>();
  // The list's state when the query became due, so that the answer is read just as the query was written.
  readonly #reached: PagedList["checkpoint"];
  readonly #overlap: PagedList["overlap"];
  readonly #longest: number;

  constructor(
    private readonly plan: Plan,
    readonly leader: PagedList,
    route: Route,
  ) {
    this.isProbe = leader.isLikelyDone;
    this.#reached = leader.checkpoint;
    this.#overlap = this.isProbe ? undefined : leader.overlap;
    this.#longest = leader.history.longest;
    this.add(leader, route);
    const needsKey = this.routeOf(leader).steps.at(-1)?.check === "everything";
    this.key = needsKey ? `${plan.prefix}next` : leader.location.key;
  }

  get lists(): PagedList[] {
    return [...this.#routes.keys()];
  }

  /** A probe's rows are never used, so it can do without the costly part of an identity check. */
  add(list: PagedList, route: Route): void {
    const steps = route.steps.map((step) =>
      this.isProbe && step.check === "everything"
        ? { ...step, check: "own fields" as const }
        : step,
    );
    this.#routes.set(list, { ...route, steps });
  }

  routeOf(list: PagedList): Route {
    return this.#routes.get(list) ?? NO_ROUTE;
  }

  pageToAsk(sizes: PageSizes): AskedPage {
    const { field } = this.leader;
    const { pagination } = field;
    const allowed = this.isProbe ? 1 : Math.min(sizes(field), fullSize(field));
    const reached = this.#reached;
    const { count } = reached;

    const back = pagination.rowsBack?.(reached.position, this.#rowsToOverlap(allowed));
    const overlap = back?.rows ?? 0;
    const start =
      back && overlap > 0
        ? { position: back.position, skip: reached.skip + overlap, count }
        : reached;
    // A cursor gets past the rows to skip only in one go.
    const least = pagination.cursorName === undefined ? 1 : start.skip + 1;
    return { ...start, overlap, size: sizeAt(field, start, Math.max(allowed, least)) };
  }

  /** Asks for the next page, and for nothing else but the way to it and what checks it. */
  write(sizes: PageSizes): Query {
    const { field: paged, location, lookalikes } = this.leader;
    const { position, size } = this.pageToAsk(sizes);
    const writer = new QueryWriter(this.plan);
    const wanted = [
      ...paged.rows,
      ...paged.farEnd,
      ...[...paged.injected.values(), ...lookalikes].map((key) => [key]),
    ];
    const before = this.#overlap && paged.pagination.pageBack?.(position, size);
    const markers = markersOf(this.leader);

    const selections = selectRoute(
      this.routeOf(this.leader),
      this.plan,
      writer,
      (field: PlannedField): FieldNode[] => {
        if (field.paged !== paged || (field.marker && !markers.includes(field.marker))) return [];
        const rows = writer.firstPages(
          onlyAt(field.selections, wanted),
          this.isProbe ? () => 1 : sizes,
        );
        if (rows.length === 0 && field.selections.length > 0) return [];
        const alias = this.key === location.key ? field.alias : this.key;
        const ids = before ? onlyAt(field.selections, idPathsOf(paged)) : [];
        return [
          { ...writer.page(field, paged, position, size), selections: rows, alias },
          ...(ids.length > 0
            ? [
                {
                  ...writer.page(field, paged, before, size),
                  selections: ids,
                  alias: this.#keyBefore,
                },
              ]
            : []),
        ];
      },
    );
    return writer.query(selections, true);
  }

  /** A list's page in the answer and the ids of the page before it, or `undefined` if its parent is not there. */
  find(list: PagedList, data: Data): { value: unknown; before: unknown; path: Path } | undefined {
    const parent = findOnRoute(this.routeOf(list), this.plan, data);
    if (!parent || !Object.hasOwn(parent.object, this.key)) return undefined;
    const { indices } = list.location;
    const [value, before] = [this.key, this.#keyBefore].map((key) =>
      indices.reduce(
        (all, index) => (isList(all) ? all[index] : undefined),
        getOwn(parent.object, key),
      ),
    );
    return { value, before, path: [...parent.path, this.key, ...indices] };
  }

  listsOn(path: Path): string[] {
    const { field, location } = this.leader;
    const [key, ...inside] = path.slice(depthOf(this.routeOf(this.leader)) - 1);
    return key === this.key ? [field.name, ...pagedNamesOn(location.level, inside)] : [];
  }

  get #keyBefore(): string {
    return `${this.plan.prefix}before`;
  }

  /** A page of one row has no room to overlap, and the server may be limiting pages to the longest so far. */
  #rowsToOverlap(allowed: number): number {
    const size = Math.min(allowed, this.#longest);
    if (!this.#overlap || size < 2) return 0;
    return { none: 0, "one row": 1, "half a page": Math.floor(size / 2), "a page": size }[
      this.#overlap
    ];
  }
}
