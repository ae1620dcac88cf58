import {
  dig,
  fieldNode,
  obtain,
  type Data,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";
import { canonicalJSON, narrow, onlyAt } from "@querent/styles";

import type { Path } from "../errors";
import { pageFor, type Aim, type AskedPage, type PageSizes } from "../plan/asked-page";
import { keyBefore, pagedNamesOn, type PagedField } from "../plan/levels";
import type { Plan, PlannedField } from "../plan/plan";
import { QueryWriter, type Query } from "../plan/query-writer";
import type { PagedList } from "../read/list";
import { findOnRoute, selectRoute } from "./follow-route";
import { depthOf, describeRoute, type Route } from "./route";

/** More than one, since a server may hide rows after it has cut the page. */
const PROBED_ROWS = 10;

/** The queries for these lists' next pages. Neighbours at the same position share a query, if they have the same route. */
export function followUpsFor(routes: [PagedList, Route][], plan: Plan): FollowUp[] {
  const byField = new Map<PagedField, Map<string, FollowUp>>();
  const followUps = routes.map(([list, route]) => {
    const alike = obtain(byField, list.field, () => new Map<string, FollowUp>());
    const probe = list.toProbe && [list.toProbe.size];
    const key = describeRoute(route) + canonicalJSON([list.aim, probe, markersOf(list)]);
    const followUp = obtain(alike, key, () => new FollowUp(plan, list, route));
    followUp.routes.set(list, route);
    list.noteAsked();
    return followUp;
  });
  return [...new Set(followUps)];
}

/** Which copies of a field applied to a list's parent. Members of a union may each have their own. */
function markersOf({ field, location }: PagedList): string[] {
  return [...field.markers.values()].filter((marker) => marker in location.parent.object);
}

/** Enough to count the rows that are so many levels down. */
function bareRows(nodes: readonly SelectionNode[], depth: number): SelectionNode[] {
  if (depth === 0) return nodes.length > 0 ? [fieldNode("__typename")] : [];
  return narrow(nodes, (one) => [{ ...one, selections: bareRows(one.selections, depth - 1) }]);
}

/** One query for the next page of one or more lists. */
export class FollowUp {
  /** Whether it only asks if more rows follow, which spares most of each row and of an identity check. */
  readonly isProbe: boolean;
  /** The key of the page in the answer. An identity check may need the user's own key for the first page. */
  readonly key: string;
  /** The lists that share it, each with the route to its own parent. */
  readonly routes = new Map<PagedList, Route>();
  /** As it was when the query became due, so that the answer is read just as the query was written. */
  readonly #aim: Aim;
  readonly #probeSize: number | undefined;

  constructor(
    private readonly plan: Plan,
    readonly leader: PagedList,
    /** The leader's. The others' differ only in which object they look for. */
    readonly route: Route,
  ) {
    const { toProbe, aim, field, location } = leader;
    this.isProbe = !!toProbe;
    this.#aim = aim;
    // A probe cannot shrink, so it is no larger than the page that was accepted. A numbered page keeps that size.
    const most = field.pagination.resize ? Infinity : PROBED_ROWS;
    this.#probeSize = toProbe?.size && Math.min(toProbe.size, most);
    this.key = route.steps.at(-1)?.check === "everything" ? `${plan.prefix}next` : location.key;
  }

  pageToAsk(sizes: PageSizes): AskedPage {
    return pageFor(this.leader.field, this.#aim, this.#probeSize ?? sizes(this.leader.field));
  }

  /** Asks for the next page, and for nothing else but the way to it and what checks it. */
  write(sizes: PageSizes): Query {
    const { field: paged, location, lookalikes } = this.leader;
    const asked = this.pageToAsk(sizes);
    const writer = new QueryWriter(this.plan);
    const { rows, farEnd, scalars, injected } = paged;
    const others = [...(lookalikes?.keys() ?? [])].map((key) => [key]);
    // Some servers work out their flag only if their count, which is among the scalars, is selected.
    const wanted = [...rows, ...farEnd, ...scalars, ...injected.values(), ...others];
    const markers = markersOf(this.leader);

    const nextPage = (field: PlannedField): FieldNode[] => {
      if (field.paged !== paged || (field.marker && !markers.includes(field.marker))) return [];
      const selections = this.isProbe
        ? bareRows(onlyAt(field.selections, rows), rows[0]?.length ?? 0)
        : writer.firstPages(onlyAt(field.selections, wanted), sizes);
      if (selections.length === 0 && field.selections.length > 0) return [];
      const alias = this.key === location.key ? field.alias : this.key;
      return writer.pages({ ...field, selections, alias }, paged, asked);
    };
    return writer.query(selectRoute(this.route, this.plan, writer, paged.key, nextPage), true);
  }

  /** A list's page in the answer and the page before it, or `undefined` if its parent is not there. */
  find(list: PagedList, data: Data): { value: unknown; before: unknown; path: Path } | undefined {
    const parent = findOnRoute(this.routes.get(list) ?? this.route, this.plan, data);
    if (!parent || !Object.hasOwn(parent.object, this.key)) return undefined;
    const { indices } = list.location;
    const value = dig(parent.object, this.key, ...indices);
    const before = dig(parent.object, keyBefore(list.field), ...indices);
    return { value, before, path: [...parent.path, this.key, ...indices] };
  }

  listsOn(path: Path): string[] {
    const { field, location } = this.leader;
    const [key, ...inside] = path.slice(depthOf(this.route) - 1);
    return key === this.key ? [field.name, ...pagedNamesOn(location.level, inside)] : [];
  }
}
