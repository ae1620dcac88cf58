import type { Mistake, OperationKind } from "@querent/ast";
import type { ExactVariables, WithVariables } from "@querent/serializer";

import type { CallOptions, WriteOptions } from "./options";
import type { GraphQLErrorEntry, Reply } from "./reply";

/** The options of `run` and `subscribe`. */
interface RunOptions extends CallOptions {
  /** Remove null edges and nodes from their lists, and from the type. */
  readonly dropNulls?: boolean | undefined;
  /**
   * Gets each field error, and the call goes on with null in that place. It is awaited, and
   * throwing from it ends the call. An error that would cut a list short, or leaves no data, still throws.
   */
  readonly onError?: ((error: GraphQLErrorEntry) => unknown) | undefined;
}

interface PageOptions extends RunOptions {
  /** A page's `cursor`, perhaps from another process, to go on after that page. */
  readonly cursor?: string | null | undefined;
}

interface PagesOptions<Row = unknown> extends PageOptions {
  /** Ends the loop before the first row for which it returns true. The lists inside that row are not whole yet. */
  readonly until?: ((row: Row) => boolean) | undefined;
  /** Fetches the next page while the loop's body runs. */
  readonly prefetch?: boolean | undefined;
}

interface BatchOptions extends RunOptions {
  /** The most queries in one request. Default: 50. */
  readonly size?: number | undefined;
}

/** What became of one entry of `mutateMany`. */
export type MutationResult<Value = unknown> =
  | { readonly status: "fulfilled"; readonly value: Value }
  | {
      /**
       * - `"rejected"`: it could not be built, the server refused it, or the server reported that it failed.
       * - `"unknown"`: it may have taken effect. Check before you send it again.
       * - `"skipped"`: it was never sent, because the call had stopped.
       */
      readonly status: "rejected" | "unknown" | "skipped";
      /** What was thrown, typed as in the results of `batch`. */
      readonly reason: PromiseRejectedResult["reason"];
    };

interface MutateManyOptions<Value = unknown> extends WriteOptions, Pick<RunOptions, "dropNulls"> {
  /** The most mutations in one request. Default: 1, since one failure can hide the results of the others. */
  readonly size?: number | undefined;
  /** The least time from each response to the next request. Default: 0. */
  readonly intervalMs?: number | undefined;
  /** Gets each result in order, and is awaited before the next request leaves. Throwing from it stops the call, and it is not called again. An abort does not interrupt it. */
  readonly onResult?: ((result: MutationResult<Value>, index: number) => unknown) | undefined;
}

/** The options of any call, once they have been checked and copied. */
export interface Options extends PagesOptions, BatchOptions, MutateManyOptions {
  readonly headers?: Readonly<Record<string, string | undefined>> | undefined;
}

/** One page of a list. With `Data`, it has the whole parsed result too. */
export type Page<Row, Data = never> = [Data] extends [never] ? Rows<Row> : PageWithData<Row, Data>;

export interface PageWithData<Row, Data> extends Rows<Row> {
  /** The whole parsed result, with only this page's rows in the list. */
  readonly data: Data;
}

/** What `client.page` returns. */
export interface OnePage<Row, Data> extends PageWithData<Row, Data> {
  /** Whether rows follow its `cursor`. */
  readonly hasNext: boolean;
}

export interface Rows<Node> {
  readonly nodes: Node[];
  /** Store this, and pass it as `cursor` to go on after this page. */
  readonly cursor: string;
  /** How many rows there are in all, if `.all()` names a `total`. */
  readonly total?: number;
}

/** All that the client needs of an operation's type: comparing whole operations would be slow. */
interface AnyOperation {
  readonly "~result": unknown;
  readonly "~dense": unknown;
  readonly "~variables": unknown;
}

/** Nothing has this type. tsc prints it, with its sentence, for an argument that is no operation. */
interface NotAnOperation<Sentence> extends AnyOperation, Mistake<Sentence> {}

/** The variables, and then the options. */
type Input<Op extends AnyOperation, Given, Options> = WithVariables<
  Op["~variables"],
  ExactVariables<Op["~variables"], Extra<Op, "~outline">, Given>,
  Options
