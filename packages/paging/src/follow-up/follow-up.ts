import {
  getOwn,
  isList,
  responseKey,
  type Data,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";

import { canonicalJSON } from "../arguments";
import {
  QueryWriter,
  fullSize,
  sizeAt,
  type Checkpoint,
  type Query,
  type PageSizes,
} from "../plan/query-writer";
import type { Path } from "../errors";
import { findOnRoute, selectRoute } from "./follow-route";
import type { PagedList } from "../read/list";
import type { PagedField } from "../plan/levels";
import type { Plan, PlannedField } from "../plan/plan";
import { describeRoute, type Route } from "./route";
import { narrow } from "../selections";

const NO_ROUTE: Route = { steps: [], isWide: false };

/** The queries for these lists' next pages. Neighbours at the same position share a query, if its route asks for them all anyway. */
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
      route.isWide && describeRoute(route) + canonicalJSON([list.checkpoint, list.isLikelyDone]);
    const known = key && ofField.get(key);
    if (known) known.add(list, route);
    else {
      const followUp = new FollowUp(plan, list, route);
      followUps.push(followUp);
      if (key) ofField.set(key, followUp);
    }
  }
  return followUps;
}

/** One query for the next page of one or more lists. */
export class FollowUp {
  /** Whether it only asks if there is one more row, which spares the rows of neighbours and of an identity check. */
  readonly isProbe: boolean;
  /** The key of the page in the answer. An identity check may need the user's own key for the first page. */
  readonly key: string;
  readonly #routes = new Map<PagedList, Route>();

  constructor(
    private readonly plan: Plan,
    readonly leader: PagedList,
    route: Route,
  ) {
    this.isProbe = leader.isLikelyDone;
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

  pageToAsk(sizes: PageSizes): { checkpoint: Checkpoint; size: number | undefined } {
    const { field, checkpoint: reached } = this.leader;
    const { cursorName, startsOver } = field.pagination;
    const allowed = this.isProbe ? 1 : Math.min(sizes(field), fullSize(field));
    const isAnew = !this.isProbe && startsOver?.(reached.position, allowed, reached.count);
    const checkpoint = isAnew
      ? { position: undefined, skip: reached.count, count: reached.count }
      : reached;
    // A cursor gets past the rows to skip only in one go.
    const least = cursorName === undefined ? 1 : checkpoint.skip + 1;
    return { checkpoint, size: sizeAt(field, checkpoint, Math.max(allowed, least)) };
  }

  /** Asks for the next page, and for nothing else but the way to it. */
  write(sizes: PageSizes): Query {
    const { field: paged, location } = this.leader;
    const { checkpoint, size } = this.pageToAsk(sizes);
    const writer = new QueryWriter(this.plan);
    const wanted = [
      ...paged.rows,
      ...paged.farEnd,
      ...[...paged.injected.values(), ...this.leader.lookalikes].map((key) => [key]),
    ];
    const selections = selectRoute(
      this.routeOf(this.leader),
      this.plan,
      writer,
      (field: PlannedField) => {
        if (field.paged !== paged) return [];
        const rows = writer.firstPages(
          only(field.selections, wanted),
          this.isProbe ? () => 1 : sizes,
        );
        if (rows.length === 0 && field.selections.length > 0) return [];
        const page = writer.page(field, paged, checkpoint.position, size);
        return [
          { ...page, selections: rows, alias: this.key === location.key ? field.alias : this.key },
        ];
      },
    );
    return writer.query(selections, true);
  }

  /** A list's page in the answer, or `undefined` if its parent is not there. */
  find(list: PagedList, data: Data): { value: unknown; path: Path } | undefined {
    const parent = findOnRoute(this.routeOf(list), this.plan, data);
    if (!parent || !Object.hasOwn(parent.object, this.key)) return undefined;
    const { indices } = list.location;
    const value = indices.reduce(
      (all, index) => (isList(all) ? all[index] : undefined),
      getOwn(parent.object, this.key),
    );
    return { value, path: [...parent.path, this.key, ...indices] };
  }
}

/** The selections at these paths of response keys. */
function only(
  nodes: readonly SelectionNode[],
  paths: readonly (readonly string[])[],
): readonly SelectionNode[] {
  if (paths.some((path) => path.length === 0)) return nodes;
  return narrow(nodes, (field): FieldNode[] => {
    const below = paths.filter(([key]) => key === responseKey(field)).map((path) => path.slice(1));
    const selections = only(field.selections, below);
    return below.length > 0 && (selections.length > 0 || field.selections.length === 0)
      ? [{ ...field, selections }]
      : [];
  });
}
