import { collectFields, obtain, type Data, type OperationNode } from "@querent/ast";
import { MutationError, ResultError } from "@querent/builder";
import {
  checkUnsized,
  fullSize,
  Pager,
  PagingError,
  Plan,
  type PagedList,
  type PageQuery,
  type StreamOptions,
  type WrittenQuery,
} from "@querent/paging";

import { ResponseError, withRequest } from "../errors";
import { fingerprintOf } from "../fingerprint";
import type { Outcome } from "../http/outcome";
import { within } from "../http/sleep";
import { OperationLimits } from "../limits/operation-limits";
import { hasPath, type GraphQLErrorEntry, type Reply } from "../reply";
import type { Options } from "../types";
import type { Call } from "./call";
import type { Engine } from "./engine";
import { startsWith, withAllSoFar, withCauseOfNull, withoutSecrets } from "./explain";
import { restoreFloats } from "./floats";
import { requestFor } from "./merge";

const MUTATION_HAS_RUN =
  "The mutation has run, so do not run it again. Fetch the list with a query.";
const NO_KEYS =
  "The response has none of the fields that were asked for. To mock a server, use fakeServer.";

/** One operation on its way to a whole result, with its errors. */
export class Execution {
  readonly pager: Pager | undefined;
  /** The operation itself. */
  readonly first: PageQuery;
  readonly isMutation: boolean;
  /** What is still needed of its outcome: the reply if no pager has that, and the secrets that a mutation's payload may echo. */
  #kept: Pick<Outcome, "reply" | "secrets"> | undefined;
  /** The errors that have gone to `onError` since the last result. */
  readonly #reported: GraphQLErrorEntry[] = [];
  /** Makes the error that it ends with. That is put off, so that the error holds all the data that arrives meanwhile. */
  #failure: (() => unknown) | undefined;
  #limits: OperationLimits | undefined;
  /** What a mutation would have thrown, had its errors not gone to `onError`. */
  #excused: ResponseError | undefined;

