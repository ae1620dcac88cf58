import type { GraphQLErrorEntry } from "../errors";
import { everyPagedField, outermostPagedFields, type PagedField } from "../plan/levels";
import type { Plan } from "../plan/plan";
import { pageZeroKeys, START, type Checkpoint, type Starts } from "../plan/query-writer";
import { readPageZero } from "./page-zero";

const REJECTION = /page|offset|skip|greater|at least|negative|positive/i;

/** Where one operation's lists start: at a saved cursor, at page 0, or where the user's arguments say. */
export class ListStarts {
  static readonly AS_WRITTEN: Starts = { of: () => START, undecided: [], unclear: [] };
  /** The fields by page number for which it matters whether the server counts from 0. */
  readonly #numbered: readonly PagedField[];
  /** What errors suggest of a field's first page. That is too little proof to keep for later calls. */
  readonly #assumed = new Map<PagedField, 0 | 1>();
  /** The fields whose next query also asks for a copy of page 1. */
  readonly #unclear = new Set<PagedField>();
  #hasRetried = false;

  constructor(
    private readonly plan: Plan,
    /** The number of the first page, by the field's name. It outlives the operation. */
    private readonly firstPages: {
      get(name: string): 0 | 1 | undefined;
      set(name: string, first: 0 | 1): unknown;
    } = new Map(),
    /** The outermost list, if it is to be handed out a page at a time, and where it starts. */
    private readonly stream?: {
      readonly fields: readonly PagedField[];
      readonly start: Checkpoint;
    },
  ) {
    const isResumed = (field: PagedField): boolean =>
      this.isStreamed(field) && stream?.start.position !== undefined;
    this.#numbered = everyPagedField(outermostPagedFields(plan.root)).filter(
      (field) => field.isAll && field.pagination.zeroBasedStart && !isResumed(field),
    );
  }

  get hasStream(): boolean {
    return !!this.stream;
  }

  isStreamed(field: PagedField): boolean {
    return !!this.stream?.fields.includes(field);
  }

  mayStartFromZero(field: PagedField): boolean {
    return this.#numbered.includes(field) && this.#firstPageOf(field) !== 1;
  }

  countsFromZero(field: PagedField): boolean {
    return this.#firstPageOf(field) === 0;
  }

  isOfPageZero({ path }: GraphQLErrorEntry): boolean {
    return !!path?.some((key) => String(key).startsWith(`${this.plan.prefix}zero`));
  }

  now(): Starts {
    const fromZero = this.#numbered.filter((field) => this.countsFromZero(field));
    return {
      undecided: this.#numbered.filter((field) => this.#firstPageOf(field) === undefined),
      unclear: [...this.#unclear],
      of: (field) => {
        const start = (this.isStreamed(field) && this.stream?.start) || START;
        return fromZero.includes(field)
          ? { ...start, position: field.pagination.zeroBasedStart }
          : start;
      },
    };
  }

  /** Learns from an answer that has pages 0. Returns its errors, or `undefined` if its query must be written and sent anew. */
  read(
    { undecided, unclear }: Starts,
    data: unknown,
    errors: readonly GraphQLErrorEntry[],
    isNotAboutQuery = false,
  ): readonly GraphQLErrorEntry[] | undefined {
    let needsCopy = false;
    for (const field of undecided) {
      const first = readPageZero(field, this.plan, data, errors);
      if (typeof first === "number") this.firstPages.set(field.name, first);
      if (first !== "unclear" || unclear.includes(field)) continue;
      this.#unclear.add(field);
      needsCopy = true;
    }
    if (isNotAboutQuery) return errors;

    const [failure] = errors.filter(
      (error) => this.isOfPageZero(error) || (!data && !error.path?.length),
    );
    if (failure) this.#learnFrom(failure, undecided, errors);
    // An error at a page 0 may have nulled its parent, so the answer cannot be used.
    return failure || needsCopy || undecided.some((field) => this.#firstPageOf(field) === 0)
      ? undefined
      : errors;
  }

  #learnFrom(
    { message, path }: GraphQLErrorEntry,
    undecided: readonly PagedField[],
    errors: readonly GraphQLErrorEntry[],
  ): void {
    // An error that does not speak of pages may be transient, and taking it for a rejection would lose a page.
    if (!REJECTION.test(message) && !this.#hasRetried) return void (this.#hasRetried = true);
    this.#hasRetried = false;
    for (const field of undecided.filter((one) => this.#firstPageOf(one) === undefined)) {
      const keys = pageZeroKeys(this.plan, field);
      const depth = path?.findIndex((key) => keys.includes(String(key))) ?? 0;
      if (depth < 0) continue;
      const failsOnPageOne = errors.some((error) => error.path?.[depth] === field.key);
      const isInRow = !!path?.slice(depth).some((key) => typeof key === "number");
      if (path && !isInRow && !failsOnPageOne) this.firstPages.set(field.name, 1);
      // A row that fails on page 0 alone is not on page 1.
      else this.#assumed.set(field, isInRow && !failsOnPageOne ? 0 : 1);
    }
  }

  #firstPageOf(field: PagedField): 0 | 1 | undefined {
    return this.firstPages.get(field.name) ?? this.#assumed.get(field);
  }
}
