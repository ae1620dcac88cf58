import type { Data } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import {
  Pager,
  Plan,
  type Ask,
  type PagerOptions,
  type Query,
  type PageSizes,
} from "@querent/paging";
import { effectiveVariables, requestOf } from "@querent/serializer";

import type { Call } from "./call";
import type { Engine } from "./engine";
import { ResponseError } from "../errors";
import type { OperationMemory } from "../limits/learned-limits";
import { restoreFloats } from "./floats";
import type { Outcome } from "../http/outcome";
import { contextOf } from "./merge";
import { hasPath, type GraphQLErrorEntry, type Reply } from "../reply";
import type { RunOptions } from "../types";

/** A query that a execution needs answered. */
export interface Due extends Omit<Ask<unknown>, "accept"> {
  readonly execution: Execution;
  /** For an operation without `.all()`: its request, which never changes. */
  readonly request?: GraphQLRequest;
  /** `note` ends the message of the error, if the outcome makes one. */
  accept(outcome: Outcome, sizes: PageSizes, note?: string): void;
}

export function planOf({ prepared: { node, text, schema }, variables }: Call): Plan {
  return new Plan({ node, text, schema, variables, values: effectiveVariables(node, variables) });
}

/** One operation on its way to a whole result. */
export class Execution {
  readonly pager: Pager<GraphQLErrorEntry> | undefined;
  #hasStarted = false;
  #data: Data | undefined;
  #errors: readonly GraphQLErrorEntry[] = [];
  /** Makes the error that it ends with. It waits, so that the error holds all that arrives meanwhile. */
  #failure: (() => unknown) | undefined;
  #memory: OperationMemory | undefined;
  #context: string | undefined;

  constructor(
    readonly call: Call,
    private readonly engine: Engine,
    private readonly options: RunOptions,
    readonly plan = call.prepared.paged ? planOf(call) : undefined,
    stream?: PagerOptions["stream"],
  ) {
    const onPage: PagerOptions["onPage"] = (
      { field, checkpoint: { count }, isDone: done, total },
      path,
    ) => {
      if (done) this.memory.lengthsOf(field).add(count);
      engine.settings.onEvent?.({
        type: "page",
        path: path(),
        count,
        done,
        ...(total !== undefined && { total }),
      });
    };
    this.pager = plan && new Pager(plan, { stream, onPage });
  }

  get memory(): OperationMemory {
    return (this.#memory ??= this.engine.memory.of(this.call.prepared.text));
  }

  /** Equal for executions whose queries can share a request. */
  get context(): string {
    const { prepared, variables } = this.call;
    return (this.#context ??= contextOf({ node: prepared.node, variables }));
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** The queries that can be sent now. Each is handed over once. */
  due(): Due[] {
    if (this.#failure) return [];
    if (this.pager) return this.pager.due().map((ask) => this.#paged(ask));
    if (this.#hasStarted) return [];
    this.#hasStarted = true;
    return [this.#plain()];
  }

  fail(error: unknown): void {
    this.#failure ??= () => error;
  }

  /** Hands the field errors so far to `onError`, which may throw. */
  async report(): Promise<void> {
    if (this.#failure) return;
    const errors = this.pager?.errors.take(false) ?? this.#errors;
    this.#errors = [];
    for (const error of errors) await (this.options.onError?.(error) as unknown); // it may be async
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure();
  }

  /** The parsed result, once nothing is due. */
  result(): unknown {
    this.throwIfFailed();
    return this.call.op.parse(this.pager ? this.pager.result() : this.#data, this.options);
  }

  #plain(): Due {
    const { prepared, variables } = this.call;
    const query: Query = { node: prepared.node, variables };
    return {
      execution: this,
      isFollowUp: false,
      tree: [],
      mayBePastEnd: false,
      isPageKey: () => false,
      request: requestOf(prepared, variables),
      write: () => query,
      accept: ({ reply, retryAt, error, hasLargeIntegers }, _, note) => {
        if (!reply) return this.fail(error(note));
        if (hasLargeIntegers) restoreFloats(reply.data, query.node, prepared.schema);
        if (reply.errors && !this.#goesOnAfter(reply)) {
          return this.fail(new ResponseError(reply, retryAt, note));
        }
        this.#data = reply.data ?? undefined;
        this.#errors = reply.errors ?? [];
      },
    };
  }

  #paged(ask: Ask<GraphQLErrorEntry>): Due {
    const pager = this.pager;
    const accept = (outcome: Outcome, sizes: PageSizes, note?: string): void => {
      const { reply, retryAt, error, hasLargeIntegers } = outcome;
      if (!reply) return this.fail(error(note));
      if (hasLargeIntegers) {
        restoreFloats(reply.data, ask.write(sizes).node, this.call.prepared.schema);
      }
      const before = pager?.errors.size;
      const stop = (): void => {
        this.#failure ??= () =>
          new ResponseError(
            {
              ...reply,
              errors: pager?.errors.take(true),
              data: pager?.partialResult() ?? reply.data,
            },
            retryAt,
            note,
          );
      };
      try {
        const isWhole = ask.accept(reply, sizes);
        if (!isWhole || (pager?.errors.size !== before && !this.#goesOnAfter(reply))) stop();
      } catch (error) {
        this.fail(error);
      }
    };
    return { ...ask, execution: this, accept };
  }

  /** Only errors of single fields can be passed over. */
  #goesOnAfter({ data, errors = [] }: Reply): boolean {
    return !!this.options.onError && !!data && errors.every(hasPath);
  }
}