>;

export type Choice = boolean | undefined;

/** Infers `dropNulls` with its `undefined`, which tsc would drop for an optional property. */
export type Choosing<DropNulls> =
  { readonly dropNulls: DropNulls } | { readonly dropNulls?: Choice };

export type Chosen<DropNulls, Default> = DropNulls extends boolean ? DropNulls : Default;

type DataOf<Op extends AnyOperation, DropNulls> = [DropNulls] extends [true]
  ? Op["~dense"]
  : Op["~result"];

/** An operation that is annotated as `Operation<Data, Values>` has none of these. */
type Extra<Op, Key> = Key extends keyof Op ? Op[Key] : unknown;

type NodeOf<Op, DropNulls> = Extra<Op, [DropNulls] extends [true] ? "~denseNode" : "~node">;

type BatchEntry = AnyOperation | readonly [AnyOperation, unknown?] | readonly object[];

type OperationIn<Entry> = Entry extends readonly [infer Op extends AnyOperation, unknown?]
  ? Op
  : Entry extends readonly (infer Part)[]
    ? Extract<Part, AnyOperation>
    : Entry & AnyOperation;

/** Outside the call, tsc takes `[op, variables]` for a list of either. */
type IsLoosePair<Entry> = Entry extends readonly unknown[]
  ? number extends Entry["length"]
    ? true
    : false
  : false;

/** What an entry should have been: its operation with the variables that it takes. */
type CheckedEntry<
  Entry,
  Kind,
  Sentence,
  Op extends AnyOperation = OperationIn<Entry>,
> = Op extends {
  readonly "~kind": Exclude<OperationKind, Kind>;
}
  ? Sentence
  : IsLoosePair<Entry> extends true
    ? readonly (Op | Op["~variables"])[]
    : Record<never, never> extends Op["~variables"]
      ? AnyOperation | readonly [AnyOperation, Op["~variables"]?]
      : readonly [AnyOperation, Op["~variables"]];

type CheckedQuery<Entry> = CheckedEntry<Entry, "query", "batch() takes only queries">;
type CheckedMutation<Entry> = CheckedEntry<Entry, "mutation", "mutateMany() takes only mutations">;

/** What `createClient` returns. `Client<true>` is one that drops null rows unless a call says otherwise. */
export interface Client<out DropsNulls extends boolean = boolean> {
  /**
   * Runs a query or mutation, and returns its parsed result with every `.all()` connection complete.
   *
   * @example
   * ```ts
   * const result = await client.run(Q.query(Q.field("viewer").select("login")));
   * ```
   * @throws {@link ResponseError} if the server reports any GraphQL error.
   * @throws {@link MutationError} if a payload reports a failure in fields that you did not select.
   */
  run<
    Op extends AnyOperation,
    const DropNulls extends Choice = undefined,
    const Given extends Op["~variables"] = Op["~variables"],
  >(
    op: Op | NotAnOperation<"Wrap fields in Q.query() or Q.mutation()">,
    ...input: Input<Op, Given, RunOptions & WriteOptions & Choosing<DropNulls>>
  ): Promise<DataOf<Op, Chosen<DropNulls, DropsNulls>>>;

  /** Gets one response, unstripped and unpaged. GraphQL errors are returned, not thrown. */
  send<Op extends AnyOperation, const Given extends Op["~variables"] = Op["~variables"]>(
    op: Op | NotAnOperation<"Wrap fields in Q.query() or Q.mutation()">,
    ...input: Input<Op, Given, WriteOptions>
  ): Promise<Reply<Extra<Op, "~wire">>>;

  /**
   * Yields the one outermost `.all()` connection a page at a time, with inner ones complete.
   *
   * @example
   * ```ts
   * const mine = Q.query(Q.field("viewer").select(Q.field("repositories").all().nodes("name")));
   * for await (const { nodes, cursor } of client.pages(mine)) console.log(nodes, cursor);
   * ```
   */
  pages<
    Op extends AnyOperation,
    const DropNulls extends Choice = undefined,
    const Given extends Op["~variables"] = Op["~variables"],
  >(
    op: Op | NotAnOperation<"Wrap fields in Q.query() or Q.mutation()">,
    ...input: Input<
      Op,
      Given,
      PagesOptions<NoInfer<NodeOf<Op, Chosen<DropNulls, DropsNulls>>>> & Choosing<DropNulls>
    >
  ): AsyncGenerator<
    PageWithData<
      NodeOf<Op, Chosen<DropNulls, DropsNulls>>,
      DataOf<Op, Chosen<DropNulls, DropsNulls>>
    >,
    void
  >;

