import { collectFields, type Data, type OperationNode } from "@querent/ast";
import { MutationError, ResultError, type GraphQLRequest } from "@querent/builder";
import {
  checkUnsized,
  fullSize,
  Pager,
  PagingError,
  Plan,
  type GraphQLErrorEntry,
  type PageQuery,
  type PageSizes,
  type StreamOptions,
} from "@querent/paging";
import { effectiveVariables, requestOf } from "@querent/serializer";

import { ResponseError, withRequest } from "../errors";
import type { Outcome } from "../http/outcome";
import { within } from "../http/sleep";
import type { OperationLimits, QueryKind } from "../limits/operation-limits";
import { hasPath, type Reply } from "../reply";
import type { RunOptions } from "../types";
import { hoistedQuery, type Call } from "./call";
import type { Engine } from "./engine";
import { restoreFloats } from "./floats";
import { startsWith, withAllSoFar, withCauseOfNull, withoutSecrets } from "./explain";
import { contextOf, requestFor } from "./merge";

const MUTATION_HAS_RUN =
  "The mutation has run, so do not run it again. Fetch the list with a query.";

const NO_KEYS =
  "The response has none of the fields that were asked for. To mock a server, use fakeServer.";

/** A query that an execution needs answered. Only the loop in execute.ts changes it. */
export interface PendingQuery extends PageQuery {
  readonly execution: Execution;
  readonly kind: QueryKind;
  readonly writes: boolean;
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

export function planOf({ prepared: { node, text, schema }, variables }: Call): Plan {
  return new Plan({ node, text, schema, variables, values: effectiveVariables(node, variables) });
}

/** One operation on its way to a whole result, with its errors. */
export class Execution {
  readonly pager: Pager | undefined;
  #hasStarted = false;
  #data: Data | undefined;
  #errors: readonly GraphQLErrorEntry[] = [];
  /** The errors that have gone to `onError` since the last result. */
  readonly #reported: GraphQLErrorEntry[] = [];
  /** Makes the error that it ends with. That is put off, so that the error holds all the data that arrives meanwhile. */
  #failure: (() => unknown) | undefined;
  #limits: OperationLimits | undefined;
  /** Those of the mutation's own request, which its payload may echo. */
  #secrets: Outcome["secrets"];
  /** A mutation's reply whose errors went to `onError`, and the error that it would have been. */
  #excused: { readonly reply: Reply; readonly error: () => unknown } | undefined;

