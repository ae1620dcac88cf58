import type { PendingQuery } from "./execution";

/**
 * Equal for queries that may share a request. Kinds mix until an operation hits a limit. From then on
 * each kind goes on its own, so that a rejection tells whose limit it is.
 */
function groupKeyOf({ closedGroup, context, kind }: PendingQuery): unknown {
  return closedGroup ?? (kind.operation.hitLimit ? `${kind.name} ${context}` : context);
}

/** The queries of one call that wait to be sent, in groups. Iterating gives the first group's, in order. */
export class Queue {
  /** Both the groups and their queries are stored last first, since arrays are cheap to change at the end. */
  readonly #groups: { readonly key: unknown; readonly queries: PendingQuery[] }[] = [];
  readonly #byKey = new Map<unknown, PendingQuery[]>();

  get isEmpty(): boolean {
    return this.#firstGroup().length === 0;
  }

  addToFront(queries: readonly PendingQuery[]): void {
    for (const query of queries.toReversed()) {
      const key = groupKeyOf(query);
      const group = this.#byKey.get(key) ?? [];
      if (!this.#byKey.has(key)) this.#groups.push({ key, queries: group });
      this.#byKey.set(key, group);
      group.push(query);
    }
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
    this.#byKey.clear();
    return this.#groups
      .splice(0)
      .reverse()
      .flatMap(({ queries }) => queries.reverse());
  }

  #firstGroup(): PendingQuery[] {
    for (let group = this.#groups.at(-1); group; group = this.#groups.at(-1)) {
      while (group.queries.at(-1)?.execution.hasFailed) group.queries.pop();
      if (group.queries.length > 0) return group.queries;
      this.#groups.pop();
      this.#byKey.delete(group.key);
    }
    return [];
  }
}
