import type { Query, PageSizes } from "@querent/paging";
import { effectiveVariables, estimate } from "@querent/serializer";

import type { Due } from "../execute/execution";
import type { Settings, Smaller } from "../options";
import type { Shape } from "./learned-limits";
import { typicalSizes, sizesWithin, SMALLEST, maxRowsOf } from "./page-sizes";

/** A query that waits to be sent. */
export interface Waiting {
  readonly due: Due;
  readonly shape: Shape;
  /** How many larger requests with it in them have failed. */
  cuts: number;
  /** Whether another query's null has wiped out its answer before. */
  wasWiped?: boolean;
}

/** A query with its page sizes chosen. */
export interface Part {
  readonly waiting: Waiting;
  readonly sizes: PageSizes;
  readonly query: Query;
  readonly weight: number;
  readonly nodes: number;
  /** Its weight over that with a full outer page and no rows to spare in the inner ones. */
  readonly share: number;
  readonly smaller: Smaller | undefined;
}

const UNCUT: PageSizes = () => Infinity;

function nodesIn({ node, variables }: Query): number {
  return estimate(node.selections, effectiveVariables(node, variables)).nodes;
}

export function smallestPart(waiting: Waiting): Part {
  const { due } = waiting;
  const query = due.write(SMALLEST);
  const weight = maxRowsOf(due.tree, SMALLEST);
  return {
    waiting,
    sizes: SMALLEST,
    query,
    weight,
    nodes: nodesIn(query),
    share: 0,
    smaller: "refused",
  };
}

function allowedWeight(
  { weight, share, operation }: Shape,
  leanWeight: number,
  isMerged: boolean,
): number {
  const next = weight.next(operation.startingWeight);
  // Rows to spare are worth neither the room of another query, nor the risk of another refusal.
  if (!weight.isGuess) return Math.min(next, Math.max(leanWeight, isMerged ? 0 : weight.safe));
  // The limit may be on the rows that really come, so the outer page grows no faster when inner ones shrink.
  return Math.min(next, leanWeight * Math.min(1, 2 * share || 1));
}

/** Writes a query as large as the server is expected to take it, alone or beside others. */
export function fitPart(waiting: Waiting, limits: Settings["limits"], isMerged: boolean): Part {
  const { due, shape } = waiting;
  const { tree } = due;
  const { pageSize, tight, enough } = shape.operation;
  const largest: PageSizes = () => Math.min(pageSize, limits.pageSize);
  const lean = typicalSizes(tree, largest, enough);
  const leanWeight = maxRowsOf(tree, lean);

  const allowed = tight ? allowedWeight(shape, leanWeight, isMerged) : Infinity;
  let sizes = sizesWithin(allowed, tree, largest, lean);
  let query = due.write(sizes);
  let nodes = nodesIn(query);
  const isLearned = maxRowsOf(tree, sizes) < maxRowsOf(tree, () => limits.pageSize);

  // If the pages are not what is over the limit, cutting them would only add requests.
  const canFit = nodes > limits.nodes && smallestPart(waiting).nodes <= limits.nodes;
  while (canFit && nodes > limits.nodes) {
    sizes = sizesWithin((maxRowsOf(tree, sizes) * limits.nodes) / nodes, tree, largest, lean);
    query = due.write(sizes);
    nodes = nodesIn(query);
  }

  const weight = maxRowsOf(tree, sizes);
  const isCut = weight < maxRowsOf(tree, UNCUT);
  return {
    waiting,
    sizes,
    query,
    weight,
    nodes,
    share: weight / leanWeight || 1,
    smaller: isLearned ? (tight ?? "too-large") : isCut ? "limits" : undefined,
  };
}