  constructor(
    readonly call: Call,
    private readonly engine: Engine,
    private readonly options: Options,
    plan = call.prepared.paged ? new Plan(call) : undefined,
    stream?: StreamOptions,
  ) {
    const { prepared, variables } = call;
    this.pager = plan && new Pager(plan, stream, (list) => this.#notePage(list));
    const plain = { node: prepared.node, variables, prepared };
    this.first = this.pager?.first ?? { lists: [], write: () => plain };
    this.isMutation = prepared.node.operation === "mutation";
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  get limits(): OperationLimits {
    const { learned } = this.engine;
    const { text } = this.call.prepared;
    return (this.#limits ??= obtain(learned, fingerprintOf(text), () => new OperationLimits()));
  }

  /** The queries that can be sent now, once those that it gave before have been answered. */
  due(): PageQuery[] {
    if (this.#failure) return [];
    return this.#kept ? (this.pager?.due() ?? []) : [this.first];
  }

  /** Reads the outcome of one of its queries. `note` ends the message of any error. */
  accept(outcome: Outcome, query: WrittenQuery, note = ""): void {
    const { reply, classification } = outcome;
    const secrets = this.isMutation ? outcome.secrets : undefined;
    this.#kept ??= { reply: this.pager ? undefined : reply, secrets };
    const hasWritten = query.isFollowUp && this.isMutation;
    if (hasWritten) note += `\n${MUTATION_HAS_RUN}`;
    const mayBeTooLarge = !reply?.data && (!classification || !!classification.exceeded);
    if (query.giveWay && mayBeTooLarge) return query.giveWay();
    try {
      const failure = reply ? this.#read(reply, outcome, query) : outcome.error;
      if (failure) this.fail(failure, query, note);
    } catch (thrown) {
      const isAdvised = hasWritten && thrown instanceof PagingError;
      this.#failure ??= () => (isAdvised ? thrown.withAdvice(MUTATION_HAS_RUN) : thrown);
    }
  }

  /** Ends it with an error of one of its queries. */
  fail(error: () => unknown, query: WrittenQuery, note = ""): void {
    this.#failure ??= () => withRequest(error(), () => requestFor(query), note);
  }

  /** Gives the field errors so far to `onError`, which may throw, and may be async. */
  async report(): Promise<void> {
    const { onError, signal } = this.options;
    if (this.#failure || !onError) return;
    for (const error of this.pager?.errors.take(false) ?? this.#kept?.reply?.errors ?? []) {
      this.#reported.push(error);
      await within(Promise.resolve(onError(error)), Infinity, signal);
    }
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure();
  }

  /** The parsed result, once nothing is due. Of a streamed list it has the rows after the first `rowsBefore`. */
  result(rowsBefore = 0): unknown {
    this.throwIfFailed();
    const { op, prepared, hasUnsized } = this.call;
    const reported = this.#reported.splice(0);
    try {
      const data = this.pager ? this.pager.result() : this.#kept?.reply?.data;
      if (hasUnsized) checkUnsized(prepared.node, data);
      return op.parse(data, this.options);
    } catch (error) {
      if (error instanceof ResultError) {
        throw withCauseOfNull(error, reported, this.pager?.streamed?.path, rowsBefore);
      }
      if (!(error instanceof MutationError)) throw error;
      // A null that an error has caused is no report of a failure: the write may have succeeded.
      const causes = error.errors.length === 0 ? this.#excused?.errors : undefined;
      if (causes?.some(({ path = [] }) => startsWith(path, error.path))) {
        throw withRequest(this.#excused, () => requestFor(this.first.write(fullSize)));
      }
      throw withoutSecrets(error, this.#kept?.secrets?.());
    }
  }

  /** If the reply ends the execution, this returns how to make the error. */
  #read(reply: Reply<Data>, outcome: Outcome, query: WrittenQuery): (() => Error) | undefined {
    const details = outcome.detailsOf?.(reply);
    const errorOf = (shown: Reply): ResponseError => new ResponseError(shown, details);
    const { data, errors = [] } = reply;
    const { pager, call } = this;
    // A follow-up's keys are the pager's to check.
    if (errors.length === 0 && !query.isFollowUp && lacksEveryKey(data ?? {}, call.prepared.node)) {
      return () => errorOf({ ...reply, errors: [{ message: NO_KEYS }] });
    }
    if (outcome.hasLargeIntegers) restoreFloats(data, query.node, call.prepared.schema);
    const errorsBefore = pager?.errors.size;
    const { cause = "final" } = outcome.classification ?? {};
    const verdict = query.read?.({ data, errors, isNotAboutQuery: cause !== "final" });
    // The pager drops the errors of rows that it does not take.
    const hasErrors = pager ? pager.errors.size !== errorsBefore : errors.length > 0;
    if (hasErrors && this.isMutation) this.#excused ??= errorOf(reply);
    // `onError` can excuse only the errors of single fields.
    const isExcused = !!this.options.onError && !!data && errors.every(hasPath);
    if (verdict !== "cut" && (!hasErrors || isExcused)) return undefined;
    return () => errorOf(pager ? withAllSoFar(reply, pager) : reply);
  }

  #notePage(list: PagedList): void {
    const { field, checkpoint, isDone: done, total } = list;
    const { count } = checkpoint;
    if (done && !list.isStreamed) this.limits.listEnded(field, count);
    const progress = { count, done, ...(total !== undefined && { total }) };
    this.engine.settings.onEvent?.({ type: "page", path: list.path, ...progress });
  }
}

/** The root keys that always apply. A server answers each, if only with null. */
export function certainKeysOf({ selections }: OperationNode): string[] {
  return [...collectFields(selections)].flatMap(([key, group]) =>
    group.some(({ conditional }) => !conditional) ? key : [],
  );
}

function lacksEveryKey(data: Data, node: OperationNode): boolean {
  const hasAny = [...collectFields(node.selections).keys()].some((key) => Object.hasOwn(data, key));
  return !hasAny && certainKeysOf(node).length > 0;
}