  constructor(
    readonly call: Call,
    private readonly engine: Engine,
    private readonly options: RunOptions,
    plan = call.prepared.paged ? planOf(call) : undefined,
    stream?: StreamOptions,
  ) {
    this.pager =
      plan &&
      new Pager(plan, stream, (list) => {
        const {
          field,
          checkpoint: { count },
          isDone: done,
          total,
        } = list;
        if (done && !list.isStreamed) {
          engine.learned.listEnded(this.#operationLimits(), field, count);
        }
        engine.settings.onEvent?.({
          type: "page",
          path: list.path,
          count,
          done,
          ...(total !== undefined && { total }),
        });
      });
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** The one request of an operation without `.all()`. */
  get plainRequest(): GraphQLRequest | undefined {
    return this.pager ? undefined : requestOf(this.call.prepared, this.call.variables);
  }

  /** The queries that can be sent now. Each is returned once. */
  due(): PendingQuery[] {
    if (this.#failure) return [];
    const {
      prepared: { node },
      variables,
    } = this.call;
    const queries = this.pagesDue() ?? (this.#hasStarted ? [] : [this.#plainQuery()]);
    this.#hasStarted = true;
    return queries.map((query) => ({
      ...query,
      execution: this,
      kind: this.engine.learned.kindOf(this.#operationLimits(), query.lists),
      context: contextOf({ node, variables }),
      writes: node.operation === "mutation" && !query.isFollowUp,
      rejections: 0,
    }));
  }

  /** The same from its pager, if it has one, for a caller that sends the query itself. */
  pagesDue(): PageQuery[] | undefined {
    const queries = this.pager?.due();
    if (!this.engine.settings.hoist) return queries;
    return queries?.map((query) => ({
      ...query,
      write: (sizes) => hoistedQuery(query.write(sizes), this.call),
    }));
  }

  /** Reads the outcome of one of its queries, by default of `plainRequest`. `note` ends the message of any error. */
  accept(
    outcome: Outcome,
    query: PageQuery = this.#plainQuery(),
    sizes: PageSizes = fullSize,
    note?: string,
  ): void {
    const { reply, classification, hasLargeIntegers } = outcome;
    const isNotAboutQuery = !!classification && classification.cause !== "final";
    const isMutation = this.call.prepared.node.operation === "mutation";
    if (isMutation) this.#secrets ??= outcome.secrets;
    const hasWritten = query.isFollowUp && isMutation;
    if (hasWritten) note = `${note ?? ""}\n${MUTATION_HAS_RUN}`;
    const mayBeTooLarge = !reply?.data && (!classification || !!classification.exceeded);
    if (query.giveWay && mayBeTooLarge) return query.giveWay();
    if (!reply) return this.fail(outcome.error(), query, sizes, note);
    const errorFor = (shown: () => Reply): (() => unknown) => {
      const details = {
        ...outcome.detailsOf?.(reply),
        request: this.#requestOf(query, sizes),
        note,
      };
      return () => new ResponseError(shown(), details);
    };
    try {
      // A follow-up's keys are the pager's to check.
      if (!reply.errors && !query.isFollowUp && lacksEveryKey(reply, this.call.prepared.node)) {
        return this.#failWith(errorFor(() => ({ ...reply, errors: [{ message: NO_KEYS }] })));
      }
      if (hasLargeIntegers) {
        restoreFloats(reply.data, query.write(sizes).node, this.call.prepared.schema);
      }
      const { pager } = this;
      const errorsBefore = pager?.errors.size;
      const verdict = query.read(
        { data: reply.data, errors: reply.errors ?? [], isNotAboutQuery },
        sizes,
      );
      // The pager drops the errors of rows that it does not take.
      const hasErrors = pager ? pager.errors.size !== errorsBefore : !!reply.errors;
      if (hasErrors && isMutation) this.#excused ??= { reply, error: errorFor(() => reply) };
      if (verdict === "read" && (!hasErrors || this.#mayPassOver(reply))) return;
      this.#failWith(errorFor(() => (pager ? withAllSoFar(reply, pager) : reply)));
    } catch (thrown) {
      const isAdvised = hasWritten && thrown instanceof PagingError;
      this.#failWith(() => (isAdvised ? thrown.withAdvice(MUTATION_HAS_RUN) : thrown));
    }
  }

  /** Ends it with an error of one of its queries. */
  fail(error: unknown, query = this.#plainQuery(), sizes: PageSizes = fullSize, note = ""): void {
    if (this.#failure) return;
    try {
      const own = withRequest(error, () => this.#requestOf(query, sizes), note);
      this.#failWith(() => own);
    } catch {
      this.#failWith(() => error); // a query that was never sent may be too large to write
    }
  }

  /** Gives the field errors so far to `onError`, which may throw, and may be async. */
  async report(): Promise<void> {
    if (this.#failure) return;
    const errors = this.pager?.errors.take(false) ?? this.#errors;
    this.#errors = [];
    const { onError, signal } = this.options;
    for (const error of errors) {
      this.#reported.push(error);
      await within(Promise.resolve(onError?.(error)), Infinity, signal);
    }
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure();
  }

  /** The parsed result, once nothing is due. Of a streamed list it has the rows after the first `rowsBefore`. */
  result(rowsBefore = 0): unknown {
    this.throwIfFailed();
    const reported = this.#reported.splice(0);
    try {
      const data = this.pager ? this.pager.result() : this.#data;
      if (this.call.hasUnsized) checkUnsized(this.call.prepared.node.selections, data);
      return this.call.op.parse(data, this.options);
    } catch (error) {
      if (error instanceof ResultError) {
        const list = this.pager?.streamed?.path;
        throw withCauseOfNull(error, reported, list && { path: list, rowsBefore });
      }
      if (!(error instanceof MutationError)) throw error;
      // A null that an error has caused is no report of a failure: the write may have succeeded.
      const isInPayload = ({ path = [] }: GraphQLErrorEntry): boolean =>
        startsWith(path, error.path);
      if (error.errors.length === 0 && this.#excused?.reply.errors?.some(isInPayload)) {
        throw this.#excused.error();
      }
      throw this.#secrets ? withoutSecrets(error, this.#secrets()) : error;
    }
  }

  #failWith(error: () => unknown): void {
    this.#failure ??= error;
  }

  /** One query as a request of its own, whatever it was merged with. */
  #requestOf(query: PageQuery, sizes: PageSizes): GraphQLRequest {
    return this.plainRequest ?? requestFor(query.write(sizes));
  }

  #plainQuery(): PageQuery {
    const { prepared, variables } = this.call;
    return {
      isFollowUp: false,
      lists: [],
      fullSized: [],
      listsOn: () => [],
      write: () => ({ node: prepared.node, variables }),
      read: ({ data, errors }) => {
        this.#data = data ?? undefined;
        this.#errors = errors;
        return "read";
      },
    };
  }

  #operationLimits(): OperationLimits {
    return (this.#limits ??= this.engine.learned.operationOf(this.call.prepared.text));
  }

  /** `onError` can excuse only the errors of single fields. */
  #mayPassOver({ data, errors = [] }: Reply): boolean {
    return !!this.options.onError && !!data && errors.every(hasPath);
  }
}

/** The root keys that always apply. A server answers each, if only with null. */
export function certainKeysOf({ selections }: OperationNode): string[] {
  return [...collectFields(selections)].flatMap(([key, group]) =>
    group.some(({ conditional }) => !conditional) ? key : [],
  );
}

function lacksEveryKey({ data }: Reply<Data>, node: OperationNode): boolean {
  const hasAny = [...collectFields(node.selections).keys()].some((key) =>
    Object.hasOwn(data ?? {}, key),
  );
  return !hasAny && certainKeysOf(node).length > 0;
}
