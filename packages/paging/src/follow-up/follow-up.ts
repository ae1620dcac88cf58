import { dig, fieldNode, type Data, type FieldNode, type SelectionNode } from "@querent/ast";
import { canonicalJSON, narrow, onlyAt } from "@querent/styles";

import type { Path } from "../errors";
import { pageFor, type Aim, type AskedPage, type PageSizes } from "../plan/asked-page";
import { keyBefore, pagedNamesOn, type PagedField } from "../plan/levels";
import type { Plan, PlannedField } from "../plan/plan";
import { QueryWriter, type Query } from "../plan/query-writer";
import type { PagedList } from "../read/list";
import { findOnRoute, selectRoute } from "./follow-route";
import { depthOf, describeRoute, type Route } from "./route";

const NO_ROUTE: Route = { steps: [] };
/** More than one, since a server may hide rows after it has cut the page. */
const PROBED_ROWS = 10;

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
    const key = describeRoute(route) + canonicalJSON([list.aim, list.needsProbe, markersOf(list)]);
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

/** Enough to count the rows that are so many levels down. */
function bareRows(nodes: readonly SelectionNode[], depth: number): SelectionNode[] {
  if (depth === 0) return nodes.length > 0 ? [fieldNode("__typename")] : [];
  return narrow(nodes, (field) => [
    { ...field, selections: bareRows(field.selections, depth - 1) },
  ]);
}

/** One query for the next page of one or more lists. */
export class FollowUp {
  /** Whether it only asks if more rows follow, which spares most of each row and of an identity check. */
  readonly isProbe: boolean;
  /** The key of the page in the answer. An identity check may need the user's own key for the first page. */
  readonly key: string;
  readonly #routes = new Map<PagedList, Route>();
  /** As it was when the query became due, so that the answer is read just as the query was written. */
  readonly #aim: Aim;

  constructor(
    private readonly plan: Plan,
    readonly leader: PagedList,
    route: Route,
  ) {
    this.isProbe = leader.needsProbe;
    this.#aim = leader.aim;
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
    const { probeSize } = this.#aim;
    // A probe cannot shrink, so it is no larger than the page that was accepted. A numbered page keeps that size.
    const probed =
      probeSize && Math.min(probeSize, field.pagination.resize ? Infinity : PROBED_ROWS);
    return pageFor(field, this.#aim, probed ?? sizes(field));
  }

  /** Asks for the next page, and for nothing else but the way to it and what checks it. */
  write(sizes: PageSizes): Query {
    const { field: paged, location, lookalikes } = this.leader;
    const asked = this.pageToAsk(sizes);
    const writer = new QueryWriter(this.plan);
    // Some servers work out their flag only if their count is selected.
    const wanted = [
      ...paged.rows,
      ...paged.farEnd,
      ...paged.scalars,
      ...paged.injected.values(),
      ...[...(lookalikes?.keys() ?? [])].map((key) => [key]),
    ];
    const markers = markersOf(this.leader);

    const selections = selectRoute(
      this.routeOf(this.leader),
      this.plan,
      writer,
      paged.key,
      (field: PlannedField): FieldNode[] => {
        if (field.paged !== paged || (field.marker && !markers.includes(field.marker))) return [];
        const rows = this.isProbe
          ? bareRows(onlyAt(field.selections, paged.rows), paged.rows[0]?.length ?? 0)
          : writer.firstPages(onlyAt(field.selections, wanted), sizes);
        if (rows.length === 0 && field.selections.length > 0) return [];
        const alias = this.key === location.key ? field.alias : this.key;
        return writer.pages({ ...field, selections: rows, alias }, paged, asked);
      },
    );
    return writer.query(selections, true);
  }

  /** A list's page in the answer and the page before it, or `undefined` if its parent is not there. */
  find(list: PagedList, data: Data): { value: unknown; before: unknown; path: Path } | undefined {
    const parent = findOnRoute(this.routeOf(list), this.plan, data);
    if (!parent || !Object.hasOwn(parent.object, this.key)) return undefined;
    const { indices } = list.location;
    const value = dig(parent.object, this.key, ...indices);
    const before = dig(parent.object, keyBefore(list.field), ...indices);
    return { value, before, path: [...parent.path, this.key, ...indices] };
  }

  listsOn(path: Path): string[] {
    const { field, location } = this.leader;
    const [key, ...inside] = path.slice(depthOf(this.routeOf(this.leader)) - 1);
    return key === this.key ? [field.name, ...pagedNamesOn(location.level, inside)] : [];
  }
}