  /**
   * Gets one page of the one outermost `.all()` connection, for an endpoint that hands the cursor to its own
   * callers. It has as many rows as the field's size asks for, unless the list ends.
   *
   * @example
   * ```ts
   * const mine = Q.query(Q.field("viewer").select(Q.field("repositories").args({ first: 20 }).all().nodes("name")));
   * const { nodes, cursor, hasNext } = await client.page(mine);
   * ```
   * @throws {@link PagingError} with the code `"bad-cursor"` for a cursor that is damaged, or another list's.
   */
  page<
    Op extends AnyOperation,
    const DropNulls extends Choice = undefined,
    const Given extends Op["~variables"] = Op["~variables"],
  >(
    op: Op | NotAnOperation<"Wrap fields in Q.query() or Q.mutation()">,
    ...input: Input<Op, Given, PageOptions & Choosing<DropNulls>>
  ): Promise<
    OnePage<NodeOf<Op, Chosen<DropNulls, DropsNulls>>, DataOf<Op, Chosen<DropNulls, DropsNulls>>>
  >;

  /**
   * Runs many queries, each `op` or `[op, variables]`, in few requests. Returns what
   * `Promise.allSettled` would, in order.
   *
   * @example
   * ```ts
   * const user = Q.query(Q.field("user").args({ login: Q.var("login", "String!") }).select("name"));
   * const results = await client.batch(["a", "b"].map((login) => [user, { login }]));
   * ```
   */
  batch<const Entries extends readonly BatchEntry[], const DropNulls extends Choice = undefined>(
    queries: Entries & NoInfer<{ readonly [K in keyof Entries]: CheckedQuery<Entries[K]> }>,
    options?: BatchOptions & Choosing<DropNulls>,
  ): Promise<{
    -readonly [K in keyof Entries]: PromiseSettledResult<
      DataOf<OperationIn<Entries[K]>, Chosen<DropNulls, DropsNulls>>
    >;
  }>;

  /**
   * Runs many mutations in order, each `op` or `[op, variables]`, and says what became of each. Once it has
   * sent anything it always resolves. It goes on after a rejection, and stops if a write may still be running.
   *
   * @example
   * ```ts
   * const star = Q.mutation(Q.field("addStar").args({ input: { starrableId: Q.var("id", "ID!") } }).select("__typename"));
   * const results = await client.mutateMany(["a", "b"].map((id) => [star, { id }]), { intervalMs: 1000 });
   * ```
   */
  mutateMany<
    const Entries extends readonly BatchEntry[],
    const DropNulls extends Choice = undefined,
  >(
    mutations: Entries & NoInfer<{ readonly [K in keyof Entries]: CheckedMutation<Entries[K]> }>,
    options?: MutateManyOptions<
      NoInfer<DataOf<OperationIn<Entries[number]>, Chosen<DropNulls, DropsNulls>>>
    > &
      Choosing<DropNulls>,
  ): Promise<{
    -readonly [K in keyof Entries]: MutationResult<
      DataOf<OperationIn<Entries[K]>, Chosen<DropNulls, DropsNulls>>
    >;
  }>;

  /** Yields a subscription's parsed results. Leaving the loop unsubscribes. */
  subscribe<
    Op extends AnyOperation,
    const DropNulls extends Choice = undefined,
    const Given extends Op["~variables"] = Op["~variables"],
  >(
    op: Op | NotAnOperation<"Wrap fields in Q.query() or Q.mutation()">,
    ...input: Input<Op, Given, Omit<RunOptions, "headers"> & Choosing<DropNulls>>
  ): AsyncGenerator<DataOf<Op, Chosen<DropNulls, DropsNulls>>, void>;
}
