// Chooses the page sizes and the number of queries for the next request. It changes nothing.

import { mostRows, type PageSizes } from "@querent/paging";
import { effectiveVariables, estimate } from "@querent/serializer";

import type { Settings, Smaller } from "../options";
import { FIRST_GUESS } from "./list-lengths";
import type { LimitSearch } from "./limit-search";
import { sized, type MergedRequest, type SizableQuery, type SizedQuery } from "./merged-request";
import { maxRowsOf, resizablesIn, sizesWithin, SMALLEST } from "./page-sizes";

/** The largest request that the server is expected to accept, from the first `size` of the waiting queries at most. */
export function fit<Pending extends SizableQuery>(
  waiting: Iterable<Pending>,
  size: number,
  limits: Settings["limits"],
): MergedRequest<Pending> | undefined {
  let most = limits.queries;
  const entries: SizedQuery<Pending>[] = [];
  let nodes = 0;
  let reason: Smaller = "limits";
  let smaller: Smaller | undefined;
  let onTrial: LimitSearch | undefined;

  for (const query of waiting) {
    if (entries.length >= size) break;
    const { queries, rows, operation } = query.kind;
    if (entries.length === 0 && !query.writes) {
      onTrial = [operation.pages, rows, queries].find((search) => search.isTrialDue);
    }
    const { entry, ...fitted } = fitPages(query, limits, onTrial);
    const allowed = queries.next(onTrial);
    if (allowed < most) [most, reason] = [allowed, operation.hitLimit ?? reason];
    nodes += fitted.nodes;
    if (entries.length > 0 && (entries.length >= most || nodes > limits.nodes)) {
      smaller ??= reason;
      break;
    }
    entries.push(entry);
    smaller ??= fitted.smaller;
  }

  const [first, ...others] = entries;
  if (!first) return undefined;
  const { queries, rows } = first.query.kind;
  const isKnownToFit =
    entries.length <= queries.largestAccepted && first.maxRows <= rows.largestAccepted;
  const ofQuery = onTrial === rows ? first.maxRows : first.largestPage;
  const amount = onTrial === queries ? entries.length : ofQuery;
  const trial = onTrial && { search: onTrial, isLarger: amount > Math.max(1, onTrial.next()) };
  return { entries: [first, ...others], smaller, isKnownToFit: isKnownToFit && !trial, trial };
}

function nodesIn({ written: { node, variables } }: SizedQuery): number {
  return estimate(node.selections, effectiveVariables(node, variables)).nodes;
}

/** One query with pages as large as the server is expected to accept. */
function fitPages<Pending extends SizableQuery>(
  query: Pending,
  limits: Settings["limits"],
  onTrial: LimitSearch | undefined,
): { entry: SizedQuery<Pending>; nodes: number; smaller: Smaller | undefined } {
  const { lists, kind, writes, fullSized } = query;
  const { rows, operation } = kind;
  const { hitLimit, lengths } = operation;
  const pageSize = Math.max(1, operation.pages.next(onTrial));
  const enoughForMost: PageSizes = (field) =>
    lengths.get(field.name)?.bestFirstPage(Math.min(pageSize, mostRows(field))) ?? FIRST_GUESS;
  const wanted: PageSizes = (field) =>
    field.startsSmall && !writes && !fullSized?.includes(field) ? enoughForMost(field) : Infinity;
  const allowed: PageSizes = (field) => Math.min(wanted(field), limits.pageSize);
  const largest: PageSizes = (field) => Math.min(allowed(field), pageSize);
  // Outer pages as large as they may be, and inner pages just large enough for most parents.
  const inner = new Set(resizablesIn(lists).flatMap(({ field, depth }) => (depth ? field : [])));
  const typical: PageSizes = (field) =>
    Math.min(largest(field), inner.has(field) ? enoughForMost(field) : Infinity);
  const within = (maxRows: number): SizedQuery<Pending> =>
    sized(query, sizesWithin(maxRows, lists, largest, typical));

  // Once there is a limit, rows beyond the typical sizes are worth neither the room of another query nor the risk of a rejection.
  const enough = hitLimit && onTrial !== rows ? maxRowsOf(lists, typical) : Infinity;
  let entry = within(Math.min(rows.next(onTrial), enough));
  const isLearned = entry.maxRows < maxRowsOf(lists, allowed);

  // If the pages are not what is over the node limit, smaller pages would only add requests.
  let nodes = nodesIn(entry);
  const canFit = nodes > limits.nodes && nodesIn(sized(query, SMALLEST)) <= limits.nodes;
  while (canFit && nodes > limits.nodes) {
    entry = within((entry.maxRows * limits.nodes) / nodes);
    nodes = nodesIn(entry);
  }

  const isCut = entry.maxRows < maxRowsOf(lists, wanted);
  const smaller = isLearned ? (hitLimit ?? "too-large") : isCut ? "limits" : undefined;
  return { entry, nodes, smaller };
}
