import { collectFields, getOwn, type SelectionNode } from "@querent/ast";
import { MutationError, QuerentError } from "@querent/builder";
import { fullSize, valueAt, type PageQuery, type Query } from "@querent/paging";

import { ResponseError } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { execute } from "../execute/execute";
import { Execution } from "../execute/execution";
import { contextOf } from "../execute/merge";
import { countWrites } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import type { CallOptions } from "../options";
import type { GraphQLErrorEntry } from "../reply";
import { mayFollowWrite } from "../vendors/execution-stage";
import type { MutateManyOptions, MutationResult } from "../types";

const NO_RESULT =
  "The response has no result for this mutation, since another in the same request failed. This one may have run.";

/** One entry of `mutateMany`. It reads its own part of a response, and says truthfully what became of it. */
export class Mutation {
  /** Equal for mutations that can share a request. */
  readonly context: string;
  readonly query: Query;
  readonly #execution: Execution;
  /** Set if its payload has an `.all()`. */
  readonly #firstPage: PageQuery | undefined;

  constructor(
    readonly call: Call,
    private readonly engine: Engine,
    { dropNulls }: MutateManyOptions,
  ) {
    this.#execution = new Execution(call, engine, { dropNulls });
    this.#firstPage = this.#execution.pager?.due()[0];
    this.query = this.#firstPage?.write(fullSize) ?? {
      node: call.prepared.node,
      variables: call.variables,
    };
    this.context = contextOf(this.query);
  }

  /** The error of an outcome that holds nothing for this mutation. */
  errorOf(outcome: Outcome): unknown {
    return outcome.reply ? new ResponseError(outcome.reply, outcome.retryAt) : outcome.error();
  }

  /** `outcome` holds its own part of the reply to a request that may have run. */
  async read(outcome: Outcome, { signal, headers }: CallOptions): Promise<MutationResult> {
    const { reply } = outcome;
    if (!reply || reply.errors) {
      return {
        status: this.#hasFailedAtRoot(outcome) ? "rejected" : "unknown",
        reason: this.errorOf(outcome),
      };
    }
    const { data } = reply;
    if (!data || this.#certainKeys().some((key) => !Object.hasOwn(data, key))) {
      return { status: "unknown", reason: new QuerentError(NO_RESULT, { cause: outcome.error() }) };
    }
    try {
      this.#execution.accept(outcome, this.#firstPage);
      if (this.#firstPage) {
        await execute(this.engine, [this.#execution], { signal, headers, isOneOff: true });
      }
      return { status: "fulfilled", value: this.#execution.result() };
    } catch (reason) {
      return { status: this.#isWholeFailure(reason) ? "rejected" : "unknown", reason };
    }
  }

  /** With several root fields, one may have run though another failed. A timeout may strike after the write. */
  #hasFailedAtRoot({ reply, classification }: Outcome): boolean {
    if (countWrites(this.query.node) > 1 || classification?.exceeded) return false;
    const { data, errors = [], status = 0 } = reply ?? {};
    if (status >= 500 || errors.some(mayFollowWrite)) return false;
    const roots = collectFields(this.query.node.selections);
    const isAtRoot = ({ path = [] }: GraphQLErrorEntry): boolean => {
      const key = String(path[0]);
      return path.length === 1 && roots.has(key) && (getOwn(data ?? {}, key) ?? null) === null;
    };
    return errors.length > 0 && errors.every(isAtRoot);
  }

  /** Whether `.orThrow()` has failed for the entry's one write, and not for one of several. */
  #isWholeFailure(reason: unknown): boolean {
    if (!(reason instanceof MutationError)) return false;
    // A null below the root may be something that the write returned, and not its payload.
    if (reason.path.length > 1 && valueAt(reason.data, reason.path.map(String)) === null) {
      return false;
    }
    let { selections }: { selections: readonly SelectionNode[] } = this.call.prepared.node;
    for (const key of reason.path) {
      const groups = collectFields(selections);
      const others = [...groups].filter(
        ([other, [first]]) => other !== key && first?.field.name !== "__typename",
      );
      if (others.length > 0 || typeof key === "number") return false;
      selections = groups.get(key)?.flatMap(({ field }) => field.selections) ?? [];
    }
    return true;
  }

  #certainKeys(): string[] {
    return [...collectFields(this.query.node.selections)].flatMap(([key, group]) =>
      group.some(({ conditional }) => !conditional) ? [key] : [],
    );
  }
}
