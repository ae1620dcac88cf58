import { obtain } from "@querent/ast";

import type { SizableQuery } from "../limits/merged-request";
import type { Execution } from "./execution";

/** A query that an execution needs answered. */
export interface PendingQuery extends SizableQuery {
  readonly execution: Execution;
  /** Equal for queries that can share a request. */
  readonly context: string;
  /** How many larger requests have failed with this query in them. */
  rejections: number;
  /** Shared by queries that are sent again together, such as one half after a bisection. No other queries join them. */
  closedGroup?: object | undefined;
  /** Whether another query's null has replaced its answer before. */
  wasNulledBySibling?: boolean;
}

/** Whether a query is in one half of a request that was split to find the query at fault. */
export const isBisected = ({ closedGroup, rejections }: PendingQuery): boolean =>
  !!closedGroup && rejections > 0;

/**
 * Equal for queries that may share a request. Kinds mix until an operation hits a limit. From then on
 * each kind goes on its own, so that a rejection tells whose limit it is.
 */
function groupKeyOf({ closedGroup, context, kind }: PendingQuery): unknown {
  return closedGroup ?? (kind.operation.hitLimit ? `${kind.name} ${context}` : context);
}

/** The queries of one call that wait to be sent, in groups. Iterating gives the first group's, in order. */
export class Queue {
  /** Both the groups' keys and their queries are stored last first, since arrays are cheap to change at the end. */
  readonly #keys: unknown[] = [];
  readonly #byKey = new Map<unknown, PendingQuery[]>();

  get isEmpty(): boolean {
    return this.#firstGroup().length === 0;
  }

  /** With `isClosed`, they go in a request of their own. */
  addToFront(queries: readonly PendingQuery[], isClosed = false): void {
    const closedGroup = isClosed ? {} : undefined;
    for (const query of queries.toReversed()) {
      query.closedGroup = closedGroup;
      const key = groupKeyOf(query);
      if (!this.#byKey.has(key)) this.#keys.push(key);
      obtain(this.#byKey, key, () => []).push(query);
    }
  }

  /** Adds them as two closed groups. */
  addHalves(queries: readonly PendingQuery[]): void {
    const middle = Math.ceil(queries.length / 2);
    this.addToFront(queries.slice(middle), true);
    this.addToFront(queries.slice(0, middle), true);
  }

  *[Symbol.iterator](): Generator<PendingQuery, void> {
    const group = this.#firstGroup();
    for (let index = group.length - 1; index >= 0; index--) {
      const query = group[index];
      if (query?.execution.hasFailed === false) yield query;
      else group.splice(index, 1);
    }
  }

  /** Removes the first queries that iterating gave. */
  remove(count: number): void {
    this.#firstGroup().splice(-count);
  }

  removeAll(): PendingQuery[] {
    return [...this.#byKey.values()].flatMap((group) => group.splice(0));
  }

  #firstGroup(): PendingQuery[] {
    while (this.#keys.length > 0) {
      const group = this.#byKey.get(this.#keys.at(-1)) ?? [];
      while (group.at(-1)?.execution.hasFailed) group.pop();
      if (group.length > 0) return group;
      this.#byKey.delete(this.#keys.pop());
    }
    return [];
  }
}
