import { QuerentError, type GraphQLRequest } from "@querent/builder";
import { fullSize, type PageQuery, type Query } from "@querent/paging";

import { ResponseError, withRequest } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { execute } from "../execute/execute";
import { certainKeysOf, Execution } from "../execute/execution";
import { contextOf, requestFor } from "../execute/merge";
import type { Outcome } from "../http/outcome";
import type { CallOptions } from "../options";
import type { Reply } from "../reply";
import type { MutateManyOptions, MutationResult } from "../types";
import { OwnField } from "./own-field";
import { statusOfCheck, statusOfErrors, UNKNOWN, UNKNOWN_BUT_OVER, type Verdict } from "./status";

const NO_RESULT =
  "The response has no result for this mutation, since another in the same request failed. This one may have run.";

interface Reading {
  readonly result: MutationResult;
  /** Whether the next mutations may be sent. */
  readonly goesOn: boolean;
}

function failed({ status, goesOn }: Verdict, reason: unknown): Reading {
  return { result: { status, reason }, goesOn };
}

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
    this.#firstPage = this.#execution.pagesDue()?.[0];
    this.query = this.#firstPage?.write(fullSize) ?? {
      node: call.prepared.node,
      variables: call.variables,
    };
    this.context = contextOf(this.query);
  }

  /** The error of an outcome that holds nothing for this mutation. */
  errorOf(outcome: Outcome): unknown {
    const { reply, detailsOf, error } = outcome;
    return reply ? new ResponseError(reply, detailsOf?.(reply)) : error();
  }

  /** This mutation as a request of its own. */
  readonly request = (): GraphQLRequest => this.#execution.plainRequest ?? requestFor(this.query);

  /** `outcome` holds its own part of the reply to a request that may have run. `whole` is all of that reply. */
  async read(
    outcome: Outcome,
    whole: Reply | undefined,
    { signal, headers }: CallOptions,
  ): Promise<Reading> {
    const { reply } = outcome;
    if (!reply || reply.errors) {
      return failed(statusOfErrors(outcome, new OwnField(this.query.node)), this.errorOf(outcome));
    }
    const { data } = reply;
    if (!data || certainKeysOf(this.query.node).some((key) => !Object.hasOwn(data, key))) {
      // The mutation that has the error decides whether the call goes on.
      const verdict = whole?.errors ? UNKNOWN_BUT_OVER : UNKNOWN;
      return failed(
        verdict,
        new QuerentError(NO_RESULT, { cause: withRequest(outcome.error(), this.request) }),
      );
    }
    try {
      this.#execution.accept(outcome, this.#firstPage);
      if (this.#firstPage) {
        await execute(this.engine, [this.#execution], { signal, headers, isOneOff: true });
      }
      return { result: { status: "fulfilled", value: this.#execution.result() }, goesOn: true };
    } catch (reason) {
      return failed(statusOfCheck(reason, new OwnField(this.query.node)), reason);
    }
  }
}
