import { QuerentError } from "@querent/builder";
import { fullSize, type WrittenQuery } from "@querent/paging";

import { ResponseError, withoutRequest, withRequest } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { certainKeysOf, Execution } from "../execute/execution";
import { Loop } from "../execute/loop";
import { contextOf, requestFor } from "../execute/merge";
import type { Outcome } from "../http/outcome";
import type { MutationResult, Options } from "../types";
import { OwnField } from "./own-field";
import { statusOfCheck, statusOfErrors, UNKNOWN, UNKNOWN_BUT_OVER, type Verdict } from "./status";

const NO_RESULT =
  "The response has no result for this mutation, since another in the same request failed. This one may have run.";

type Stop = (reason: unknown) => void;

export function errorOf({ reply, detailsOf, error }: Outcome): unknown {
  return reply ? new ResponseError(reply, detailsOf?.(reply)) : error();
}

/** One entry of `mutateMany`. It reads its own part of a response, and says truthfully what became of it. */
export class Mutation {
  /** Equal for mutations that can share a request. */
  readonly context: string;
  readonly query: WrittenQuery;
  /** Whether it was sent again under `idempotent`, after an attempt that may have run. */
  wasRepeated = false;
  readonly #execution: Execution;

  constructor(
    readonly call: Call,
    private readonly engine: Engine,
    private readonly options: Options,
  ) {
    this.#execution = new Execution(call, engine, options);
    this.query = this.#execution.first.write(fullSize);
    this.context = contextOf(this.query);
  }

  failure(status: Verdict["status"] | "skipped", error: unknown): MutationResult {
    return { status: this.wasRepeated ? "unknown" : status, reason: this.#own(error) };
  }

  /** `reply` is its own part of the reply to a request that may have run. It calls `stop` if the next mutations may not be sent. */
  async read(whole: Outcome, reply: Outcome["reply"], stop: Stop): Promise<MutationResult> {
    const [outcome, { node }] = [{ ...whole, reply }, this.query];
    const failed = ({ status, goesOn }: Verdict, error: unknown): MutationResult => {
      if (!goesOn) stop(withoutRequest(error));
      return this.failure(status, error);
    };
    if (!reply || reply.errors) {
      return failed(statusOfErrors(outcome, new OwnField(node)), errorOf(outcome));
    }
    const { data } = reply;
    if (!data || certainKeysOf(node).some((key) => !Object.hasOwn(data, key))) {
      // The mutation that has the error decides whether the call goes on.
      const verdict = whole.reply?.errors ? UNKNOWN_BUT_OVER : UNKNOWN;
      return failed(verdict, new QuerentError(NO_RESULT, { cause: this.#own(whole.error()) }));
    }
    try {
      const { signal, headers } = this.options;
      this.#execution.accept(outcome, this.query);
      await new Loop(this.engine, { signal, headers }).run([this.#execution]);
      return { status: "fulfilled", value: this.#execution.result() };
    } catch (error) {
      return failed(statusOfCheck(error, new OwnField(node)), error);
    }
  }

  #own(error: unknown): unknown {
    return withRequest(error, () => requestFor(this.query));
  }
}
